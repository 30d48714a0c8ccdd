#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/surface/heave.hpp"
#include "models/surface/uplift_groups.hpp"
#include "numerics/quadrature.hpp"
#include "postproc/warnings.hpp"
#include "solver/planar/bodies.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

// The guards of a whole site: heave, uplift and the figures of several holes. All data is
// synthetic.
namespace groutflow::test::site_test {
namespace {

constexpr Overburden rock{6, 2500, pi / 4};

double point_heave(double volume, double depth, double dx, double dy) {
  return 3 * volume * std::pow(depth, 3) /
         (2 * pi * std::pow(dx * dx + dy * dy + depth * depth, 2.5));
}

/// By the midpoint rule, on `parts` by `parts` points in each cell.
double summed_heave(const PlaneGrid& grid, double depth, double dip,
                    const std::vector<OpenedCell>& cells, Point place, int parts) {
  double sum = 0;
  for (const OpenedCell& cell : cells) {
    for (int i = 0; i < parts; ++i) {
      const double x = grid.x(cell.column) + ((i + 0.5) / parts - 0.5) * grid.cell;
      for (int j = 0; j < parts; ++j) {
        const double y = grid.y(cell.row) + ((j + 0.5) / parts - 0.5) * grid.cell;
        sum += point_heave(cell.volume / (parts * parts), depth + x * std::sin(dip),
                           x * std::cos(dip) - place.x, y - place.y);
      }
    }
  }
  return sum;
}

HeavePeak peak_of(const HeaveField& field) {
  return field.greatest(field.search_starts(), [](std::span<double>) {});
}

/// The weight of the columns of ground that stand in any cone, on a fine grid.
double column_weight(const std::vector<LoadedDisc>& discs) {
  constexpr int points = 240;
  constexpr double step = 0.2;
  double volume = 0;
  for (int i = 0; i < points; ++i) {
    for (int j = 0; j < points; ++j) {
      double height = 0;
      for (const LoadedDisc& disc : discs) {
        const double distance = std::hypot((i + 0.5) * step - 24 - disc.centre.x,
                                           (j + 0.5) * step - 24 - disc.centre.y);
        height = std::max(height, disc.depth - std::max(distance - disc.radius, 0.0));
      }
      volume += height * step * step;
    }
  }
  return rock.density * gravity * volume;
}

std::string plane_with(const std::vector<std::string>& holes, const std::string& more = "") {
  return fmt::format("plane={{size: [40 m, 8 m], cell: 0.2 m, holes: [{}]{}}}",
                     fmt::join(holes, ", "), more);
}

Case soft_ground(Overrides keys) {
  keys.insert(keys.begin(), {"ground={normal_stress: 60 kPa, depth: 3 m, density: 2000 kg/m3}",
                             "fracture.bed_coefficient=10 MPa/m", "injection.rate=10 L/min",
                             "grout={viscosity: 0.5 Pa s, yield_stress: 30 Pa}", "stop.time=1 h"});
  return bed_case(keys);
}

std::string all_warnings(const Case& c) {
  return fmt::format("{}", fmt::join(warnings_of(c, solved(c)), "\n"));
}

}  // namespace

TEST_CASE("the heave over an even rectangle is Boussinesq's, however shallow", "[solver][site]") {
  const double depth = GENERATE(0.02, 0.3, 2.0, 40.0);
  const PlaneGrid grid{50, 50, 0.2};
  std::vector<OpenedCell> cells;
  for (int row = 21; row < 37; ++row) {
    for (int column = 7; column < 37; ++column) cells.push_back({column, row, 0.04 * 1e-3});
  }
  constexpr double a = 3;
  constexpr double b = 1.6;
  const double h2 = depth * depth;
  const double diagonal = std::sqrt(a * a + b * b + h2);
  const double expected = 2e-3 / pi *
                          (std::atan(a * b / (depth * diagonal)) +
                           a * b * depth / diagonal * (1 / (a * a + h2) + 1 / (b * b + h2)));
  CHECK_THAT(peak_of(HeaveField(grid, {depth, 0}, cells)).height, near(expected, 5e-4));
}

TEST_CASE("the greatest heave over random patches is that of a plain sum", "[solver][site]") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 20));
  RandomGenerator random(seed);
  const PlaneGrid grid{32, 32, 0.25};
  const double dip = random.chance(0.5) ? 0 : random.uniform(0, pi / 2);
  const double depth = random.log_uniform(0.7, 8) + 4 * std::sin(dip);
  std::vector<OpenedCell> cells;
  for (int patch = 0; patch < 3; ++patch) {
    const Point centre{random.uniform(-3, 3), random.uniform(-3, 3)};
    const double radius = random.uniform(0.4, 1.3);
    for (int i = 0; i < 32 * 32; ++i) {
      const double distance = std::hypot(grid.x(i % 32) - centre.x, grid.y(i / 32) - centre.y);
      if (distance < radius) cells.push_back({i % 32, i / 32, 1 - distance / radius});
    }
  }
  CAPTURE(seed);
  const HeavePeak peak = peak_of(HeaveField(grid, {depth, dip}, cells));
  CHECK_THAT(peak.height, near(summed_heave(grid, depth, dip, cells, peak.place, 8), 1e-3));
  // No place on a grid is higher, nor any that is near.
  const HeaveField field(grid, {depth, dip}, cells);
  double highest = 0;
  for (int i = -40; i <= 40; ++i) {
    for (int j = -40; j <= 40; ++j) highest = std::max(highest, field.at({0.1 * i, 0.1 * j}));
  }
  CHECK(peak.height > highest * (1 - 1e-3));
}

TEST_CASE("the heave of two near sources is greatest between them", "[solver][site]") {
  const std::vector<OpenedCell> cells{{100, 200, 1}, {300, 200, 1}};
  const HeavePeak peak = peak_of(HeaveField({401, 401, 0.01}, {4, 0}, cells));
  CHECK_THAT(peak.height, near(point_heave(2, 4, 1, 0), 5e-4));
  CHECK(std::hypot(peak.place.x, peak.place.y) < 0.08);
}

TEST_CASE("a ring that is wide against its depth lifts the surface over itself", "[solver][site]") {
  const std::vector<OpenedRing> rings{{0.05, 4, 1e-4 * pi * 16}, {4, 5, 1e-3 * pi * 9}};
  const Overburden ground{1, 2000, 0};
  const auto summed = [&rings](double distance) {
    double sum = 0;
    for (const OpenedRing& ring : rings) {
      const double opening = ring.volume / ring_area(ring.inner, ring.outer - ring.inner);
      const auto circle = [&](double r) {
        const auto at = [&](double angle) {
          return point_heave(opening * r, 1, r * std::cos(angle) - distance, r * std::sin(angle));
        };
        return 2 * integrate(at, 0, pi, 1e-6);
      };
      sum += integrate(circle, ring.inner, ring.outer, 1e-6);
    }
    return sum;
  };
  const HeavePeak peak = greatest_heave(ground, rings);
  CHECK_THAT(peak.height, near(summed(peak.place.x), 1e-3));
  for (const double distance : {0.0, 4.3, 4.4, 4.5, 4.6})
    CHECK(peak.height > summed(distance) * (1 - 1e-3));
}

TEST_CASE("overlapping cones weigh what their columns do", "[solver][site]") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 6));
  RandomGenerator random(seed);
  std::vector<LoadedDisc> discs;
  for (const double x : {-7.0, -2.0, 3.0, 8.0})
    discs.push_back({{x, random.uniform(-4, 4)},
                     seed < 3 ? 6 : random.uniform(3, 9),
                     random.uniform(0.2, 2.4),
                     1});
  CHECK_THAT(weight_above(rock, discs), near(column_weight(discs), 1e-3));
}

TEST_CASE("uplift is continuous as cones meet, and is never diluted", "[solver][site]") {
  const auto uplift = [](double apart, double other_force) {
    return worst_uplift(
               rock, std::vector<LoadedDisc>{{{0, 0}, 6, 2, 1e6}, {{apart, 0}, 6, 2, other_force}})
        .ratio;
  };
  const double alone = 1e6 / (2500 * gravity * pi * 6 * (4 + 16 + 64) / 3);
  CHECK_THAT(uplift(16.01, 1e6), near(alone, 1e-12));
  CHECK_THAT(uplift(15.99, 1e6), near(alone, 1e-6));
  CHECK_THAT(uplift(5, 1e4), near(alone, 1e-12));
  CHECK_THAT(uplift(5, 1e6), near(2e6 / column_weight({{{0, 0}, 6, 2}, {{5, 0}, 6, 2}}), 1e-3));
}

TEST_CASE("the worst uplift is the worst of all subsets", "[solver][site]") {
  const auto seed = GENERATE(range<std::uint64_t>(0, 30));
  RandomGenerator random(seed);
  constexpr unsigned count = 9;
  const double slope = random.chance(0.5) ? 0 : random.uniform(0, 1);
  const double length = random.log_uniform(6, 40);
  std::vector<LoadedDisc> discs;
  for (unsigned i = 0; i < count; ++i) {
    const double x = random.uniform(0, length);
    discs.push_back({{x, random.uniform(-4, 4)},
                     6 + slope * x,
                     random.uniform(0.5, 1.5),
                     random.uniform(0.1, 1)});
  }
  double worst = 0;
  for (unsigned members = 1; members < 1U << count; ++members) {
    std::vector<LoadedDisc> group;
    double force = 0;
    for (unsigned i = 0; i < count; ++i) {
      if ((members >> i & 1U) == 0) continue;
      group.push_back(discs[i]);
      force += discs[i].force;
    }
    worst = std::max(worst, force / weight_above(rock, group));
  }
  CAPTURE(seed);
  CHECK_THAT(worst_uplift(rock, discs).ratio, near(worst, 1e-3));
}

TEST_CASE("the shallow end of a dipping grid of holes governs its uplift", "[solver][site]") {
  std::vector<LoadedDisc> discs;
  double worst = 0;
  for (int column = 0; column < 20; ++column) {
    for (int row = 0; row < 5; ++row)
      discs.push_back({{2.6 * column, 3.0 * row}, 6 + 1.5 * column, 1.3, 1});
    worst = std::max(worst, static_cast<double>(discs.size()) / weight_above(rock, discs));
  }
  CHECK(worst > 1.5 * 100 / weight_above(rock, discs));
  CHECK(worst_uplift(rock, discs).ratio > worst * (1 - 1e-3));
}

TEST_CASE("bodies are the cells that a flood fill joins", "[solver][site]") {
  const Case c = rigid_case(
      {"injection.rate=1 L/min", "stop.time=1 s", "plane={size: [6 m, 4 m], cell: 0.2 m}"});
  const planar::Domain domain(c, Ranks::alone());
  const planar::Grid& grid = domain.grid;
  RandomGenerator random(GENERATE(range<std::uint64_t>(0, 5)));
  planar::State state;
  state.holes.resize(1);
  state.full = grid.field();
  grid.for_owned([&](std::size_t k) { state.full[k] = random.chance(0.55) ? 1 : 0; });
  state.volume = state.full;

  std::vector<std::size_t> expected(state.full.size(), planar::no_body);
  std::size_t count = 0;
  grid.for_owned([&](std::size_t first) {
    if (state.full[first] == 0 || expected[first] != planar::no_body) return;
    for (std::vector<std::size_t> open{first}; !open.empty();) {
      const std::size_t k = open.back();
      open.pop_back();
      if (state.full[k] == 0 || expected[k] == count) continue;
      expected[k] = count;
      for (const std::size_t other : grid.neighbours(k)) open.push_back(other);
    }
    ++count;
  });
  const planar::BodyLabels labels = planar::label_bodies(domain, state);
  CHECK(labels.count == count);
  CHECK(labels.of_cell == expected);
}

TEST_CASE("one round body has the radial solver's heave and uplift", "[solver][site]") {
  const std::string depth = "ground.depth=" + std::string(GENERATE("0.6 m", "8 m"));
  const Sample radial = final_state(soft_ground({depth, "stop.volume=100 L"}));
  const Sample planar = final_state(
      soft_ground({depth, "stop.volume=100 L",
                   "plane={size: 8 m, cell: 0.1 m, holes: [{position: [0.53 m, -0.4 m]}]}"}));
  CHECK_THAT(planar.ground.heave, near(radial.ground.heave, 0.01));
  CHECK_THAT(planar.ground.uplift, near(radial.ground.uplift, 0.01));
  CHECK(std::hypot(planar.ground.heave_x - 0.53, planar.ground.heave_y + 0.4) < 0.1);
}

TEST_CASE("a stop is met alike, whatever the order and whatever a far hole does",
          "[solver][site]") {
  const auto [stop, reason] =
      GENERATE(table<std::string, StopReason>({{"heave=2 mm", StopReason::heave},
                                               {"uplift=0.55", StopReason::uplift},
                                               {"radius=2 m", StopReason::radius}}));
  const std::string hole = "{position: [12 m, 0]}";
  const std::string far = "{position: [-12 m, 0], stop: {volume: 20 L}}";
  const RunResult alone = solved(soft_ground({"stop." + stop, plane_with({hole})}));
  REQUIRE(alone.stop_reason == reason);
  for (const auto& [plane, index] : {std::pair{plane_with({far, hole}, ", order: in_turn"), 1U},
                                     std::pair{plane_with({hole, far}), 0U}}) {
    const RunResult run = solved(soft_ground({"stop." + stop, plane}));
    CAPTURE(stop, plane);
    CHECK(run.stop_reason == reason);
    CHECK_THAT(reading_at_end(run, index).volume, near(alone.history.back().volume, 0.01));
    CHECK_THAT(run.final_gin(), near(alone.final_gin(), 0.01));
    CHECK_THAT(run.peak_jacked_radius(), near(alone.peak_jacked_radius(), 0.01));
    CHECK(std::abs(run.at_peak_heave().heave_x - 12) < 0.1);
  }
}

TEST_CASE("spent grout that a hole's own has met does not hide its uplift", "[solver][site]") {
  const auto uplift = [](const std::vector<std::string>& holes) {
    return final_state(
        rigid_case({"ground={depth: 2 m, density: 2500 kg/m3}", "injection.rate=2 L/min",
                    "stop.volume=2.5 L", plane_with(holes, ", order: in_turn")}));
  };
  const Sample alone = uplift({"{position: [0, 0]}"});
  const Sample met = uplift({"{position: [-3.9 m, 0]}", "{position: [0, 0]}"});
  REQUIRE(met.holes[1].holes_in_body == 2);
  CHECK(met.ground.uplift > 0.98 * alone.ground.uplift);
  CHECK_THAT(met.holes[1].radius, near(std::sqrt(2.5e-3 / (2e-4 * pi) + 0.03 * 0.03), 1e-3));
}

TEST_CASE("a hole down the dip has the depth and the place that it lies at", "[solver][site]") {
  // At 30 degrees, 12 m along the dip is 6 m down. So small a body lifts nearly as a point does.
  const Sample last =
      final_state(soft_ground({"ground.depth=24 m", "grout.density=1000 kg/m3", "stop.volume=10 L",
                               plane_with({"{position: [12 m, 1 m]}"}, ", dip: 30 deg")}));
  CHECK_THAT(last.ground.heave, near(point_heave(0.01, 30, 0, 0), 2e-3));
  CHECK(std::hypot(last.ground.heave_x - 12 * std::cos(pi / 6), last.ground.heave_y - 1) < 0.3);
  CHECK_THAT(last.ground.uplift_force / last.ground.uplift,
             near(Overburden{30, 2000, pi / 4}.cone_weight(last.radius), 1e-3));
}

TEST_CASE("grout that reaches the surface is warned of", "[solver][site]") {
  const Case c = soft_ground({"grout.density=1000 kg/m3", "stop.volume=40 L",
                              plane_with({"{position: [-5 m, 0]}"}, ", dip: 30 deg")});
  CHECK_THAT(all_warnings(c), mentions("comes up to the surface at x = -6 m"));
  const Sample last = final_state(c);
  CHECK(last.ground.heave > 0.5 * last.ground.opening);
  CHECK(last.ground.heave < 2 * last.ground.opening);
}

TEST_CASE("jacking begins with the first hole to reach the normal stress", "[solver][site]") {
  // By the cubic law, the pressure reaches the stress when the front is at 2 m.
  const double rate = 2 / 6e4;
  const double stress = 6 * 0.025 * rate * std::log(2 / 0.03) / (pi * 8e-12);
  const RunResult run = solved(
      rigid_case({fmt::format("ground.normal_stress={} Pa", stress), "injection.rate=2 L/min",
                  "stop.jacking=true",
                  plane_with({"{position: [-9 m, 0], delay: 5 min}", "{position: [9 m, 0]}"})}));
  CHECK_THAT(run.jacking_time.value(), near(2e-4 * pi * 4 / rate, 0.05));
}

TEST_CASE("a probe beside another hole reads that hole's radial flow", "[solver][site]") {
  const Sample last = final_state(
      rigid_case({"injection.rate=2 L/min", "stop.time=2 min", "output.probes=[9.9 m, 10.2 m]",
                  plane_with({"{position: [0, 0]}", "{position: [10 m, 0]}"})}));
  const double scale = 6 * 0.025 * (2 / 6e4) / (pi * 8e-12);
  const double front = std::sqrt(4e-3 / (2e-4 * pi));
  CHECK_THAT(last.probes[0].pressure, near(scale * std::log(front / 0.1), 0.01));
  CHECK_THAT(last.probes[1].pressure, near(scale * std::log(front / 0.2), 0.01));
}

TEST_CASE("fingers are warned of only where young grout meets older", "[solver][site]") {
  const auto warnings = [](const std::string& second) {
    return all_warnings(rigid_case(
        {"grout.viscosity={law: exponential, initial: 10 mPa s, time_scale: 3 min}",
         "injection.rate=2 L/min", "stop.volume=2 L",
         plane_with({"{name: A, position: [0, 0]}",
                     fmt::format("{{name: B, position: [{}, 0], delay: 10 min}}", second)})}));
  };
  CHECK_THAT(warnings("8 m"), !mentions("fingers"));
  CHECK_THAT(warnings("2.4 m"), mentions("another plane.cell. (At hole B.)"));
}

TEST_CASE("each hole's own pump is checked, at its own depth", "[solver][site]") {
  const auto with_hole = [](const std::string& hole) {
    return rigid_case({"ground={depth: 20 m, density: 2500 kg/m3, water_pressure: 0.2 MPa}",
                       "grout.density=1500 kg/m3", "injection.pressure=0.45 MPa", "stop.time=1 min",
                       plane_with({"{name: A, position: [0, 0]}", hole}, ", dip: 30 deg")});
  };
  // 8 m up, the overburden is 0.2943 MPa. 8 m down, the water's pressure is 0.27848 MPa.
  CHECK_THAT(warnings_before_run(with_hole("{name: B, position: [-16 m, 0]}")).at(0),
             mentions("limit of 0.2943 MPa. (At hole B.)"));
  CHECK_THAT(warnings_before_run(
                 with_hole("{name: B, position: [16 m, 0], injection: {pressure: 0.25 MPa}}"))
                 .at(0),
             mentions("groundwater pressure of 0.27848 MPa"));
  CHECK_THROWS_WITH(with_hole("{name: B, position: [16 m, 0], stop: {pressure: 0.25 MPa}}"),
                    mentions("plane.holes.1.stop.pressure"));
}

}  // namespace groutflow::test::site_test
