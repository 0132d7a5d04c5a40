#include <gridbound/gridbound.hpp>
#include <iostream>

namespace gb = gridbound;

// At each choice, packs the size of which the larger share is left.
class Balanced final : public gb::Policy {
 public:
  explicit Balanced(const gb::Instance& instance) : instance_(instance) {}

  gb::Packing pack(gb::Memory& /*memory*/, const gb::Configuration& left, gb::Size bin) const override {
    const gb::Configuration& all = instance_.counts();
    const bool small = gb::is_choice(instance_, left, bin) && left[0] * all[1] > left[1] * all[0];
    return small ? gb::small_only(instance_, left, bin) : gb::largest_first(instance_, left, bin);
  }
  bool by_class() const override { return true; }

 private:
  const gb::Instance& instance_;
};

int main() {
  const gb::Instance instance = gb::Instance::restricted(24, 16, 100);
  gb::Budget unlimited;
  const gb::WorstCase worst = gb::worst_case(instance, Balanced(instance), unlimited);
  if (worst.stopped || !worst.witness) return 3;
  std::cout << "worst ratio " << worst.witness->ratio.text() << " on";
  for (const gb::Run& run : worst.witness->bins.runs()) std::cout << ' ' << run.count << 'x' << run.size;
  std::cout << '\n';
}
