#include "api/formats/certificate_file.hpp"

#include <zstd.h>

#include <memory>

#include "api/formats/text.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {
namespace {

// Compresses into a stream that throws when a write fails.
class Compressor final : public std::streambuf {
 public:
  Compressor(std::ostream& file, const Budget& budget) : file_(file), budget_(budget) {
    if (!zstd_) throw std::bad_alloc();
    ZSTD_CCtx_setParameter(zstd_.get(), ZSTD_c_checksumFlag, 1);
    setp(text_.data(), text_.data() + text_.size());
  }

  void finish() { compress(ZSTD_e_end); }

 private:
  int overflow(int letter) override {
    budget_.check();
    compress(ZSTD_e_continue);
    return letter == EOF ? 0 : sputc(static_cast<char>(letter));
  }

  void compress(ZSTD_EndDirective directive) {
    ZSTD_inBuffer input{pbase(), static_cast<std::size_t>(pptr() - pbase()), 0};
    for (bool more = true; more;) {
      ZSTD_outBuffer output{packed_.data(), packed_.size(), 0};
      const std::size_t unwritten = ZSTD_compressStream2(zstd_.get(), &output, &input, directive);
      if (ZSTD_isError(unwritten) != 0)
        throw InputError(std::string("cannot compress it: ") + ZSTD_getErrorName(unwritten));
      file_.write(packed_.data(), static_cast<std::streamsize>(output.pos));
      more = directive == ZSTD_e_end ? unwritten > 0 : input.pos < input.size;
    }
    setp(text_.data(), text_.data() + text_.size());
  }

  std::ostream& file_;
  const Budget& budget_;
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string text_ = std::string(ZSTD_CStreamInSize(), '\0');
  std::string packed_ = std::string(ZSTD_CStreamOutSize(), '\0');
};

}  // namespace

void write_certificate_file(const std::string& path, const std::function<void(std::ostream&)>& write,
                            const Budget& budget) {
  const auto compressed = [&](std::ostream& file) {
    Compressor compressor(file, budget);
    std::ostream text(&compressor);
    text.exceptions(file.exceptions());
    write(text);
    compressor.finish();
  };
  write_file(path, lower_case(path).ends_with(".zst") ? compressed : write, budget);
}

}  // namespace gridbound::api
