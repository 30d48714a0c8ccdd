#pragma once

#include <optional>

#include "solver/radial/state.hpp"

namespace groutflow::radial {

/// A rough solution after a first step of `duration` into the empty fracture, as a start for
/// Newton's method. `target` is the rate or the pressure that the pump holds.
std::optional<Solution> first_guess(const Problem& problem, double duration, Control control,
                                    double target);

}  // namespace groutflow::radial
