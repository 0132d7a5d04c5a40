#include "engine/ratio/words.hpp"

#include <algorithm>
#include <cassert>

#include "engine/model/packings.hpp"

namespace gridbound {

SharedWord word_of(Word::Bin bin) {
  return std::make_shared<Word>(Word{bin, {}, 1});
}

SharedWord word_of(std::vector<Word::Part> parts) {
  Word word;
  for (Word::Part& part : parts) {
    if (part.times * part.word->length == 0) continue;
    word.length += part.times * part.word->length;
    if (!word.parts.empty() && word.parts.back().word == part.word) {
      word.parts.back().times += part.times;
    } else {
      word.parts.push_back(std::move(part));
    }
  }
  return word.parts.size() == 1 && word.parts[0].times == 1 ? word.parts[0].word
                                                            : std::make_shared<Word>(std::move(word));
}

SharedWord prefix_of(const SharedWord& word, std::int64_t length) {
  if (length == word->length) return word;
  std::vector<Word::Part> parts;
  for (const auto& [times, inner] : word->parts) {
    const std::int64_t whole = std::min(times, length / inner->length);
    parts.push_back({whole, inner});
    length -= whole * inner->length;
    if (whole == times) continue;
    parts.push_back({1, prefix_of(inner, length)});
    break;
  }
  return word_of(std::move(parts));
}

// The larger step is always followed by some of the smaller, and they make a shorter step together. What
// brings the value into the narrower range is the end of the period.
SharedWord rotation_of(SharedWord down, Wide fall, SharedWord up, Wide rise, Wide value) {
  assert(-fall <= value && value < rise);
  std::vector<Word::Part> lead_in;
  while (fall != rise) {
    if (rise > fall) {
      const Wide times = (rise - 1) / fall;
      rise -= times * fall;
      up = word_of({{1, up}, {static_cast<std::int64_t>(times), down}});
      const Wide first = value < rise ? 0 : (value - rise) / fall + 1;
      lead_in.push_back({static_cast<std::int64_t>(first), down});
      value -= first * fall;
    } else {
      const Wide times = (fall - 1) / rise;
      fall -= times * rise;
      down = word_of({{1, down}, {static_cast<std::int64_t>(times), up}});
      const Wide first = value >= -fall ? 0 : (-fall - value - 1) / rise + 1;
      lead_in.push_back({static_cast<std::int64_t>(first), up});
      value += first * rise;
    }
  }
  const SharedWord period = value >= 0 ? word_of({{1, down}, {1, up}}) : word_of({{1, up}, {1, down}});
  const SharedWord first = word_of(std::move(lead_in));
  return word_of({{1, first}, {1, prefix_of(period, period->length - first->length)}});
}

WordPlayer::WordPlayer(const Machine& machine, Budget& budget)
    : machine_(machine),
      program_(*machine.program),
      budget_(budget),
      caps_(caps_of(machine.instance)),
      arrears_(program_.first_arrears()),
      rules_of_(program_.states) {
  for (Machine::Index at = 0; at < program_.rules.size(); ++at)
    rules_of_[program_.rules[at].state].push_back(at);
}

WordPlayer::Position WordPlayer::start(const std::vector<mpz_class>& counts) const {
  Position position{0, counts};
  position.values.insert(position.values.end(), counts.begin(), counts.end());
  position.values.resize(program_.counter_variable(arrears_.back()));
  return position;
}

mpz_class WordPlayer::gauge(const Position& position, std::size_t gauge) const {
  mpz_class sum;
  for (const auto& [variable, factor] : machine_.gauges()[gauge].factors) {
    mpz_class value = position.values[variable];
    for (std::size_t kind = 0;
         !machine_.any_proportion && variable == program_.kinds && kind < program_.kinds; ++kind) {
      if (const Count part = machine_.supplies()[0][kind]; part > 0)
        value = position.values[program_.count_variable(kind)] / part;
    }
    sum += value * rational_of(factor).get_num();
  }
  return sum;
}

mpz_class WordPlayer::lead(const Position& position, Machine::Index rule) const {
  const mpz_class* const arrears = &position.values[program_.counter_variable(arrears_[rule])];
  return arrears[0] - arrears[1] + program_.rules[rule].options[0].share -
         program_.rules[rule].options[1].share;
}

bool WordPlayer::fails(const Condition& condition, const Position& position) const {
  mpz_class sum = condition.constant;
  for (const auto& [variable, factor] : condition.factors) sum += position.values[variable] * factor;
  return sum < 0;
}

Configuration WordPlayer::capped(const Position& position) const {
  Configuration left = caps_;
  for (std::size_t kind = 0; kind < left.size(); ++kind) {
    if (position.values[kind] < 0) left[kind] = -1;
    if (position.values[kind] >= 0 && position.values[kind] < caps_[kind])
      left[kind] = static_cast<Count>(position.values[kind].get_si());
  }
  return left;
}

std::optional<WordPlayer::Answer> WordPlayer::answer(const Corners& corners, Size bin) const {
  const Configuration left = capped(corners.front());
  if (!std::ranges::all_of(corners, [&](const Position& corner) { return capped(corner) == left; }))
    return std::nullopt;
  if (!machine_.instance.fits(left, bin)) return Answer{Machine::kNone, 0, Packing(left.size())};
  for (const Machine::Index index : rules_of_[corners.front().state]) {
    const CounterProgram::Rule& rule = program_.rules[index];
    if (bin < rule.bins.lo || bin > rule.bins.hi) continue;
    bool holds = true;
    const auto rules_out = [&](const Condition& condition) {
      const auto failed =
          std::ranges::count_if(corners, [&](const Position& corner) { return fails(condition, corner); });
      holds = holds && failed == 0;
      return failed == std::ssize(corners);
    };
    if (std::ranges::any_of(rule.when, rules_out)) continue;
    const auto due = [&](const Position& corner) {
      const auto claim = [&](Machine::Index at) -> mpz_class {
        return corner.values[program_.counter_variable(arrears_[index] + at)] + rule.options[at].share;
      };
      Machine::Index best = 0;
      for (Machine::Index at = 1; at < rule.options.size(); ++at) best = claim(at) > claim(best) ? at : best;
      return best;
    };
    const Machine::Index option = due(corners.front());
    if (!holds ||
        !std::ranges::all_of(corners, [&](const Position& corner) { return due(corner) == option; }))
      return std::nullopt;
    return Answer{index, option,
                  cut_and_topped_up(machine_.instance, left, bin, rule.options[option].packing)};
  }
  return Answer{Machine::kNone, 0, largest_first(machine_.instance, left, bin)};
}

void WordPlayer::apply(const Answer& answer, Position& position) const {
  for (std::size_t kind = 0; kind < caps_.size(); ++kind) position.values[kind] -= answer.packing[kind];
  if (answer.rule == Machine::kNone) return;
  const CounterProgram::Rule& rule = program_.rules[answer.rule];
  for (const auto& [counter, amount, sets] : rule.options[answer.option].changes) {
    mpz_class& value = position.values[program_.counter_variable(counter)];
    if (sets) value = 0;
    value += amount;
  }
  for (Machine::Index at = 0; rule.options.size() > 1 && at < rule.options.size(); ++at) {
    position.values[program_.counter_variable(arrears_[answer.rule] + at)] +=
        rule.options[at].share - (at == answer.option ? rule.total_share() : 0);
  }
  position.state = rule.options[answer.option].next;
}

WordPlayer::Answer WordPlayer::give(Position& position, Size bin) const {
  Answer given = answer({position}, bin).value();
  apply(given, position);
  return given;
}

bool WordPlayer::play(Corners& corners, const Word& word) const {
  budget_.check();
  if (!word.bin)
    return std::ranges::all_of(word.parts, [&](const Word::Part& part) {
      return repeat(corners, *part.word, std::array{mpz_class(part.times)});
    });
  const std::optional<Answer> given = answer(corners, word.bin->size);
  if (!given ||
      (word.bin->move != Machine::kNone && given->packing != machine_.moves[word.bin->move].packing))
    return false;
  for (Position& corner : corners) apply(*given, corner);
  return true;
}

// One pass shows how far the word moves each corner; the last pass starts that much further for each before
// it.
bool WordPlayer::repeat(Corners& corners, const Word& word, std::span<const mpz_class> times) const {
  if (times[0] <= 1) return times[0] == 0 || play(corners, word);
  Corners once{corners.front()};
  if (!play(once, word) || once[0].state != corners[0].state) return false;
  std::vector<mpz_class> step = once[0].values;
  for (std::size_t at = 0; at < step.size(); ++at) step[at] -= corners[0].values[at];
  const auto moved = [&](Position position, const mpz_class& passes) {
    for (std::size_t at = 0; at < step.size(); ++at) position.values[at] += step[at] * passes;
    return position;
  };
  const std::size_t count = corners.size();
  for (std::size_t at = 0; at < count; ++at)
    corners.push_back(moved(corners[at], times[at % times.size()] - 1));
  const Corners before = corners;
  if (!play(corners, word)) return false;
  for (std::size_t at = 0; at < corners.size(); ++at) {
    if (corners[at].values != moved(before[at], 1).values) return false;
  }
  corners.erase(corners.begin(), corners.begin() + static_cast<std::ptrdiff_t>(count));
  return true;
}

bool WordPlayer::repeat(Position& position, const Word& word, const mpz_class& times) const {
  Corners corners{position};
  if (!repeat(corners, word, {&times, 1})) return false;
  position = std::move(corners.front());
  return true;
}

}  // namespace gridbound
