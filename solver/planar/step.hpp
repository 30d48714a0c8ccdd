#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/elastic/zone_opening.hpp"
#include "solver/planar/flow_law.hpp"
#include "solver/planar/linear_system.hpp"
#include "solver/planar/sliding.hpp"
#include "solver/planar/state.hpp"
#include "solver/planar/time_step.hpp"
#include "solver/planar/walls.hpp"

// One step in time, with the front's cells as they were when it began:
// docs/theory/planar-method.md.
namespace groutflow::planar {

/// How far the elastic walls of an open joint have parted. All are empty for other walls.
struct Openings {
  Field cells;                ///< as State::opening
  std::vector<double> holes;  ///< the mean of each zone
  /// The rate at which each zone's opening takes grout that has not passed the links. Without it, a
  /// shut hole's pressure would load the walls and yet be indefinite.
  std::vector<double> hole_uptake;

  [[nodiscard]] double in_cell(std::size_t k) const { return cells.empty() ? 0 : cells[k]; }
  [[nodiscard]] double at_hole(std::size_t hole) const { return holes.empty() ? 0 : holes[hole]; }
};

struct Pressures {
  Field cells;
  std::vector<double> holes;
  Openings openings{};  ///< under those pressures
};

/// A partly filled cell. Its pressure is extrapolated to its centre from the grout behind it, so it
/// is negative until the front gets there, and it rises linearly with the fill.
struct FrontCell {
  std::size_t cell = 0;
  double capacity = 0;        ///< m3, with elastic walls as they were before the step
  double empty_pressure = 0;  ///< the pressure at a fill of 0
  double pressure_span = 0;   ///< the rise from there to a fill of 1
  /// The greatest fill in the step. The part over 1 is overflow that the cells beyond can take.
  double max_fill = 1;
  double opened = 0;  ///< the share of its capacity that is due to the walls' opening
  /// The change of fill that counts as an advance of one cell. It is under 1 on a hole's ring.
  double advance_scale = 1;
};

/// A full cell next to a jacked one. The edge of the jacked part enters it, and it begins to store
/// grout, before the pressure at its centre reaches the normal stress.
struct JackingEdge {
  double opening = 0;  ///< the cell's mean opening when the edge is at its centre
  double fall = 0;     ///< of the pressure over half a cell of the joint ahead
};

/// What a cell loses to leak-off in the step. The part that was wet before loses nothing under the
/// pressure `from` and all that it can above `to`, so a starved cell loses just what reaches it.
struct Leak {
  double volume = 0;
  double from = 0;
  double to = 0;
};

struct Link {
  const RingCell* ring = nullptr;
  Sector sector;
  double gravity_head = 0;  ///< the pressure (Pa) that the body force adds to the drop
  bool one_way = false;     ///< its cell has too little grout to give any back
};

/// A RingPath in a step. Its mobility is that which the hole's last rate gives the grout.
struct CrossFlow {
  const RingPath* path = nullptr;
  double conductance = 0;  ///< m3/(Pa s)
  double offset = 0;  ///< added to the fall in pressure: the weight, less the fall of radial flow
};

/// What a hole's pump may do in the step.
struct Supply {
  double volume = 0;  ///< by its ceiling on the rate
  double pressure = infinity;
  double gin = infinity;
};

struct Step : TimeStep {
  /// Collective.
  Step(const Domain& ground, const State& state, const Bdf2& time);

  WallLaws walls;
  Field guess;  ///< of the pressure
  std::vector<double> hole_guess;
  std::vector<ZoneOpening> zones;  ///< before the step
  std::vector<Supply> supplies;
  double pressure_scale = 0;
  double volume_scale = 0;
  /// The mobility at which pressure_scale would move volume_scale between two cells in the step.
  double unit_mobility = 0;
  std::vector<FrontCell> front;
  std::vector<JackingEdge> jacking_edges;  ///< by cell; empty unless a joint can be jacked
  std::vector<Leak> leaks;                 ///< by cell; empty without leak-off
  std::vector<Link> links;
  std::vector<CrossFlow> cross_flows;
  Numbering numbering;  ///< of the full cells and the front's, and then the holes
  std::optional<Sliding> sliding;

  /// A cell's aperture before the step, but for what a local wall law adds.
  [[nodiscard]] double aperture(std::size_t k) const {
    return domain.aperture[k] + from.elastic_opening(k);
  }
  /// By a local wall law.
  [[nodiscard]] Dual<1> opening(std::size_t k, double pressure) const;
  [[nodiscard]] double slid_in(std::size_t k) const { return sliding ? sliding->inflow[k] : 0; }
  /// A cell's pressure after one of Newton's updates. A rise stops where the walls begin to open,
  /// as the derivatives that gave it knew nothing of that (Appleyard's chop).
  [[nodiscard]] double updated(std::size_t k, double pressure, double update) const;
  /// The volume in a cell, with its derivatives by its pressure and by its elastic opening.
  [[nodiscard]] Dual<2> in_full_cell(std::size_t k, const Pressures& at) const {
    return domain.rigid() ? from.available_area[k] * domain.aperture[k]
                          : between_moving_walls(k, at);
  }
  [[nodiscard]] Dual<2> in_front_cell(const FrontCell& cell, const Pressures& at) const;
  /// The volume that leaks off, with its derivative by the pressure. `cell` is null for a full one.
  [[nodiscard]] Dual<1> lost(std::size_t k, const FrontCell* cell, double pressure) const;
  /// What a cell's capacity has gained in the step, as elastic walls open to `opening`.
  [[nodiscard]] double widening(std::size_t k, double opening) const {
    return from.available_area[k] * (opening - from.elastic_opening(k));
  }

 private:
  [[nodiscard]] Dual<2> between_moving_walls(std::size_t k, const Pressures& at) const;
  /// Adds the widening() of that share of a cell to its volume.
  [[nodiscard]] Dual<2> widened(std::size_t k, const Dual<1>& volume, const Dual<1>& fill,
                                const Pressures& at) const;
  void guess_hole(std::size_t index);
  void find_scales();
  [[nodiscard]] Sector sector(std::size_t hole, double outer, double angle, double age_there,
                              double there, const std::function<double(double)>& width_at) const;
  [[nodiscard]] FrontCell front_cell(std::size_t k) const;
  void find_jacking_edges();
  /// It also keeps the guess clear of starvation.
  void find_leaks();
  void add_link(const RingCell& ring);
  void add_cross_flow(const RingPath& path);
};

}  // namespace groutflow::planar
