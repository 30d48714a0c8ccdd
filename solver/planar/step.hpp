#pragma once

#include "solver/planar/flow_law.hpp"
#include "solver/planar/linear_system.hpp"
#include "solver/planar/medium.hpp"
#include "solver/planar/state.hpp"

// One step in time, with the front's cells as they were when it began: docs/planar-method.md.
namespace groutflow::planar {

/// Behind a splitting front the aperture goes with this power of the distance: a third for a
/// Newtonian grout, and a half for one at rest.
inline constexpr double tip_power = 0.4;

/// The mean opening of a cell that the grout just spans, with that pressure in the cell behind it.
/// In a joint, a stretch that is not jacked runs ahead of the tip.
double tip_opening(LocalAperture<0> walls, double initial, double behind);

/// A partly filled cell. Its pressure is the one that the grout behind it extends to its centre,
/// so it is under zero until the front gets there, and it rises evenly with the fill.
struct FrontCell {
  std::size_t cell = 0;
  double capacity = 0;  ///< m3
  double empty = 0;     ///< the pressure at a fill of 0
  double span = 0;      ///< its rise to a fill of 1
  double most = 1;      ///< the fill at which the dry cells beyond could take no more
  double opened = 0;    ///< the share of its capacity that the walls give by opening
  double pace = 1;      ///< the fill that it may gain in a step, against a usual cell
};

struct Link {
  const RingCell* ring = nullptr;
  Sector sector;
  double lift = 0;  ///< what the grout's weight adds to the fall in pressure
};

/// What a hole's pump may do in the step.
struct Supply {
  double volume = 0;  ///< by its ceiling on the rate
  double pressure = infinity;
  double gin = infinity;
};

/// Each volume grows by `memory` times its last gain, and by `weight` times its rate at the end:
/// the two-step backward formula, or Euler's after a jump.
struct Step {
  /// Collective. `memoryless` takes Euler's.
  Step(const Medium& ground, const State& state, double size, bool memoryless);

  const Medium& medium;
  const State& from;
  double size;
  double weight;
  double memory = 0;
  LocalAperture<0> walls;  ///< with no initial aperture
  Field guess;             ///< of the pressure
  std::vector<double> hole_guess;
  std::vector<Supply> supplies;
  double pressure_scale = 0;
  double volume_scale = 0;
  double unit_mobility =
      0;  ///< under which the scale of pressure would move that of volume in the step
  std::vector<FrontCell> front;
  std::vector<Link> links;
  Numbering numbering;  ///< of the full cells and the front's, and then the holes

  /// The grout at the end of the step that is of this age on its clock.
  [[nodiscard]] Rheology grout(double age) const;
  [[nodiscard]] double age(std::size_t k) const { return from.age[k] + size * from.ageing[k]; }
  [[nodiscard]] Dual<1> opening(double pressure) const;
  /// The volume in a front cell, with its derivative by the pressure.
  [[nodiscard]] Dual<1> held(const FrontCell& cell, double pressure) const;

 private:
  void guess_hole(std::size_t index);
  void find_scales();
  [[nodiscard]] Sector sector(std::size_t hole, double outer, double angle, double age_there,
                              double there) const;
  [[nodiscard]] FrontCell front_cell(std::size_t k) const;
  void add_link(const RingCell& ring);
};

/// The radius of a disc with the grouted area and that of the holes.
double equal_radius(const Medium& medium, const State& state, double area);

/// The aperture law at a state, with no initial aperture.
LocalAperture<0> walls_at(const Medium& medium, double radius);

}  // namespace groutflow::planar
