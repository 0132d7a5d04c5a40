#include "engine/lp/rational.hpp"

#include <atomic>
#include <cstdlib>
#include <mutex>

#include "engine/model/budget.hpp"

namespace gridbound {
namespace {

constexpr std::size_t kReserveBytes = std::size_t{16} << 20U;
std::atomic<void*> reserve{nullptr};

void* reallocate_limbs(void* old, std::size_t /*old_bytes*/, std::size_t bytes) {
  if (void* const moved = std::realloc(old, bytes)) return moved;
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  Budget::set_system_short(true);
  std::free(reserve.exchange(nullptr));
  if (void* const moved = std::realloc(old, bytes)) return moved;
  throw std::bad_alloc();
}

}  // namespace

void guard_rationals() {
  static std::once_flag installed;
  std::call_once(installed, [] {
    mp_set_memory_functions([](std::size_t bytes) { return reallocate_limbs(nullptr, 0, bytes); },
                            reallocate_limbs, nullptr);
  });
  if (reserve != nullptr) return;
  std::free(reserve.exchange(std::malloc(kReserveBytes)));
  Budget::set_system_short(false);
}

Ratio short_ratio(const Rational& value) {
  if (!value.get_num().fits_slong_p() || !value.get_den().fits_slong_p()) {
    throw InputError("a fraction has more than 18 digits");
  }
  return {value.get_num().get_si(), value.get_den().get_si()};
}

mpz_class common_denominator(std::span<const Rational> numbers) {
  mpz_class whole = 1;
  for (const Rational& number : numbers) whole = lcm(whole, number.get_den());
  return whole;
}

std::string fraction_text(const Rational& value) {
  return value.get_num().get_str() + '/' + value.get_den().get_str();
}

std::string decimal_text(const Rational& value, int places) {
  mpz_class unit;
  mpz_ui_pow_ui(unit.get_mpz_t(), 10, places);
  const mpz_class scaled = (2 * abs(value.get_num()) * unit + value.get_den()) / (2 * value.get_den());
  return (value < 0 ? "-" : "") + mpz_class(scaled / unit).get_str() + '.' +
         mpz_class(scaled % unit + unit).get_str().substr(1);
}

double approximate(const Rational& value) {
  const bool huge = mpz_sizeinbase(value.get_num_mpz_t(), 2) > 200 + mpz_sizeinbase(value.get_den_mpz_t(), 2);
  return huge ? 1e60 * sgn(value) : value.get_d();
}

}  // namespace gridbound
