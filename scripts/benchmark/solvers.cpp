// Times the two simplex methods against CLP, GLPK and QSopt_ex. It runs a command, and every so often hands
// the program that is about to be solved to each of them, with the same basis. Only solving is timed: loading
// the program, and factoring its basis where a library can do that first, are free. Prints a row of a table.
#include <fmt/core.h>
#include <glpk.h>
#include <gmp.h>
#include <tbb/task_arena.h>
#include <ClpSimplex.hpp>
extern "C" {
#include <qsopt_ex/QSopt_ex.h>
}

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <memory>

#include "adversaries/synthesis/hunt.hpp"
#include "api/formats/text.hpp"
#include "api/formats/tree_file.hpp"
#include "api/system/files.hpp"
#include "engine/lp/exact_lp.hpp"
#include "engine/policies/builtin.hpp"
#include "engine/ratio/ratio.hpp"
#include "engine/ratio/reading.hpp"

namespace gridbound {

class SolverBenchmark {
 public:
  // Of each kind, one program in so many is taken.
  template <class Work>
  static void run(const std::string& name, int stride, int exact_stride, Work work) {
    tallies().clear();
    stride_ = stride;
    exact_stride_ = exact_stride;
    observe(true);
    tbb::task_arena(1).execute(work);
    observe(false);
    for (const char* method : {"Floating point", "Exact"}) {
      const std::map<std::string, Tally>& row = tallies()[method];
      const Tally& ours = row.at("ours");
      fmt::print("| {} | {} | {} | {:.0f} µs |", name, method, ours.programs,
                 1e6 * ours.seconds / ours.programs);
      for (const char* library : {"CLP", "GLPK", "QSopt_ex"}) {
        const auto theirs = row.find(library);
        if (theirs == row.end()) {
          fmt::print(" |");
          continue;
        }
        fmt::print(" {:.1f}×{} |", theirs->second.seconds / ours.seconds,
                   theirs->second.differ == 0 ? "" : fmt::format(" ({} differ)", theirs->second.differ));
      }
      fmt::print("\n");
      static_cast<void>(std::fflush(stdout));
    }
  }

 private:
  struct Tally {
    int programs = 0;
    int differ = 0;
    double seconds = 0;
  };
  // A program without its slacks.
  template <class Number>
  struct Written {
    struct Column {
      std::vector<int> rows;
      std::vector<Number> factors;
      Number cost;
      bool basic;
    };
    struct Row {
      Number bound;
      bool equality;
      bool basic;
    };
    std::vector<Column> columns;
    std::vector<Row> rows;
  };
  using Value = std::optional<double>;  // nothing without an optimum

  static std::map<std::string, std::map<std::string, Tally>>& tallies() {
    static std::map<std::string, std::map<std::string, Tally>> all;
    return all;
  }

  static void observe(bool on) {
    Simplex::observer_ = on ? static_cast<void (*)(const Simplex&)>(compare) : nullptr;
    ExactLp::observer_ = on ? static_cast<void (*)(const ExactLp&)>(compare) : nullptr;
  }

  template <class Solve>
  static Value timed(Tally& tally, Solve solve) {
    const auto start = std::chrono::steady_clock::now();
    const Value value = solve();
    tally.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    ++tally.programs;
    return value;
  }

  static void check(Tally& tally, Value theirs, Value ours) {
    tally.differ +=
        theirs.has_value() != ours.has_value() || std::abs(theirs.value_or(0) - ours.value_or(0)) > 1e-5 ? 1
                                                                                                         : 0;
  }

  template <class Number, class Program>
  static Written<Number> written(const Program& program, const Simplex& guide) {
    Written<Number> copy;
    const auto is_basic = [&](std::size_t id) { return guide.state_.position[id] != Simplex::kNone; };
    for (std::size_t row = 0; row < program.bounds_.size(); ++row)
      copy.rows.push_back({program.bounds_[row], program.variables_[program.slacks_[row]].fixed,
                           is_basic(program.slacks_[row])});
    for (std::size_t id = 0; id < guide.variables(); ++id) {
      if (std::ranges::count(program.slacks_, id) > 0) continue;
      auto& column = copy.columns.emplace_back();
      for (const auto& [row, factor] : program.variables_[id].terms) {
        column.rows.push_back(static_cast<int>(row));
        column.factors.push_back(factor);
      }
      column.cost = program.variables_[id].cost;
      column.basic = is_basic(id);
    }
    return copy;
  }

  static Value with_clp(const Written<double>& program, bool feasible, Tally& tally) {
    ClpSimplex model;
    model.setLogLevel(0);
    model.scaling(0);
    for (const auto& row : program.rows)
      model.addRow(0, nullptr, nullptr, row.equality ? row.bound : -COIN_DBL_MAX, row.bound);
    for (const auto& column : program.columns)
      model.addColumn(static_cast<int>(column.rows.size()), column.rows.data(), column.factors.data(), 0,
                      COIN_DBL_MAX, column.cost);
    model.createStatus();
    for (int at = 0; at < model.numberRows(); ++at)
      model.setRowStatus(at, program.rows[at].basic ? ClpSimplex::basic : ClpSimplex::atUpperBound);
    for (int at = 0; at < model.numberColumns(); ++at)
      model.setColumnStatus(at, program.columns[at].basic ? ClpSimplex::basic : ClpSimplex::atLowerBound);
    // These options keep its work areas and its factors from a first run without steps.
    constexpr int kKeep = 1;
    constexpr int kKeepAndReuse = 7;
    model.setMaximumIterations(0);
    model.primal(0, kKeep);
    model.setMaximumIterations(1'000'000);
    return timed(tally, [&] {
      feasible ? model.primal(0, kKeepAndReuse) : model.dual(0, kKeepAndReuse);
      return model.isProvenOptimal() ? Value(model.objectiveValue()) : std::nullopt;
    });
  }

  static double near(double number) { return number; }
  static double near(const Rational& number) { return approximate(number); }

  // Its exact method takes doubles and returns doubles, so it could not serve; it is timed on the rounded
  // program.
  template <class Number>
  static Value with_glpk(const Written<Number>& program, bool feasible, Tally& tally) {
    const std::unique_ptr<glp_prob, void (*)(glp_prob*)> model(glp_create_prob(), glp_delete_prob);
    for (const auto& row : program.rows) {
      const int at = glp_add_rows(model.get(), 1);
      glp_set_row_bnds(model.get(), at, row.equality ? GLP_FX : GLP_UP, near(row.bound), near(row.bound));
      glp_set_row_stat(model.get(), at, row.basic ? GLP_BS : GLP_NU);
    }
    for (const auto& column : program.columns) {
      const int at = glp_add_cols(model.get(), 1);
      std::vector<int> rows{0};
      std::vector<double> factors{0};
      for (const int row : column.rows) rows.push_back(row + 1);
      for (const Number& factor : column.factors) factors.push_back(near(factor));
      glp_set_mat_col(model.get(), at, static_cast<int>(column.rows.size()), rows.data(), factors.data());
      glp_set_col_bnds(model.get(), at, GLP_LO, 0, 0);
      glp_set_obj_coef(model.get(), at, near(column.cost));
      glp_set_col_stat(model.get(), at, column.basic ? GLP_BS : GLP_NL);
    }
    glp_smcp options;
    glp_init_smcp(&options);
    options.msg_lev = GLP_MSG_OFF;
    options.meth = feasible ? GLP_PRIMAL : GLP_DUALP;
    glp_factorize(model.get());
    return timed(tally, [&] {
      glp_simplex(model.get(), &options);
      if constexpr (std::is_same_v<Number, Rational>) glp_exact(model.get(), &options);
      return glp_get_status(model.get()) == GLP_OPT ? Value(glp_get_obj_val(model.get())) : std::nullopt;
    });
  }

  // With `as_it_is`, it goes on from the basis in rationals, as ours does. Else it begins in floating point.
  static Value with_qsopt(Written<Rational> program, bool as_it_is, Tally& tally) {
    const std::unique_ptr<mpq_QSdata, void (*)(mpq_QSdata*)> model(mpq_QScreate_prob("", QS_MIN),
                                                                   mpq_QSfree_prob);
    std::string rows;
    std::string columns;
    Rational zero;
    for (auto& row : program.rows) {
      mpq_QSnew_row(model.get(), row.bound.get_mpq_t(), row.equality ? 'E' : 'L', nullptr);
      rows += row.basic ? QS_ROW_BSTAT_BASIC : QS_ROW_BSTAT_LOWER;
    }
    for (auto& column : program.columns) {
      mpq_QSadd_col(model.get(), static_cast<int>(column.rows.size()), column.rows.data(),
                    reinterpret_cast<mpq_t*>(column.factors.data()), column.cost.get_mpq_t(),
                    zero.get_mpq_t(), mpq_ILL_MAXDOUBLE, nullptr);
      columns += column.basic ? QS_COL_BSTAT_BASIC : QS_COL_BSTAT_LOWER;
    }
    mpq_QSload_basis_array(model.get(), columns.data(), rows.data());
    const std::unique_ptr<QSbasis, void (*)(QSbasis*)> basis(mpq_QSget_basis(model.get()), mpq_QSfree_basis);
    return timed(tally, [&] {
      int status = 0;
      as_it_is ? mpq_QSopt_dual(model.get(), &status)
               : QSexact_solver(model.get(), nullptr, nullptr, basis.get(), DUAL_SIMPLEX, &status);
      Rational value;
      if (status == QS_LP_OPTIMAL) mpq_QSget_objval(model.get(), reinterpret_cast<mpq_t*>(value.get_mpq_t()));
      return status == QS_LP_OPTIMAL ? Value(approximate(value)) : std::nullopt;
    });
  }

  static bool is_feasible(const Simplex& program) {
    for (std::size_t row = 0; row < program.rows(); ++row) {
      if (program.infeasibility(row) > 1e-9) return false;
    }
    return true;
  }

  // No solver gets the cutoff.
  static void compare(const Simplex& program) {
    static int seen = 0;
    if (++seen % stride_ != 0) return;
    observe(false);
    std::map<std::string, Tally>& row = tallies()["Floating point"];
    Simplex own = program;
    const Budget budget;
    const Value ours = timed(row["ours"], [&] {
      return own.solve(budget) == Simplex::Status::kOptimal ? Value(own.objective()) : std::nullopt;
    });
    const Written<double> copy = written<double>(program, program);
    check(row["CLP"], with_clp(copy, is_feasible(program), row["CLP"]), ours);
    check(row["GLPK"], with_glpk(copy, is_feasible(program), row["GLPK"]), ours);
    observe(true);
  }

  static void compare(const ExactLp& program) {
    static int seen = 0;
    if (++seen % exact_stride_ != 0) return;
    observe(false);
    std::map<std::string, Tally>& row = tallies()["Exact"];
    Budget budget;
    ExactLp own(budget);
    own.variables_ = program.variables_;
    own.bounds_ = program.bounds_;
    own.slacks_ = program.slacks_;
    own.row_scales_ = program.row_scales_;
    own.guide_ = program.guide_;
    // All get the basis that floating point ends with, and the library the quicker of its two ways.
    own.estimate();
    const Written<Rational> copy = written<Rational>(own, own.guide_);
    const Value ours = timed(row["ours"], [&] {
      const LpSolution solution = own.solve();
      return solution.optimal() ? Value(approximate(solution.value)) : std::nullopt;
    });
    with_glpk(copy, true, row["GLPK"]);
    std::array<Tally, 2> ways;
    for (const bool as_it_is : {false, true})
      check(row["QSopt_ex"], with_qsopt(copy, as_it_is, ways.at(as_it_is ? 1 : 0)), ours);
    row["QSopt_ex"].seconds += std::min(ways[0].seconds, ways[1].seconds);
    observe(true);
  }

  static inline int stride_ = 1;
  static inline int exact_stride_ = 1;
};

}  // namespace gridbound

// Run it in the project's folder.
int main() try {
  using namespace gridbound;
  QSexactStart();
  QSlog_set_handler([](const char* /*message*/, void* /*data*/) {}, nullptr);
  glp_term_out(GLP_OFF);
  Budget budget;
  SolverBenchmark::run("`prove`", 7, 7, [&] {
    for (const char* path :
         {"examples/adversaries/seven-fifths.toml", "examples/adversaries/four-thirds.toml",
          "examples/adversaries/zhang.toml", "tests/data/trees/six-sizes.toml"})
      prove(ScaledTree(api::parse_tree(api::read_text(path)).tree, std::nullopt), Algorithms::kDeterministic,
            budget);
  });
  SolverBenchmark::run("`ratio`", 1, 1, [&] {
    constexpr Yardstick kLimit{1'000'000};
    const Instance paper = Instance::restricted(3, 2, kLimit.unit);
    const Instance three({{4, kLimit.unit}, {2, 2 * kLimit.unit + 2}, {1, 2 * kLimit.unit + 3}},
                         4 * kLimit.unit + 5);
    for (const auto& [instance, name] : {std::pair(paper, "two-phase"),
                                         {paper, "half-gap"},
                                         {paper, "alternate"},
                                         {three, "largest-first"}}) {
      RatioProof proof = trivial_ratio(instance, kLimit, false);
      const auto make = [policy = name](const Instance& scaled) { return builtin_policy(policy, scaled); };
      prove_ratio(
          machine_of(instance, kLimit, false, program_of(instance, make, {.tested = false}, budget), budget),
          budget, proof);
    }
  });
  SolverBenchmark::run("`hunt`", 211, 3, [&] { hunt(theorem_tree(), {.rounds = 1}, budget); });
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
