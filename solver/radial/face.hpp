#pragma once

#include <algorithm>
#include <cmath>

#include "models/displaced_water.hpp"
#include "solver/radial/channel.hpp"
#include "solver/radial/friction.hpp"
#include "solver/radial/parcel_labels.hpp"
#include "solver/radial/stage.hpp"
#include "solver/radial/tuning.hpp"
#include "solver/radial/walls.hpp"

// The flow across the faces of the moving mesh, by Reynolds lubrication theory. A segment is the
// interval between the pressure points on either side of a face.
//
// The volumes are those of the grout that can flow. A cake stays on the walls as the faces pass
// over it, so it counts as lost, together with its water.
namespace groutflow::radial {

inline constexpr double solid_consistency = 1e6;  // Pa s^n

template <class Number>
struct Face {
  Number passed;      ///< volume that has crossed the moving face since the step began
  Number inner_gain;  ///< in the volume of the cell on the borehole's side, since then
  double inner_volume = 0;
  double inner_aperture = 0;
  Number force;           ///< pressure less wall friction between the points on either side, N/m
  double resistance = 0;  ///< the size of the friction terms that depend on the flow
  double aperture = 0;    ///< that the rounding of `force` goes with
  double plastic_stress = 0;
};

/// The logarithmic mean of the radii `inner` and `inner + width`. A steady radial flux equals its
/// mean over the interval at this radius.
template <class Number>
Number logarithmic_mean(const Number& inner, const Number& width) {
  const double x = width.value / inner.value;
  if (x < 2e-3) {
    const double by_width = 0.5 - x * (1.0 / 6 - x * (1.0 / 8 - x * 19 / 180));
    const double ratio = 1 + x * (0.5 - x * (1.0 / 12 - x * (1.0 / 24 - x * 19 / 720)));
    return Number::combine(inner.value * ratio, ratio - x * by_width, inner, by_width, width);
  }
  const double inverse_log = 1 / std::log1p(x);
  const double mean = width.value * inverse_log;
  const double by_outer = inverse_log * (1 - mean / (inner.value + width.value));
  return Number::combine(mean, mean / inner.value - x * by_outer, inner, by_outer, width);
}

/// Evaluates the faces of a stage at a trial solution, with derivatives by the first N slots.
template <std::size_t N>
class Faces {
 public:
  using Number = Dual<N>;

  Faces(const RungeKuttaStage& stage, const Solution& solution)
      : stage_(stage),
        solution_(solution),
        case_(stage.problem.definition),
        mesh_(stage.problem.mesh),
        hole_radius_(case_.borehole.radius),
        grout_(stage.problem.entering()),
        mixed_(stage.problem.batches.size() > 1),
        newtonian_(!stage.problem.any_batch([](const Grout& one) { return !one.newtonian(); })),
        ages_(stage.problem.varies_with_age()) {
    const std::size_t front = stage.problem.front_node();
    const double old_radius = hole_radius_ + stage.from.penetration();
    area_rate_ = Number::variable(solution[front].flow, area_rate);
    area_growth_ = stage.explicit_part[front] + stage.implicit_step * area_rate_;
    const Number squares = area_growth_ / pi;
    advance_ = squares / (old_radius + sqrt(old_radius * old_radius + squares));
    penetration_ = stage.from.penetration() + advance_;
    aperture_ = local_aperture(case_, old_radius + advance_);
    if (walls_interact(stage.problem, solution))
      disc_ = elastic_disc(stage.problem, solution, penetration_.value);
    if (disc_) {
      openings_ = disc_->ring_openings(N > 0);
      least_aperture_ = stage.least_aperture();
    }

    const Number rate = Number::variable(solution.back().flow, injection_rate);
    injected_ = (stage.from.volume() - stage.problem.log.volume() + stage.explicit_part.front()) +
                stage.implicit_step * rate;
    if (!stage.after_discontinuity)
      skew_ = compose(skew(stage.from.rates.front(), rate.value), std::array{rate});
    elapsed_grout_ = at_elapsed_time(grout_);
    if (case_.ground.influence_radius)
      front_pressure_ = area_rate_ * water_resistance(case_, old_radius + advance_);
    if (stage.loses()) {
      Dual<2> penetration(penetration_.value);
      penetration.slope[1] = penetration_.by(area_rate);
      channel_.emplace(stage, solution, penetration, aperture_, openings_);
    }
  }

  /// Since the step began.
  [[nodiscard]] double area_growth() const { return area_growth_.value; }
  [[nodiscard]] double advance() const { return advance_.value; }

  [[nodiscard]] const std::optional<ElasticDisc>& disc() const { return disc_; }
  /// The elastic opening at a node's pressure point. Node 0 has that of the first cell.
  [[nodiscard]] const Response& opening(std::size_t node) const {
    return openings_[std::clamp<std::size_t>(node, 1, openings_.size()) - 1];
  }
  [[nodiscard]] double penetration_by_area_rate() const { return penetration_.by(area_rate); }

  /// Nothing unless the stage has losses.
  [[nodiscard]] const std::optional<Channel<N>>& channel() const { return channel_; }

  /// An upper bound on the volume that a cell gains for each pascal.
  [[nodiscard]] double storage(std::size_t cell) const {
    if (disc_) {
      return mesh_.area(cell, hole_radius_, penetration_.value) * disc_->greatest_compliance();
    }
    if (!aperture_.opened_by(solution_[cell + 1].pressure)) return 0;
    return mesh_.area(cell, hole_radius_, penetration_.value) *
           aperture_.compliance_at(solution_[cell + 1].pressure);
  }

  [[nodiscard, gnu::flatten]] Face<Number> operator[](std::size_t face) const {
    const bool at_front = face == mesh_.cells();
    const Number pressure = Number::variable(solution_[face].pressure, inner_pressure);
    const Number next_pressure =
        at_front ? front_pressure_ : Number::variable(solution_[face + 1].pressure, outer_pressure);
    const Number inner = disc_ ? Number::variable(opening(face).value, inner_opening) : pressure;
    Number outer = next_pressure;
    if (disc_) outer = at_front ? inner : Number::variable(opening(face + 1).value, outer_opening);
    const Number flow = Number::variable(solution_[face].flow, face_flow);
    Number friction_factor = 1.0;
    ApertureMeans<Number> means = disc_ ? upwind_means(aperture_at(inner), aperture_at(outer),
                                                       flow.value, least_aperture_, friction_factor)
                                        : aperture_.between(inner, outer);
    std::optional<PartlyOpen<Number>> parts;
    if (!newtonian_ && !disc_) parts = aperture_.partly_open(inner, outer);
    Number aperture = flow_aperture(means, parts, flow_index_at(face));

    Face<Number> result;
    if (face > 0) {
      const Number own = aperture_at(inner);
      result.inner_gain = cell_gain(face - 1, own);
      result.inner_aperture = own.value;
      result.inner_volume = own.value * mesh_.area(face - 1, hole_radius_, penetration_.value);
    }
    const bool narrowed = channel_ && channel_->narrows();
    Number swept = aperture;
    if (narrowed) {
      channel_->narrow(face, aperture_at(inner), aperture_at(outer), flow.value, means, parts,
                       friction_factor);
      aperture = flow_aperture(means, parts, flow_index_at(face));
      if (channel_->losses().law().forms_cake()) swept = aperture;
    }
    if (!at_front) {
      result.passed = stage_.explicit_part[face] + stage_.implicit_step * flow -
                      swept_aperture(swept, face, outer) * swept_area(face);
    }

    const Number length = (mesh_.points[face + 1] - mesh_.points[face]) * penetration_;
    const Number radius = hole_radius_ + mesh_.points[face] * penetration_;
    const Number mean_radius = logarithmic_mean(radius, length);
    const Number perimeter = 2 * pi * mean_radius;
    const Number section = at_front ? perimeter : perimeter * aperture;
    const Number speed =
        (at_front ? area_rate_ : (disc_ || narrowed ? friction_factor * flow : flow)) / section;
    const Number ahead = at_front ? Number() : stage_.from.integrals[face] + result.passed;
    const Segment segment{face,          radius, length, mean_radius, inner,   outer, ahead,
                          result.passed, means,  parts,  aperture,    section, speed};
    const Friction<Number> stress = mixed_ ? friction_of_batches(segment) : friction_of(segment);

    result.force =
        (pressure - next_pressure) * means.first - 2 * length * (stress.viscous + stress.plastic);
    result.resistance = 2 * length.value * (std::abs(stress.viscous.value) + stress.plug_yield);
    if (at_front) result.resistance += std::abs(front_pressure_.value) * aperture.value;
    // A channel that has nearly closed is a small difference, with the rounding of the whole
    // aperture.
    result.aperture = narrowed ? stage_.from.peak_aperture : aperture.value;
    result.plastic_stress = stress.plastic.value;
    return result;
  }

 private:
  /// What the friction in the segment of a face depends on.
  struct Segment {
    std::size_t face;
    const Number& radius;  ///< of its inner point
    const Number& length;
    const Number& mean_radius;
    const Number& inner;  ///< for aperture_at(), at its two points
    const Number& outer;
    const Number& ahead;   ///< the volume beyond the face
    const Number& passed;  ///< the part of it that has come in this step
    const ApertureMeans<Number>& means;
    const std::optional<PartlyOpen<Number>>& parts;
    const Number& aperture;
    const Number& section;  ///< the face's flow over the speed
    const Number& speed;    ///< at the mean radius
  };

  [[nodiscard]] Number plug_speed(const Segment& segment) const {
    if (segment.face == mesh_.cells()) return stage_.plug_area_rate / segment.section;
    // A cell that has drained holds less than a plug of the full aperture gives.
    if (channel_ && case_.splits())
      return stage_.plug_flow / stage_.from.peak_aperture * segment.aperture / segment.section;
    return stage_.plug_flow / segment.section;
  }

  /// In a joint that holds one mix.
  [[nodiscard]] Friction<Number> friction_of(const Segment& at) const {
    FlowingGrout<Number> grout = elapsed_grout_;
    if (ages_ && channel_) {
      const LabelsAtFace<Number> labels = labels_at(at);
      grout = aged_between(grout_, at.face, labels.at_face - 0.5 * labels.in_outer_cell,
                           labels.at_face + 0.5 * labels.in_inner_cell, at.radius, at.length);
    } else if (ages_) {
      grout = aged_between(grout_, at.face, at.ahead - 0.5 * outer_volume(at),
                           at.ahead + 0.5 * inner_volume(at), at.radius, at.length);
    }
    cap_consistency(grout, at.aperture);
    if (newtonian_) return {grout.excess(at.speed, at.means), 0.0};
    const Number plug = plug_speed(at);
    return friction(viscous_stress(grout, at.means, at.parts, at.speed, plug,
                                   speed_ratios(at.face, at.radius, at.length, at.mean_radius)),
                    grout.yield_stress, at.speed, plug, stage_.from.plastic_stress[at.face]);
  }

  /// In a joint that holds several mixes. The segment is cut where one batch meets the next, and
  /// the parts act in series, so the boundary stays sharp wherever it stands in a cell.
  [[nodiscard, gnu::noinline, gnu::flatten]] Friction<Number> friction_of_batches(
      const Segment& at) const {
    const Problem& problem = stage_.problem;
    const Number inner_area = area_between(mesh_.points[at.face], mesh_.faces[at.face]);
    const Number outer_area = area_between(mesh_.faces[at.face], mesh_.points[at.face + 1]);
    // The range of labels in each unit of area, on either side of the face.
    Number inner_density = aperture_at(at.inner);
    Number outer_density = aperture_at(at.outer);
    Number label = at.ahead;
    if (channel_) {
      const LabelsAtFace<Number> labels = labels_at(at);
      label = labels.at_face;
      if (at.face > 0)
        inner_density = labels.in_inner_cell / mesh_.area(at.face - 1, hole_radius_, penetration_);
      if (at.face < mesh_.cells())
        outer_density = labels.in_outer_cell / mesh_.area(at.face, hole_radius_, penetration_);
    }
    const Number first = label - outer_area * outer_density;
    const auto distance_to = [&](double volume_ahead) {
      // Summed in this order, the step's small change in volume keeps its digits.
      const double before = at.face == mesh_.cells() ? 0 : stage_.from.integrals[at.face];
      const Number beyond = channel_ ? label - volume_ahead : (before - volume_ahead) + at.passed;
      const Number squares =
          (inner_area + beyond / (beyond.value < 0 ? inner_density : outer_density)) / pi;
      return squares / (at.radius + sqrt(at.radius * at.radius + squares));
    };

    const Number plug = plug_speed(at);
    Number viscous;
    Number yield;
    Number start;  // of the part, from the inner point
    Number last = label + inner_area * inner_density;
    for (std::size_t batch = problem.batch_at(last.value);; --batch) {
      const double boundary = problem.batches[batch].volume_ahead;
      const bool outermost = batch == 0 || boundary <= first.value;
      const Number end = outermost ? at.length : distance_to(boundary);
      const Number length = end - start;
      if (length.value > 0) {
        const Number radius = at.radius + start;
        const Grout& mix = problem.grout_of(batch);
        FlowingGrout<Number> grout =
            mix.varies_with_age()
                ? aged_between(mix, at.face, outermost ? first : boundary, last, radius, length)
                : at_elapsed_time(mix);
        cap_consistency(grout, at.aperture);
        const Number mean_radius = logarithmic_mean(radius, length);
        const Number faster = at.mean_radius / mean_radius;
        const Number share = length / at.length;
        grout.consistency = softened_in_sliver(grout.consistency, share);
        viscous +=
            share * viscous_stress(grout, at.means, at.parts, faster * at.speed, faster * plug,
                                   speed_ratios(at.face, radius, length, mean_radius));
        yield += share * grout.yield_stress;
      }
      if (outermost) break;
      start = end;
      last = boundary;
    }
    return friction(viscous, yield, at.speed, plug, stage_.from.plastic_stress[at.face]);
  }

  /// Grout that has set would block a segment with a sliver that is thinner than the rounding of
  /// its position. So in a sliver, the logarithm of a very high consistency is scaled by its
  /// `share`.
  [[nodiscard]] static Number softened_in_sliver(const Number& consistency, const Number& share) {
    if (share.value >= tuning::sliver_share || consistency.value <= tuning::sliver_consistency)
      return consistency;
    const double power = share.value / tuning::sliver_share;
    const double logarithm = std::log(consistency.value / tuning::sliver_consistency);
    const double softened = tuning::sliver_consistency * std::exp(power * logarithm);
    return Number::combine(softened, softened * power / consistency.value, consistency,
                           softened * logarithm / tuning::sliver_share, share);
  }

  /// Of the ring between two fractions of the way to the front.
  [[nodiscard]] Number area_between(double inner, double outer) const {
    return (pi * (outer - inner)) * penetration_ *
           (2 * hole_radius_ + (outer + inner) * penetration_);
  }

  /// Of the mix that stood at a face as the step began.
  [[nodiscard]] double flow_index_at(std::size_t face) const {
    if (!mixed_) return grout_.flow_index;
    return stage_.problem.grout_of(stage_.problem.batch_at(stage_.from.label(face))).flow_index;
  }

  [[nodiscard]] FlowingGrout<Number> at_elapsed_time(const Grout& grout) const {
    const Rheology now = rheology_at(grout, stage_.now().time);
    return {now.consistency, now.yield_stress, now.flow_index};
  }

  [[nodiscard, gnu::noinline]] LabelsAtFace<Number> labels_at(const Segment& at) const {
    return labels_at_face(stage_, at.face, stage_.problem.log.volume() + injected_, at.ahead,
                          inner_volume(at), outer_volume(at));
  }

  /// Caps the consistency of grout that has set. Rigid grout in the closed part of a joint would
  /// turn rounding errors in the volume of the open part into arbitrary pressures. At the cap, a
  /// pressure beyond that of any pump makes the grout creep at the tiny speed of the plug flow.
  void cap_consistency(FlowingGrout<Number>& grout, const Number& aperture) const {
    if (!disc_ || grout.consistency.value <= solid_consistency || case_.splits()) return;
    constexpr double crushing = 1e8;  // Pa
    const double radius = hole_radius_ + stage_.from.penetration();
    const double creep = stage_.plug_area_rate / (2 * pi * radius);
    const Number most = crushing / (2 * radius) * aperture /
                        power_law_stress(Number(1), grout.flow_index, Number(creep) / aperture);
    if (most.value < grout.consistency.value)
      grout.consistency = most.value < solid_consistency ? Number(solid_consistency) : most;
  }

  /// `cause` is the pressure for a local wall law, and the opening for elastic walls.
  [[nodiscard]] Number aperture_at(const Number& cause) const {
    return disc_ ? aperture_.initial + cause : aperture_.at(cause);
  }

  /// The aperture at a point, less any cakes. `slot` is that of its pressure.
  [[nodiscard]] Number between_cakes(std::size_t point, Slot slot, const Number& aperture) const {
    return channel_ ? aperture - channel_->losses().cake(point, slot, aperture) : aperture;
  }

  /// Of the grout that can flow in the cell inside a segment's face, and in that outside it.
  [[nodiscard]] Number inner_volume(const Segment& at) const {
    if (at.face == 0) return 0.0;
    return mesh_.area(at.face - 1, hole_radius_, penetration_) *
           between_cakes(at.face, inner_pressure, aperture_at(at.inner));
  }
  [[nodiscard]] Number outer_volume(const Segment& at) const {
    if (at.face == mesh_.cells()) return 0.0;
    return mesh_.area(at.face, hole_radius_, penetration_) *
           between_cakes(at.face + 1, outer_pressure, aperture_at(at.outer));
  }

  /// The volume that a cell has gained since the step began. It is computed from the changes in
  /// area and aperture, because the rounding error of a difference of two volumes would cause
  /// spurious pressures in a grout that has set.
  [[nodiscard]] Number cell_gain(std::size_t cell, const Number& aperture) const {
    const double old_penetration = stage_.from.penetration();
    const double width = mesh_.faces[cell + 1] - mesh_.faces[cell];
    const double sum = mesh_.faces[cell + 1] + mesh_.faces[cell];
    const Number added_area =
        (pi * width) * advance_ * (2 * hole_radius_ + sum * (old_penetration + penetration_));
    const Number channel = between_cakes(cell + 1, inner_pressure, aperture);
    return channel * added_area + mesh_.area(cell, hole_radius_, old_penetration) *
                                      (channel - channel_of(stage_.problem, stage_.from, cell + 1));
  }

  /// The speeds at a segment's two Gauss points in ln r, as ratios to the speed at `mean_radius`.
  /// They are needed only near the hole, where the radius can grow many times over in a segment.
  [[nodiscard]] std::optional<std::array<Number, 2>> speed_ratios(std::size_t face,
                                                                  const Number& radius,
                                                                  const Number& length,
                                                                  const Number& mean_radius) const {
    if (4 * face > mesh_.cells()) return std::nullopt;
    constexpr double gauss_point = 0.5 - 0.5 * std::numbers::inv_sqrt3;
    const Number inward = pow(1 + length / radius, gauss_point);
    return std::array{mean_radius / (radius * inward), mean_radius * inward / (radius + length)};
  }

  /// The area that a moving face sweeps in the implicit part of the step. The area inside a face is
  /// linear in the grouted area and the penetration. Deriving its growth from theirs satisfies the
  /// geometric conservation law: a uniform aperture stays exactly uniform as the mesh moves.
  [[nodiscard]] Number swept_area(std::size_t face) const {
    const double s = mesh_.faces[face];
    return (s * s * stage_.implicit_step) * area_rate_ +
           (2 * pi * hole_radius_ * s * (1 - s)) * (advance_ - stage_.explicit_part.back());
  }

  /// The aperture of the grout that a moving face sweeps up, limited to a multiple of the aperture
  /// of the cell ahead. Otherwise the face would take more from a pinched cell than it holds. The
  /// walls there would then overlap permanently, and hold the tip back like a spurious toughness.
  /// Likewise, the steep front of a stiff mix would empty the cell of thin grout ahead of it.
  [[nodiscard]] Number swept_aperture(const Number& aperture, std::size_t face,
                                      const Number& outer) const {
    if (least_aperture_ == 0 && !mixed_ && !channel_) return aperture;
    constexpr double steepest = 8;  // an open tip narrows by less from cell to cell
    const Number most = steepest * (channel_ ? channel_->conducting_at(face + 1, aperture_at(outer))
                                             : conducting(aperture_at(outer), least_aperture_));
    return most.value < aperture.value ? most : aperture;
  }

  /// The mean properties of the grout that has between `first` and `last` of volume ahead of it.
  [[nodiscard]] FlowingGrout<Number> aged_grout(const Grout& grout, const Number& first,
                                                const Number& last) const {
    const InjectionLog::Piece pending{stage_.from.now.since_start, stage_.duration, injected_.value,
                                      skew_.value};
    const InjectionLog::Mean mean =
        stage_.problem.log.mean(grout, pending, stage_.after_break(), first.value, last.value);
    const std::array<Number, 4> arguments{first, last, injected_, skew_};
    return {compose(mean.consistency, arguments), compose(mean.yield_stress, arguments),
            grout.flow_index};
  }

  /// The same for the friction along a length. Near the hole, a small volume of fresh grout affects
  /// the friction as much as the rest of the segment. The segment is therefore split at its
  /// midpoint in ln r. Viscous friction accumulates with ln r, so the two consistencies count
  /// equally. Plastic friction accumulates with r, so the two yield stresses are weighted by
  /// length.
  [[nodiscard]] FlowingGrout<Number> aged_between(const Grout& grout, std::size_t face,
                                                  const Number& first, const Number& last,
                                                  const Number& radius,
                                                  const Number& length) const {
    if (4 * face >= mesh_.cells()) return aged_grout(grout, first, last);
    const Number middle = last - (last - first) * radius / (2 * radius + length);
    const FlowingGrout<Number> fresh = aged_grout(grout, middle, last);
    const FlowingGrout<Number> old = aged_grout(grout, first, middle);
    const Number fresh_length = Number(1) / (1 + sqrt(1 + length / radius));
    return {0.5 * (fresh.consistency + old.consistency),
            old.yield_stress + fresh_length * (fresh.yield_stress - old.yield_stress),
            old.flow_index};
  }

  const RungeKuttaStage& stage_;
  const Solution& solution_;
  const Case& case_;
  const Mesh& mesh_;
  double hole_radius_;
  const Grout& grout_;  ///< the mix that enters
  bool mixed_;          ///< whether the joint holds others too
  bool newtonian_;
  bool ages_;
  double least_aperture_ = 0;
  Number area_rate_;
  Number area_growth_;
  Number advance_;
  Number penetration_;
  Number front_pressure_;  ///< of the displaced water
  LocalAperture<N> aperture_;
  std::optional<ElasticDisc> disc_;
  std::vector<Response> openings_;
  Number injected_;  ///< volume that has entered since the injection log ends
  Number skew_;      ///< how unevenly that volume entered: see skew()
  FlowingGrout<Number> elapsed_grout_;
  std::optional<Channel<N>> channel_;
};

}  // namespace groutflow::radial
