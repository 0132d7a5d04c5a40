#include <sched.h>
#include <sys/time.h>
#include <unistd.h>

#include <gmp.h>

#include <csignal>
#include <cstdlib>
#include <iostream>
#include <map>
#include <thread>

#include "certificate.hpp"

namespace {

namespace checker = gridbound::checker;

constexpr const char* kUsage =
    R"(Usage: gridbound-check [--time-limit 90s] [--memory 4G] [--threads N] FILE...

Verifies certificates that gridbound wrote, plain or compressed with zstd.
It shares no code with the search, and says for each file what is proven.

Example:
  gridbound solve -s 24 -l 16 --certificate value.cert
  gridbound-check value.cert

Exit codes: 0 all proven, 1 one is invalid, 2 one cannot be read,
3 stopped by a budget or a signal.
)";

// The checker writes no file, and has printed each verdict already, so it can end on the spot.
[[noreturn]] void stop(int signal) {
  const std::string_view why = signal == 0
                                   ? "stopped: out of memory; the rest is not checked\n"
                                   : "stopped by the time limit or a signal; the rest is not checked\n";
  std::ignore = write(STDERR_FILENO, why.data(), why.size());
  _exit(3);
}

void* or_stop(void* memory) {
  if (memory == nullptr) stop(0);
  return memory;
}

// A positive number with one of the units, or 0.
double amount_of(const std::string& text, const std::map<std::string, double>& units) {
  char* end = nullptr;
  const double number = std::strtod(text.c_str(), &end);
  std::string unit;
  for (; *end != '\0'; ++end)
    unit += *end == ' ' ? "" : std::string(1, static_cast<char>(std::tolower(*end)));
  return number > 0 && number < 1e15 && units.contains(unit) ? number * units.at(unit) : 0;
}

bool set_budget(const std::string& flag, const std::string& value, checker::Settings& settings) {
  if (flag == "--threads")
    return (settings.threads = static_cast<int>(std::min(amount_of(value, {{"", 1}}), 1024.0))) > 0;
  if (flag == "--time-limit") {
    const double seconds = amount_of(
        value,
        {{"", 1}, {"ms", 1e-3}, {"s", 1}, {"sec", 1}, {"m", 60}, {"min", 60}, {"h", 3600}, {"d", 86400}});
    const auto micros = static_cast<long>(std::min(seconds, 1e9) * 1e6) + 1;
    const itimerval timer{{}, {micros / 1'000'000, micros % 1'000'000}};
    return seconds > 0 && std::signal(SIGALRM, stop) != SIG_ERR &&
           setitimer(ITIMER_REAL, &timer, nullptr) == 0;
  }
  std::map<std::string, double> units{{"", 1}, {"b", 1}};
  double scale = 1;
  for (const std::string prefix : {"k", "m", "g", "t"})
    units[prefix] = units[prefix + "b"] = units[prefix + "ib"] = scale *= 1024;
  const double bytes = std::min(amount_of(value, units), 1e18);
  settings.poll = [bytes, used = std::make_shared<std::atomic<checker::Int>>()](checker::Int more) {
    if (static_cast<double>(used->fetch_add(more) + more) > bytes) stop(0);
  };
  return bytes > 0;
}

int check_file(const std::string& path, const checker::Settings& settings) {
  try {
    const checker::Verdict proven =
        checker::check(*checker::open_certificate(path == "-" ? "/dev/stdin" : path), settings);
    std::cout << path << ": proven: " << proven.sentence << ".\n" << std::flush;
    return 0;
  } catch (const checker::Invalid& error) {
    std::cerr << path << ": invalid: " << error.what() << '\n';
    return 1;
  } catch (const checker::Unreadable& error) {
    std::cerr << path << ": cannot be read: " << error.what() << '\n';
    return 2;
  } catch (const std::bad_alloc&) {
    std::cerr << path << ": not checked: out of memory\n";
    return 3;
  }
}

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv + 1, argv + argc);
  // These two exit 0 only when they stand alone, so that no list of files passes unchecked.
  if (words.size() == 1 && (words[0] == "--help" || words[0] == "-h" || words[0] == "--version")) {
    std::cout << (words[0] == "--version" ? "gridbound-check " GRIDBOUND_VERSION "\n" : kUsage);
    return 0;
  }
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGUSR2, SIGXCPU, SIGALRM}) {
    if (std::signal(number, stop) == SIG_IGN) std::ignore = std::signal(number, SIG_IGN);
  }
  mp_set_memory_functions(
      [](std::size_t size) { return or_stop(std::malloc(size)); },
      [](void* old, std::size_t /*was*/, std::size_t size) { return or_stop(std::realloc(old, size)); },
      nullptr);

  cpu_set_t cpus;
  checker::Settings settings{.threads = sched_getaffinity(0, sizeof cpus, &cpus) == 0 ? CPU_COUNT(&cpus) : 1};
  std::vector<std::string> paths;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const std::string flag = words[at].substr(0, words[at].find('='));
    if (flag != "--time-limit" && flag != "--memory" && flag != "--threads") {
      paths.push_back(words[at]);
      continue;
    }
    const std::string value =
        flag != words[at] ? words[at].substr(flag.size() + 1) : (++at < words.size() ? words[at] : "");
    if (set_budget(flag, value, settings)) continue;
    std::cerr << "gridbound-check: " << flag << ": cannot read '" << value << "'\n";
    return 2;
  }
  if (paths.empty()) {
    std::cerr << kUsage;
    return 2;
  }
  int exit = 0;
  for (const std::string& path : paths) exit = std::max(exit, check_file(path, settings));
  return exit;
}
