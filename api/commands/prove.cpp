#include "api/commands/prove.hpp"

#include "api/formats/certificate_file.hpp"
#include "api/system/files.hpp"
#include "verify/certificates/coq_theorem.hpp"
#include "verify/certificates/tree_certificate.hpp"

namespace gridbound::api {

ProveResult run(const ProveRequest& request, Budget& budget) {
  ProveResult result{request, {}, trivial_interval(request.tree), {}, {}};
  budget.begin_stage("branching");
  result.stopped = until_stopped([&] {
    result.proof = prove(request.tree, request.algorithms, budget, result.proven);
    if (request.explain_forks) result.forks = fork_examples(request.tree, *result.proof, budget);
  });
  return result;
}

void write_certificate(const std::string& path, const ProveResult& result, const Budget& budget) {
  write_certificate_file(
      path, [&](std::ostream& out) { write_certificate(out, result.request.tree, result.proof.value()); },
      budget);
}

void write_coq_theorem(const std::string& path, const ProveResult& result, const Budget& budget) {
  write_file(
      path, [&](std::ostream& out) { write_coq_theorem(out, result.request.tree, result.proof.value()); },
      budget);
}

}  // namespace gridbound::api
