#pragma once

#include "models/grout/slot_flow.hpp"

// Radial flow in a joint of fixed aperture. `drive` is the borehole pressure less the water's.
namespace groutflow::closed_form {

struct RigidJoint {
  double borehole_radius = 0;
  double aperture = 0;

  /// The front radius that holds a volume.
  [[nodiscard]] double radius_holding(double volume) const;

  /// The drive that a Newtonian grout needs for a rate.
  [[nodiscard]] double newtonian_drive(double viscosity, double rate, double radius) const;

  /// The front radius of a Newtonian grout under a constant drive; `fluidity` is the integral of
  /// dt / viscosity.
  [[nodiscard]] double newtonian_radius(double drive, double fluidity) const;

  /// The drive that any grout needs for a rate, by quadrature of the slot law.
  [[nodiscard]] double drive(const Rheology& grout, double rate, double radius) const;

  /// The rate under a drive: the inverse of drive().
  [[nodiscard]] double rate(const Rheology& grout, double drive, double radius) const;

  /// The time to reach a radius under a constant drive, by quadrature.
  [[nodiscard]] double time_to_reach(const Rheology& grout, double drive, double radius) const;

  /// The age of the grout at radius r under a constant rate.
  [[nodiscard]] double age(double rate, double r) const;
};

}  // namespace groutflow::closed_form
