#pragma once

#include <optional>

#include "models/result.hpp"

namespace groutflow::radial {

/// Estimates the errors of `run` by Richardson extrapolation, from a run of the same case on a
/// finer or a coarser mesh whose steps are in proportion. Nothing unless both runs were completed.
std::optional<DiscretisationError> richardson_error(const RunResult& run, const RunResult& other);

/// The estimate after the number of cells has been doubled. An error cannot fall by more than the
/// factor of four that second order gives, so a smaller estimate is a chance agreement of two
/// meshes.
DiscretisationError after_doubling(const DiscretisationError& before,
                                   const DiscretisationError& now);

}  // namespace groutflow::radial
