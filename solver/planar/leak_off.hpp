#pragma once

#include "numerics/dual.hpp"
#include "solver/planar/radial_start.hpp"
#include "solver/planar/time_step.hpp"

// Carter leak-off. The square of the loss per unit area grows evenly from the front's arrival. That
// is not one time for a whole cell, so each keeps the mean of its loss and the mean of the square.
namespace groutflow::planar {

/// The volume that the part of a cell which was wet before the step can lose in it.
double loss_of_wet_part(const TimeStep& step, std::size_t k);

/// The same if the grout comes to cover `area`, with the derivative by that: what is new to it.
Dual<1> loss_of_new_part(const TimeStep& step, std::size_t k, const Dual<1>& area);

/// The loss per unit area of ground that the front crosses in the step, at an even pace.
double loss_behind_front(const TimeStep& step);

/// Adds what each cell has lost, in `next.leaked_change`, to its record. `next` must have its fill.
/// Collective.
void record_losses(const TimeStep& step, State& next);

/// Gives the `cells` of a radial start its losses. `state` must have their fill. Collective.
void map_losses(const Domain& domain, const RadialSpread& spread, std::size_t hole,
                const std::vector<std::size_t>& cells, State& state);

}  // namespace groutflow::planar
