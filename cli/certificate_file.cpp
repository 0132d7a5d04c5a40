#include "cli/certificate_file.hpp"

#include <zstd.h>

#include <memory>

#include "cli/system/files.hpp"

namespace gridbound::cli {
namespace {

class Compressor final : public std::streambuf {
 public:
  explicit Compressor(std::ostream& file) : file_(file) { setp(text_.data(), text_.data() + text_.size()); }
  void finish() { compress(ZSTD_e_end); }

 private:
  int overflow(int byte) override {
    compress(ZSTD_e_continue);
    return byte == EOF ? 0 : sputc(static_cast<char>(byte));
  }

  void compress(ZSTD_EndDirective directive) {
    ZSTD_inBuffer input{pbase(), static_cast<std::size_t>(pptr() - pbase()), 0};
    for (bool done = false; !done && file_;) {
      ZSTD_outBuffer output{packed_.data(), packed_.size(), 0};
      const std::size_t pending = ZSTD_compressStream2(zstd_.get(), &output, &input, directive);
      if (ZSTD_isError(pending) != 0) file_.setstate(std::ios::badbit);
      file_.write(packed_.data(), static_cast<std::streamsize>(output.pos));
      done = directive == ZSTD_e_end ? pending == 0 : input.pos == input.size;
    }
    setp(text_.data(), text_.data() + text_.size());
  }

  std::ostream& file_;
  std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> zstd_{ZSTD_createCCtx(), ZSTD_freeCCtx};
  std::string text_ = std::string(ZSTD_CStreamInSize(), '\0');
  std::string packed_ = std::string(ZSTD_CStreamOutSize(), '\0');
};

}  // namespace

Option certificate_option() {
  return {"certificate", "FILE", "write a proof for gridbound-check; a name in .zst compresses it"};
}

void write_certificate_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  const auto compressed = [&](std::ostream& file) {
    Compressor compressor(file);
    std::ostream text(&compressor);
    write(text);
    compressor.finish();
  };
  blaming("--certificate",
          [&] { write_file(path, lower_case(path).ends_with(".zst") ? compressed : write); });
}

}  // namespace gridbound::cli
