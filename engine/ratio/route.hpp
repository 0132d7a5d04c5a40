#pragma once

#include <optional>
#include <random>
#include <vector>

#include "engine/ratio/legs.hpp"
#include "engine/ratio/words.hpp"

namespace gridbound {

// The bins of one run: each word so many times.
using Route = std::vector<std::pair<mpz_class, SharedWord>>;

// Finds a run that gives each leg in its amount but for a few bins, with a few more that lead from one to the
// next.
class Router {
 public:
  Router(const Machine& machine, std::vector<Leg> legs, Budget& budget);

  // The least scale at which each leg is a whole number of periods.
  mpz_class period() const;
  const std::vector<Leg>& legs() const { return legs_; }

  // On a scale so large that no constant compares with it; the legs then know what that showed. Later
  // attempts stray further from the shortest way.
  std::optional<Route> find_at_large(const std::vector<mpz_class>& counts, const mpz_class& scale,
                                     int attempt);
  // With what the legs know. If `lenient`, it leaves out a leg that it cannot reach.
  std::optional<Route> find(const std::vector<mpz_class>& counts, const mpz_class& scale, int attempt,
                            bool lenient);

 private:
  using Position = WordPlayer::Position;
  struct Entrance {
    Position position;
    Route way;  // there
    SharedWord word;
  };

  std::vector<std::int64_t> quotas(const Leg& leg) const;
  SharedWord word_by_turns(const Leg& leg, Position position) const;
  std::vector<Entrance> ways_into(const Leg& leg, const Position& position) const;
  bool advance(Position& position, const SharedWord& word, const mpz_class& bins, Route* route) const;
  std::optional<Entrance> entrance(const Leg& leg, const Position& from, const mpz_class& bins);
  mpz_class longest(const Entrance& entrance, const mpz_class& about, const mpz_class& most) const;
  bool follow(std::size_t leg, Position position, Route& route);

  const Machine& machine_;
  std::vector<Leg> legs_;
  Budget& budget_;
  WordPlayer player_;
  std::vector<SharedWord> bins_;  // one of each range
  // Of the search that is running.
  mpz_class scale_;
  bool at_large_ = false;
  bool lenient_ = false;
  int attempt_ = 0;
  std::int64_t positions_left_ = 0;
  std::mt19937 random_;
};

}  // namespace gridbound
