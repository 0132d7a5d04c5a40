#include "engine/lp/exact_lp.hpp"
#include "tests/unit/support.hpp"

namespace gridbound {
namespace {

struct WrittenProgram {
  std::vector<Rational> costs;
  std::vector<SparseVector> rows;
  std::vector<bool> equalities;
  std::vector<Rational> bounds;

  void load(ExactLp& program, std::size_t row) const {
    program.add_row(rows[row], equalities[row], bounds[row]);
  }
};

// A third of the programs have numbers that a double cannot tell apart, or cannot hold.
WrittenProgram random_program(Dice& dice) {
  const int style = dice.roll(0, 5);
  const Rational tiny(mpz_class(1), mpz_class(1) << (style == 0 ? 70 : 1500));
  const auto number = [&](int least) -> Rational {
    const Rational whole = dice.roll(least, 4);
    return style > 1 || dice.roll(0, 2) > 0
               ? whole
               : (dice.roll(0, 3) > 0 ? Rational(whole + tiny) : Rational(whole / tiny));
  };
  WrittenProgram program;
  for (int column = dice.roll(1, 8); column > 0; --column) program.costs.push_back(number(-2));
  for (int row = dice.roll(1, 6); row > 0; --row) {
    SparseVector& terms = program.rows.emplace_back();
    for (std::uint32_t column = 0; column < program.costs.size(); ++column) {
      if (dice.roll(0, 3) > 0) terms.emplace_back(column, number(-2));
    }
    program.equalities.push_back(dice.roll(0, 3) == 0);
    program.bounds.push_back(dice.roll(0, 2) == 0 ? Rational(0) : number(-1));
  }
  return program;
}

// Both sides feasible with equal values, or Farkas's lemma, from the definition.
void check_evidence(const WrittenProgram& program, std::size_t rows, const LpSolution& solution) {
  if (solution.status == LpSolution::Status::kUnbounded) return;
  std::vector<Rational> priced(program.costs.size());
  Rational dual_value;
  for (std::size_t row = 0; row < rows; ++row) {
    Rational sum;
    for (const auto& [column, factor] : program.rows[row]) {
      priced[column] += factor * solution.dual[row];
      if (solution.optimal()) sum += factor * solution.primal[column];
    }
    dual_value += solution.dual[row] * program.bounds[row];
    CHECK((program.equalities[row] || solution.dual[row] <= 0));
    if (solution.optimal())
      CHECK((program.equalities[row] ? sum == program.bounds[row] : sum <= program.bounds[row]));
  }
  Rational value;
  for (std::size_t column = 0; column < priced.size(); ++column) {
    CHECK(priced[column] <= (solution.optimal() ? program.costs[column] : 0));
    if (!solution.optimal()) continue;
    CHECK(solution.primal[column] >= 0);
    value += solution.primal[column] * program.costs[column];
  }
  CHECK((solution.optimal() ? value == solution.value && value == dual_value : dual_value > 0));
}

}  // namespace

TEST_CASE(
    "the exact program proves each answer, agrees with its reference implementation, and goes on from a "
    "mark") {
  Dice dice(20);
  Budget budget;
  std::map<LpSolution::Status, int> seen;
  for (int round = 0; round < 1500; ++round) {
    const WrittenProgram written = random_program(dice);
    ExactLp program(budget);
    for (const Rational& cost : written.costs) program.add_column(cost);
    written.load(program, 0);
    const LpSolution first = program.solve();
    const ExactLp::Mark mark = program.mark();
    for (std::size_t row = 1; row < written.rows.size(); ++row) {
      written.load(program, row);
      check_evidence(written, row + 1, program.solve());
    }
    const LpSolution guided = program.solve();
    const LpSolution plain = program.solve(false);
    CHECK((guided.status == plain.status && guided.value == plain.value));
    ++seen[guided.status];
    program.return_to(mark);
    CHECK(program.solve().value == first.value);
  }
  CHECK(seen.size() == 3);
  for (const auto& [status, times] : seen) CHECK(times > 100);
}

TEST_CASE("the exact program keeps its budget") {
  Budget budget({.time = {}, .memory = 10'000});
  ExactLp program(budget);
  const auto stopped = until_stopped([&] {
    for (int column = 0; column < 1'000; ++column) program.add_column(1);
  });
  CHECK(stopped.value().reason() == StopReason::kMemory);
}

}  // namespace gridbound
