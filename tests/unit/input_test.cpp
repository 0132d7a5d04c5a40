#include <unistd.h>

#include <fstream>

#include "api/formats/bins_file.hpp"
#include "api/formats/notation.hpp"
#include "api/formats/numbers.hpp"
#include "api/formats/text.hpp"
#include "api/system/machine.hpp"
#include "api/views/table.hpp"
#include "tests/unit/support.hpp"

namespace gridbound::api {
namespace {

Bins bins_of(std::string_view text, Size size = 100) {
  return WrittenBins(text, {}, Budget::unlimited())
      .bins({size, 4 * size - 3}, Instance::restricted(4, 4, size));
}

}  // namespace

TEST_CASE("a bin list reads the same however it is typed") {
  const Bins expected{{12, 200}, {3, 199}, {1, 397}, {1, 100}};
  for (const char* text :
       {"12x2S,3x2S-1,397,S", "12 X 2s ; 3 × 2S − 1 ; M ; s", "12*200 3*l 397 S", "12*2*S,3xL,4S-3,100,",
        "# opening\n12 x 2 S\n\n3x199 # more\r\n397\t100\n", "\"12x2S\",\"3xL\",\"M\",\"S\""}) {
    INFO(std::string(text));
    CHECK(bins_of(text) == expected);
  }
  CHECK(bins_of("S+L") == Bins{{1, 299}});
}

TEST_CASE("a malformed bin list is refused") {
  for (const char* text :
       {"x", "3x", "-5", "100 -5", "0", "398", "2xx3", "1.5x100", "2S-", "SS", "1e2", "100.5", "3x4x5",
        "99999999999999999999", "20000000x100", "S-100", "100,#N/A,200", "999999999999999999S"}) {
    INFO(std::string(text));
    CHECK_THROWS_AS(bins_of(text), InputError);
  }
  CHECK_THROWS_WITH(bins_of("2 S", 2), doctest::Contains("one size or two bins"));
  CHECK_THROWS_WITH(bins_of("100\n200\nQ\n"), doctest::Contains("line 3"));
}

TEST_CASE("every printed size reads back") {
  for (const Size size : {2, 3, 7, 100}) {
    for (Size bin = 1; bin <= 4 * size - 3; ++bin) {
      CHECK(bins_of(bins_text({{2, bin}}, {size, 4 * size - 3}), size) == Bins{{2, bin}});
    }
  }
}

TEST_CASE("text is decoded from the encodings that editors save") {
  using namespace std::string_literals;
  CHECK(decode_text("\xEF\xBB\xBFS\r\nL\r") == "S\nL\n");
  CHECK(decode_text("\xFF\xFES\0\x12\x22"s) == "S-");
  CHECK(decode_text("\0S\0\n"s) == "S\n");
  CHECK(decode_text("2\xD7S") == "2×S");
  CHECK_THROWS_AS(decode_text("PK\3\4\0\0"s), InputError);
}

TEST_CASE("amounts have units") {
  CHECK(parse_memory("1.5 GiB") == 3U << 29U);
  CHECK(parse_duration("90").count() == 90'000);
  CHECK(parse_duration("0.5m").count() == 30'000);
  CHECK(parse_fraction(" 1.25") == Ratio(5, 4));
  CHECK_THROWS_AS(parse_fraction("1/0"), InputError);
  CHECK_THROWS_AS(parse_fraction("1.-5"), InputError);
  CHECK_THROWS_AS(parse_memory("0"), InputError);
  CHECK_THROWS_AS(parse_duration("99999999999h"), InputError);
}

TEST_CASE("a cell that starts like a formula stays text") {
  CHECK(csv_text({{"=1+1", "-3", "-x", "a,\"b\""}}) == "'=1+1,-3,'-x,\"a,\"\"b\"\"\"\n");
}

TEST_CASE("limits on a parent cgroup bind") {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("gridbound-cgroup-" + std::to_string(getpid()));
  fs::create_directories(root / "proc/self");
  fs::create_directories(root / "sys/fs/cgroup/job/step");
  std::ofstream(root / "proc/self/cgroup") << "0::/job/step\n";
  std::ofstream(root / "proc/meminfo") << "MemTotal: 900000 kB\nMemAvailable: 800000 kB\n";
  std::ofstream(root / "sys/fs/cgroup/job/cpu.max") << "50000 100000\n";
  std::ofstream(root / "sys/fs/cgroup/job/memory.max") << "5000000\n";
  std::ofstream(root / "sys/fs/cgroup/job/memory.stat") << "anon 1000000\nfile 3000000\n";
  std::ofstream(root / "sys/fs/cgroup/job/step/memory.max") << "max\n";
  CHECK(usable_cpus(root) == 1);
  CHECK(available_memory(root) == 4'000'000);
  std::ofstream(root / "sys/fs/cgroup/job/memory.high") << "3000000\n";
  CHECK(available_memory(root) == 2'000'000);
  fs::remove_all(root);
}

}  // namespace gridbound::api
