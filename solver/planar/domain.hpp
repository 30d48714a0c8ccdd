#pragma once

#include "models/case.hpp"
#include "solver/control/schedule.hpp"
#include "solver/planar/grid.hpp"
#include "solver/planar/radial_start.hpp"
#include "solver/planar/zone_apertures.hpp"

// The ground and the holes, on the grid as it stands.
namespace groutflow::planar {

/// A hole's zone is the group of cells near its axis, where radial flow replaces the grid. Its ring
/// is the cells that touch the zone. This is one of them, with the sector that feeds it.
struct RingCell {
  std::size_t cell = 0;
  std::size_t hole = 0;
  double angle = 0;
  double distance = 0;        ///< of its centre from the hole's axis
  SectorApertures apertures;  ///< along the sector, from the hole's wall
};

/// A flow path round a hole, through its zone, from a cell on its ring to the next one.
struct RingPath {
  std::size_t cell = 0;
  std::size_t next = 0;
  std::size_t place = 0;  ///< of the next cell in the first one's 3 by 3 stencil
  std::size_t hole = 0;
  double shape_factor = 0;  ///< width over length
  double aperture = 0;
};

/// An elastic crack needs an opening in every cell, so its holes have no zone. A hole feeds the
/// cells round its wall instead. This is one of them.
struct Source {
  std::size_t cell = 0;
  std::size_t hole = 0;
  double share = 0;  ///< of the hole's rate
};

struct Well {
  Hole hole;
  std::vector<PumpPeriod> periods;  ///< on the hole's own clock
  double entry_pressure = 0;
  double breakdown_pressure = 0;  ///< higher, where elastic ground has a toughness
  /// The hole's own stops, or else the case's. The case's stop.time is left out, because it applies
  /// to the whole run.
  Stops stops{};
  control::PlannedEnd planned_end{};
  double aperture = 0;       ///< the mean round the hole's wall
  double area = 0;           ///< of its zone, or of the least crack round it
  double angle = 0;          ///< of the sectors that grout can enter
  double ring_distance = 0;  ///< the mean of its ring cells', by angle
  bool obstructed = false;   ///< the joint is shut somewhere in its zone or on its ring
  std::optional<RadialStart> radial_start{};
  /// With sources: where radial flow has their mean pressure, as in the Peaceman well index.
  double equivalent_radius = 0;

  [[nodiscard]] const PumpPeriod& period(double own_time) const {
    return period_at(periods, own_time);
  }
};

/// Pressures are counted from the entry pressure at the same place, so they are zero at the front.
struct Domain {
  /// Collective. The grid covers that `extent`, or else the whole plane.
  Domain(const Case& c, const Ranks& ranks, std::optional<Window> extent = {});

  /// Collective. Every index of a cell is void after it.
  void move_to(Partition partition);

  const Case& definition;
  const Plane& plane;
  Grid whole;            ///< the plane in equal blocks
  Field whole_aperture;  ///< on `whole`; empty in an even joint
  Grid grid;
  Field aperture;  ///< before grouting
  /// The wall law under a load as wide as a hole. It gives the opening, without the initial
  /// aperture.
  LocalAperture<0> wall_law;
  /// Between a cell and the one east or north of it.
  std::array<Field, 2> edge_aperture;
  /// The grout's weight along the joint less the gradient of the entry pressure, in Pa/m.
  std::array<double, 2> body_force{};
  std::array<double, 2> entry_gradient{};
  std::optional<double> stop_penetration;  ///< m
  std::vector<Well> wells;
  std::vector<RingCell> ring;  ///< those that this rank owns
  /// The paths from each owned ring cell to the next on either side. An even joint has none,
  /// because its flow near a hole is radial.
  std::vector<RingPath> ring_paths;
  std::vector<Source> sources;  ///< those that this rank owns
  Field added_stress;           ///< by the layers, to the normal stress; empty without them

  /// Returns wall_law with the compliance of a particular body of grout.
  [[nodiscard]] LocalAperture<0> walls(double compliance, double initial_aperture = 0) const {
    return {initial_aperture, wall_law.threshold, compliance, wall_law.curve};
  }
  /// The same where a layer adds that much to the normal stress.
  [[nodiscard]] LocalAperture<0> walls_under(double added, double compliance) const;
  /// The narrowest aperture that grout can enter.
  [[nodiscard]] double least_aperture() const;
  /// Whether grout can enter the cell.
  [[nodiscard]] bool admits(std::size_t k) const;
  [[nodiscard]] double distance(const Well& well, std::size_t k) const;
  /// The same, but where radial flow has its mean pressure over the cell that holds the hole.
  [[nodiscard]] double mean_distance(const Well& well, std::size_t k) const;
  [[nodiscard]] bool in_zone(const Well& well, std::size_t k) const;
  /// The share of a cell that the hole itself takes up.
  [[nodiscard]] double share_in_hole(const Well& well, std::size_t k) const;
  [[nodiscard]] double zone_radius() const {
    return cracks() ? 0 : plane.grid.well_zone(definition.borehole.radius);
  }
  [[nodiscard]] double entry_pressure(double x, double y) const {
    return definition.entry_pressure() + entry_gradient[0] * x + entry_gradient[1] * y;
  }
  [[nodiscard]] bool rigid() const { return rigid_; }
  [[nodiscard]] bool leaks() const { return definition.fracture.leak_off > 0; }
  [[nodiscard]] bool cracks() const { return cracks_; }
  [[nodiscard]] bool elastic_joint() const { return non_local_ && !cracks_; }
  /// Whether the walls deform, and each place follows its own pressure.
  [[nodiscard]] bool local_walls() const { return !rigid_ && !non_local_; }
  /// The pressure at which a cell's walls part, if the walls elsewhere do not help.
  [[nodiscard]] double effective_stress(std::size_t k) const {
    return definition.opening_threshold() + layer_stress(k) - pressure_origin(k);
  }
  [[nodiscard]] double layer_stress(std::size_t k) const {
    return added_stress.empty() ? 0 : added_stress[k];
  }
  /// A bed that splits counts each cell's pressure from its own layer's stress, which is this much
  /// over entry_pressure().
  [[nodiscard]] double pressure_origin(std::size_t k) const {
    return !added_stress.empty() && definition.splits() && !cracks() ? added_stress[k] : 0;
  }
  /// Whether a split from the cell `behind` meets a stronger layer in this one. Overflow stays out.
  [[nodiscard]] bool is_barrier(std::size_t k, std::size_t behind) const {
    return pressure_origin(k) > pressure_origin(behind);
  }
  /// What is left of the pressure in the cell `behind` to open a front cell in a stronger layer.
  [[nodiscard]] double pressure_behind(std::size_t k, std::size_t behind, double pressure) const {
    return pressure - std::max(pressure_origin(k) - pressure_origin(behind), 0.0);
  }
  /// Whether grout may slide along the joint and leave cells behind. A split thins out instead.
  [[nodiscard]] bool allows_sliding() const {
    return body_force != std::array<double, 2>{} && !definition.splits();
  }
  [[nodiscard]] bool slides_obliquely() const {
    return allows_sliding() && body_force[0] * body_force[1] != 0;
  }

 private:
  void lay_out_joint();
  void add_well(std::size_t index);
  void add_ring(Well& well, std::size_t index);
  void add_sources(Well& well, std::size_t index);
  void add_ring_paths(const Well& well, const RingCell& from, const ZoneApertures& joint);

  // The case's answers, which loops over the cells ask for.
  bool rigid_ = !definition.fracture.deforms();
  bool non_local_ = definition.fracture.non_local();
  bool cracks_ = definition.cracks();
};

/// The mean of a value over each hole's ring, by angle. Collective.
template <class Value>
std::vector<double> ring_means(const Domain& domain, const Value& value) {
  std::vector<double> means(domain.wells.size());
  for (const RingCell& ring : domain.ring)
    means[ring.hole] += ring.angle / domain.wells[ring.hole].angle * value(ring);
  domain.grid.ranks().sum(means);
  return means;
}

}  // namespace groutflow::planar
