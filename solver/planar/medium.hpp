#pragma once

#include "models/case.hpp"
#include "solver/planar/grid.hpp"

// What stays the same through a run.
namespace groutflow::planar {

/// A cell on the ring round a hole's zone, and the sector of that zone which feeds it.
struct RingCell {
  std::size_t cell = 0;
  std::size_t hole = 0;
  double angle = 0;
  double distance = 0;  ///< of its centre from the hole's axis
  double aperture = 0;  ///< of an even joint that resists as much on the way there
};

struct Well {
  Hole hole;
  std::vector<PumpPeriod> periods;  ///< on the hole's own clock
  double entry_pressure = 0;
  double aperture = 0;  ///< the mean in its zone
  double area = 0;      ///< of its zone
  double angle = 0;     ///< of the sectors that grout can enter

  [[nodiscard]] const PumpPeriod& period(double own_time) const;
};

/// Pressures are counted from the entry pressure at the same place, so they are zero at the front.
struct Medium {
  /// Collective.
  Medium(const Case& c, const Ranks& ranks);

  const Case& definition;
  const Plane& plane;
  Grid grid;
  Field aperture;  ///< before grouting
  /// Between a cell and the one east or north of it.
  std::array<Field, 2> edge_aperture;
  /// Pa/m: what drives the grout besides the counted pressure.
  std::array<double, 2> weight{};
  std::array<double, 2> entry_gradient{};
  std::vector<Well> wells;
  std::vector<RingCell> ring;  ///< those that this rank owns

  /// Whether grout can enter the cell.
  [[nodiscard]] bool admits(std::size_t k) const;
  [[nodiscard]] bool in_zone(const Well& well, std::size_t k) const;
  [[nodiscard]] double entry_pressure(double x, double y) const {
    return definition.entry_pressure() + entry_gradient[0] * x + entry_gradient[1] * y;
  }
  [[nodiscard]] bool rigid() const {
    return std::holds_alternative<Rigid>(definition.fracture.walls);
  }

 private:
  void add_well(const Hole& hole);
};

}  // namespace groutflow::planar
