#include "solver/radial/equations.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "solver/radial/face.hpp"

namespace groutflow::radial {
namespace {

constexpr double tiny = std::numeric_limits<double>::min();
constexpr double rounding = 4 * std::numeric_limits<double>::epsilon();

/// Adds a term from the face whose inner point belongs to the node of block `inner`.
template <std::size_t N>
void add(NodeEquations& node, std::size_t equation, const Dual<N>& term, std::size_t inner) {
  node.residual[equation] += term.value;
  if (N == 0) return;
  node.blocks[inner].by[equation].pressure += term.by(inner_pressure);
  node.blocks[inner].by[equation].flow += term.by(face_flow);
  node.blocks[inner + 1].by[equation].pressure += term.by(outer_pressure);
  node.blocks[front_block].by[equation].flow += term.by(area_rate);
  node.blocks[copy_block].by[equation].flow += term.by(injection_rate);
  node.blocks[inner].by_opening[equation] += term.by(inner_opening);
  node.blocks[inner + 1].by_opening[equation] += term.by(outer_opening);
}

/// The sizes against which residuals are judged.
struct Sizes {
  double pressure = tiny;
  double flow = tiny;
  double volume = tiny;
};

Sizes sizes_of(const RungeKuttaStage& stage, const Solution& solution) {
  Sizes sizes;
  for (std::size_t node = 0; node < solution.size(); ++node) {
    sizes.pressure = std::max({sizes.pressure, std::abs(solution[node].pressure),
                               std::abs(stage.from.solution[node].pressure)});
  }
  // In a joint that has drained, the pressures would otherwise be followed down to an underflow.
  sizes.pressure = std::max(sizes.pressure, 1e-12 * stage.from.peak_pressure);
  sizes.flow += std::abs(solution.front().flow) + stage.plug_flow;
  sizes.volume += std::abs(stage.from.volume() + stage.explicit_part.front() +
                           stage.implicit_step * solution.front().flow);
  return sizes;
}

/// Adds the pump's condition and returns its relative residual.
template <class Number>
double add_pump(NodeEquations& node, const RungeKuttaStage& stage, const Unknowns& inlet,
                const Face<Number>& face, const Sizes& sizes) {
  const Number pressure = Number::variable(inlet.pressure, inner_pressure);
  const double entry = stage.problem.definition.entry_pressure();
  Number condition = Number::variable(inlet.flow, face_flow) - stage.target;
  double size = sizes.flow;
  double noise = 0;
  if (stage.control == Control::pressure) {
    noise = rounding * std::abs(stage.target);
    condition = pressure - (stage.target - entry);
    size = sizes.pressure;
  } else if (stage.control == Control::gin) {
    condition = (pressure + entry) * (stage.from.volume() + face.passed) - stage.target;
    size = stage.target;
  }
  add(node, 0, condition, itself);
  // A ceiling that the user set is met a hundred times more closely than the flow equations.
  return 100 * std::max(std::abs(condition.value) - noise, 0.0) / size;
}

/// Ties the last node to node 0 and returns its relative residual.
double add_copy(NodeEquations& node, const Solution& solution, const Sizes& sizes) {
  node.residual = {solution.back().pressure - solution.front().pressure,
                   solution.back().flow - solution.front().flow};
  node.blocks[itself].by = {{{1, 0}, {0, 1}}};
  node.blocks[before].by = {{{-1, 0}, {0, -1}}};
  return std::max(std::abs(node.residual[0]) / sizes.pressure,
                  std::abs(node.residual[1]) / sizes.flow);
}

/// Adds to a cell's balance what the walls take from it. If that leaves the cell at the limit of
/// leak-off, it returns the relative residual of that condition.
///
/// Leak-off is a complementarity problem: the cell loses all that Carter's law asks, or nothing, or
/// just as much as keeps it at its limit. The equation is the median of those three (a semismooth
/// Newton method).
template <std::size_t N>
std::optional<double> add_loss(NodeEquations& node, const Channel<N>& channel,
                               const RungeKuttaStage& stage, std::size_t point, double pressure) {
  const StageLosses& losses = channel.losses();
  const Dual<N> potential = StageLosses::in_slots<N>(losses[point].volume, inner_pressure);
  const Dual<N> aperture = channel.inner_aperture(point);
  if (losses.law().forms_cake()) {
    const Dual<N> share = losses.room_for_cake(point, inner_pressure, aperture);
    const Dual<N> lost = potential.value > 0 ? share * potential : potential;
    add(node, 0, losses.law().consumed_per_loss() * lost, itself);
    node.outcome.loss = losses.outcome(point, share.value, lost.value);
    return std::nullopt;
  }

  const bool splits = stage.problem.definition.splits();
  // The open share of the cell. It depends on the cell before too, whose terms are added apart.
  Dual<N> open = 1.0;
  Dual<N> by_cell_before;
  if (splits && point > 1) {
    const Dual<N> edge = tuning::edge_for_leak_off * stage.problem.mesh.taper(point - 1) *
                         channel.inner_aperture(point - 1);
    if (aperture.value < edge.value) {
      open = aperture.value > 0 ? aperture / edge.value : 0.0;
      if (aperture.value > 0)
        by_cell_before = edge.apply(0, -open.value * potential.value / edge.value);
    }
  }
  const double wanted = open.value * potential.value;
  const LeakOffLimit limit(stage, point);
  const Dual<N> spare =
      limit.spare(splits ? aperture : Dual<N>::variable(pressure, inner_pressure));
  const double kept = node.residual[0];  // the balance without the loss: its negative is the supply
  const double at_limit = tuning::limit_softness * kept + spare.value;
  // stopped_where_loss_begins() puts a pressure here, before the flows have followed it.
  const bool held = !splits && pressure > 0 && pressure < limit.where_it_loses(wanted);
  if (!held && at_limit >= kept + wanted) {
    add(node, 0, open * potential, itself);
    add(node, 0, by_cell_before, before);
    node.outcome.loss = losses.outcome(point, open.value, wanted);
    return std::nullopt;
  }
  const double lost = held || at_limit > kept ? std::max(-kept, 0.0) : 0;
  node.outcome.loss =
      losses.outcome(point, lost > 0 ? std::min(lost / potential.value, 1.0) : 0, lost);
  if (!held && at_limit <= kept) return std::nullopt;
  node.residual[0] *= tuning::limit_softness;
  for (Block& block : node.blocks) {
    block.by[0] = {tuning::limit_softness * block.by[0].pressure,
                   tuning::limit_softness * block.by[0].flow};
    block.by_opening[0] *= tuning::limit_softness;
  }
  add(node, 0, spare, itself);
  return std::abs(at_limit) / limit.size;
}

/// Applies the chain rule to turn derivatives by the elastic openings into derivatives by all the
/// pressures and by the front's flow.
template <std::size_t N>
void add_non_local(NodeEquations& node, const Faces<N>& faces) {
  for (std::size_t equation = 0; equation < 2; ++equation) {
    std::vector<double>& row = node.non_local[equation];
    row.assign(faces.opening(0).derivatives.size(), 0);
    for (const std::size_t near : {before, itself, after}) {
      const double factor = node.blocks[near].by_opening[equation];
      const std::vector<double>& derivatives = faces.opening(node.blocks[near].column).derivatives;
      for (std::size_t k = 0; k < row.size(); ++k) row[k] += factor * derivatives[k];
    }
    row.back() *= faces.penetration_by_area_rate();
  }
}

/// The residual channel of a tip that has closed must not drive the crack. So
/// the intensity is limited to the toughness plus that of the channel beyond an open tip's least.
template <std::size_t N>
void limit_to_open_tip(Response& intensity, const Faces<N>& faces, const RungeKuttaStage& stage) {
  const std::size_t front = stage.problem.front_node();
  const Elastic& rock = faces.disc().value().rock();
  const Response& opening = faces.opening(front);
  const double length = (1 - stage.problem.mesh.faces[front - 1]) * stage.from.penetration();
  const double per_opening = rock.plane_modulus() / std::sqrt(length);
  const double limit =
      rock.toughness +
      per_opening * (opening.value - tuning::open_tip * residual_channel(stage, front));
  if (intensity.value <= limit) return;
  intensity = opening;
  intensity.value = limit;
  for (double& slope : intensity.derivatives) slope *= per_opening;
}

/// Replaces the force balance at a crack's front by the propagation condition: either the front
/// moves and K_I equals the toughness, or it stands still and K_I is lower. Returns the relative
/// residual.
template <std::size_t N>
double set_crack_tip(NodeEquations& node, const Faces<N>& faces, const RungeKuttaStage& stage,
                     const Solution& solution) {
  const ElasticDisc& disc = faces.disc().value();
  Response intensity = disc.driving_intensity(N > 0);
  if (stage.loses()) limit_to_open_tip(intensity, faces, stage);
  const double size = std::sqrt(disc.reach()) * std::abs(solution.front().pressure);
  const double shortfall = disc.rock().toughness - intensity.value;
  const double hole_radius = disc.loads().hole_radius;
  const double growth = stage.implicit_step * solution[stage.problem.front_node()].flow;
  // The condition is min(motion, shortfall) = 0, with both non-negative. Any positive scale of the
  // growth gives the same solution; this one gives it the units and the size of K_I.
  const double motion = size * growth / ring_area(hole_radius, disc.loads().penetration);
  const bool stands = motion < shortfall;
  // These factors are constant during the solve, and scale the row like a force balance. 1e5 Pa
  // stands for a typical pressure, and does not affect the solution.
  const double aperture = stage.plug_flow / stage.plug_area_rate;
  const double radius = hole_radius + stage.from.penetration();
  const double per_intensity = aperture / std::sqrt(radius);
  const double per_area = 1e5 * aperture / (radius * radius);
  node.residual[1] = stands ? per_area * growth : per_intensity * shortfall;
  if (N > 0) {
    for (Block& block : node.blocks) block.by[1] = {};
    std::vector<double>& row = node.non_local[1];
    for (std::size_t k = 0; k < row.size(); ++k)
      row[k] = stands ? 0 : -per_intensity * intensity.derivatives[k];
    row.back() =
        stands ? per_area * stage.implicit_step : row.back() * faces.penetration_by_area_rate();
  }
  return std::abs(std::min(motion, shortfall)) / size;
}

struct CellDefect {
  double volume = 0;    ///< m3: the imbalance, beyond what rounding explains
  double at_limit = 0;  ///< the relative residual of the limit on leak-off, where it binds
};

/// Adds the volume balance of the cell inside `face`.
template <std::size_t N>
CellDefect add_balance(NodeEquations& node, const Faces<N>& faces, const Face<Dual<N>>& face,
                       const Dual<N>& entered, const RungeKuttaStage& stage, std::size_t index,
                       double pressure, const Sizes& sizes) {
  add(node, 0, face.inner_gain + face.passed, itself);
  add(node, 0, -entered, before);
  const double kept = node.residual[0];
  const std::optional<Channel<N>>& channel = faces.channel();
  const std::optional<double> at_limit =
      channel ? add_loss(node, *channel, stage, index, pressure) : std::nullopt;
  const double imbalance = at_limit ? kept + node.outcome.loss.lost : node.residual[0];
  double noise =
      rounding * (faces.disc() ? sizes.pressure : std::abs(pressure)) * faces.storage(index - 1);
  if (channel) noise += rounding * std::abs(pressure) * channel->losses().sensitivity(index);
  return {std::max(std::abs(imbalance) - noise, 0.0), at_limit.value_or(0)};
}

template <std::size_t N>
void set_non_local(NodeEquations& node, const Faces<N>& faces) {
  if (N > 0 && faces.disc()) add_non_local(node, faces);
  if (N > 0 && !faces.disc()) node.non_local = {};
}

template <std::size_t N>
ResidualNorm assemble_with(const RungeKuttaStage& stage, const Solution& solution, NodeRange range,
                           std::vector<NodeEquations>& equations) {
  const std::size_t front_node = stage.problem.front_node();
  const Faces<N> faces(stage, solution);
  const std::optional<Channel<N>>& channel = faces.channel();
  const Sizes sizes = sizes_of(stage, solution);
  ResidualNorm residual_norm;
  const auto judge = [&residual_norm](double relative) {
    residual_norm.worst = std::isnan(relative) ? infinity : std::max(residual_norm.worst, relative);
  };

  equations.resize(range.last - range.first);
  Dual<N> entered;
  if (range.first > 0) entered = faces[range.first - 1].passed;
  for (std::size_t index = range.first; index < range.last; ++index) {
    NodeEquations& node = equations[index - range.first];
    const auto columns = block_columns(index, solution.size());
    node.residual = {};
    for (std::size_t i = 0; N > 0 && i < columns.size(); ++i) node.blocks[i] = {columns[i], {}, {}};
    if (index > front_node) {
      judge(add_copy(node, solution, sizes));
      node.outcome.growth = faces.advance();
      continue;
    }

    const Face<Dual<N>> face = faces[index];
    if (index == 0) {
      judge(add_pump(node, stage, solution.front(), face, sizes));
      if (channel) node.outcome.loss = channel->loss_at_hole();
    } else {
      const CellDefect cell =
          add_balance(node, faces, face, entered, stage, index, solution[index].pressure, sizes);
      judge(cell.at_limit);
      residual_norm.mass += cell.volume / sizes.volume;
      judge(cell.volume / (face.inner_volume + 1e-6 * sizes.volume));
    }
    add(node, 1, face.force, itself);
    set_non_local(node, faces);
    judge(index == front_node && stage.problem.definition.cracks()
              ? set_crack_tip(node, faces, stage, solution)
              : std::abs(face.force.value) /
                    (face.resistance + 1e-7 * sizes.pressure * face.aperture + tiny));

    if (channel && channel->losses().law().forms_cake()) node.gap = channel->gap(index);
    node.outcome.growth = index == front_node ? faces.area_growth() : face.passed.value;
    node.outcome.aperture = face.inner_aperture;
    node.outcome.plastic_stress = face.plastic_stress;
    entered = face.passed;
  }
  return residual_norm;
}

}  // namespace

std::array<std::size_t, 5> block_columns(std::size_t node, std::size_t nodes) {
  const std::size_t copy = nodes - 1;
  if (node == copy) return {0, copy, copy, copy, copy};
  return {node == 0 ? 0 : node - 1, node, node + 1, copy - 1, copy};
}

ResidualNorm assemble(const RungeKuttaStage& stage, const Solution& solution, NodeRange range,
                      bool with_jacobian, std::vector<NodeEquations>& equations) {
  // The numbers of derivatives are rounded up to even, which suits SIMD instructions.
  if (!with_jacobian) return assemble_with<0>(stage, solution, range, equations);
  if (walls_interact(stage.problem, solution)) {
    return assemble_with<8>(stage, solution, range, equations);
  }
  if (!stage.problem.varies_with_age() && !(stage.loses() && stage.problem.batches.size() > 1)) {
    return assemble_with<4>(stage, solution, range, equations);
  }
  return assemble_with<6>(stage, solution, range, equations);
}

}  // namespace groutflow::radial
