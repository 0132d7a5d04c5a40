#include "verify/certificates/coq_theorem.hpp"

#include <fmt/format.h>

#include "verify/certificates/coq_program.hpp"
#include "verify/certificates/coq_setting.hpp"
#include "verify/certificates/coq_tree.hpp"

namespace gridbound {
namespace {

// gridbound-coq knows each theorem's name and form.
class TheoremWriter {
 public:
  TheoremWriter(std::ostream& out, CoqSetting setting, bool any_proportion, bool with_program)
      : out_(out), setting_(std::move(setting)), any_proportion_(any_proportion) {
    out_ << fmt::format(
        "(* Written by gridbound. The theorems at the end use only the names of Gridbound.Definitions{}.\n"
        "   docs/trust.md says how to compile this file. *)\n"
        "From Gridbound Require Import Definitions Checker Soundness{}.\n\n",
        with_program ? " and Gridbound.Program" : "", with_program ? " Program Facts Invariant Upper" : "");
  }

  std::string lower_bound(const Rational& ratio, const mpz_class& times) {
    const std::string head = fmt::format("forall c : Q, (c < {})%Q ->{}\n  ", coq_fraction(ratio),
                                         setting_.limit ? kForLargeS : "");
    const char* const where = setting_.limit ? "in_the_limit" : "for_one_size";
    const char* const equations = setting_.limit ? "" : " eq_refl eq_refl";
    theorem("lower_bound", fmt::format("{}no_algorithm_is_competitive {} c", head, setting_.problem_text()),
            fmt::format("sound_{} the_setting the_tree proof_0 accepted{}", where, equations));
    std::string statement = fmt::format("{}forall A, ~ competitive {} A c", head, game());
    theorem("lower_bound_on_instances", statement,
            fmt::format("forced_{} the_setting the_tree proof_0 {} {} accepted eq_refl{}", where,
                        times.get_str(), any_proportion_, equations));
    return statement;
  }

  std::string upper_bound(const RatioProof& proof) {
    const std::string subject = fmt::format("{}\n    (algorithm_of {} {} the_rules)", game(),
                                            setting_.limit ? "S" : "1", setting_.sizes_text());
    std::string statement = setting_.limit
                                ? fmt::format("forall c : Q, ({} < c)%Q ->{}\n  competitive {} c",
                                              coq_fraction(proof.upper), kForLargeS, subject)
                                : fmt::format("competitive_with {} ({}) ({})", subject,
                                              coq_fraction(proof.upper), coq_fraction(proof.additive));
    theorem("upper_bound", statement,
            fmt::format("competitive_{} the_game the_rules the_invariant program_accepted eq_refl eq_refl{}",
                        setting_.limit ? "in_the_limit" : "for_one_size", setting_.limit ? "" : " eq_refl"));
    return statement;
  }

  void theorem(const char* name, const std::string& statement, const std::string& proof) {
    out_ << fmt::format("Theorem {} :\n  {}.\nProof. exact ({}). Qed.\n\n", name, statement, proof);
    last_ = name;
  }

  void finish() { out_ << fmt::format("Print Assumptions {}.\n", last_); }

 private:
  static constexpr const char* kForLargeS = " exists S0, forall S, S0 <= S ->";

  std::string game() const {
    return fmt::format("{}\n    {}", setting_.problem_text(),
                       any_proportion_ ? "any_proportion" : setting_.proportions_text());
  }

  std::ostream& out_;
  CoqSetting setting_;
  bool any_proportion_;
  std::string last_;
};

}  // namespace

void write_coq_theorem(std::ostream& out, const ScaledTree& tree, const TreeProof& proof) {
  TheoremWriter writer(out, CoqSetting(tree), false, false);
  writer.lower_bound(proof.ratio(), write_coq_tree(out, tree, proof));
  writer.finish();
}

void write_coq_theorem(std::ostream& out, const Machine& machine, const RatioProof& proof) {
  TheoremWriter writer(out, {machine.instance, machine.yardstick}, machine.any_proportion, true);
  write_coq_program(out, machine, proof);
  writer.upper_bound(proof);
  writer.finish();
}

void write_coq_theorem(std::ostream& out, const ScaledTree& tree, const TreeProof& lower,
                       const Machine& machine, const RatioProof& upper) {
  const CoqSetting setting(machine.instance, machine.yardstick);
  const CoqSetting of_tree(tree);
  if (!setting.has_game_of(of_tree) || (!machine.any_proportion && setting.unit != of_tree.unit))
    throw InputError("the tree and the policy are for different items or bins");
  TheoremWriter writer(out, setting, machine.any_proportion, true);
  write_coq_program(out, machine, upper);
  const std::string below = writer.lower_bound(lower.ratio(), write_coq_tree(out, tree, lower));
  const std::string above = writer.upper_bound(upper);
  if (lower.ratio() == upper.upper)
    writer.theorem("tight", fmt::format("({}) /\\\n  ({})", above, below),
                   "conj upper_bound lower_bound_on_instances");
  writer.finish();
}

}  // namespace gridbound
