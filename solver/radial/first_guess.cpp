#include "solver/radial/first_guess.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "models/displaced_water.hpp"
#include "models/grout/slot_flow.hpp"
#include "solver/radial/walls.hpp"

namespace groutflow::radial {
namespace {

constexpr double roughly = 1e-3;

/// The grouted disc as a single cell.
struct Disc {
  const Case& definition;
  Rheology grout;
  double duration = 0;

  /// An elastic joint is approximated as rigid. Its aperture is increased by the opening of a
  /// two-ring disc whose pressure falls linearly from the hole.
  [[nodiscard]] LocalAperture<0> aperture(double pressure, double penetration) const {
    LocalAperture<0> law = local_aperture<0>(definition, definition.borehole.radius + penetration);
    if (const auto* rock = definition.fracture.elastic_ground_if_any()) {
      constexpr std::array faces{0.0, 0.5, 1.0};
      const double closing = definition.opening_threshold();
      const ElasticDisc disc(
          *rock, {definition.borehole.radius,
                  penetration,
                  faces,
                  {pressure - closing, 0.6 * pressure - closing, 0.2 * pressure - closing},
                  -closing});
      law.initial += disc.ring_openings().back().value;
    }
    return law;
  }

  [[nodiscard]] double volume(double pressure, double penetration) const {
    const auto means = aperture(pressure, penetration).between(pressure, 0.0);
    return ring_area(definition.borehole.radius, penetration) * (means.third / means.second).value;
  }

  /// Of the water that the disc displaces.
  [[nodiscard]] double front_pressure(double penetration) const {
    const double hole_radius = definition.borehole.radius;
    return water_resistance<0>(definition, hole_radius + penetration).value *
           ring_area(hole_radius, penetration) / duration;
  }

  /// The penetration at which the flow that `pressure` sustains just fills the disc in `duration`.
  [[nodiscard]] std::optional<double> penetration(double pressure) const {
    const double hole_radius = definition.borehole.radius;
    const auto surplus = [&](double length) {
      const auto means = aperture(pressure, length).between(pressure, 0.0);
      const double perimeter = 2 * pi * length / std::log1p(length / hole_radius);
      const double flux = volume(pressure, length) / (duration * perimeter);
      const double stress =
          slot_wall_stress(grout, std::sqrt((means.third / means.first).value), flux);
      return std::log(2 * length * stress / (pressure * means.first.value) +
                      front_pressure(length) / pressure);
    };
    return root_of_increasing(surplus, 1e-3 * hole_radius, roughly);
  }
};

struct CrackGuess {
  Solution solution;
  double volume = 0;
};

/// A crack that has grown to `penetration` in one step, by fixed-point iteration: the opening gives
/// the friction, the friction and the toughness give the pressure, and that gives a new opening.
CrackGuess crack_guess(const Problem& problem, const Disc& disc, double penetration) {
  const Mesh& mesh = problem.mesh;
  const double hole_radius = problem.definition.borehole.radius;
  const double toughness = problem.definition.fracture.elastic_ground().toughness;
  const std::size_t front = problem.front_node();
  CrackGuess guess{Solution(problem.nodes()), 0};
  const ElasticDisc crack = elastic_disc(problem, guess.solution, penetration).value();
  const Response intensity = crack.front_intensity(true);
  const std::vector<Response> rings = crack.ring_openings(true);
  const auto response = [&](const Response& linear) {
    double sum = 0;
    for (std::size_t node = 0; node <= front; ++node)
      sum += linear.derivatives[node] * guess.solution[node].pressure;
    return sum;
  };

  // K_I of an even pressure.
  const double per_pascal = crack.loads().depth ? std::reduce(intensity.derivatives.begin(),
                                                              intensity.derivatives.end() - 1)
                                                : 2 * std::sqrt(crack.reach() / pi);

  std::vector<double> opening;
  opening.reserve(front);
  for (std::size_t cell = 0; cell < front; ++cell) {
    opening.push_back(1e-3 * penetration * std::pow(1 - mesh.points[cell + 1], 2.0 / 3));
  }
  for (int round = 0; round < 12; ++round) {
    guess.volume = 0;
    guess.solution[front] = {0, ring_area(hole_radius, penetration) / disc.duration};
    for (std::size_t face = front; face-- > 0;) {
      const double aperture = (opening[face] + opening[std::max<std::size_t>(face, 1) - 1]) / 2;
      guess.volume += opening[face] * mesh.area(face, hole_radius, penetration);
      const double flow =
          (guess.volume + aperture * ring_area(hole_radius, mesh.faces[face] * penetration)) /
          disc.duration;
      const double length = (mesh.points[face + 1] - mesh.points[face]) * penetration;
      const double perimeter =
          2 * pi * length / std::log1p(length / (hole_radius + mesh.points[face] * penetration));
      const double drop =
          2 * length * slot_wall_stress(disc.grout, aperture, flow / perimeter) / aperture;
      guess.solution[face] = {guess.solution[face + 1].pressure + drop, flow};
    }
    const double shift = (toughness - response(intensity)) / per_pascal;
    for (Unknowns& node : guess.solution) node.pressure += shift;
    for (std::size_t cell = 0; cell < front; ++cell) {
      opening[cell] *= std::pow(std::max(response(rings[cell]) / opening[cell], 1e-3),
                                1 / (disc.grout.flow_index + 1.5));
    }
  }
  guess.solution.back() = guess.solution.front();
  return guess;
}

std::optional<Solution> first_crack(const Problem& problem, const Disc& disc, Control control,
                                    double target) {
  const auto surplus = [&](double penetration) {
    const CrackGuess guess = crack_guess(problem, disc, penetration);
    return control == Control::rate
               ? std::log(guess.volume / (target * disc.duration))
               : guess.solution.front().pressure / (target - problem.definition.entry_pressure()) -
                     1;
  };
  const auto penetration =
      root_of_increasing(surplus, 0.1 * problem.definition.borehole.radius, 1e-2);
  if (!penetration) return std::nullopt;
  return crack_guess(problem, disc, *penetration).solution;
}

}  // namespace

std::optional<Solution> first_guess(const Problem& problem, double duration, Control control,
                                    double target) {
  const Case& c = problem.definition;
  const double time = c.grout.clock_time(problem.start + duration, problem.start + duration / 2);
  const Disc disc{c, rheology_at(problem.entering(), time), duration};

  if (c.cracks()) return first_crack(problem, disc, control, target);

  std::optional<double> pressure = target - c.entry_pressure();
  if (control == Control::rate) {
    const auto surplus = [&](double trial) {
      // In a soft bed, the yield stress may be unable to hold the grout at any distance.
      const std::optional<double> length = disc.penetration(trial);
      return length ? std::log(disc.volume(trial, *length) / (target * duration)) : 1.0;
    };
    pressure = root_of_increasing(surplus, 100, roughly);
  }
  if (!pressure || *pressure <= 0) return std::nullopt;
  const std::optional<double> penetration = disc.penetration(*pressure);
  if (!penetration) return std::nullopt;

  const double hole_radius = c.borehole.radius;
  const LocalAperture<0> aperture = disc.aperture(*pressure, *penetration);
  const double rate = disc.volume(*pressure, *penetration) / duration;
  const double front_pressure = std::min(disc.front_pressure(*penetration), *pressure);
  Solution guess(problem.nodes());
  for (std::size_t node = 0; node <= problem.front_node(); ++node) {
    const double fraction = std::log1p(problem.mesh.points[node] * *penetration / hole_radius) /
                            std::log1p(*penetration / hole_radius);
    const double p = aperture.interpolate(*pressure, front_pressure, fraction);
    guess[node] = {p, rate * (aperture.at(p) / aperture.at(*pressure)).value};
  }
  guess[problem.front_node()].flow = ring_area(hole_radius, *penetration) / duration;
  guess.back() = guess.front();
  return guess;
}

}  // namespace groutflow::radial
