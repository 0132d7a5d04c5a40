#include "api/commands/optimal.hpp"

#include "api/formats/certificate_file.hpp"
#include "api/system/files.hpp"
#include "verify/certificates/coq_theorem.hpp"
#include "verify/certificates/ratio_certificate.hpp"

namespace gridbound::api {

OptimalResult run(const OptimalRequest& request, Budget& budget) {
  OptimalResult result{{}, request.problem, request.options.seed, {}};
  result.stopped = until_stopped([&] {
    find_matching_pair(request.problem.instance, yardstick_of(request.problem), request.options, budget,
                       result);
  });
  return result;
}

void write_certificate(const std::string& path, const OptimalResult& result) {
  write_certificate_file(path, [&](std::ostream& out) {
    write_certificate(out, result.below.value().scaled, result.below->proof, *result.above.value().machine,
                      result.above->proof);
  });
}

void write_coq_theorem(const std::string& path, const OptimalResult& result) {
  write_file(path, [&](std::ostream& out) {
    write_coq_theorem(out, result.below.value().scaled, result.below->proof, *result.above.value().machine,
                      result.above->proof);
  });
}

}  // namespace gridbound::api
