#include "api/commands/problem.hpp"

#include "api/messages/errors.hpp"

namespace gridbound::api {

void throw_policy_fault(const std::string& name, const PolicyError& error, const Symbols& symbols) {
  const std::string what = error.what();
  std::string message = what.starts_with(name) ? what : name + ": " + what;
  if (error.bins().length() > 0)
    message += "\n  reached by " + field("bins") + ' ' + bins_text(error.bins(), symbols);
  throw RequestError(message);
}

}  // namespace gridbound::api
