#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "models/case.hpp"
#include "models/grout/parcel_age.hpp"
#include "models/result.hpp"
#include "solver/radial/fallbacks.hpp"
#include "solver/radial/mesh.hpp"

// The discrete state. A grid of N cells has N + 2 nodes, each with a pressure and a flow:
//
//   node     pressure           flow                  quantity integrated in time
//   0        at the hole's wall injection rate        injected volume
//   k < N    in cell k - 1      through face k        volume beyond face k
//   N        in the last cell   growth of the area    grouted area
//   N + 1    copy of node 0     copy of node 0        penetration
//
// Node k so pairs a cell with its outer face. The flow there is that through a fixed radius, while
// the volume beyond changes by what crosses the moving face.
//
// Every face depends on the front and, by the grout's age, on the injection. With both in the last
// two nodes, the matrix factors without fill. Pressures count from Case::entry_pressure().
namespace groutflow::radial {

struct Unknowns {
  double pressure = 0;
  double flow = 0;

  bool operator==(const Unknowns&) const = default;
};

using Solution = std::vector<Unknowns>;

/// A time, measured from three origins. A discontinuity in the pump's pressure can set off changes
/// that are faster than the rounding error of the total time, so steps are measured from the last
/// discontinuity.
struct Moment {
  double time = 0;
  double since_start = 0;  ///< since grout first entered
  double since_discontinuity = 0;

  [[nodiscard]] Moment after(double duration) const {
    return {time + duration, since_start + duration, since_discontinuity + duration};
  }
};

/// What stays the same through a run, and the record that it builds up.
struct Problem {
  const Case& definition;
  Mesh mesh;
  double start = 0;                        ///< when grout first enters
  std::optional<double> stop_penetration;  ///< m
  InjectionLog log;                        ///< on the clock `since_start`
  FallbackCounts fallbacks{};

  [[nodiscard]] std::size_t front_node() const { return mesh.cells(); }
  [[nodiscard]] std::size_t nodes() const { return mesh.cells() + 2; }

  /// The time since the grout with a volume ahead of it was mixed at the hole.
  [[nodiscard]] double age(const Moment& now, double volume_ahead) const {
    // At a pause, the grout at the hole's wall is the last that entered, not the next that will.
    const double volume = volume_ahead * (1 - 1e-12);
    return log.mean(definition.grout, {now.since_start}, false, volume, volume).clock_time.value;
  }
};

struct State {
  Moment now;
  Solution solution;
  std::vector<double> integrals;       ///< by node, as in the table above
  std::vector<double> rates;           ///< their derivatives by time
  std::vector<double> apertures;       ///< by node: of the cell that its pressure stands in
  std::vector<double> plastic_stress;  ///< by node: the part of the yield stress that is in use
  GroundResponse ground;               ///< kept only where a stop needs it

  [[nodiscard]] double volume() const { return integrals.front(); }
  [[nodiscard]] double area() const { return integrals[integrals.size() - 2]; }
  [[nodiscard]] double penetration() const { return integrals.back(); }
};

/// A fracture that holds no grout.
inline State empty_state(const Problem& problem, double time) {
  const std::vector<double> zeros(problem.nodes());
  return {{time, 0, 0}, Solution(problem.nodes()), zeros, zeros, zeros, zeros, {}};
}

}  // namespace groutflow::radial
