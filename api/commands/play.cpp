#include "api/commands/play.hpp"

namespace gridbound::api {

PlayResult run(const PlayRequest& request, Budget& budget) {
  PlayResult result{request, {}, {}};
  result.stopped = until_stopped([&] {
    for (const NamedPolicy& named : request.policies) {
      const TreePlay play = playing(named, request.problem.symbols, [&](const Policy& policy) {
        return play_tree(request.tree, request.scale, policy, budget);
      });
      const ReplayResult replayed = run(ReplayRequest{request.problem, {named}, play.bins}, budget);
      if (!replayed.schedules.empty()) result.games.push_back({play, replayed});
      if (replayed.stopped) throw Stopped(*replayed.stopped);
    }
  });
  return result;
}

}  // namespace gridbound::api
