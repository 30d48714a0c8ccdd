#pragma once

#include <span>

#include "io/map/aperture_map.hpp"

namespace groutflow {

/// The even aperture that conducts as a random mixture of these does, by Bruggeman's effective
/// medium for their cubes. It is near their geometric mean, and zero once half of them are
/// contacts.
double effective_aperture(std::span<const double> apertures);

/// The values of a map that has the grid `whole`, in a window of another `grid`. A cell takes the
/// effective_aperture() of the map's cells whose centres it holds, or else the one that holds its
/// own.
std::vector<double> resampled(const MapSource& map, const PlaneGrid& whole, const PlaneGrid& grid,
                              const Window& window);

}  // namespace groutflow
