#include "models/design/joint.hpp"

#include <algorithm>
#include <cmath>

#include "models/constants.hpp"
#include "models/grout/time_law.hpp"
#include "numerics/roots.hpp"

namespace groutflow {

double normal_stress(double vertical_stress, double ratio, double angle) {
  return vertical_stress * (ratio + 1 + (ratio - 1) * std::cos(2 * angle)) / 2;
}

double shear_stress(double vertical_stress, double ratio, double angle) {
  return vertical_stress * (1 - ratio) * std::sin(2 * angle) / 2;
}

// The paper's equation 11 is for 54 by 27 mm. Other sizes follow from the dimensions.
double disc_toughness(double load, double diameter, double thickness) {
  return 104.1 * load * (0.027 / thickness) * std::sqrt(0.054 / diameter);
}

double Rock::toughness_at(double angle) const {
  if (toughness.size() == 1) return toughness.front().y;
  return evaluate(TableLaw{toughness}, std::abs(std::remainder(angle - elastic.layer_angle, pi)))
      .value;
}

double Rock::critical_half_length(double aperture) const {
  return pi / 16 * std::pow(aperture * elastic.opening_modulus() / toughness_at(0), 2);
}

Growth likeliest_growth(const Rock& rock, const StressIntensity& intensity) {
  const auto roots = rock.elastic.roots();
  const auto share = [&](double angle) {
    return equivalent_intensity(roots, intensity, angle) / rock.toughness_at(angle);
  };
  // Every degree, and the corners of the toughness, where a peak may be sharp.
  std::vector<double> angles;
  for (int degree = -179; degree < 180; ++degree) angles.push_back(degree * pi / 180);
  for (const Point& corner : rock.toughness) {
    for (const double turn : {corner.x, -corner.x, pi + corner.x, pi - corner.x})
      angles.push_back(std::remainder(rock.elastic.layer_angle + turn, 2 * pi));
  }
  std::sort(angles.begin(), angles.end());
  angles.erase(
      std::unique(angles.begin(), angles.end(), [](double a, double b) { return b - a < 1e-9; }),
      angles.end());
  std::vector<double> shares(angles.size());
  std::transform(angles.begin(), angles.end(), shares.begin(), share);

  Point best{0, share(0)};
  const auto consider = [&best](double angle, double value) {
    if (value > best.y + 1e-14 * std::abs(best.y)) best = {angle, value};
  };
  for (std::size_t i = 1; i + 1 < angles.size(); ++i) {
    if (shares[i] <= shares[i - 1] || shares[i] < shares[i + 1]) continue;
    consider(angles[i], shares[i]);
    for (const std::size_t from : {i - 1, i}) {
      const auto [angle, least] =
          minimum_between([&share](double x) { return -share(x); }, angles[from], angles[from + 1]);
      consider(angle, -least);
    }
  }
  return {intensity, best.x, equivalent_intensity(roots, intensity, best.x),
          rock.toughness_at(best.x)};
}

StressIntensity Joint::intensity(double pressure) const {
  const double pull = drag ? 4 * drag->viscosity *
                                 std::sqrt(2 * (gravity * drag->depth + pressure / drag->density)) /
                                 drag->aperture
                           : 0;
  const double size = std::sqrt(pi * half_length);
  return {(pressure - normal_stress) * size, (pull - shear_stress) * size};
}

double Joint::max_pressure() const {
  const auto excess = [this](double pressure) {
    const Growth now = growth(pressure);
    return now.equivalent / now.toughness - 1;
  };
  // It grows straight ahead by this pressure at the latest. Drag can make it safer before it makes
  // it worse, so the first crossing is sought in steps.
  const double span = rock.toughness_at(0) / std::sqrt(pi * half_length);
  Point before{normal_stress, excess(normal_stress)};
  for (int step = 1; before.y < 0; ++step) {
    const double pressure = normal_stress + span * step / 16;
    const Point next{pressure, excess(pressure)};
    if (next.y > 0) return root_between(excess, before, next);
    before = next;
  }
  return before.x;
}

}  // namespace groutflow
