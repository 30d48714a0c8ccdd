#include "solver/planar/equations.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/simd.hpp"
#include "solver/petsc/log.hpp"
#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

/// Upwinds the aperture of an edge in a split, so that gravity or a layer cannot drain more grout
/// than the upper cell holds. As the upper end shuts, the pressure that opens the lower end is
/// reduced by up to the `head` between them.
template <std::size_t N>
void upwind(const Dual<N>& upper, Dual<N>& lower, double head) {
  const Dual<N> rise = lower - upper;
  if (rise.value <= 0) return;
  const Dual<N> share = upper.value > 0 ? Dual<N>(head) / (2 * upper + head) : Dual<N>(1);
  lower = lower - share * (rise.value < head ? rise : Dual<N>(head));
}

/// The flow law's mobility in a step: capped, and with the creep of a plug.
struct StepMobility {
  explicit StepMobility(const Step& step)
      : flow_index(step.domain.definition.grout.flow_index),
        smoothing(step.from.yield_smoothing),
        cap(tuning::mobility_cap * step.unit_mobility),
        creep(tuning::plug_compliance * step.unit_mobility) {}

  Dual<1> operator()(const Square& square, double stress_squared) const {
    Dual<1> law = mobility({square.consistency, square.yield_stress, flow_index},
                           stress_squared + 1e-100, smoothing);
    const bool capped = !(law.value < cap);
    law.value = capped ? cap : law.value + creep;
    law.slope[0] = capped ? 0 : law.slope[0];
    return law;
  }

  double flow_index;
  double smoothing;
  double cap;
  double creep;
};

/// Replaces the square of each wall stress by its mobility.
GROUTFLOW_SIMD_CLONES void to_mobilities(StepMobility law, std::span<const Square> squares,
                                         std::span<Dual<1>> values) {
  const auto for_all = [&] {
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = law(squares[i], values[i].value);
  };
  // The compiler so makes a loop of its own for a Bingham grout, with no power, and vectorises it.
  if (law.flow_index != 1) return for_all();
  law.flow_index = 1;
  for_all();
}

/// What leaves each corner of a square, by the flows through its edges.
template <class Number>
std::array<Number, 4> from_corners(const std::array<Number, 4>& flows) {
  return {flows[0] + flows[2], flows[3] - flows[0], flows[1] - flows[2], -flows[1] - flows[3]};
}

}  // namespace

Equations::Equations(const Step& step)
    : step_(step),
      corners_{0, 1, step.domain.grid.stride(), step.domain.grid.stride() + 1},
      squares_(step.squares(step.numbering, step.from.full, step.guess, step.pressure_scale)),
      heads_{step.domain.body_force[0] * step.domain.plane.grid.cell,
             step.domain.body_force[1] * step.domain.plane.grid.cell},
      compressibility_(tuning::artificial_compressibility / step.pressure_scale) {
  if (step.domain.local_walls()) return;
  rigid_squares_.reserve(squares_.size());
  for (const Square& square : squares_) {
    RigidSquare& rigid = rigid_squares_.emplace_back(RigidSquare{edge_weights(square)});
    for (std::size_t i = 0; i < 4; ++i) {
      const double aperture = initial_aperture(square, i);
      rigid.weights.stress[i] *= aperture * aperture;
      rigid.weights.flow[i] *= aperture * aperture * aperture;
      rigid.places[i] =
          static_cast<std::uint32_t>(step.numbering.place(square.first + corners_[i]));
    }
  }
}

double Equations::initial_aperture(const Square& square, std::size_t edge) const {
  return step_.domain.edge_aperture[edge / 2][square.first + corners_[ends[edge][0]]];
}

double Equations::head_along(const Square& square, std::size_t edge) const {
  const Domain& domain = step_.domain;
  return heads_[edge / 2] + domain.pressure_origin(square.first + corners_[ends[edge][0]]) -
         domain.pressure_origin(square.first + corners_[ends[edge][1]]);
}

// The square of the gradient is the mean over the square's edges along x plus that along y. That
// is of second order in every direction, makes the flow the gradient of a convex energy, and
// leaves a Newtonian grout with the five-point formula. The edges are weighted by their apertures
// before grouting, so that the stress never falls as the pressure upstream opens the walls.
Equations::EdgeWeights Equations::edge_weights(const Square& square) const {
  const double cell = step_.domain.plane.grid.cell;
  const bool splits = step_.domain.definition.splits();
  const std::array<double, 2> shares{(square.edges & 3U) == 3U ? 0.5 : 1,
                                     (square.edges & 12U) == 12U ? 0.5 : 1};
  const double width = std::min(shares[0], shares[1]) < 1 ? 1 : 0.5;
  EdgeWeights weights;
  double cubes = 0;
  double squares = 0;
  for (std::size_t edge = 0; edge < 4; ++edge) {
    if ((square.edges >> edge & 1U) == 0) continue;
    const double initial = splits ? 1 : initial_aperture(square, edge);
    weights.stress[edge] = shares[edge / 2] * initial;
    weights.flow[edge] = width * shares[edge / 2] * (1.0 / 12);
    cubes += initial * initial * initial;
    squares += initial * initial;
  }
  const double scale = squares / (4 * cell * cell * cubes);
  for (double& weight : weights.stress) weight *= scale;
  return weights;
}

template <std::size_t N>
std::array<Dual<N>, 4> Equations::flows_through(
    const Square& square, const std::array<Dual<N>, 4>& pressures,
    const std::array<ApertureMeans<Dual<N>>, 4>& apertures, double damping) const {
  const EdgeWeights weights = edge_weights(square);
  std::array<Dual<N>, 4> drops{};
  Dual<N> stress_squared;
  for (std::size_t edge = 0; edge < 4; ++edge) {
    if ((square.edges >> edge & 1U) == 0) continue;
    drops[edge] = pressures[ends[edge][0]] - pressures[ends[edge][1]] + head_along(square, edge);
    const Dual<N> force = apertures[edge].first * drops[edge];
    stress_squared += weights.stress[edge] * force * force;
  }
  const Dual<1> law = StepMobility(step_)(square, stress_squared.value);
  const Dual<N> mobile = stress_squared.apply(law.value, law.slope[0]);
  std::array<Dual<N>, 4> flows{};
  for (std::size_t edge = 0; edge < 4; ++edge) {
    if ((square.edges >> edge & 1U) == 0) continue;
    const Dual<N> conductance = weights.flow[edge] * apertures[edge].third;
    flows[edge] = conductance * mobile * drops[edge];
    if constexpr (N > 0) flows[edge] += drops[edge].apply(0, damping * conductance.value);
  }
  return flows;
}

inline bool Equations::is_rigid(const Square& square, const Pressures& at) const {
  return !rigid_squares_.empty() && (at.openings.cells.empty() || !jacked(square, at));
}

inline std::array<double, 4> Equations::rigid_drops(const Square& square,
                                                    const Pressures& at) const {
  const double* pressures = &at.cells[square.first];
  std::array<double, 4> drops{};
  for (std::size_t edge = 0; edge < 4; ++edge)
    drops[edge] =
        pressures[corners_[ends[edge][0]]] - pressures[corners_[ends[edge][1]]] + heads_[edge / 2];
  return drops;
}

std::vector<Dual<1>> Equations::rigid_mobilities(const Pressures& at) const {
  std::vector<Dual<1>> mobilities(rigid_squares_.size());
  for (std::size_t i = 0; i < mobilities.size(); ++i) {
    const std::array<double, 4> drops = rigid_drops(squares_[i], at);
    double stress_squared = 0;
    for (std::size_t edge = 0; edge < 4; ++edge)
      stress_squared += rigid_squares_[i].weights.stress[edge] * drops[edge] * drops[edge];
    mobilities[i] = stress_squared;
  }
  to_mobilities(StepMobility(step_), squares_, mobilities);
  return mobilities;
}

// The Jacobian of the corners' outflows is that of a fixed mobility, plus the outer product of
// those outflows with the gradient of the mobility.
inline void Equations::add_rigid_square(std::size_t square, const Pressures& at,
                                        const Dual<1>& mobile, double damping,
                                        std::vector<Stencil>& stencils) const {
  const auto& [weights, places] = rigid_squares_[square];
  const std::array<double, 4> drops = rigid_drops(squares_[square], at);
  std::array<std::array<double, 4>, 4> block{};
  std::array<double, 4> outflows{};
  std::array<double, 4> gradient{};
#pragma GCC unroll 4
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const auto [a, b] = ends[edge];
    const double conductance = step_.implicit_step * weights.flow[edge];
    const double fixed = conductance * (mobile.value + damping);
    block[a][a] += fixed;
    block[b][b] += fixed;
    block[a][b] = block[b][a] = -fixed;
    outflows[a] += conductance * drops[edge];
    outflows[b] -= conductance * drops[edge];
    const double rise = 2 * mobile.slope[0] * weights.stress[edge] * drops[edge];
    gradient[a] += rise;
    gradient[b] -= rise;
  }
#pragma GCC unroll 4
  for (std::size_t i = 0; i < 4; ++i) {
    if (places[i] >= stencils.size()) continue;
#pragma GCC unroll 4
    for (std::size_t j = 0; j < 4; ++j)
      stencils[places[i]][place_in_stencil(i, j)] += block[i][j] + outflows[i] * gradient[j];
  }
}

bool Equations::jacked(const Square& square, const Pressures& at) const {
  return std::ranges::any_of(
      corners_, [&](std::size_t corner) { return at.openings.in_cell(square.first + corner) > 0; });
}

template <std::size_t N>
std::array<Dual<N>, 4> Equations::square_flows(const Square& square, const Pressures& at,
                                               double damping) const {
  std::array<Dual<N>, 4> pressures;
  for (std::size_t i = 0; i < 4; ++i)
    pressures[i] = Dual<N>::variable(at.cells[square.first + corners_[i]], i);
  const auto initial = [&](std::size_t edge) { return initial_aperture(square, edge); };
  if (jacked(square, at)) {
    std::array<ApertureMeans<Dual<N>>, 4> apertures;
    for (std::size_t edge = 0; edge < 4; ++edge) {
      if ((square.edges >> edge & 1U) == 0) continue;
      const auto aperture = [&](std::size_t corner) {
        return initial(edge) +
               Dual<N>::variable(at.openings.cells[square.first + corners_[corner]], 4 + corner);
      };
      apertures[edge] = wedge_means(aperture(ends[edge][0]), aperture(ends[edge][1]));
    }
    return flows_through(square, pressures, apertures, damping);
  }
  const Domain& domain = step_.domain;
  double compliance = 0;
  for (const std::size_t corner : corners_)
    compliance = std::max(compliance, step_.walls.body_compliance(square.first + corner));
  std::array<ApertureMeans<Dual<N>>, 4> apertures;
  for (std::size_t edge = 0; edge < 4; ++edge) {
    const auto [a, b] = ends[edge];
    Dual<N> first = pressures[a];
    Dual<N> second = pressures[b];
    const double head = head_along(square, edge);
    if (head != 0 && initial(edge) == 0)
      upwind(head > 0 ? first : second, head > 0 ? second : first, std::abs(head));
    const auto stress = [&](std::size_t i) {
      return domain.layer_stress(square.first + corners_[i]);
    };
    const auto walls = [&](std::size_t i) {
      return with_initial<N>(domain.walls_under(stress(i), compliance), initial(edge));
    };
    apertures[edge] = stress(a) == stress(b) || initial(edge) == 0
                          ? walls(a).between(first, second)
                          : wedge_means(walls(a).at(first), walls(b).at(second));
  }
  return flows_through(square, pressures, apertures, damping);
}

inline std::array<double, 4> Equations::flows_in(std::size_t square, const Pressures& at,
                                                 const std::vector<Dual<1>>& mobilities) const {
  std::array<double, 4> flows{};
  if (!is_rigid(squares_[square], at)) {
    std::ranges::transform(square_flows<0>(squares_[square], at, 0), flows.begin(),
                           &Dual<0>::value);
    return flows;
  }
  const std::array<double, 4> drops = rigid_drops(squares_[square], at);
  for (std::size_t edge = 0; edge < 4; ++edge)
    flows[edge] =
        rigid_squares_[square].weights.flow[edge] * mobilities[square].value * drops[edge];
  return flows;
}

double Equations::explicit_part(const Square& square, std::size_t edge) const {
  if (!step_.sliding || (square.edges >> edge & 1U) == 0) return 0;
  return step_.sliding->wet_flow[edge / 2][square.first + corners_[ends[edge][0]]] / 2;
}

double Equations::compressibility(std::size_t k) const {
  return compressibility_ * step_.from.volume[k] * step_.from.full[k];
}

template <class Use>
void Equations::for_storage(const Pressures& at, const Use& use) const {
  const State& from = step_.from;
  const std::vector<std::size_t>& cells = step_.numbering.cells();
  auto front = step_.front.begin();
  for (std::size_t place = 0; place < cells.size(); ++place) {
    const std::size_t k = cells[place];
    const FrontCell* cell = from.full[k] > 0 ? nullptr : &*front++;
    Dual<2> volume = cell != nullptr ? step_.in_front_cell(*cell, at) : step_.in_full_cell(k, at);
    if (!step_.leaks.empty()) {
      const Dual<1> lost = step_.lost(k, cell, at.cells[k]);
      volume.value += lost.value - step_.history_coefficient * from.leaked_change[k];
      volume.slope[0] += lost.slope[0];
    }
    volume += compressibility(k) * (Dual<2>::variable(at.cells[k], 0) - from.pressure[k]);
    use(place, volume - from.volume[k] - step_.history_coefficient * from.volume_change[k]);
  }
}

Dual<1> Equations::supplied(std::size_t hole, Control control, double pressure) const {
  if (control == Control::closed) return 0.0;
  if (control != Control::gin) return step_.supplies[hole].volume;
  // The take follows the GIN hyperbola. Under a hundredth of the pressure scale, where no solution
  // lies, its tangent is used instead.
  const Dual<1> gauge = Dual<1>::variable(pressure, 0) + step_.domain.wells[hole].entry_pressure;
  const double at = std::max(gauge.value, 0.01 * step_.pressure_scale);
  return step_.supplies[hole].gin / at * (2 - gauge / at) - step_.from.holes[hole].volume;
}

Balance Equations::balance(const Pressures& at, const std::vector<Control>& controls) const {
  const LogScope logged(LogEvent::planar_residual);
  const Numbering& numbering = step_.numbering;
  const std::size_t own = numbering.cells().size();
  Balance result{std::vector<double>(own + controls.size()), std::vector<double>(controls.size())};
  std::vector<double>& residuals = result.residuals;
  double moved = 0;
  double imbalance = 0;
  double compressed = 0;
  for_storage(at, [&](std::size_t place, const Dual<2>& gain) {
    const std::size_t k = numbering.cells()[place];
    imbalance += residuals[place] = gain.value - step_.slid_in(k);
    moved += std::abs(gain.value);
    compressed += compressibility(k) * (at.cells[k] - step_.from.pressure[k]);
  });
  const auto add = [&](std::size_t k, double volume) {
    if (const std::size_t place = numbering.place(k); place < own) residuals[place] += volume;
  };
  result.mobilities = rigid_mobilities(at);
  for (std::size_t i = 0; i < squares_.size(); ++i) {
    const Square& square = squares_[i];
    std::array<double, 4> flows = flows_in(i, at, result.mobilities);
    for (std::size_t edge = 0; step_.sliding && edge < 4; ++edge)
      flows[edge] -= explicit_part(square, edge);
    const std::array<double, 4> out = from_corners(flows);
    for (std::size_t corner = 0; corner < 4; ++corner) {
      const std::size_t place = rigid_squares_.empty()
                                    ? numbering.place(square.first + corners_[corner])
                                    : rigid_squares_[i].places[corner];
      if (place < own) residuals[place] += step_.implicit_step * out[corner];
    }
  }
  for (const CrossFlow& flow : step_.cross_flows)
    add(flow.path->cell, step_.implicit_step * flow.conductance *
                             (at.cells[flow.path->cell] - at.cells[flow.path->next] + flow.offset));
  std::vector<double>& sums = result.rates;
  for (const Link& link : step_.links) {
    const double rate = link_rate(link, at, 0).value;
    add(link.ring->cell, -step_.implicit_step * rate);
    sums[link.ring->hole] += rate;
  }
  const double norm =
      std::accumulate(residuals.begin(), residuals.end(), 0.0,
                      [](double sum, double residual) { return sum + std::abs(residual); });
  sums.insert(sums.end(), {norm, moved, imbalance, compressed});
  step_.domain.grid.ranks().sum(sums);
  std::size_t next = controls.size();
  for (double* total :
       {&result.residual_norm, &result.moved, &result.imbalance, &result.compressed})
    *total = sums[next++];
  sums.resize(controls.size());
  for (std::size_t hole = 0; hole < controls.size(); ++hole) {
    if (!step_.from.holes[hole].linked()) continue;
    // The flows between cells cancel in the imbalance, which is therefore summed without them.
    result.imbalance -= step_.implicit_step * sums[hole];
    if (controls[hole] == Control::pressure) continue;
    residuals[own + hole] = step_.implicit_step * sums[hole] +
                            step_.history_coefficient * step_.from.holes[hole].volume_change -
                            supplied(hole, controls[hole], at.holes[hole]).value;
    result.residual_norm += std::abs(residuals[own + hole]);
    result.imbalance += residuals[own + hole];
  }
  return result;
}

double Equations::imbalance_derivative(const Pressures& at, const Openings& response,
                                       const std::vector<Control>& controls) const {
  std::array derivative{0.0};
  for_storage(at, [&](std::size_t place, const Dual<2>& gain) {
    derivative[0] +=
        gain.slope[0] + gain.slope[1] * response.in_cell(step_.numbering.cells()[place]);
  });
  for (const Link& link : step_.links) {
    if (controls[link.ring->hole] != Control::pressure) continue;
    derivative[0] -=
        step_.implicit_step * (link_rate(link, at, 0).slope[1] + uptake(link, response));
    if (const double opens = response.at_hole(link.ring->hole); opens != 0)
      derivative[0] -= step_.implicit_step * link_rate_by_opening(link, at) * opens;
  }
  step_.domain.grid.ranks().sum(derivative);
  for (std::size_t hole = 0; hole < controls.size(); ++hole)
    derivative[0] -= supplied(hole, controls[hole], at.holes[hole]).slope[0];
  return derivative[0];
}

template <std::size_t N>
void Equations::add_square(const Square& square, const Pressures& at, double damping,
                           const std::array<std::vector<Stencil>*, N / 4>& stencils) const {
  const std::array<Dual<N>, 4> out = from_corners(square_flows<N>(square, at, damping));
  for (std::size_t i = 0; i < 4; ++i) {
    const std::size_t place = step_.numbering.place(square.first + corners_[i]);
    for (std::size_t j = 0; j < N && place < stencils[0]->size(); ++j)
      (*stencils[j / 4])[place][place_in_stencil(i, j % 4)] +=
          step_.implicit_step * out[i].slope[j];
  }
}

void Equations::linearise(const Pressures& at, const Balance& balance,
                          const std::vector<Control>& controls, double damping,
                          Coefficients& matrix, OpeningDerivatives& by_opening) const {
  const LogScope logged(LogEvent::planar_jacobian);
  const Numbering& numbering = step_.numbering;
  const std::size_t own = numbering.cells().size();
  matrix.cells.assign(own, {});
  const bool elastic = step_.domain.elastic_joint();
  by_opening.cells.assign(elastic ? own : 0, {});
  by_opening.areas.assign(elastic ? own : 0, 0);
  by_opening.links.clear();
  for_storage(at, [&](std::size_t place, const Dual<2>& gain) {
    matrix.cells[place][centre] = gain.slope[0];
    if (elastic) by_opening.areas[place] = by_opening.cells[place][centre] = gain.slope[1];
  });
  for (std::size_t i = 0; i < squares_.size(); ++i) {
    const Square& square = squares_[i];
    if (is_rigid(square, at)) {
      add_rigid_square(i, at, balance.mobilities[i], damping, matrix.cells);
    } else if (jacked(square, at)) {
      add_square<8>(square, at, damping, {&matrix.cells, &by_opening.cells});
    } else {
      add_square<4>(square, at, damping, {&matrix.cells});
    }
  }
  for (const CrossFlow& flow : step_.cross_flows) {
    Stencil& row = matrix.cells[numbering.place(flow.path->cell)];
    row[centre] += step_.implicit_step * flow.conductance;
    row[flow.path->place] -= step_.implicit_step * flow.conductance;
  }
  matrix.couplings.clear();
  matrix.shared.assign(controls.size(), 0);
  for (const Link& link : step_.links) {
    const Dual<2> volume = step_.implicit_step * link_rate(link, at, damping);
    const std::size_t place = numbering.place(link.ring->cell);
    const double free = controls[link.ring->hole] == Control::pressure ? 0 : 1;
    matrix.cells[place][centre] -= volume.slope[1];
    matrix.couplings.push_back(
        {place, link.ring->hole, -free * volume.slope[0], free * volume.slope[1]});
    matrix.shared[link.ring->hole] += volume.slope[0];
    if (elastic) by_opening.links.push_back(step_.implicit_step * link_rate_by_opening(link, at));
  }
  step_.domain.grid.ranks().sum(matrix.shared);
  const double least =
      tuning::artificial_compressibility * step_.volume_scale / step_.pressure_scale;
  for (std::size_t hole = 0; hole < controls.size(); ++hole)
    matrix.shared[hole] = std::max(
        matrix.shared[hole] - supplied(hole, controls[hole], at.holes[hole]).slope[0], least);
}

Flows Equations::flows(const Pressures& at) const {
  const Grid& grid = step_.domain.grid;
  Flows all{{grid.field(), grid.field()}, {}};
  EdgeFields shares = step_.sliding ? all.edges : EdgeFields();  // that squares have of each edge
  const std::vector<Dual<1>> mobilities = rigid_mobilities(at);
  for (std::size_t i = 0; i < squares_.size(); ++i) {
    const Square& square = squares_[i];
    const std::array<double, 4> flows = flows_in(i, at, mobilities);
    for (std::size_t edge = 0; edge < 4; ++edge) {
      const std::size_t k = square.first + corners_[ends[edge][0]];
      all.edges[edge / 2][k] += flows[edge];
      if (step_.sliding) shares[edge / 2][k] += (square.edges >> edge & 1U) / 2.0;
    }
  }
  for (const Link& link : step_.links)
    all.feeds.push_back({link.ring->cell, link.ring->hole, link_rate(link, at, 0).value});
  if (!step_.sliding) return all;

  const Sliding& sliding = *step_.sliding;
  for (const std::size_t axis : {0U, 1U}) {
    Field& flow = all.edges.at(axis);
    all.opposed_share.at(axis) =
        opposed_share(step_.domain, step_.from, sliding, axis, flow, shares.at(axis));
    for (std::size_t k = 0; k < flow.size(); ++k)
      flow[k] += sliding.flow.at(axis)[k] - shares.at(axis)[k] * sliding.wet_flow.at(axis)[k];
  }
  return all;
}

}  // namespace groutflow::planar
