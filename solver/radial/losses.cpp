#include "solver/radial/losses.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "solver/radial/tuning.hpp"

namespace groutflow::radial {
namespace {

using Number = Dual<2>;

/// The area inside a face.
template <class Value>
Value area_inside(const Problem& problem, std::size_t face, const Value& penetration) {
  const Value length = problem.mesh.faces[face] * penetration;
  return pi * length * (2 * problem.definition.borehole.radius + length);
}

/// From the entry pressure, like all pressures here.
double groundwater(const Case& c) { return c.ground.water_pressure - c.entry_pressure(); }

/// Up to this pressure over the groundwater's, even a fresh wall's loss is linear in it.
double linear_filtration(const Case& c, const State& from) {
  return tuning::linear_filtration * (from.peak_pressure - groundwater(c));
}

/// The rate at which the square of the loss grows under a pressure. It is negative under suction.
class Growth {
 public:
  explicit Growth(const RungeKuttaStage& stage)
      : groundwater_(groundwater(stage.problem.definition)) {
    const double part = std::clamp(
        (stage.now().since_start / stage.from.first_step - 1) / tuning::loss_onset, 0.0, 1.0);
    const double onset = part * part * (3 - 2 * part);
    constant_ = onset * stage.problem.loss_law.constant;
    per_pascal_ = onset * stage.problem.loss_law.per_pascal;
  }

  [[nodiscard]] Number under(const Number& pressure) const {
    return constant_ + per_pascal_ * (pressure - groundwater_);
  }

 private:
  double groundwater_;
  double constant_ = 0;
  double per_pascal_ = 0;
};

double least_resistance(const Problem& problem, const State& from, double duration) {
  const LossLaw& law = problem.loss_law;
  if (!law.forms_cake() || from.losses.empty()) return 0;
  const double pressure = std::max(linear_filtration(problem.definition, from), 0.0);
  return std::max(tuning::fresh_wall * from.losses[1].loss,
                  std::sqrt(law.per_pascal * pressure * duration));
}

/// That rate as the step began, by the fraction of the way to the front.
class EarlierGrowth {
 public:
  explicit EarlierGrowth(const RungeKuttaStage& stage) : points_(stage.problem.mesh.points) {
    for (const NodeLoss& node : stage.from.losses) values_.push_back(node.growth);
    values_.push_back(stage.problem.definition.splits() ? values_.back() : 0);
    integrals_.push_back(0);
    for (std::size_t i = 1; i < points_.size(); ++i)
      integrals_.push_back(integrals_.back() +
                           (points_[i] - points_[i - 1]) * (values_[i] + values_[i - 1]) / 2);
  }

  /// As the mesh stretches, a fixed radius moves in through this profile, and ends at a point. This
  /// is the mean along that path, less half the value at its end.
  [[nodiscard]] Number along_path(std::size_t point, const Number& stretch) const {
    Number start = points_[point] * stretch;
    if (start.value >= 1) start = 1.0;
    const auto outer = static_cast<std::size_t>(
        std::upper_bound(points_.begin() + 1, points_.end() - 1, start.value) - points_.begin());
    const std::size_t inner = outer - 1;
    const Number at_start = values_[inner] + (values_[outer] - values_[inner]) /
                                                 (points_[outer] - points_[inner]) *
                                                 (start - points_[inner]);
    if (inner == point || outer == point) return 0.5 * at_start;
    const Number integral = (integrals_[inner] - integrals_[point]) +
                            0.5 * (start - points_[inner]) * (at_start + values_[inner]);
    return integral / (start - points_[point]) - 0.5 * values_[point];
  }

 private:
  const std::vector<double>& points_;
  std::vector<double> values_;
  std::vector<double> integrals_;
};

/// Those of the cells in a step that has been solved.
template <class Value>
std::vector<Exposure<Value>> exposures(const Problem& problem, const State& from, const State& end,
                                       double duration) {
  const std::size_t front = problem.front_node();
  const Value penetration = end.penetration();
  Exposure<Value> cell{0.0,
                       0.0,
                       duration,
                       duration,
                       area_inside(problem, front, Dual<0>(from.penetration())).value,
                       duration,
                       0.0,
                       least_resistance(problem, from, duration)};
  std::vector<Exposure<Value>> cells;
  cells.reserve(front);
  for (std::size_t node = 1; node <= front; ++node) {
    cell.inner = std::exchange(cell.outer, area_inside(problem, node, penetration));
    cell.inner_time = std::exchange(cell.outer_time, end.losses[node].wet_time);
    cell.growth = end.losses[node].mean_growth;
    cells.push_back(cell);
  }
  return cells;
}

/// Under Carter's law the equations need only the rate of loss, so the rest waits until a step
/// ends.
void complete_leak_off(const RungeKuttaStage& stage, State& end) {
  std::size_t node = 0;
  for (const auto& cell : exposures<Number>(stage.problem, stage.from, end, stage.duration)) {
    const LossRings::Integrals integrals = stage.problem.lost.over(cell);
    NodeLoss& own = end.losses[++node];
    own.added = own.share * integrals.added.value;
    own.loss = (integrals.before.value + own.added) / (cell.outer - cell.inner).value;
  }
}

}  // namespace

StageLosses::StageLosses(const RungeKuttaStage& stage, const Solution& solution,
                         const Number& penetration)
    : stage_(stage), points_(stage.problem.front_node() + 1) {
  const Problem& problem = stage.problem;
  const std::size_t front = problem.front_node();
  const double old_front = area_inside(problem, front, Dual<0>(stage.from.penetration())).value;
  const Number advance = area_inside(problem, front, penetration) - old_front;
  const Number stretch = penetration / stage.from.penetration();

  // Within the step, the area is taken to grow at a rate that changes evenly.
  Number uneven;
  if (!stage.after_discontinuity)
    uneven = compose(skew(stage.from.rates[front], solution[front].flow),
                     std::array{Number::variable(solution[front].flow, 1)});
  const auto wet_time = [&](const Number& area) -> Number {
    if (area.value <= old_front) return stage.duration;
    const Number share = (area - old_front) / advance;
    if (share.value >= 1) return 0.0;
    const Number even = 1 - uneven;
    return stage.duration * (1 - 2 * share / (even + sqrt(even * even + 4 * uneven * share)));
  };

  // Carter's rate is the same everywhere, once the onset is over.
  std::optional<EarlierGrowth> earlier;
  if (law().per_pascal > 0 && !stage.after_discontinuity) earlier.emplace(stage);

  Exposure<Number> cell{0.0,
                        0.0,
                        stage.duration,
                        stage.duration,
                        old_front,
                        stage.duration,
                        0.0,
                        least_resistance(problem, stage.from, stage.duration)};
  const Growth growth_now(stage);
  // Suction draws groundwater back through a joint's cake. It would otherwise be unbounded beyond a
  // seal. The suction at a crack's tip is left alone, as it is without losses.
  const bool reversible = law().forms_cake() && !problem.definition.splits();
  for (std::size_t point = 0; point <= front; ++point) {
    const Number growth = growth_now.under(Number::variable(solution[point].pressure, 0));
    cell.growth = growth.value > 0 ? growth : 0.0;
    if (earlier) cell.growth = 0.5 * cell.growth + earlier->along_path(point, stretch);
    if (cell.growth.value < 0) cell.growth = 0.0;
    Potential& own = points_[point];
    own.state.growth = std::max(growth.value, 0.0);
    own.state.mean_growth = cell.growth.value;
    if (point == 0) {
      const double before = std::max(stage.from.losses[0].loss, LossRings::least_loss);
      const Number square = cell.growth * stage.duration;
      own.before = before;
      own.added = square / (before + sqrt(before * before + square));
      continue;
    }
    cell.inner = std::exchange(cell.outer, area_inside(problem, point, penetration));
    cell.inner_time = std::exchange(
        cell.outer_time, point == front && advance.value > 0 ? 0.0 : wet_time(cell.outer));
    const Number area = cell.outer - cell.inner;
    Number inverse;
    if (law().forms_cake()) {
      const LossRings::Integrals integrals = problem.lost.over(cell);
      inverse = integrals.inverse;
      own.before = integrals.before / area;
      own.added = integrals.added / area;
    } else {
      inverse = problem.lost.inverse_over(cell);
    }
    const Number rate = 0.5 * growth * inverse;
    const Number volume = stage.explicit_loss[point] + stage.implicit_step * rate;
    own.volume = volume.value > 0 || reversible ? volume : 0.0;
    own.area = area.value;
    own.state.rate = reversible ? rate.value : std::max(rate.value, 0.0);
    own.state.wet_time = cell.outer_time.value;
  }
}

double residual_channel(const RungeKuttaStage& stage, std::size_t point) {
  // A split narrows towards its tip.
  const Case& c = stage.problem.definition;
  const double rest = 1 - stage.problem.mesh.points[point];
  const double taper = c.cracks() ? rest : (c.splits() ? std::sqrt(rest) : 1);
  return tuning::residual_channel * stage.from.peak_aperture * taper + 3 * stage.least_aperture();
}

double least_plug_flow(const RungeKuttaStage& stage, std::size_t face) {
  if (!stage.loses() || !stage.problem.definition.splits() || face > stage.problem.front_node())
    return stage.plug_flow;
  return stage.plug_flow * residual_channel(stage, face) / stage.from.peak_aperture;
}

LeakOffLimit::LeakOffLimit(const RungeKuttaStage& stage, std::size_t point) {
  const State& from = stage.from;
  const Case& c = stage.problem.definition;
  limit = c.splits() ? residual_channel(stage, point) : 0;
  const double aperture = std::max(from.apertures[point], limit);
  unit =
      c.splits() ? aperture : std::abs(from.solution[point].pressure) + 1e-4 * from.peak_pressure;
  const double through =
      std::abs(from.solution[point - 1].flow) + (c.splits() ? 0 : from.losses[point].rate);
  size = aperture * stage.problem.mesh.area(point - 1, c.borehole.radius, from.penetration()) +
         0.1 * through * stage.duration;
}

double stopped_where_loss_begins(const RungeKuttaStage& stage, std::size_t point, double now,
                                 double proposed) {
  const Case& c = stage.problem.definition;
  const LossLaw& law = stage.problem.loss_law;
  const double groundwater = radial::groundwater(c);
  if (!stage.loses() || (now > groundwater) == (proposed > groundwater)) return proposed;
  const NodeLoss& from = stage.from.losses[point];
  double just_above = 0;
  if (law.forms_cake()) {
    // Through a cake that is thick against its growth, the loss is linear in the pressure.
    if (law.per_pascal * (std::max(now, proposed) - groundwater) * stage.duration <
        from.loss * from.loss)
      return proposed;
    just_above = 0.1 * linear_filtration(c, stage.from);
  } else {
    if (c.splits()) return proposed;
    just_above = LeakOffLimit(stage, point).where_it_loses(0.5 * from.rate * stage.duration);
  }
  const bool from_afar =
      now > groundwater ? now - groundwater > 4 * just_above : proposed - groundwater > just_above;
  return from_afar ? groundwater + just_above : proposed;
}

double LeakOffLimit::where_it_loses(double volume) const {
  return limit + tuning::limit_softness * volume * unit / size;
}

double StageLosses::least_channel() const {
  return stage_.problem.definition.cracks()
             ? stage_.least_aperture()
             : 0.1 * residual_channel(stage_, stage_.problem.front_node());
}

NodeLoss StageLosses::outcome(std::size_t point, double share, double lost) const {
  const Potential& own = points_[point];
  NodeLoss state = own.state;
  state.share = share;
  state.lost = lost;
  state.total = stage_.from.losses[point].total + lost;
  state.added = share * own.added.value * own.area;
  state.loss = own.before.value + share * own.added.value;
  return state;
}

Gap StageLosses::gap(std::size_t point, const Number& aperture) const {
  const double residual = residual_channel(stage_, point);
  const Number cake = full_cake(point);
  const Number width = aperture - cake;
  const double channel = std::max(width.value, residual);
  const double narrowed = channel / tuning::greatest_change;
  const double on_old_cake =
      std::min(-law().cake_per_loss * points_[point].added.value, width.value);
  return {cake.value, width, channel,
          narrowed > residual ? narrowed : on_old_cake - tuning::reopening * residual,
          std::max(tuning::greatest_change * channel, tuning::reopening * residual)};
}

void record_losses(const RungeKuttaStage& stage, const std::vector<NodeOutcome>& outcome,
                   State& end) {
  const State& from = stage.from;
  end.losses.resize(stage.problem.front_node() + 1);
  const Problem& problem = stage.problem;
  const LossLaw& law = problem.loss_law;
  end.leaked = 0;
  for (std::size_t node = 0; node < end.losses.size(); ++node) {
    const NodeLoss& own = end.losses[node] = stage.loses() ? outcome[node].loss : NodeLoss();
    if (node == 0) continue;
    // Of the grout that has stopped flowing, the cake is still between the walls.
    const double area =
        problem.mesh.area(node - 1, problem.definition.borehole.radius, end.penetration());
    end.leaked += law.consumed_per_loss() * own.total - law.cake_per_loss * own.loss * area;
  }
  if (stage.loses() && !stage.inner && !law.forms_cake()) complete_leak_off(stage, end);
  // That difference is rounded, and must not seem to shrink in a fracture at rest.
  if (from.leaked - end.leaked < converged.mass * from.volume())
    end.leaked = std::max(end.leaked, from.leaked);
  // The grout between the hole and the first cell drains too, and so cannot keep its stress.
  if (stage.loses() && from.apertures[1] > 0) {
    const double kept = channel_of(problem, end, 1) / channel_of(problem, from, 1);
    if (end.solution.front().flow <= stage.plug_flow && std::abs(kept) < 1)
      end.plastic_stress[0] *= kept * kept;
  }
  end.first_step = stage.loses() ? from.first_step : stage.duration;
  end.peak_aperture = std::max(from.peak_aperture, end.apertures[1]);
  end.peak_pressure = std::max(from.peak_pressure, end.solution.front().pressure);
}

double loss_error(const LossLaw& law, const State& end) {
  double difference = 0;
  for (const NodeLoss& node : end.losses) difference += std::max(node.lost, 0.0) - node.added;
  return law.consumed_per_loss() * std::abs(difference) / end.volume();
}

double bulb_measure(const Problem& problem, const State& state) {
  constexpr double aperture_over_penetration = 0.25;
  constexpr double share_of_cake = 0.9;
  const double cake = problem.loss_law.cake_per_loss * state.leaked;
  const double opened = state.apertures[1] - problem.definition.fracture.aperture;
  return std::min(opened / (aperture_over_penetration * state.penetration()),
                  cake / (share_of_cake * (state.volume() - state.leaked)));
}

void add_to_record(const State& from, const State& end, double duration, Problem& problem) {
  std::vector<double> shares;
  shares.reserve(problem.front_node());
  for (std::size_t node = 1; node <= problem.front_node(); ++node)
    shares.push_back(end.losses[node].share);
  problem.lost.add(exposures<Dual<0>>(problem, from, end, duration), shares);
}

}  // namespace groutflow::radial
