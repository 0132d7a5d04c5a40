#include "engine/policies/contract.hpp"

#include <fmt/format.h>

#include <atomic>

#include "engine/model/budget.hpp"
#include "engine/model/packings.hpp"
#include "engine/model/per_thread.hpp"
#include "engine/policies/player.hpp"

namespace gridbound {
namespace {

struct PolicyAnswer {
  Packing packing;
  Memory memory;
  friend bool operator==(const PolicyAnswer& a, const PolicyAnswer& b) = default;
};

std::uint64_t seed_of(const PolicyQuestion& question) {
  std::uint64_t seed = question.bin;
  for (const std::int64_t word : question.memory) seed = seed * 1'000'003 + word;
  for (const Count count : question.left) seed = seed * 1'000'003 + count;
  return seed * 0x9E3779B97F4A7C15U;
}

class ContractPolicy final : public Policy {
 public:
  ContractPolicy(std::shared_ptr<const Policy> policy, Instance instance, PolicyLanguage language)
      : policy_(std::move(policy)),
        instance_(std::move(instance)),
        language_(std::move(language)),
        start_(policy_->start()) {
    set_checking(true);
    if (policy_->start() != start_)
      throw PolicyError(language_.name + ": start gave two answers; it must keep no state");
    try {
      if (policy_->by_class()) classes_ = bin_classes(instance_, policy_->extra_cuts());
    } catch (const InputError&) {
      // With this many classes no search runs, and a replay does not rely on the promise.
    }
  }

  Memory start() const override { return start_; }
  bool by_class() const override { return policy_->by_class(); }
  bool keeps_contract() const override { return true; }
  bool rests_on_promise() const override { return sampled_ || policy_->rests_on_promise(); }
  void forget(Memory& memory, const Configuration& left) const override { policy_->forget(memory, left); }
  std::vector<Size> extra_cuts() const override { return policy_->extra_cuts(); }
  void on_skipped_bin(Memory& memory, Size bin) const override { policy_->on_skipped_bin(memory, bin); }
  std::shared_ptr<const PolicyGraph> known_graph() const override { return policy_->known_graph(); }
  std::shared_ptr<const CounterProgram> program() const override { return policy_->program(); }
  std::shared_ptr<TracedPolicy> traced(Tracer& tracer) const override { return policy_->traced(tracer); }
  bool ask_in_one_go(const std::function<void()>& questions) const override {
    return policy_->ask_in_one_go(questions);
  }

  Packing pack(Memory& memory, const Configuration& left, Size bin) const override {
    const PolicyQuestion question{memory, left, bin};
    set_checking(false);
    PolicyAnswer answer = ask(question);
    set_checking(true);
    test_repeats(question, answer);
    if (whole_classes_.load(std::memory_order_relaxed) > 0 ||
        (seed_of(question) >> 32U) % language_.promise_one_in == 0) {
      test_class(question, answer, 1);
    } else if (!classes_.empty()) {
      note_sample();
    }
    memory = std::move(answer.memory);
    return std::move(answer.packing);
  }

  void test_promise(const Memory& memory, const Configuration& left, Size bin) const override {
    const PolicyQuestion question{memory, left, bin};
    set_checking(true);
    test_class(question, ask(question), language_.witness_samples);
    policy_->test_promise(memory, left, bin);
  }

 private:
  static constexpr std::size_t kEarlyQuestions = 64;
  static constexpr std::int64_t kRepeatOneIn = 16;
  static constexpr std::int64_t kCallsPerRepeat = 20;  // its share of the cheap calls, over all threads

  struct Asked {
    std::int64_t count = 0;
    std::vector<std::pair<PolicyQuestion, PolicyAnswer>> early;
  };

  void set_checking(bool checking) const {
    if (language_.checking) language_.checking(checking);
  }
  void note_sample() const {
    if (!sampled_.load(std::memory_order_relaxed)) sampled_ = true;
  }

  [[noreturn]] void blame(const PolicyQuestion& question, const std::string& fault) const {
    throw PolicyError(language_.word ? language_.word(question, fault) : fault + question_text(question));
  }

  PolicyAnswer ask(const PolicyQuestion& question) const {
    PolicyAnswer answer{{}, question.memory};
    answer.packing = policy_->pack(answer.memory, question.left, question.bin);
    try {
      require_thrifty(instance_, question.left, question.bin, answer.packing);
    } catch (const PolicyError& error) {
      blame(question, error.what());
    }
    return answer;
  }

  void test_repeats(const PolicyQuestion& question, const PolicyAnswer& answer) const {
    Asked& asked = asked_.local();
    if (++asked.count % 64 == 0) Budget::check_watched();
    if (asked.count > language_.cheap_calls / kCallsPerRepeat && asked.count % kRepeatOneIn != 0) return;
    if (asked.early.size() < kEarlyQuestions) asked.early.emplace_back(question, answer);
    const auto& [earlier, earlier_answer] = asked.early[asked.count / kRepeatOneIn % asked.early.size()];
    if (ask(question) != answer || ask(earlier) != earlier_answer)
      blame(question, fmt::format("pack gave two answers to the same arguments; keep all state in the "
                                  "memory, and toss no coins. {}",
                                  kMixForCoins));
  }

  // At the class's ends, and at every size between them while that is cheap; else at `samples` seeded ones.
  void test_class(const PolicyQuestion& question, const PolicyAnswer& answer, Size samples) const {
    if (classes_.empty()) return;
    const auto [lo, hi] = classes_[range_holding(classes_, question.bin)];
    PolicyQuestion other = question;
    const auto test = [&](Size bin) {
      other.bin = bin;
      if (bin == question.bin || ask(other) == answer) return;
      blame(other, fmt::format("by_class is promised, but bins of size {} and {} get different answers",
                               question.bin, bin));
    };
    test(lo);
    if (hi > lo) test(hi);
    const Size inner = hi - lo - 1;
    const bool whole =
        inner <= samples || (whole_classes_.load(std::memory_order_relaxed) > 0 &&
                             (whole_classes_ -= std::min(inner, language_.cheap_calls / 4)) >= 0 &&
                             inner <= language_.cheap_calls / 4);
    if (!whole) note_sample();
    std::uint64_t seed = seed_of(question);
    for (Size at = 0; at < (whole ? inner : samples); ++at) {
      if (at % 256 == 255) Budget::check_watched();
      seed = (seed ^ (seed >> 29U)) * 0x9E3779B97F4A7C15U + 1;
      test(lo + 1 + (whole ? at : static_cast<Size>((seed >> 16U) % inner)));
    }
  }

  // A large instance could only be sampled anyway, so where calls are dear none is spent on whole classes.
  std::int64_t calls_for_whole_classes() const {
    Wide calls = instance_.max_bin();
    for (const Count count : instance_.counts())
      calls = std::min<Wide>(calls * (count + 1), language_.cheap_calls);
    return language_.promise_one_in > 1 && 4 * calls > language_.cheap_calls ? 0 : language_.cheap_calls;
  }

  std::shared_ptr<const Policy> policy_;
  Instance instance_;
  PolicyLanguage language_;
  Memory start_;
  std::vector<BinRange> classes_;                                                // if by_class is promised
  mutable std::atomic<std::int64_t> whole_classes_ = calls_for_whole_classes();  // the calls left for them
  mutable std::atomic<bool> sampled_{false};
  mutable PerThread<Asked> asked_;
};

}  // namespace

std::unique_ptr<Policy> under_contract(std::shared_ptr<const Policy> policy, Instance instance,
                                       PolicyLanguage language) {
  return std::make_unique<ContractPolicy>(std::move(policy), std::move(instance), std::move(language));
}

std::shared_ptr<const Policy> held_to_contract(const Policy& policy, const Instance& instance) {
  std::shared_ptr<const Policy> borrowed(std::shared_ptr<void>(), &policy);
  return policy.keeps_contract() ? borrowed : under_contract(borrowed, instance);
}

Packing packing_of(const Memory& counts) {
  Packing packing;
  for (const std::int64_t count : counts)
    packing.push_back(static_cast<Count>(std::clamp<std::int64_t>(count, -1, kMaxItems + 1)));
  return packing;
}

std::string question_text(const PolicyQuestion& question, char open, char close) {
  return fmt::format("\n  on a bin of size {2}, with {0}{3}{1} left and the memory {0}{4}{1}", open, close,
                     question.bin, fmt::join(question.left, ", "), fmt::join(question.memory, ", "));
}

}  // namespace gridbound
