#include <fmt/format.h>

#include <array>

#include "workflows/verify/expectations.hpp"

// Several joints, mixes and displaced water. The references are by quadrature of the slot law.
namespace groutflow::verify {
namespace {

Expectation stop_time(double reference) {
  return final_value("time", &Sample::time, reference, 3e-3);
}

Expectations three_joints(const std::array<double, 3>& radii, double pressure, double take) {
  Expectations all;
  for (std::size_t i = 0; i < radii.size(); ++i) {
    const auto radius = [i](const Case&, const RunResult& run) {
      return run.joints.at(i).history.back().radius;
    };
    all.push_back({fmt::format("radius in joint {}", i + 1), radius, radii.at(i), 1e-3});
  }
  all.push_back(final_value("pressure", &Sample::pressure, pressure, 3e-3));
  all.push_back(final_value("volume", &Sample::volume, take, 2e-3));
  return all;
}

}  // namespace

void add_stage_benchmarks(std::vector<Benchmark>& all) {
  all.push_back(tabulated("three joints, set rate", "verification/three-joints.yaml", {},
                          three_joints({4.26144, 2.28298, 1.30789}, 1.52086e6, 20e-3)));
  all.push_back(tabulated("three joints, then set pressure", "verification/three-joints.yaml",
                          {"stop.time=1800 s"},
                          three_joints({15.5359, 8.13780, 4.54720}, 2e6, 263.883e-3)));
  all.push_back(tabulated("one mix", "verification/two-mixes.yaml", {"grout.mixes=null"},
                          {stop_time(425.30)}));
  // Its error is under 1e-6 on 16 cells, and settles to its order only on finer meshes.
  all.back().order_cells = 64;
  all.push_back(tabulated("two mixes", "verification/two-mixes.yaml", {}, {stop_time(1094.46)}));
  // The integration restarts as the mix changes, and the steps that show an order do not follow
  // that.
  all.back().with_orders = false;
  all.push_back(
      tabulated("displaced water", "verification/displaced-water.yaml", {}, {stop_time(563.30)}));
  all.push_back(tabulated("no displaced water", "verification/displaced-water.yaml",
                          {"ground=null"}, {stop_time(450.81)}));
}

}  // namespace groutflow::verify
