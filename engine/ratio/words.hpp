#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/ratio/machine.hpp"

namespace gridbound {

// Bins in order, some of them in groups that repeat.
struct Word {
  struct Bin {
    Size size;
    // Each may be Machine::kNone: no particular answer is expected, or OPT skips the bin.
    Machine::Index move = Machine::kNone;
    Machine::Index load = Machine::kNone;
  };
  struct Part {
    std::int64_t times;
    std::shared_ptr<const Word> word;
  };

  std::optional<Bin> bin = {};  // or else the parts
  std::vector<Part> parts = {};
  std::int64_t length = 0;
};
using SharedWord = std::shared_ptr<const Word>;

SharedWord word_of(Word::Bin bin);
SharedWord word_of(std::vector<Word::Part> parts);
// Its first bins.
SharedWord prefix_of(const SharedWord& word, std::int64_t length);

// One period of: while the value is not negative, `down` lowers it by `fall`; else `up` raises it by `rise`.
// It starts from −fall to rise − 1. The groups nest as the steps of Euclid's algorithm do.
SharedWord rotation_of(SharedWord down, Wide fall, SharedWord up, Wide rise, Wide value);

// Plays a program on counts of any length.
class WordPlayer {
 public:
  struct Position {
    Machine::Index state;
    std::vector<mpz_class> values;  // of the program's variables, with the arrears
  };
  struct Answer {
    Machine::Index rule = Machine::kNone;
    Machine::Index option = 0;
    Packing packing = {};
  };

  WordPlayer(const Machine& machine, Budget& budget);

  Position start(const std::vector<mpz_class>& counts) const;
  mpz_class gauge(const Position& position, std::size_t gauge) const;
  // How far the rule's first option is ahead of its second in the claim to the next bin.
  mpz_class lead(const Position& position, Machine::Index rule) const;

  Answer give(Position& position, Size bin) const;
  // False unless each bin gets the expected packing, and for the same reasons every time.
  bool repeat(Position& position, const Word& word, const mpz_class& times) const;

  // The reasons are linear, so what they are at these corners, they are between them.
  using Corners = std::vector<Position>;
  // From all at once, with one number of times for all, or one for each. Numbers that differ are above 1.
  bool repeat(Corners& corners, const Word& word, std::span<const mpz_class> times) const;

 private:
  bool fails(const Condition& condition, const Position& position) const;
  Configuration capped(const Position& position) const;
  std::optional<Answer> answer(const Corners& corners, Size bin) const;
  void apply(const Answer& answer, Position& position) const;
  bool play(Corners& corners, const Word& word) const;

  const Machine& machine_;
  const CounterProgram& program_;
  Budget& budget_;
  Configuration caps_;
  std::vector<Machine::Index> arrears_;
  std::vector<std::vector<Machine::Index>> rules_of_;  // by state
};

}  // namespace gridbound
