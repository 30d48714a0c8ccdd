#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/results/fields.hpp"
#include "models/analytic/penny_crack.hpp"
#include "models/walls/elastic_shape.hpp"
#include "solver/radial/mesh.hpp"
#include "solver/radial/solve.hpp"
#include "workflows/verify/expectations.hpp"

namespace groutflow::verify {
namespace {

using closed_form::PennyCrack;

const Elastic& rock_of(const Case& c) { return std::get<Elastic>(c.fracture.walls); }

PennyCrack viscous(const Case& c, double time, closed_form::ViscousShape shape = {}) {
  return closed_form::viscous_crack(rock_of(c), evaluate(c.grout.consistency, time).value,
                                    c.injection.ceilings.rate, time, shape);
}

PennyCrack tough(const Case& c, double time) {
  return closed_form::tough_crack(rock_of(c), c.injection.ceilings.rate * time);
}

Expectations crack(const PennyCrack& reference) {
  return {final_value("aperture", &Sample::aperture, reference.aperture, 5e-3),
          final_value("radius", &Sample::radius, reference.radius, 1e-3)};
}

Expectations transition(const Case& c) {
  const double middle = c.output.times.back();
  const auto at_middle = [middle](const Case&, const RunResult& run) {
    return std::find_if(run.history.begin(), run.history.end(),
                        [middle](const Sample& one) { return one.time >= middle; })
        ->radius;
  };
  const auto at_start = [](const Case& solved, const RunResult& run) {
    return std::abs(run.history.front().radius / viscous(solved, run.history.front().time).radius -
                    1);
  };
  // The radius must fall steadily relative to the viscosity-dominated solution, and rise steadily
  // relative to the toughness-dominated one.
  const auto turns_back = [](const Case& solved, const RunResult& run) {
    double worst = 0;
    for (std::size_t i = 1; i < run.history.size(); ++i) {
      const Sample& before = run.history[i - 1];
      const Sample& now = run.history[i];
      const double growth = now.radius / before.radius;
      worst = std::max(
          {worst,
           growth / (viscous(solved, now.time).radius / viscous(solved, before.time).radius) - 1,
           1 - growth / (tough(solved, now.time).radius / tough(solved, before.time).radius)});
    }
    return worst;
  };
  return {{"radius midway, near both limits", at_middle,
           std::min(viscous(c, middle).radius, tough(c, middle).radius), 0.1},
          holds("starts with no toughness", at_start, 1e-3),
          final_value("ends with no viscosity", &Sample::radius,
                      tough(c, c.stop.time.value_or(0)).radius, 1e-3),
          holds("moves one way between them", turns_back, 1e-4)};
}

/// The integral of the squared aperture over the crack. The order of convergence is measured on
/// this, because the radius of a self-similar crack is too nearly exact to show one.
double squared_aperture(const Case& /*c*/, const RunResult& run) {
  const Profile& profile = run.profiles.back();
  double integral = 0;
  for (std::size_t i = 0; i < profile.area.size(); ++i)
    integral += profile.area[i] * profile.aperture[i] * profile.aperture[i];
  return integral;
}

void add_cracks(std::vector<Benchmark>& all) {
  const std::size_t first = all.size();
  const std::string file = "verification/crack-viscous.yaml";
  const auto self_similar = [](closed_form::ViscousShape shape) {
    return [shape](const Case& c) { return crack(viscous(c, c.stop.time.value_or(0), shape)); };
  };
  all.push_back({"crack, no toughness", file, {}, self_similar({})});
  all.push_back({"crack, no toughness, t^2.23, elapsed",
                 file,
                 {"grout={preset: cs-1:1}"},
                 self_similar({0.74565, 1.1140})});
  all.push_back({"crack, no toughness, t^2.23, age",
                 file,
                 {"grout={preset: cs-1:1, clock: age}"},
                 self_similar({0.77953, 0.8476})});
  all.push_back({"crack, no viscosity",
                 file,
                 {"fracture.toughness=1.5 MPa m^0.5", "grout.viscosity=1e-9 Pa s"},
                 [](const Case& c) { return crack(tough(c, c.stop.time.value_or(0))); }});
  for (std::size_t i = first; i < all.size(); ++i) all[i].order_of = squared_aperture;
  all.push_back({"crack, between the two", "verification/crack-transition.yaml", {}, transition});
}

/// The greatest error in the opening of a uniformly pressurised crack, relative to the central
/// opening of Sneddon's solution.
double sneddon_error(const Case& c, const RunResult& /*run*/) {
  const radial::Mesh mesh(c.numerics.cells, true);
  const double wall = c.borehole.radius;
  const ElasticDisc disc(rock_of(c), {wall, 1 - wall, mesh.faces,
                                      std::vector<double>(mesh.faces.size(), 1e6), std::nullopt});
  const double widest = 8e6 / (pi * rock_of(c).plane_modulus());
  const auto left = [&](std::size_t face) {
    return 1 - std::pow(disc.radius_at({mesh.faces[face]}), 2);
  };
  double worst = 0;
  const std::vector<Response> openings = disc.ring_openings();
  for (std::size_t ring = 0; ring < openings.size(); ++ring) {
    const double mean = 2 *
                        (std::pow(left(ring), 1.5) - std::pow(std::max(left(ring + 1), 0.0), 1.5)) /
                        (3 * (left(ring) - left(ring + 1)));
    worst = std::max(worst, std::abs(openings[ring].value / widest - mean));
  }
  return worst;
}

double difference_from_rigid(const Case& c, const RunResult& run) {
  Case rigid = c;
  rigid.fracture.walls = Rigid{};
  const Sample other = solve_radial(rigid, Ranks::alone()).history.at(run.history.size() - 1);
  const Sample& last = run.history.back();
  return std::max({std::abs(last.radius / other.radius - 1),
                   std::abs(last.volume / other.volume - 1), std::abs(last.rate / other.rate - 1)});
}

/// The greatest tension between closed walls under the grout, relative to the normal stress.
double contact_tension(const Case& c, const RunResult& run) {
  const double stress = c.ground.normal_stress.value_or(0);
  double worst = 0;
  for (const Profile& profile : run.profiles) {
    const double penetration = profile.radius.back() - c.borehole.radius;
    std::vector<double> faces{0};  // a cell's point stands at its middle, but for the last
    for (std::size_t i = 1; i + 2 < profile.radius.size(); ++i)
      faces.push_back(2 * (profile.radius[i] - c.borehole.radius) / penetration - faces.back());
    faces.push_back(1);
    RingLoads loads{c.borehole.radius,
                    penetration,
                    faces,
                    {profile.pressure.begin(), profile.pressure.end() - 1},
                    c.ground.water_pressure - stress};
    for (double& pressure : loads.pressures) pressure -= stress;
    const ElasticShape shape({rock_of(c), loads});
    for (std::size_t i = 1; i + 1 < profile.radius.size(); ++i) {
      if (profile.aperture[i] == c.fracture.aperture)
        worst = std::max(worst, -shape.contact_stress(profile.radius[i]) / stress);
    }
  }
  return worst;
}

double negative_opening(const Case& c, const RunResult& run) {
  double worst = 0;
  for (const Profile& profile : run.profiles) {
    worst =
        std::max(worst, 1 - *std::min_element(profile.aperture.begin(), profile.aperture.end()) /
                                c.fracture.aperture);
  }
  return worst;
}

/// Opening counts one and closing a half: 2.5 for a joint that opens, closes and opens again.
double openings_and_closings(const Case& /*c*/, const RunResult& run) {
  double count = 0;
  bool open = false;
  for (const Sample& sample : run.history) {
    if (std::exchange(open, sample.jacked_radius > 0) != open) count += open ? 1 : 0.5;
  }
  return count;
}

void add_joints(std::vector<Benchmark>& all) {
  const std::string file = "verification/jacking-rest.yaml";
  struct Rest {
    const char* modulus;
    double radius, jacked_radius, aperture, volume;
  };
  for (const Rest& rest : {Rest{"1e6 GPa", 20.028, 6.40, 1e-4, 0.1260},
                           Rest{"60 GPa", 23.935, 10.82, 2.205e-4, 0.1963},
                           Rest{"40 GPa", 29.79, 17.17, 4.055e-4, 0.3905}}) {
    all.push_back(
        tabulated(fmt::format("jacking at rest, {}", rest.modulus), file,
                  {fmt::format("fracture.youngs_modulus={}", rest.modulus)},
                  {final_value("radius", &Sample::radius, rest.radius, 5e-3),
                   final_value("jacked radius", &Sample::jacked_radius, rest.jacked_radius, 5e-3),
                   final_value("aperture", &Sample::aperture, rest.aperture, 1e-2),
                   final_value("volume", &Sample::volume, rest.volume, 1e-2)}));
  }
  const auto runs_away = [](const Case&, const RunResult& run) {
    return run.stop_reason == StopReason::runaway ? 0.0 : 1.0;
  };
  all.push_back(tabulated("jacking, 20 GPa", file, {"fracture.youngs_modulus=20 GPa"},
                          {holds("runs away", runs_away, 0)}));
  all.push_back(tabulated("under the normal stress", file,
                          {"injection.pressure=1.4 MPa", "stop.time=1 h"},
                          {holds("equals a rigid joint", difference_from_rigid, 1e-6),
                           holds("Sneddon's crack", sneddon_error, 1e-4)}));
  all.push_back(tabulated("jacking, closing and jacking again", "verification/jacking-cycle.yaml",
                          {},
                          {{"openings and closings", openings_and_closings, 2.5, 0},
                           holds("no negative opening", negative_opening, 0),
                           holds("no tension at a contact", contact_tension, 0),
                           {"heaved volume by opened", heaved_share, 1, 1e-3}}));
}

}  // namespace

double heaved_share(const Case& c, const RunResult& run) {
  const RadialSnapshot surface = surface_snapshots(c, {run.profiles.back()}).front();
  const std::vector<double>& x = surface.radius;
  const std::vector<double>& heave = surface.fields.front().values;
  // Simpson's rule, for uneven intervals.
  double volume = 0;
  for (std::size_t i = 2; i < x.size(); i += 2) {
    const double a = x[i - 1] - x[i - 2];
    const double b = x[i] - x[i - 1];
    volume +=
        pi * (a + b) / 3 *
        ((2 - b / a) * x[i - 2] * heave[i - 2] +
         (a + b) * (a + b) / (a * b) * x[i - 1] * heave[i - 1] + (2 - a / b) * x[i] * heave[i]);
  }
  return volume / run.history.back().ground.opened_volume;
}

void add_elastic_benchmarks(std::vector<Benchmark>& all) {
  add_cracks(all);
  const std::size_t cracks = all.size();
  add_joints(all);
  // The edge of a jacked disc can lie anywhere in its cell, which makes the observed order erratic.
  for (std::size_t i = cracks; i < all.size(); ++i) all[i].with_orders = false;
}

}  // namespace groutflow::verify
