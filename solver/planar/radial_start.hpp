#pragma once

#include <optional>

#include "models/case.hpp"
#include "models/result.hpp"

// A grid cannot follow a front that lies within a few cells of its hole. In an even joint the flow
// there is radial, so the radial solver starts each hole: docs/theory/planar-method.md.
namespace groutflow::planar {

/// The radial solution at one time.
struct RadialSpread {
  double initial_aperture = 0;
  double volume = 0;
  double leaked_volume = 0;
  double opened_volume = 0;  ///< the part of that volume which has forced the walls apart
  double radius = 0;
  double jacked_radius = 0;
  double rate = 0;
  double pressure = 0;  ///< at the hole
  double stress_intensity = 0;
  Control control = Control::rate;

  /// The profiles before and after that time, and the weight of the later one.
  const Profile* before = nullptr;
  const Profile* after = nullptr;
  double weight = 0;

  [[nodiscard]] double stored_volume() const { return volume - leaked_volume; }
  /// A field of the profiles at a distance from the hole's axis. Past the front it is the front's.
  [[nodiscard]] double at(std::vector<double> Profile::*field, double distance) const;
  /// How far the walls have parted there, past the front too.
  [[nodiscard]] double opening(double distance) const;
};

/// Times count from the hole's own start.
class RadialStart {
 public:
  /// Returns nothing if the grout's `weight` along the joint (Pa/m) matters from the first step. An
  /// uneven joint has one only while elastic walls are jacked within the hole's zone, and it then
  /// takes the `aperture` at the hole.
  static std::optional<RadialStart> of_hole(const Case& c, std::size_t hole, double weight,
                                            double aperture);

  /// When the grid takes over, unless other grout comes near sooner.
  [[nodiscard]] double end() const { return history_.back().time; }
  /// The stop that the hole meets at end(), if it does.
  [[nodiscard]] std::optional<StopReason> stop() const { return stop_; }
  /// Whether it goes on past the first cells, because a grid would set off viscous fingers.
  [[nodiscard]] bool prolonged() const { return prolonged_; }
  /// The end of the radial solver's first step past `time`.
  [[nodiscard]] double next_time(double time) const;

  /// The aperture at the hole when the take is `volume`. Zero if the front is then past `radius`.
  [[nodiscard]] double aperture_at_take(double volume, double radius) const;

  /// `periods` are those of the hole's pump.
  [[nodiscard]] RadialSpread at(double time, const std::vector<PumpPeriod>& periods) const;

 private:
  RadialStart() = default;

  std::vector<Sample> history_;    ///< from the last instant at which the joint is dry
  std::vector<Profile> profiles_;  ///< of each sample
  std::optional<StopReason> stop_;
  double aperture_ = 0;
  bool prolonged_ = false;
};

}  // namespace groutflow::planar
