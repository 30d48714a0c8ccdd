#include "models/analytic/rigid_joint.hpp"

#include <cmath>

#include "models/constants.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/roots.hpp"

namespace groutflow::closed_form {

double RigidJoint::radius_holding(double volume) const {
  return std::sqrt(borehole_radius * borehole_radius + volume / (pi * aperture));
}

double RigidJoint::newtonian_drive(double viscosity, double rate, double radius) const {
  return 6 * viscosity * rate * std::log(radius / borehole_radius) / (pi * std::pow(aperture, 3));
}

double RigidJoint::newtonian_radius(double drive, double fluidity) const {
  const auto surplus = [&](double penetration) {
    const double radius = borehole_radius + penetration;
    return radius * radius * std::log1p(penetration / borehole_radius) -
           ring_area(borehole_radius, penetration) / (2 * pi) -
           aperture * aperture * drive * fluidity / 6;
  };
  return borehole_radius + root_of_increasing(surplus, borehole_radius).value_or(0);
}

double RigidJoint::drive(const Rheology& grout, double rate, double radius) const {
  const auto drop = [&](double log_r) {
    const double r = std::exp(log_r);
    return 2 * r * slot_wall_stress(grout, aperture, rate / (2 * pi * r)) / aperture;
  };
  return integrate(drop, std::log(borehole_radius), std::log(radius), 1e-9);
}

double RigidJoint::rate(const Rheology& grout, double drive, double radius) const {
  const auto surplus = [&](double trial) { return this->drive(grout, trial, radius) - drive; };
  return root_of_increasing(surplus, 1e-5).value_or(0);
}

double RigidJoint::time_to_reach(const Rheology& grout, double drive, double radius) const {
  // The cubic substitution crowds the points near the hole, where the rate is singular. The time
  // for the first millionth of the distance is negligible.
  const double penetration = radius - borehole_radius;
  const auto delay = [&](double u) {
    const double r = borehole_radius + penetration * u * u * u;
    return 2 * pi * r * aperture / rate(grout, drive, r) * 3 * penetration * u * u;
  };
  return integrate(delay, 1e-2, 1, 1e-7);
}

double RigidJoint::age(double rate, double r) const {
  return aperture * ring_area(borehole_radius, r - borehole_radius) / rate;
}

}  // namespace groutflow::closed_form
