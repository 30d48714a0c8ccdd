#include <algorithm>
#include <cmath>

#include "models/closed_forms/resting_front.hpp"
#include "postproc/verify/expectations.hpp"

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

/// A radial benchmark on a plane, to 1 %.
Benchmark on_a_plane(const std::vector<Benchmark>& all, std::string_view name,
                     const std::string& plane) {
  Benchmark benchmark = *std::find_if(all.begin(), all.end(),
                                      [name](const Benchmark& one) { return one.name == name; });
  benchmark.name = "plane: " + benchmark.name;
  benchmark.overrides.push_back("plane=" + plane);
  benchmark.with_orders = false;
  benchmark.expectations = [radial = benchmark.expectations](const Case& c) {
    Expectation first = radial(c).front();
    first.tolerance = 0.01;
    return Expectations{first, holds("a round front", out_of_round, 0.01)};
  };
  return benchmark;
}

}  // namespace

void add_planar_benchmarks(std::vector<Benchmark>& all) {
  all.push_back(on_a_plane(all, "rigid, set pressure", "{size: 12 m, cell: 0.2 m}"));
  all.push_back(on_a_plane(all, "Herschel-Bulkley", "{size: 12 m, cell: 0.2 m}"));
  all.push_back(tabulated("plane: at rest in a dipping joint", "verification/plane-dip.yaml", {},
                          {holds("the whole front", off_the_ellipse, 0.02)}));
  all.back().with_orders = false;
  all.push_back(tabulated("plane: at rest in an uneven joint", "verification/plane-uneven.yaml", {},
                          {holds("the whole front", off_the_shortest_path, 0.03)}));
  all.back().with_orders = false;
}

}  // namespace groutflow::verify
