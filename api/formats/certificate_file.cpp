#include "api/formats/certificate_file.hpp"

#include <boost/iostreams/filter/zstd.hpp>
#include <boost/iostreams/filtering_stream.hpp>

#include "api/formats/text.hpp"
#include "api/system/files.hpp"

namespace gridbound::api {

void write_certificate_file(const std::string& path, const std::function<void(std::ostream&)>& write) {
  const auto compressed = [&](std::ostream& file) {
    boost::iostreams::filtering_ostream text;
    text.push(boost::iostreams::zstd_compressor(), 1 << 16);
    text.push(file, 1 << 16);
    write(text);
    text.reset();
  };
  write_file(path, lower_case(path).ends_with(".zst") ? compressed : write);
}

}  // namespace gridbound::api
