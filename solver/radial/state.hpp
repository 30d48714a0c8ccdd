#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "models/case.hpp"
#include "models/grout/parcel_age.hpp"
#include "models/losses/loss_law.hpp"
#include "models/result.hpp"
#include "solver/radial/loss_rings.hpp"
#include "solver/radial/mesh.hpp"

// The discrete state of one joint. A grid of N cells has N + 2 nodes, each with a pressure and a
// flow:
//
//   node     pressure           flow                  quantity integrated in time
//   0        at the hole's wall injection rate        injected volume
//   k < N    in cell k - 1      through face k        volume beyond face k
//   N        in the last cell   growth of the area    grouted area
//   N + 1    copy of node 0     copy of node 0        penetration
//
// Node k so pairs a cell with its outer face. The flow there is that through a fixed radius, while
// the volume beyond changes by what crosses the moving face. It includes what those cells have
// lost to the walls, or turned into cake.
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

/// The grout of one mix in a joint. Mixes keep their order and do not blend, so a batch reaches
/// from a fixed volume behind the front to the next batch.
struct Batch {
  double volume_ahead = 0;
  std::size_t mix = 0;  ///< as in Case::grout_of()
};

/// What the walls have taken at a node. Node 0 has only the values for each unit of area.
struct NodeLoss {
  double loss = 0;    ///< m: the mean over the cell, as in LossLaw
  double growth = 0;  ///< m2/s: the rate at which its square would grow now
  double rate = 0;    ///< m3/s: what the cell would lose, if it could spare that
  double total = 0;   ///< m3: what it has lost, wherever it stood
  // The rest are of the last step.
  double lost = 0;         ///< m3, by the Runge-Kutta method
  double added = 0;        ///< m3: the same, by the growth of the loss at fixed radii
  double share = 0;        ///< of that growth, that the cell could spare
  double mean_growth = 0;  ///< m2/s
  double wet_time = 0;     ///< s: for how long the place of the outer face has been under grout
  double channel = 1;      ///< at node 0: what the cake leaves open, over State::peak_aperture
};

/// How the label of the parcel at a face follows from the volume beyond it: see parcel_labels.hpp.
struct FaceLabel {
  double lost_behind = 0;  ///< m3, by the grout that entered after the parcel
  double odds = 0;         ///< what earlier grout lost inside the face, over all that entered later
  double trend = 0;        ///< the power of the time that the odds go with
};

/// What stays the same in a joint through a run, and the record that it builds up.
struct Problem {
  const Case& definition;  ///< of this joint alone
  Mesh mesh;
  double start = 0;                     ///< when grout first enters
  double count = 1;                     ///< of equal joints
  bool admitted = true;                 ///< whether it is wide enough for the grout
  InjectionLog log{};                   ///< on the clock `since_start`
  std::vector<Batch> batches{Batch{}};  ///< from the front to the hole
  LossLaw loss_law = groutflow::loss_law(definition);
  LossRings lost{};

  /// The index of the batch that holds the grout with a volume ahead of it.
  [[nodiscard]] std::size_t batch_at(double volume_ahead) const {
    std::size_t batch = batches.size() - 1;
    while (batch > 0 && batches[batch].volume_ahead >= volume_ahead) --batch;
    return batch;
  }
  [[nodiscard]] const Grout& grout_of(std::size_t batch) const {
    return definition.grout_of(batches[batch].mix);
  }
  /// The mix that the hole holds.
  [[nodiscard]] const Grout& entering() const { return grout_of(batches.size() - 1); }
  /// Whether `test` holds for the Grout of any batch.
  template <class Test>
  [[nodiscard]] bool any_batch(const Test& test) const {
    return std::ranges::any_of(
        batches, [&](const Batch& batch) { return test(definition.grout_of(batch.mix)); });
  }
  [[nodiscard]] bool varies_with_age() const {
    return any_batch([](const Grout& grout) { return grout.varies_with_age(); });
  }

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
  bool closed = false;  ///< its pressure is above that of the hole, which other joints keep lower

  // The rest are kept only in a case with losses.
  std::vector<NodeLoss> losses{};   ///< by node, up to the front
  std::vector<FaceLabel> labels{};  ///< by face
  double leaked = 0;                ///< m3
  double first_step = 0;            ///< s: the length of the step into the empty fracture
  double peak_aperture = 0;         ///< of the first cell, so far
  double peak_pressure = 0;         ///< at the hole, likewise

  [[nodiscard]] double volume() const { return integrals.front(); }
  [[nodiscard]] double area() const { return integrals[integrals.size() - 2]; }
  [[nodiscard]] double penetration() const { return integrals.back(); }

  /// The volume that had been injected when the parcel at a face entered. With no losses, that is
  /// the volume ahead of it.
  [[nodiscard]] double label(std::size_t face) const {
    const double beyond = face + 2 < integrals.size() ? integrals[face] : 0;
    if (labels.empty()) return beyond;
    return beyond + (volume() - beyond) * labels[face].odds / (1 + labels[face].odds);
  }
};

/// The aperture that any cakes leave open at a node.
inline double channel_of(const Problem& problem, const State& state, std::size_t node) {
  if (state.losses.empty()) return state.apertures[node];
  return state.apertures[node] - problem.loss_law.cake_per_loss * state.losses[node].loss;
}

/// A fracture that holds no grout.
inline State empty_state(const Problem& problem, double time) {
  const std::vector<double> zeros(problem.nodes());
  return {{time, 0, 0}, Solution(problem.nodes()), zeros, zeros, zeros, zeros};
}

}  // namespace groutflow::radial
