#include <algorithm>
#include <cmath>

#include "solver/planar/newton.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/plane_steps.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::planar_jacobian_test {
namespace {

using namespace planar;

/// The matrix's column for a cell, or past the cells, for a hole.
std::vector<double> column_of(const Step& step, const Coefficients& matrix, std::size_t unknown) {
  const std::vector<std::size_t>& cells = step.numbering.cells();
  const std::size_t stride = step.domain.grid.stride();
  std::vector<double> column(cells.size() + matrix.shared.size());
  for (std::size_t row = 0; row < cells.size() && unknown < cells.size(); ++row) {
    for (std::size_t at = 0; at < 9; ++at) {
      if (cells[row] + at / 3 * stride + at % 3 - stride - 1 == cells[unknown])
        column[row] = matrix.cells[row][at];
    }
  }
  for (const Coupling& one : matrix.couplings) {
    if (one.place == unknown) column[cells.size() + one.shared] += one.in_shared;
    if (cells.size() + one.shared == unknown) column[one.place] += one.in_cell;
  }
  if (unknown >= cells.size()) column[unknown] = matrix.shared[unknown - cells.size()];
  return column;
}

}  // namespace

TEST_CASE("the planar Jacobian matches finite differences", "[solver][planar]") {
  const std::string rough = "plane.roughness={sigma: 0.4, correlation_length: 0.5 m}";
  Overrides keys{"ground.normal_stress=30 kPa", "stop.time=1 h",
                 "injection={rate: 2 L/min, pressure: 5 MPa, gin: 1000 bar L}",
                 "plane={size: [4 m, 3 m], cell: 0.1 m, dip: 40 deg, "
                 "holes: [{position: [-0.4 m, 0.02 m]}, {position: [0.4 m, 0]}]}"};
  const Overrides ground = GENERATE_COPY(
      Overrides{"fracture.aperture=1.5 mm", rough},
      Overrides{"fracture={model: bed, soil: clay, bed_coefficient: 500 MPa/m}"},
      Overrides{"fracture={model: bed, soil: sand, bed_coefficient: 900 MPa/m, aperture: 0.2 mm}",
                rough},
      Overrides{"fracture={model: barton_bandis, aperture: 1 mm, normal_stiffness: 20 MPa/m, "
                "maximum_closure: 2 mm}",
                rough});
  keys.insert(keys.end(), ground.begin(), ground.end());
  keys.emplace_back(
      GENERATE("grout={viscosity: 0.1 Pa s}", "grout={viscosity: 50 mPa s, yield_stress: 2 Pa}",
               "grout={consistency: {law: exponential, initial: 0.3 Pa s^n, time_scale: 1 min}, "
               "flow_index: 0.7, yield_stress: 1 Pa, clock: age}"));
  keys.emplace_back("grout.density=1800 kg/m3");
  CAPTURE(keys);
  const Case c = rigid_case(keys);
  const Domain domain(c, Ranks::alone());
  const State state = stepped_to_area(domain, 1.2);  // the holes have met, in every ground
  const Step step(domain, state, {state, state.step, false});
  const Equations equations(step);
  const std::vector<std::size_t>& cells = step.numbering.cells();

  // Away from the solution, and from the corners of the laws at which a guess may stand.
  Pressures at{step.guess, step.hole_guess};
  RandomGenerator random(1);
  for (const std::size_t k : cells)
    at.cells[k] += 1e-3 * step.pressure_scale * random.uniform(-1, 1);
  for (const std::vector<Control>& controls : {std::vector{Control::rate, Control::gin},
                                               std::vector{Control::pressure, Control::closed}}) {
    Coefficients matrix;
    OpeningDerivatives by_opening;
    equations.linearise(at, equations.balance(at, controls), controls, 0, matrix, by_opening);
    double worst = 0;
    for (std::size_t unknown = 0; unknown < cells.size() + 2; ++unknown) {
      const bool hole = unknown >= cells.size();
      if (hole && controls[unknown - cells.size()] == Control::pressure) continue;
      const double change = 1e-6 * step.pressure_scale;
      const auto residuals = [&](double sign) {
        Pressures moved = at;
        (hole ? moved.holes[unknown - cells.size()] : moved.cells[cells[unknown]]) += sign * change;
        return equations.balance(moved, controls).residuals;
      };
      const std::vector<double> above = residuals(1);
      const std::vector<double> below = residuals(-1);
      const std::vector<double> column = column_of(step, matrix, unknown);
      double error = 0;
      double size = 0;
      for (std::size_t row = 0; row < column.size(); ++row) {
        error = std::max(error, std::abs((above[row] - below[row]) / (2 * change) - column[row]));
        size = std::max(size, std::abs(column[row]));
      }
      // The rounding of the residuals limits what a difference can show of a small column.
      worst = std::max(worst, error / (size + 1e-3 * step.volume_scale / step.pressure_scale));
    }
    CHECK(worst < 1e-4);
  }
}

TEST_CASE("the product with a jacked joint's Jacobian matches finite differences",
          "[solver][planar]") {
  const std::string grout =
      GENERATE("grout={viscosity: 0.1 Pa s}", "grout={viscosity: 50 mPa s, yield_stress: 2 Pa}");
  CAPTURE(grout);
  const Case c = rigid_case(
      {grout, "ground.normal_stress=30 kPa", "stop.time=1 h",
       "injection={rate: 2 L/min, pressure: 5 MPa}",
       "fracture={model: elastic, aperture: 0.2 mm, youngs_modulus: 1 GPa, poissons_ratio: 0.25}",
       "plane={size: [4 m, 3 m], cell: 0.1 m, roughness: {sigma: 0.4, correlation_length: 0.5 m}}",
       "plane.holes=[{position: [-0.4 m, 0.02 m]}, {position: [0.4 m, 0]}]"});
  const Domain domain(c, Ranks::alone());
  const State state = stepped_to_area(domain, 1.2);
  const Step step(domain, state, {state, state.step, false});
  const Equations equations(step);
  const std::vector<std::size_t>& cells = step.numbering.cells();
  const std::vector controls{Control::rate, Control::closed};
  Contact contact(domain.grid, c.fracture.elastic_ground().plane_modulus());
  Jacking jacking(step, contact);

  RandomGenerator random(6);
  std::vector<double> change(cells.size() + 2);
  for (double& value : change) value = 1e-6 * step.pressure_scale * random.uniform(-1, 1);
  Pressures off_corners{step.guess, step.hole_guess};
  for (const std::size_t k : cells)
    off_corners.cells[k] += 1e-3 * step.pressure_scale * random.uniform(-1, 1);
  const auto moved = [&](double sign) {
    Pressures at = off_corners;
    for (std::size_t i = 0; i < change.size(); ++i)
      (i < cells.size() ? at.cells[cells[i]] : at.holes[i - cells.size()]) += sign * change[i];
    REQUIRE(jacking.open_walls(at, 1e-13));
    return at;
  };
  const std::vector<double> above = equations.balance(moved(1), controls).residuals;
  const std::vector<double> below = equations.balance(moved(-1), controls).residuals;
  const Pressures at = moved(0);
  REQUIRE(std::ranges::min(at.openings.holes) > 0);
  Coefficients matrix;
  OpeningDerivatives by_opening;
  equations.linearise(at, equations.balance(at, controls), controls, 0, matrix, by_opening);
  std::vector<double> by_walls(change.size());
  equations.add_response(by_opening, jacking.response(change, 1e-10), controls, by_walls);
  std::vector<double> rest(change.size());  // of the difference, after the sparse matrix's part
  for (std::size_t i = 0; i < rest.size(); ++i) rest[i] = (above[i] - below[i]) / 2;
  for (std::size_t unknown = 0; unknown < change.size(); ++unknown) {
    const std::vector<double> column = column_of(step, matrix, unknown);
    for (std::size_t i = 0; i < rest.size(); ++i) rest[i] -= column[i] * change[unknown];
  }
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    error += std::abs(rest[i] - by_walls[i]);
    size += std::abs(by_walls[i]);
  }
  CHECK(error / size < 1e-3);
}

}  // namespace groutflow::test::planar_jacobian_test
