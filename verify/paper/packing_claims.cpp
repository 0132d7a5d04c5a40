// Section 4.

#include <fmt/core.h>

#include <numeric>
#include <set>

#include "verify/paper/audit.hpp"
#include "verify/paper/definitions.hpp"

namespace gridbound::audit {
namespace {

// A setting, in the paper's letters.
struct Case {
  Trial& trial;
  const Setting& sigma;
  Count s;
  Count l;
  Size S;
  Size L;
  Size M;

  Cost opt(Count small, Count large) const { return sigma.opt({small, large}); }

  void expect(bool holds, const std::string& otherwise) const {
    trial.expect(holds, [&] { return sigma.text() + ": " + otherwise; });
  }
  void expect_at_most(Cost left, Cost right, std::optional<Count> k = std::nullopt) const {
    trial.expect(left <= right, [&] {
      return fmt::format("{}{}: {} > {}", sigma.text(), k ? fmt::format(", k={}", *k) : "", left, right);
    });
  }
};

template <class Statement, class... Readings>
std::function<void(Trial&)> on_all_settings(Statement statement, Readings... readings) {
  return [=](Trial& trial) {
    std::vector<Size> sizes(1 + trial.depth());
    std::iota(sizes.begin(), sizes.end(), 2);
    for_each_restricted(6 + trial.depth(), sizes, [&](const Instance& instance) {
      for_each_setting(instance, 3 + trial.depth(), [&](const Setting& sigma) {
        statement(Case{trial, sigma, sigma.items()[0], sigma.items()[1], instance.sizes()[0],
                       instance.sizes()[1], instance.max_bin()},
                  readings...);
      });
    });
  };
}

// A bad bin holds a small item, has room to swap it for a large one, and comes before a large one is packed.
bool has_bad_bin(const Case& c, const Schedule& schedule) {
  Count large_left = c.l;
  for (std::size_t at = 0; at < schedule.packings.size(); ++at) {
    const Packing& packing = schedule.packings[at];
    large_left -= packing[1];
    const Size space = c.sigma.bin(at) - c.sigma.instance().volume(packing);
    if (packing[0] > 0 && space >= c.L - c.S && large_left > 0) return true;
  }
  return false;
}

void lemma_4_1(const Case& c) {
  const Cost opt = c.opt(c.s, c.l);
  bool found = false;
  c.sigma.for_each_schedule({c.s, c.l}, Rule::kThrifty, [&](const Schedule& schedule) {
    found = found || (schedule.cost == opt && !has_bad_bin(c, schedule));
  });
  c.expect(found, "every optimal packing has a bad bin");
}

void corollary_4_4(const Case& c, Rule reasonable) {
  const Cost opt = c.opt(c.s, c.l);
  bool found = false;
  c.sigma.for_each_schedule({c.s, c.l}, reasonable,
                            [&](const Schedule& schedule) { found = found || schedule.cost == opt; });
  c.expect(found, "no optimal packing is reasonable");
}

void lemma_4_5(const Case& c, Rule reasonable) {
  std::set<Configuration> with_both_sizes{{c.s, c.l}};
  for (std::size_t at = 0;; ++at) {
    std::set<Configuration> next;
    std::set<Count> sums;
    for (const Configuration& left : with_both_sizes) {
      if (left[0] == 0 || left[1] == 0) continue;
      for (const Packing& packing : c.sigma.options(left, c.sigma.bin(at), reasonable)) {
        const Configuration after = without(left, packing);
        sums.insert(after[0] + 2 * after[1]);
        next.insert(after);
      }
    }
    if (sums.empty()) break;
    c.trial.expect(sums.size() == 1, [&] {
      return fmt::format("{}: after bin {}, s+2ℓ can be {} or {}", c.sigma.text(), at + 1, *sums.begin(),
                         *sums.rbegin());
    });
    with_both_sizes = std::move(next);
  }
}

void proposition_4_7(const Case& c) {
  c.expect_at_most(c.s * c.S + c.l * c.L, c.opt(c.s, c.l));
}

// One item fewer at a time gives all smaller counts, since those are cases too.
void proposition_4_8(const Case& c) {
  if (c.s > 0) c.expect_at_most(c.opt(c.s - 1, c.l), c.opt(c.s, c.l));
  if (c.l > 0) c.expect_at_most(c.opt(c.s, c.l - 1), c.opt(c.s, c.l));
}

void proposition_4_9(const Case& c) {
  if (c.s > 0 && c.l > 0) return;
  c.expect(c.sigma.dearest({c.s, c.l}, Rule::kReasonable) == c.opt(c.s, c.l), "R differs from OPT");
}

void lemma_4_10(const Case& c, Rule reasonable) {
  c.expect_at_most(c.sigma.dearest({c.s, c.l}, reasonable), c.opt(c.s + 2 * c.l, 0) + c.l * (2 * c.S - 3));
}

void lemma_4_12(const Case& c) {
  if (c.s % 2 != 0) return;
  const Count k = c.s / 2 + c.l;
  c.expect_at_most(c.sigma.dearest({c.s, c.l}, Rule::kReasonable),
                   c.opt(0, k) + (c.s + c.l - k - 1) * c.L + c.M, k);
}

void lemma_4_14(const Case& c) {
  const Cost opt = c.opt(c.s, c.l);
  for (Count k = c.s + 2 * c.l; k <= c.s + 2 * c.l + 2; ++k) {
    c.expect_at_most(c.sigma.dearest({k, 0}, Rule::kReasonable), opt + (k - c.s - c.l - 1) * c.L + c.M, k);
  }
}

void lemma_4_16(const Case& c) {
  const Cost opt = c.opt(c.s, c.l);
  const Count least = (c.s + 1) / 2 + c.l;
  for (Count k = least; k <= least + 2; ++k) {
    c.expect_at_most(c.sigma.dearest({0, k}, Rule::kReasonable),
                     opt + std::min(0, c.l - c.s) * c.S + (k - c.l) * c.M, k);
  }
}

}  // namespace

std::vector<Statement> packing_claims() {
  const std::string strictly = "the same, with Definition 4.3 read strictly";
  return {
      {"Lemma 4.1", "some optimal packing has no bad bin", on_all_settings(lemma_4_1)},
      {"Corollary 4.4", "some optimal packing is reasonable",
       on_all_settings(corollary_4_4, Rule::kReasonable)},
      {"Corollary 4.4 (strict)", strictly, on_all_settings(corollary_4_4, Rule::kStrict)},
      {"Lemma 4.5", "s+2ℓ falls equally in all reasonable packings that have both sizes left",
       on_all_settings(lemma_4_5, Rule::kReasonable), true},
      {"Lemma 4.5 (strict)", strictly, on_all_settings(lemma_4_5, Rule::kStrict)},
      {"Proposition 4.7", "OPT(s,ℓ) ≥ sS + ℓL", on_all_settings(proposition_4_7)},
      {"Proposition 4.8", "fewer items never cost OPT more", on_all_settings(proposition_4_8)},
      {"Proposition 4.9", "with one size, R = OPT", on_all_settings(proposition_4_9)},
      {"Lemma 4.10", "R(s,ℓ) ≤ OPT(s+2ℓ,0) + ℓ(2S−3)", on_all_settings(lemma_4_10, Rule::kReasonable), true},
      {"Lemma 4.10 (strict)", strictly, on_all_settings(lemma_4_10, Rule::kStrict)},
      {"Lemma 4.12", "if 2k = s+2ℓ, R(s,ℓ) ≤ OPT(0,k) + (s+ℓ−k−1)L + M", on_all_settings(lemma_4_12)},
      {"Lemma 4.14", "if k ≥ s+2ℓ, R(k,0) ≤ OPT(s,ℓ) + (k−s−ℓ−1)L + M", on_all_settings(lemma_4_14)},
      {"Lemma 4.16", "if 2k ≥ s+2ℓ, R(0,k) ≤ OPT(s,ℓ) + min{0,ℓ−s}S + (k−ℓ)M", on_all_settings(lemma_4_16)},
  };
}

}  // namespace gridbound::audit
