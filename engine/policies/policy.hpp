#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "engine/model/bins.hpp"
#include "engine/model/instance.hpp"

namespace gridbound {

class PolicyGraph;
class TracedPolicy;
class Tracer;
struct CounterProgram;

// All that a policy remembers between bins, besides the items left.
using Memory = boost::container::small_vector<std::int64_t, 4>;

// A deterministic online algorithm for one instance. Its answers must be functions of their arguments:
// searches ask in any order, and from several threads at once.
class Policy {
 public:
  Policy() = default;
  Policy(const Policy&) = delete;
  Policy& operator=(const Policy&) = delete;
  virtual ~Policy() = default;

  virtual Memory start() const { return {}; }

  // Returns a thrifty packing and updates the memory. Called only when some item fits.
  virtual Packing pack(Memory& memory, const Configuration& left, Size bin) const = 0;

  // A promise that all sizes of one bin class get one answer. Without it, every size is asked.
  virtual bool by_class() const { return false; }

  // May reset memory that no later answer depends on, which spares the search equivalent states.
  virtual void forget(Memory& /*memory*/, const Configuration& /*left*/) const {}

  // With by_class: the sizes at which the answer may change although the class does not.
  virtual std::vector<Size> extra_cuts() const { return {}; }
  // A policy may learn from a bin in which nothing fits, if it also gives its graph.
  virtual void on_skipped_bin(Memory& /*memory*/, Size /*bin*/) const {}
  // Its graph, if it has one already.
  virtual std::shared_ptr<const PolicyGraph> known_graph() const { return nullptr; }
  // Its rules for instances of every scale in these proportions, if it has them already.
  virtual std::shared_ptr<const CounterProgram> program() const { return nullptr; }
  // Its functions on traced numbers, if its language allows that. Throws UnreadableError.
  virtual std::shared_ptr<TracedPolicy> traced(Tracer& /*tracer*/) const { return nullptr; }

  // A policy that answers one thread at a time may take many questions in one go: it runs them, and returns
  // true.
  virtual bool ask_in_one_go(const std::function<void()>& /*questions*/) const { return false; }

  // For a policy whose by_class is a user's word. The first tests that word closely on one step of a witness,
  // and throws PolicyError if it is broken. The second says whether some question so far has had only a
  // sample tested.
  virtual void test_promise(const Memory& /*memory*/, const Configuration& /*left*/, Size /*bin*/) const {}
  virtual bool rests_on_promise() const { return false; }

  // Searches test a policy's answers for hidden state and a false by_class, unless it is known to have
  // neither.
  virtual bool keeps_contract() const { return false; }
};

// A policy failed, or gave an answer that breaks the rules.
class PolicyError : public InputError {
 public:
  explicit PolicyError(const std::string& what, Bins bins = {}) : InputError(what), bins_(std::move(bins)) {}
  // A sequence whose last bin shows the fault; empty if none is known.
  const Bins& bins() const { return bins_; }

 private:
  Bins bins_;
};

}  // namespace gridbound
