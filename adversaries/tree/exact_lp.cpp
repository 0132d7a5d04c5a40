#include "adversaries/tree/exact_lp.hpp"

#include <glpk.h>

#include <memory>

namespace gridbound {
namespace {

using Terms = LinearProgram::Terms;
using Problem = std::unique_ptr<glp_prob, void (*)(glp_prob*)>;

mpz_class common_denominator(const Terms& terms, mpz_class denominator) {
  for (const auto& [variable, factor] : terms) denominator = lcm(denominator, factor.get_den());
  return denominator;
}

// glp_exact reads whole numbers exactly, but rounds others, so each row is scaled to whole numbers.
Problem load(const LinearProgram& program) {
  const auto whole = [](const Rational& value) {
    if (mpz_sizeinbase(value.get_num_mpz_t(), 2) > 400) throw InputError("the tree's numbers are too long");
    return value.get_d();
  };
  Problem problem(glp_create_prob(), glp_delete_prob);
  glp_add_cols(problem.get(), static_cast<int>(program.variables));
  glp_add_rows(problem.get(), static_cast<int>(program.rows.size()));
  for (int column = 1; column <= static_cast<int>(program.variables); ++column) {
    glp_set_col_bnds(problem.get(), column, GLP_LO, 0, 0);
  }
  const mpz_class objective_scale = common_denominator(program.objective, 1);
  for (const auto& [variable, factor] : program.objective) {
    glp_set_obj_coef(problem.get(), static_cast<int>(variable) + 1, whole(factor * objective_scale));
  }
  int number = 0;
  for (const LinearProgram::Row& row : program.rows) {
    const mpz_class scale = common_denominator(row.terms, row.bound.get_den());
    std::vector<int> columns{0};  // GLPK counts from 1
    std::vector<double> factors{0};
    for (const auto& [variable, factor] : row.terms) {
      columns.push_back(static_cast<int>(variable) + 1);
      factors.push_back(whole(factor * scale));
    }
    glp_set_mat_row(problem.get(), ++number, static_cast<int>(row.terms.size()), columns.data(),
                    factors.data());
    glp_set_row_bnds(problem.get(), number, row.equality ? GLP_FX : GLP_UP, whole(row.bound * scale),
                     whole(row.bound * scale));
  }
  return problem;
}

// Gauss-Jordan elimination on a square system with its right side as the last column. Nothing if it is
// singular.
std::optional<std::vector<Rational>> eliminate(std::vector<std::vector<Rational>> system) {
  const std::size_t size = system.size();
  for (std::size_t column = 0; column < size; ++column) {
    std::size_t pivot = column;
    while (pivot < size && system[pivot][column] == 0) ++pivot;
    if (pivot == size) return std::nullopt;
    std::swap(system[pivot], system[column]);
    for (std::size_t row = 0; row < size; ++row) {
      if (row == column || system[row][column] == 0) continue;
      const Rational factor = system[row][column] / system[column][column];
      for (std::size_t at = column; at <= size; ++at) {
        if (system[column][at] != 0) system[row][at] -= factor * system[column][at];
      }
    }
  }
  std::vector<Rational> solution(size);
  for (std::size_t row = 0; row < size; ++row) solution[row] = system[row][size] / system[row][row];
  return solution;
}

Rational factor_of(const Terms& terms, std::size_t variable) {
  return terms.contains(variable) ? terms.at(variable) : 0;
}

// Both sides are feasible. They come from one basis, so their values are equal.
bool is_optimal(const LinearProgram& program, const LpSolution& solution) {
  Terms reduced = program.objective;
  for (std::size_t at = 0; at < program.rows.size(); ++at) {
    const LinearProgram::Row& row = program.rows[at];
    Rational sum;
    for (const auto& [variable, factor] : row.terms) {
      if (solution.primal[variable] != 0) sum += factor * solution.primal[variable];
      if (solution.dual[at] != 0) reduced[variable] -= factor * solution.dual[at];
    }
    if (row.equality ? sum != row.bound : sum > row.bound || solution.dual[at] > 0) return false;
  }
  return std::ranges::all_of(solution.primal, [](const Rational& value) { return value >= 0; }) &&
         std::ranges::all_of(reduced, [](const auto& term) { return term.second >= 0; });
}

std::optional<LpSolution> solution_at_basis(const LinearProgram& program, glp_prob* problem) {
  std::vector<std::size_t> tight;
  std::vector<std::size_t> basic;
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    if (glp_get_row_stat(problem, static_cast<int>(row) + 1) != GLP_BS) tight.push_back(row);
  }
  for (std::size_t variable = 0; variable < program.variables; ++variable) {
    if (glp_get_col_stat(problem, static_cast<int>(variable) + 1) == GLP_BS) basic.push_back(variable);
  }
  const std::size_t size = tight.size();
  if (basic.size() != size) return std::nullopt;
  std::vector primal(size, std::vector<Rational>(size + 1));
  std::vector dual = primal;
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j)
      primal[i][j] = dual[j][i] = factor_of(program.rows[tight[i]].terms, basic[j]);
    primal[i][size] = program.rows[tight[i]].bound;
    dual[i][size] = factor_of(program.objective, basic[i]);
  }
  const auto x = eliminate(std::move(primal));
  const auto y = eliminate(std::move(dual));
  if (!x || !y) return std::nullopt;
  LpSolution solution{true, 0, std::vector<Rational>(program.variables),
                      std::vector<Rational>(program.rows.size())};
  for (std::size_t i = 0; i < size; ++i) {
    solution.primal[basic[i]] = (*x)[i];
    solution.dual[tight[i]] = (*y)[i];
    solution.value += (*y)[i] * program.rows[tight[i]].bound;
  }
  return is_optimal(program, solution) ? std::optional(solution) : std::nullopt;
}

// The floating-point simplex mostly ends on the right basis, and gives the exact one a start if it does not.
std::optional<LpSolution> optimum(const LinearProgram& program) {
  glp_term_out(GLP_OFF);
  const Problem problem = load(program);
  glp_smcp settings;
  glp_init_smcp(&settings);
  settings.it_lim = 20'000;
  glp_scale_prob(problem.get(), GLP_SF_AUTO);
  if (glp_simplex(problem.get(), &settings) == 0 && glp_get_status(problem.get()) == GLP_OPT) {
    if (auto solution = solution_at_basis(program, problem.get())) return solution;
  }
  if (glp_exact(problem.get(), &settings) != 0) {
    glp_std_basis(problem.get());
    if (glp_exact(problem.get(), &settings) != 0) return std::nullopt;
  }
  return glp_get_status(problem.get()) == GLP_OPT ? solution_at_basis(program, problem.get()) : std::nullopt;
}

// Minimises by how much the rows are broken. A positive optimum's duals prove that they must be.
LinearProgram elastic(LinearProgram program) {
  program.objective.clear();
  for (LinearProgram::Row& row : program.rows) {
    row.terms[program.variables] = row.bound < 0 ? -1 : 1;
    program.objective[program.variables++] = 1;
  }
  return program;
}

}  // namespace

LpSolution solve_exactly(const LinearProgram& program) {
  if (std::optional<LpSolution> solution = optimum(program)) return std::move(*solution);
  std::optional<LpSolution> broken = optimum(elastic(program));
  if (!broken || broken->value <= 0) {
    throw InputError("the tree's numbers are too long to solve exactly; use a smaller S or simpler amounts");
  }
  return {false, 0, {}, std::move(broken->dual)};
}

}  // namespace gridbound
