#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "models/case.hpp"
#include "models/joints.hpp"
#include "models/result.hpp"

// The numbers of a Sample. Result files, summaries, a study's tables and checkpoints all take them
// from this table.
namespace groutflow {

struct SampleColumn {
  /// What a case must have for the column to mean anything.
  enum class Needs {
    nothing,
    elastic_walls,
    overburden,
    plane,
    losses,
    cake,
    losses_and_overburden
  };

  const char* name;
  const char* units;
  const char* description;
  /// One of these two is given.
  double Sample::*member = nullptr;
  double GroundResponse::*ground_member = nullptr;
  Needs needs = Needs::nothing;

  /// The value in a sample, which can be assigned to unless the sample is constant.
  template <class AnySample>
  auto& in(AnySample& sample) const {
    return member != nullptr ? sample.*member : sample.ground.*ground_member;
  }

  [[nodiscard]] bool applies_to(const Case& c) const {
    if (needs == Needs::elastic_walls) return any_non_local(c);
    if (needs == Needs::overburden) return c.ground.overburden().has_value();
    if (needs == Needs::losses) return any_losses(c);
    if (needs == Needs::cake) return c.filtration.has_value();
    if (needs == Needs::losses_and_overburden) return any_losses(c) && c.ground.overburden();
    return needs == Needs::nothing || c.plane.has_value();
  }
};

/// Checkpoints hold the columns by their position, so a new one goes at the end.
inline constexpr auto sample_columns = std::to_array<SampleColumn>({
    {"time", "s", "time since the run began", &Sample::time},
    {"radius", "m", "radius of the grout front; in a plane, of a disc with the grouted area",
     &Sample::radius},
    {"pressure", "Pa", "pressure at the borehole wall, above atmospheric", &Sample::pressure},
    {"rate", "m3/s", "injection rate", &Sample::rate},
    {"aperture", "m", "aperture at the borehole wall", &Sample::aperture},
    {"volume", "m3", "injected volume", &Sample::volume},
    {"jacked_radius", "m", "radius to which the walls are forced apart", &Sample::jacked_radius},
    {"mass_error", "1", "volume in the cells, and any leaked, against that injected",
     &Sample::mass_error},
    {"reynolds", "1", "Reynolds number at the borehole wall", &Sample::reynolds},
    {"opening", "m", "growth of the aperture at the borehole wall", nullptr,
     &GroundResponse::opening},
    {"opened_volume", "m3", "volume by which the walls are forced apart", nullptr,
     &GroundResponse::opened_volume},
    {"heave", "m", "greatest rise of the surface", nullptr, &GroundResponse::heave,
     SampleColumn::Needs::overburden},
    {"uplift_force", "N", "pressure integrated over the grout that has the worst uplift", nullptr,
     &GroundResponse::uplift_force, SampleColumn::Needs::overburden},
    {"uplift", "1", "uplift force against the weight of the cone above", nullptr,
     &GroundResponse::uplift, SampleColumn::Needs::overburden},
    {"heave_x", "m", "place of the greatest rise, along x", nullptr, &GroundResponse::heave_x,
     SampleColumn::Needs::overburden},
    {"heave_y", "m", "place of the greatest rise, along y", nullptr, &GroundResponse::heave_y,
     SampleColumn::Needs::overburden},
    {"heave_at_hole", "m", "rise of the surface at the first hole", nullptr,
     &GroundResponse::heave_at_hole, SampleColumn::Needs::overburden},
    {"overpressure", "Pa",
     "greatest pressure over the groundwater's in any cell; zero in a level plane with still water",
     nullptr, &GroundResponse::overpressure, SampleColumn::Needs::plane},
    {"stress_intensity", "Pa m^0.5", "stress intensity factor at the edge of the opening",
     &Sample::stress_intensity, nullptr, SampleColumn::Needs::elastic_walls},
    {"leaked_volume", "m3", "volume that the walls have taken", &Sample::leaked_volume, nullptr,
     SampleColumn::Needs::losses},
    {"cake", "m", "thickness of the filter cake on one wall, at the borehole wall", &Sample::cake,
     nullptr, SampleColumn::Needs::cake},
    {"drained_aperture", "m", "aperture at the borehole wall that would remain after draining",
     &Sample::drained_aperture, nullptr, SampleColumn::Needs::losses},
    {"drained_heave", "m", "rise of the surface over the hole that would remain after draining",
     nullptr, &GroundResponse::drained_heave, SampleColumn::Needs::losses_and_overburden},
});

/// A name that is not in the table does not compile.
consteval SampleColumn sample_column(std::string_view name) {
  return *std::ranges::find_if(sample_columns,
                               [name](const SampleColumn& column) { return name == column.name; });
}

}  // namespace groutflow
