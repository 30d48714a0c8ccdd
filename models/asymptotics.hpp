#pragma once

#include <optional>

#include "models/case.hpp"

// What can be said of a case's first instants and of its end before solving it.
namespace groutflow {

/// How far from the borehole wall a grout of constant yield stress can go under the pump's
/// ceilings. Nothing if it never comes to rest, or if only a run can tell where: when it jacks an
/// elastic fracture, opens a bed under a GIN ceiling, or changes its mix. Of several joints, it is
/// the greatest.
std::optional<double> greatest_penetration(const Case& c);

/// The distance from the hole's wall that stop.penetration names.
std::optional<double> stop_penetration(const Case& c);

/// An error made at time t has shrunk by (t/T) to this power at a later time T. It is 1 unless the
/// viscosity rises from zero, and not positive where the grout would spread without bound at once.
double error_decay_exponent(const Case& c);

/// Cases with a smaller error_decay_exponent() cannot be started.
inline constexpr double least_error_decay_exponent = 0.1;

}  // namespace groutflow
