#include "models/walls/crack_tip.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace groutflow {

CrackTip::CrackTip(const Elastic& rock, const Rheology& grout, double leak_off)
    : flow_index_(grout.flow_index),
      power_(flow_index_ + 2),
      by_toughness_(std::pow(std::sqrt(32 / pi) * rock.toughness / rock.plane_modulus(), power_)),
      by_viscosity_(4 * power_ * power_ / flow_index_ * std::tan(pi * flow_index_ / power_) *
                    power_law_stress(grout.consistency, flow_index_, 1.0) / rock.plane_modulus()),
      by_yield_(8 * pi * grout.yield_stress / rock.plane_modulus()),
      by_leak_off_(5.28 * leak_off) {}

double CrackTip::leak_speed(double distance, double speed, double opening) const {
  return by_leak_off_ > 0 && opening > 0 ? by_leak_off_ * std::sqrt(speed * distance) / opening : 0;
}

double CrackTip::leak_power(double distance, double speed, double opening) const {
  const double added = leak_speed(distance, speed, opening);
  return added > 0 ? flow_index_ * added / (speed + added) : 0;
}

std::array<double, 3> CrackTip::terms(double distance, double speed, double opening) const {
  const auto to_flow_index = [this](double base) {
    return flow_index_ == 1 ? base : std::pow(base, flow_index_);
  };
  return {by_toughness_ * distance * to_flow_index(std::sqrt(distance)),
          by_viscosity_ * to_flow_index(speed + leak_speed(distance, speed, opening)) * distance *
              distance,
          by_yield_ * to_flow_index(opening) * distance * distance};
}

// Each round gains at least a factor (n + 2)/n.
double CrackTip::opening(double distance, double speed) const {
  double opening = std::sqrt(by_yield_) * distance;
  for (int round = 0; round < (by_yield_ > 0 || by_leak_off_ > 0 ? 12 : 1); ++round) {
    const std::array<double, 3> parts = terms(distance, speed, opening);
    opening = std::pow(std::reduce(parts.begin(), parts.end()), 1 / power_);
  }
  return opening;
}

double CrackTip::exponent(double distance, double speed) const {
  const double there = opening(distance, speed);
  const auto [tough, viscous, plastic] = terms(distance, speed, there);
  const double leaking = leak_power(distance, speed, there) * viscous;
  const double by_opening = power_ * (tough + viscous) + 2 * plastic + leaking;
  const double by_distance = power_ / 2 * tough + 2 * (viscous + plastic) + leaking / 2;
  return by_opening > 0 ? by_distance / by_opening : 2 / power_;
}

// What an advance adds to the sum of the terms is near a power of it, so Newton's method is taken
// in their logarithms.
Dual<1> CrackTip::distance(double opening, double earlier, double step) const {
  const double least = std::max(earlier, 0.0);
  const std::array<double, 3> at_rest = terms(least, 0, opening);
  const double whole = std::pow(opening, power_);
  const double wanted = whole - at_rest[0] - at_rest[2];
  if (wanted <= 1e-12 * whole) return least;

  double advance = std::abs(earlier) + opening;
  double by_opening = 0;
  for (int iteration = 0; iteration < 100; ++iteration) {
    const double distance = least + advance;
    const double moved = (least - earlier) + advance;
    const auto [tough, viscous, plastic] = terms(distance, moved / step, opening);
    const double leaking = leak_power(distance, moved / step, opening) * viscous;
    const double slope = (power_ / 2 * tough + 2 * (viscous + plastic) + leaking / 2) / distance +
                         (flow_index_ * viscous - leaking / 2) / moved;
    by_opening = (power_ * whole - flow_index_ * plastic + leaking) / (opening * slope);
    const double gained = viscous + (tough - at_rest[0]) + (plastic - at_rest[2]);
    if (std::abs(gained - wanted) <= 1e-14 * whole) break;
    advance *= std::pow(wanted / gained, gained / (advance * slope));
  }
  return Dual<1>::variable(opening, 0).apply(least + advance, by_opening);
}

}  // namespace groutflow
