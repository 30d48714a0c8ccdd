#pragma once

#include <vector>

#include "solver/radial/stage.hpp"

// A parcel's label is the volume that had been injected when it entered. It gives the parcel's age
// and its mix. Once the walls take grout, the label is no longer the volume ahead of the parcel.
//
// What has entered since is the volume that now stands behind the parcel, plus what that grout has
// lost. After each step, the second part is carried along the parcels' paths, which are traced back
// from the faces (a semi-Lagrangian method). During a step, the volumes are implicit, and only the
// FaceLabel::odds are extrapolated.
namespace groutflow::radial {

/// The share of the volume injected inside a face that earlier grout has lost, at a stage's time.
double predicted_earlier_share(const FaceLabel& label, const Moment& from, double duration);

template <class Number>
struct LabelsAtFace {
  Number at_face;
  Number in_inner_cell;  ///< the range of labels that the cell holds
  Number in_outer_cell;
};

/// At a trial solution. The arguments are volumes: that injected, that beyond the face, and those
/// of the cells on either side.
template <class Number>
LabelsAtFace<Number> labels_at_face(const RungeKuttaStage& stage, std::size_t face,
                                    const Number& injected, const Number& beyond,
                                    const Number& inner_cell, const Number& outer_cell) {
  const State& from = stage.from;
  const auto label = [&](std::size_t at, const Number& ahead) {
    return ahead +
           predicted_earlier_share(from.labels[at], from.now, stage.duration) * (injected - ahead);
  };
  const auto with_loss = [&](std::size_t node, const Number& stored) {
    const NodeLoss& loss = from.losses[node];
    return stored + stage.problem.loss_law.consumed_per_loss() *
                        (loss.total + loss.share * loss.rate * stage.duration);
  };
  const auto positive = [least = 1e-12 * from.volume()](const Number& range) {
    return range.value > least ? range : least;
  };
  LabelsAtFace<Number> labels{label(face, beyond), {}, {}};
  if (face > 0)
    labels.in_inner_cell =
        positive(label(face - 1, beyond + with_loss(face, inner_cell)) - labels.at_face);
  if (face < stage.problem.front_node())
    labels.in_outer_cell =
        positive(labels.at_face - label(face + 1, beyond - with_loss(face + 1, outer_cell)));
  return labels;
}

/// Sets the labels of `end`. Returns the mean relative miss of their prediction.
double trace_labels(const Problem& problem, const State& from, double duration, State& end);

}  // namespace groutflow::radial
