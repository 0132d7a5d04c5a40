#include "engine/lp/rational.hpp"

namespace gridbound {

Ratio short_ratio(const Rational& value) {
  if (!value.get_num().fits_slong_p() || !value.get_den().fits_slong_p()) {
    throw InputError("a fraction has more than 18 digits");
  }
  return {value.get_num().get_si(), value.get_den().get_si()};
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
