#include <zstd.h>
#include <zstd_errors.h>

#include <cstdio>
#include <system_error>

#include "lines.hpp"

namespace gridbound::checker {
namespace {

void refuse_other_forms(std::string_view start) {
  using namespace std::string_view_literals;
  constexpr std::pair<std::string_view, const char*> kForms[] = {
      {"\x1F\x8B", "gzip"},
      {"BZh", "bzip2"},
      {"\xFD"
       "7zXZ",
       "xz"},
      {"PK\x03\x04", "zip"},
      {"\x04\x22\x4D\x18", "lz4"},
      {"7z\xBC\xAF", "7-Zip"},
      {"\x1F\x9D", "compress"},
      {"LZIP", "lzip"},
      {"\x5D\0\0"sv, "lzma"},
      {"%PDF", "PDF"},
      {"\xFF\xFE", "UTF-16"},
      {"\xFE\xFF", "UTF-16"},
      {"g\0"sv, "UTF-16"},
      {"\0g"sv, "UTF-16"},
      {"\xEF\xBB\xBF", "UTF-8 with a byte-order mark"},
      {"{", "JSON"},
      {"<", "HTML or XML"}};
  const char* form = start.size() > 262 && start.substr(257, 5) == "ustar" ? "tar" : nullptr;
  for (const auto& [mark, name] : kForms) form = start.starts_with(mark) ? name : form;
  if (start.find("\nmax_bin") != std::string_view::npos) form = "TOML";
  if (form != nullptr)
    throw Unreadable(std::string("its form is ") + form + ", and a certificate is plain ASCII text or zstd");
}

// Damaged compression ends the text early and marks the stream as bad.
class File final : private std::streambuf, public std::istream {
 public:
  explicit File(const std::string& path)
      : std::istream(this), file_(std::fopen(path.c_str(), "rb"), std::fclose) {
    if (!file_) throw Unreadable(std::generic_category().message(errno));
    refill();
    const std::string_view start(raw_.data(), input_.size);
    // pzstd starts with a frame to skip, and `zstd --long` needs a wider window.
    compressed_ = start.starts_with("\x28\xB5\x2F\xFD") ||
                  (start.size() > 4 && (start[0] & 0xF0) == 0x50 && start.substr(1, 3) == "\x2A\x4D\x18");
    ZSTD_DCtx_setParameter(zstd_.get(), ZSTD_d_windowLogMax,
                           ZSTD_dParam_getBounds(ZSTD_d_windowLogMax).upperBound);
    if (!compressed_) refuse_other_forms(start);
  }

 private:
  void refill() {
    input_ = {raw_.data(), std::fread(raw_.data(), 1, raw_.size(), file_.get()), 0};
    if (std::ferror(file_.get()) != 0) throw Unreadable(std::generic_category().message(errno));
  }

  int underflow() override {
    ZSTD_outBuffer output{text_.data(), text_.size(), 0};
    while (output.pos == 0) {
      if (input_.pos == input_.size) refill();
      if (input_.size == 0 && unfinished_ == 0) return EOF;
      if (compressed_) {
        unfinished_ = ZSTD_decompressStream(zstd_.get(), &output, &input_);
      } else {
        output.pos = input_.pos = raw_.copy(text_.data(), input_.size);
      }
      if (ZSTD_getErrorCode(unfinished_) == ZSTD_error_memory_allocation) throw std::bad_alloc();
      if (ZSTD_isError(unfinished_) != 0 || (input_.size == 0 && output.pos == 0)) {
        setstate(std::ios::badbit);
        return EOF;
      }
    }
    setg(text_.data(), text_.data(), text_.data() + output.pos);
    return static_cast<unsigned char>(text_[0]);
  }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> zstd_{ZSTD_createDCtx(), ZSTD_freeDCtx};
  std::string raw_ = std::string(1U << 16U, '\0');
  std::string text_ = raw_;
  ZSTD_inBuffer input_{};
  bool compressed_ = false;
  std::size_t unfinished_ = 0;
};

}  // namespace

std::unique_ptr<std::istream> open_certificate(const std::string& path) {
  return std::make_unique<File>(path);
}

}  // namespace gridbound::checker
