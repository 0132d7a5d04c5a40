#include "api/request/command.hpp"

namespace gridbound::api {

const std::vector<Command>& commands() {
  static const std::vector<Command> all{
      ratio_command(), optimal_command(),   worst_command(),  replay_command(),
      solve_command(), adversary_command(), bounds_command(), audit_command(),
      prove_command(), play_command(),      hunt_command(),   batch_command(),
  };
  return all;
}

const Command& find_command(const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    if (command.name == lower_case(name)) return command;
    names.push_back(command.name);
  }
  throw InputError("unknown command " + quote(name) + suggestion(name, names));
}

}  // namespace gridbound::api
