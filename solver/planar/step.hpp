#pragma once

#include "solver/planar/domain.hpp"
#include "solver/planar/flow_law.hpp"
#include "solver/planar/linear_system.hpp"
#include "solver/planar/sliding.hpp"
#include "solver/planar/state.hpp"
#include "solver/planar/walls.hpp"

// One step in time, with the front's cells as they were when it began: docs/planar-method.md.
namespace groutflow::planar {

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

/// A full cell next to a jacked one. The edge of the jacked part enters it, and it begins to store
/// grout, before the pressure at its centre reaches the normal stress.
struct JackingEdge {
  double opening = 0;  ///< its mean when the edge is at its centre
  double fall = 0;     ///< of the pressure over half a cell of the joint ahead
};

struct Link {
  const RingCell* ring = nullptr;
  Sector sector;
  double lift = 0;       ///< what the grout's weight adds to the fall in pressure
  bool one_way = false;  ///< its cell has too little grout to give any back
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

/// Each volume grows by `memory` times its last gain, and by `implicit_step` times its rate at the
/// end: the two-step backward formula, or Euler's after a jump.
struct Step {
  /// Collective. `memoryless` takes Euler's.
  Step(const Domain& ground, const State& state, double size, bool memoryless);

  const Domain& domain;
  const State& from;
  double size;
  double implicit_step;
  double memory = 0;
  WallLaws walls;
  Field guess;  ///< of the pressure
  std::vector<double> hole_guess;
  std::vector<Supply> supplies;
  double pressure_scale = 0;
  double volume_scale = 0;
  double unit_mobility =
      0;  ///< under which the scale of pressure would move that of volume in the step
  std::vector<FrontCell> front;
  std::vector<JackingEdge> jacking_edges;  ///< by cell; empty unless a joint can be jacked
  std::vector<Link> links;
  std::vector<CrossFlow> cross_flows;
  Numbering numbering;  ///< of the full cells and the front's, and then the holes
  std::optional<Sliding> sliding;

  /// The grout at the end of the step that is of this age on its clock.
  [[nodiscard]] Rheology grout(double age) const;
  [[nodiscard]] double age(std::size_t k) const { return from.age[k] + size * from.ageing[k]; }
  [[nodiscard]] Dual<1> opening(std::size_t k, double pressure) const;
  [[nodiscard]] double slid_in(std::size_t k) const { return sliding ? sliding->inflow[k] : 0; }
  /// A cell's pressure after one of Newton's updates. A rise stops where the walls begin to open,
  /// as the derivatives that gave it knew nothing of that (Appleyard's chop).
  [[nodiscard]] double updated(std::size_t k, double pressure, double update) const;
  /// The volume in a full cell, with its derivative by the pressure.
  [[nodiscard]] Dual<1> in_full_cell(std::size_t k, double pressure) const;
  /// The volume in a front cell, with its derivative by the pressure.
  [[nodiscard]] Dual<1> held(const FrontCell& cell, double pressure) const;

 private:
  void guess_hole(std::size_t index);
  void find_scales();
  [[nodiscard]] Sector sector(std::size_t hole, double outer, double angle, double age_there,
                              double there, const std::function<double(double)>& width_at) const;
  [[nodiscard]] FrontCell front_cell(std::size_t k) const;
  void find_jacking_edges();
  void add_link(const RingCell& ring);
  void add_cross_flow(const RingPath& path);
};

}  // namespace groutflow::planar
