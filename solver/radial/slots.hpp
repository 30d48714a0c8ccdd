#pragma once

#include <cstddef>

namespace groutflow::radial {

/// The unknowns that a face depends on. Only the parcels' labels need the injection rate, and only
/// elastic walls the openings.
enum Slot : std::size_t {
  inner_pressure,
  outer_pressure,
  face_flow,
  area_rate,
  injection_rate,
  inner_opening,
  outer_opening
};

}  // namespace groutflow::radial
