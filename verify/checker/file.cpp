#include <zstd.h>

#include <cstdio>
#include <system_error>

#include "lines.hpp"

namespace gridbound::checker {
namespace {

// Damaged compression ends the text early and marks the stream as bad.
class File final : private std::streambuf, public std::istream {
 public:
  explicit File(const std::string& path)
      : std::istream(this), file_(std::fopen(path.c_str(), "rb"), std::fclose) {
    if (!file_) throw std::system_error(errno, std::generic_category());
    refill();
    compressed_ = std::string_view(raw_.data(), input_.size).starts_with("\x28\xB5\x2F\xFD");
  }

 private:
  void refill() {
    input_ = {raw_.data(), std::fread(raw_.data(), 1, raw_.size(), file_.get()), 0};
    if (std::ferror(file_.get()) != 0) throw std::system_error(errno, std::generic_category());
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
