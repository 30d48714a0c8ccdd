#include "models/walls/barton_bandis.hpp"

#include <algorithm>

namespace groutflow {
namespace {

// With e the effective stress before grouting, v(e) - v(e - p) = v'(e) p / (1 - p / pole), where
// pole = e + k_n v_m. From p = e on, the curve follows its tangent.
Dual<1> released_closure(const OpeningCurve::Parameters& parameters, double pressure) {
  const auto [effective_stress, pole] = parameters;
  const Dual<1> in_contact = Dual<1>::variable(std::min(pressure, effective_stress), 0);
  Dual<1> released = in_contact / (1 - in_contact / pole);
  released.value += released.slope[0] * (pressure - in_contact.value);
  return released;
}

}  // namespace

double BartonBandis::compliance(double effective_stress) const {
  const double secant_stiffness = normal_stiffness + effective_stress / maximum_closure;
  return normal_stiffness / (secant_stiffness * secant_stiffness);
}

OpeningCurve BartonBandis::curve(double effective_stress) const {
  if (maximum_closure == infinity) return {};
  return {released_closure,
          {effective_stress, effective_stress + normal_stiffness * maximum_closure}};
}

}  // namespace groutflow
