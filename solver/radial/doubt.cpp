#include "solver/radial/doubt.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <optional>

#include "models/walls/elastic_shape.hpp"
#include "solver/radial/walls.hpp"

// The factors here were fitted to the errors of some thousands of cases in cases/studies/range.
namespace groutflow::radial {
namespace {

/// The error in the radius that is let pass.
constexpr double allowed = 1.5e-3;

/// By cell. An error in the rate stays in the take, so it lasts until the area has grown.
struct Doubts {
  std::vector<double> passing;
  std::vector<double> lasting;
};

double radius_of(const Problem& problem, const State& state, std::size_t node) {
  return problem.definition.borehole.radius + problem.mesh.points[node] * state.penetration();
}

double contrast(double a, double b) { return a == b ? 0 : std::abs(a - b) / (a + b); }

/// The rim of the jacked part of a joint is a kink in the aperture, and may stand anywhere in a
/// cell. In elastic ground it is a crack's tip, and acts from afar.
void add_rims(const Problem& problem, const State& state, std::vector<double>& doubts) {
  const bool elastic = problem.definition.fracture.non_local();
  const std::vector<double>& points = problem.mesh.points;
  const double weight =
      (elastic ? 1.2 : 0.25) * state.penetration() / radius_of(problem, state, points.size() - 1);
  for (std::size_t node = 2; node < problem.front_node(); ++node) {
    const double span = points[node + 1] - points[node - 1];
    const double smooth = std::lerp(state.apertures[node - 1], state.apertures[node + 1],
                                    (points[node] - points[node - 1]) / span);
    doubts[node - 1] += weight * contrast(smooth, state.apertures[node]) * span / 2;
  }
}

Rheology grout_at(const Problem& problem, const State& state, std::size_t node) {
  const double ahead = (state.integrals[std::max<std::size_t>(node, 1) - 1] +
                        (node < problem.front_node() ? state.integrals[node] : 0)) /
                       2;
  return rheology_at(problem.definition.grout, problem.age(state.now, ahead));
}

/// A face weighs the grout of each age by its volume, while the friction is greatest near the hole.
/// Further out, fresh grout may push on set grout that takes much of the pressure in a cell or two.
void add_ages(const Problem& problem, const State& state, Doubts& doubts) {
  const std::size_t front = problem.front_node();
  const auto drop = [&](std::size_t face) {
    return std::abs(state.solution[face].pressure - state.solution[face + 1].pressure);
  };
  double all = 0;
  for (std::size_t face = 0; face < front; ++face) all += drop(face);
  std::optional<Rheology> known;
  for (std::size_t face = 0; face < front && all > 0; ++face) {
    const double share = drop(face) / all;
    const bool near_hole = 4 * face < front;
    if (!near_hole && share < 0.05) {
      known.reset();
      continue;
    }
    const Rheology inner = known ? *known : grout_at(problem, state, face);
    const Rheology outer = known.emplace(grout_at(problem, state, face + 1));
    const double ratio = radius_of(problem, state, face + 1) / radius_of(problem, state, face);
    const double change = std::max(contrast(inner.consistency, outer.consistency),
                                   contrast(inner.yield_stress, outer.yield_stress));
    if (near_hole) doubts.passing[face] += share * change * std::log(ratio) / 12;
    if (!near_hole) doubts.lasting[face] += share * share * change / 2;
  }
}

/// A disc that is jacked open round the hole may span only a few cells, and yet ease the steepest
/// part of the fall in pressure. With K_I near the toughness, the mesh decides whether it opens.
void add_small_disc(const Problem& problem, const State& state, std::vector<double>& doubts) {
  const Case& c = problem.definition;
  const Elastic& rock = c.fracture.elastic_ground();
  const auto net = [&](std::size_t node) {
    return state.solution[node].pressure - c.opening_threshold();
  };
  std::size_t beyond = 0;
  while (beyond <= problem.front_node() && net(beyond) > 0) ++beyond;
  if (beyond == 0 || beyond > problem.front_node()) return;

  // The mesh may miss the opening, so that of a logarithmic pressure is the least that counts.
  const double inner = radius_of(problem, state, beyond - 1);
  const double stride = std::log(radius_of(problem, state, beyond) / inner);
  const double pressed =
      inner * std::exp(stride * net(beyond - 1) / (net(beyond - 1) - net(beyond)));
  const double slope = net(0) / std::max(std::log(pressed / c.borehole.radius), 1.0);
  const double opening = std::max(3.5 * slope * pressed / rock.plane_modulus(),
                                  state.apertures[1] - c.fracture.aperture) /
                         c.fracture.aperture;
  const double eased =
      net(0) / state.solution.front().pressure * 3 * opening / std::pow(1 + opening, 4);
  double weight = 0.3;
  if (rock.toughness > 0) {
    const ElasticShape shape(elastic_disc(problem, state.solution, state.penetration()).value());
    const double margin = std::log(shape.peak_intensity() / rock.toughness);
    weight = margin > -0.5 ? weight + 15 / (1 + std::pow(margin / 0.2, 4)) : 0;
  }
  const double doubt = weight * eased * std::min(stride * stride, 1.0);
  for (std::size_t cell = 0; cell < beyond; ++cell)
    doubts[cell] += doubt / static_cast<double>(beyond);
}

/// Moves each figure to the newest, but for the share that is kept.
void blend(std::vector<double>& figures, const std::vector<double>& newest, double kept) {
  figures.resize(newest.size());
  for (std::size_t cell = 0; cell < newest.size(); ++cell)
    figures[cell] = std::lerp(newest[cell], figures[cell], kept);
}

}  // namespace

void MeshDoubt::observe(const Problem& problem, const State& state, Control control) {
  const Case& c = problem.definition;
  const double radius = c.borehole.radius + state.penetration();
  const double before = std::min(radius_ / radius, 1.0);
  const double fading = std::pow(before, 3);
  const std::vector<double> none(problem.mesh.cells());
  Doubts doubts{none, none};
  const bool interact = walls_interact(problem, state.solution);
  if (!c.splits()) add_rims(problem, state, doubts.passing);
  if (!c.splits() && interact && control != Control::rate)
    add_small_disc(problem, state, doubts.lasting);
  if (c.grout.varies_with_age()) add_ages(problem, state, doubts);
  blend(passing_, doubts.passing, fading * fading);
  blend(lasting_, doubts.lasting, before * before);

  // Under a set pressure an elastic opening feeds on itself. An error in the speed then shifts the
  // run in time, and the faster that it ends, the more that shows in the radius.
  everywhere_ *= fading;
  const double pressure = state.solution.front().pressure;
  if (interact && pressure > 0 && radius_ > 0) {
    const double aperture = state.volume() / state.area();
    const double speed = aperture * aperture * pressure / radius;  // but for the viscosity
    if (control == Control::pressure) time_on_pressure_ += std::max(radius - radius_, 0.0) / speed;
    const double opened = 1 - std::pow(c.fracture.aperture / state.apertures[1], 3);
    const double coarseness = 32.0 / static_cast<double>(passing_.size());
    const double doubt =
        6e-3 * opened * time_on_pressure_ * speed / radius * coarseness * coarseness;
    everywhere_ += doubt * (1 - fading);
  } else if (!interact && control == Control::pressure &&
             state.apertures[1] > 2 * c.fracture.aperture) {
    // So does a bed that softens as the spread grows, if the grout thickens with shear.
    const double power =
        state.now.since_discontinuity * state.rates[problem.front_node()] / state.area() / 2;
    everywhere_ += 3e-3 * std::max(power - 0.5, 0.0) * (1 - fading);
  }
  radius_ = radius;
}

std::vector<double> MeshDoubt::density(StopReason termination) const {
  if (termination == StopReason::runaway) return {};  // it has no final radius
  // A stop on the spread itself shows the shift in time as it is, and not magnified.
  const bool on_spread = termination == StopReason::radius ||
                         termination == StopReason::penetration ||
                         termination == StopReason::volume;
  const double everywhere = on_spread ? std::min(everywhere_, 2 * allowed) : everywhere_;
  std::vector<double> doubts = passing_;
  std::ranges::transform(doubts, lasting_, doubts.begin(), std::plus());
  const double local = std::reduce(doubts.begin(), doubts.end());
  if (std::max(local, everywhere) <= allowed) return {};
  const auto cells = static_cast<double>(passing_.size());
  std::vector<double> density(passing_.size());
  // A rim moves during the run, so the cells that are added for it spread to either side.
  for (std::size_t cell = 0; cell < density.size() && local > allowed / 2; ++cell) {
    for (std::size_t other = 0; other < density.size(); ++other) {
      const double distance = (static_cast<double>(cell) - static_cast<double>(other)) * 16 / cells;
      density[cell] += doubts[other] * doubts[other] / (1 + distance * distance);
    }
  }
  const double added = cells * std::min(0.35 * std::sqrt(local / allowed), 2.0);
  const double sum = std::reduce(density.begin(), density.end());
  const double even = std::clamp(1.3 * std::sqrt(everywhere / allowed), 1.0, 3.0);
  for (double& share : density) share = even + (sum > 0 ? share * added / sum : 0);
  return density;
}

}  // namespace groutflow::radial
