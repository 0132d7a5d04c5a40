#include "api/formats/rules_file.hpp"
#include "api/formats/strategy_file.hpp"
#include "api/formats/text.hpp"
#include "tests/fuzz/fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace gridbound;
  const Instance instance = Instance::restricted(2, 1, 100);
  const api::Symbols symbols{100, instance.max_bin()};
  unless_refused([&] {
    const Budget budget;
    std::vector<std::string> warnings;
    const std::string text = api::decode_text({data, size});
    if (!api::lists_rules(text))
      return must(!api::parse_strategy(text, instance, symbols, warnings).phases.empty());
    const CounterProgram program = api::parse_rules(text, instance, symbols, warnings, budget);
    const std::string saved = api::rules_text(program, instance, symbols, "");
    must(api::parse_rules(saved, instance, symbols, warnings, budget).rules.size() == program.rules.size());
  });
  return 0;
}
