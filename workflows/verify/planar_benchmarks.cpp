#include <algorithm>
#include <cmath>

#include "models/analytic/resting_front.hpp"
#include "numerics/quadrature.hpp"
#include "workflows/verify/expectations.hpp"

namespace groutflow::verify {
namespace {

/// The greatest size of a relative error over the points of the front.
template <class Error>
double worst_on_front(const RunResult& run, const Error& error) {
  const std::vector<Point>& front = run.plane.value().front;
  double worst = front.empty() ? infinity : 0;
  for (const Point& point : front) worst = std::max(worst, std::abs(error(point)));
  return worst;
}

double out_of_round(const Case& /*c*/, const RunResult& run) {
  return worst_on_front(run, [&run](Point point) {
    return std::hypot(point.x, point.y) / run.history.back().radius - 1;
  });
}

double yield_stress(const Case& c) { return evaluate(c.grout.yield_stress, 0).value; }

double off_the_ellipse(const Case& c, const RunResult& run) {
  const double pull =
      (c.grout.density - c.ground.water_density) * gravity * std::sin(c.plane.value().dip);
  return worst_on_front(run, [&](Point point) {
    return (std::hypot(point.x, point.y) - c.borehole.radius) /
               closed_form::dipping_penetration(drive(c), yield_stress(c), c.fracture.aperture,
                                                pull, std::atan2(point.y, point.x)) -
           1;
  });
}

double off_the_shortest_path(const Case& c, const RunResult& run) {
  const Plane& plane = c.plane.value();
  const closed_form::ShortestPaths paths(
      plane.grid, plane.apertures({0, 0, plane.grid.columns, plane.grid.rows}));
  const double in_hole =
      c.borehole.radius /
      plane.apertures({plane.grid.columns / 2, plane.grid.rows / 2, 1, 1}).front();
  return worst_on_front(run, [&](Point point) {
    return 2 * yield_stress(c) * (paths.to(point) - in_hole) / drive(c) - 1;
  });
}

/// The joint is half as wide at the hole as it is far from it.
double narrowing_aperture(const Case& c, double radius) {
  const double length = c.plane.value().correlation_length.value();
  return c.fracture.aperture * std::pow(0.5, std::exp(-radius * radius / (length * length)));
}

void narrow_towards_hole(Case& c) {
  c.plane.value().apertures = [c](const Window& window) {
    const PlaneGrid& grid = c.plane.value().grid;
    std::vector<double> apertures;
    for (int row = window.y; row < window.y + window.height; ++row) {
      for (int column = window.x; column < window.x + window.width; ++column)
        apertures.push_back(narrowing_aperture(c, std::hypot(grid.x(column), grid.y(row))));
    }
    return apertures;
  };
}

/// The cubic law, integrated over the radius for the pressure and again for the time.
Expectations in_narrowing_joint(const Case& c) {
  const double wall = c.borehole.radius;
  const double viscosity = evaluate(c.grout.consistency, 0).value;
  const auto resistance = [&](double front) {
    return 6 * viscosity / pi *
           integrate([&](double r) { return 1 / (r * std::pow(narrowing_aperture(c, r), 3)); },
                     wall, front);
  };
  const double time = integrate(
      [&](double r) { return 2 * pi * r * narrowing_aperture(c, r) * resistance(r) / drive(c); },
      wall, c.stop.radius.value(), 1e-8);
  return {final_value("time", &Sample::time, time, 0.01),
          holds("a round front", out_of_round, 0.02)};
}

/// Copies a radial benchmark onto a plane, with one tolerance for all its figures.
Benchmark on_a_plane(const std::vector<Benchmark>& all, std::string_view name,
                     const std::string& plane, double tolerance = 0.01) {
  Benchmark benchmark = *std::find_if(all.begin(), all.end(),
                                      [name](const Benchmark& one) { return one.name == name; });
  benchmark.name = "plane: " + benchmark.name;
  benchmark.overrides.push_back("plane=" + plane);
  benchmark.with_orders = false;
  benchmark.expectations = [radial = benchmark.expectations, tolerance](const Case& c) {
    Expectations expected = radial(c);
    for (Expectation& one : expected) one.tolerance = tolerance;
    expected.push_back(holds("a round front", out_of_round, 0.01));
    return expected;
  };
  return benchmark;
}

}  // namespace

void add_planar_benchmarks(std::vector<Benchmark>& all) {
  all.push_back(on_a_plane(all, "rigid, set pressure", "{size: 12 m, cell: 0.2 m}"));
  all.push_back(on_a_plane(all, "Herschel-Bulkley", "{size: 12 m, cell: 0.2 m}"));
  all.push_back(on_a_plane(all, "stiff joint at rest", "{size: 48 m, cell: 1 m}"));
  all.push_back(on_a_plane(all, "stiff joint at rest, linear", "{size: 84 m, cell: 2 m}"));
  // Both cracks have 25 cells in their radius.
  all.push_back(on_a_plane(all, "crack, no toughness", "{size: 30 m, cell: 0.495 m}"));
  all.push_back(on_a_plane(all, "crack, no viscosity", "{size: 32 m, cell: 0.518 m}"));
  all.push_back(on_a_plane(all, "jacking at rest, 60 GPa", "{size: 52 m, cell: 0.957 m}", 0.02));
  all.push_back(on_a_plane(all, "leak-off, rigid joint", "{size: 9 m, cell: 0.2 m}"));
  all.push_back(tabulated("plane: at rest in a dipping joint", "verification/plane-dip.yaml", {},
                          {holds("the whole front", off_the_ellipse, 0.02)}));
  all.back().with_orders = false;
  all.push_back(tabulated("plane: at rest in an uneven joint", "verification/plane-uneven.yaml", {},
                          {holds("the whole front", off_the_shortest_path, 0.03)}));
  all.back().with_orders = false;
  all.push_back({.name = "plane: a joint that narrows towards the hole",
                 .file = "verification/plane-narrowing.yaml",
                 .overrides = {},
                 .expectations = in_narrowing_joint,
                 .with_orders = false,
                 .prepare = narrow_towards_hole});
  // A rough joint has no closed form, so it is checked by its order of convergence instead.
  for (const auto& [grout, yield] :
       {std::pair{"Newtonian", "0 Pa"}, std::pair{"Bingham", "5 Pa"}}) {
    all.push_back(tabulated(std::string("plane: a rough joint, ") + grout,
                            "verification/plane-rough.yaml",
                            {std::string("grout.yield_stress=") + yield}, {}));
    all.back().order_of = [](const Case&, const RunResult& run) {
      return run.history.back().volume;
    };
  }
}

}  // namespace groutflow::verify
