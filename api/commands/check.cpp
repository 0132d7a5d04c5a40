#include "api/commands/check.hpp"

#include <tbb/task_arena.h>

#include "api/messages/words.hpp"
#include "verify/checker/certificate.hpp"

namespace gridbound::api {

CheckResult run(const CheckRequest& request, Budget& budget) {
  CheckResult result;
  Reservation memory(budget);
  const checker::Settings settings{.threads = tbb::this_task_arena::max_concurrency(),
                                   .poll = [&](checker::Int bytes) {
                                     budget.check();
                                     bytes < 0 ? memory.shrink(-bytes) : memory.grow(bytes);
                                   }};
  try {
    result.stopped = until_stopped(
        [&] { result.proven = checker::check(*checker::open_certificate(request.path), settings); });
  } catch (const checker::Invalid& error) {
    result.fault = error.what();
  } catch (const checker::Unreadable& error) {
    throw InputError("cannot read " + quote(request.path) + ": " + error.what());
  }
  return result;
}

}  // namespace gridbound::api
