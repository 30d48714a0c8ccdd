#include "solver/radial/first_guess.hpp"

#include <cmath>

#include "models/slot_flow.hpp"

namespace groutflow::radial {
namespace {

constexpr double roughly = 1e-3;

/// The grouted disc as a single cell.
struct Disc {
  const Case& definition;
  Rheology grout;
  double duration = 0;

  [[nodiscard]] LocalAperture<0> aperture(double penetration) const {
    return local_aperture<0>(definition, definition.borehole.radius + penetration);
  }

  [[nodiscard]] double volume(double pressure, double penetration) const {
    const auto means = aperture(penetration).between(pressure, 0.0);
    return ring_area(definition.borehole.radius, penetration) * (means.third / means.second).value;
  }

  /// How far the pressure drives the grout: where the flow that it can keep up fills the disc.
  [[nodiscard]] std::optional<double> penetration(double pressure) const {
    const double wall = definition.borehole.radius;
    const auto surplus = [&](double length) {
      const auto means = aperture(length).between(pressure, 0.0);
      const double perimeter = 2 * pi * length / std::log1p(length / wall);
      const double flux = volume(pressure, length) / (duration * perimeter);
      const double stress =
          slot_wall_stress(grout, std::sqrt((means.third / means.first).value), flux);
      return std::log(2 * length * stress / (pressure * means.first.value));
    };
    return root_of_increasing(surplus, 1e-3 * wall, roughly);
  }
};

}  // namespace

std::optional<Solution> first_guess(const Problem& problem, double duration, Control control,
                                    double target) {
  const Case& c = problem.definition;
  const double time = c.grout.clock_time(problem.start + duration, problem.start + duration / 2);
  const Disc disc{c,
                  {evaluate(c.grout.consistency, time).value,
                   evaluate(c.grout.yield_stress, time).value, c.grout.flow_index},
                  duration};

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

  const double wall = c.borehole.radius;
  const LocalAperture<0> aperture = disc.aperture(*penetration);
  const double rate = disc.volume(*pressure, *penetration) / duration;
  Solution guess(problem.nodes());
  for (std::size_t node = 0; node <= problem.front_node(); ++node) {
    const double share = std::log1p(problem.mesh.points[node] * *penetration / wall) /
                         std::log1p(*penetration / wall);
    const double p = aperture.interpolate(*pressure, 0, share);
    guess[node] = {p, rate * (aperture.at(p) / aperture.at(*pressure)).value};
  }
  guess[problem.front_node()].flow = ring_area(wall, *penetration) / duration;
  guess.back() = guess.front();
  return guess;
}

}  // namespace groutflow::radial
