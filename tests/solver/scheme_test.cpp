#include <cmath>

#include "solver/radial/block_elimination.hpp"
#include "solver/radial/dense_elimination.hpp"
#include "solver/radial/stepper.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::scheme_test {
namespace {

using namespace radial;

double& unknown(Solution& solution, std::size_t index) {
  return index % 2 == 0 ? solution[index / 2].pressure : solution[index / 2].flow;
}

std::vector<NodeEquations> equations_at(const RungeKuttaStage& stage, const Solution& solution,
                                        bool with_jacobian) {
  std::vector<NodeEquations> equations;
  assemble(stage, solution, {0, solution.size()}, with_jacobian, equations);
  return equations;
}

/// The greatest difference between the Jacobian and central differences, against each row's size.
double jacobian_error(const RungeKuttaStage& stage, Solution solution) {
  const std::size_t size = 2 * solution.size();
  std::vector<std::vector<double>> exact(size, std::vector<double>(size));
  std::vector<double> row_size(size);
  const std::vector<NodeEquations> equations = equations_at(stage, solution, true);
  for (std::size_t row = 0; row < size; ++row) {
    for (const Block& block : equations[row / 2].blocks) {
      exact[row][2 * block.column] += block.by[row % 2].pressure * solution[block.column].pressure;
      exact[row][2 * block.column + 1] += block.by[row % 2].flow * solution[block.column].flow;
    }
    const std::vector<double>& non_local = equations[row / 2].non_local[row % 2];
    for (std::size_t k = 0; k < non_local.size(); ++k) {
      const std::size_t column = k + 1 < non_local.size() ? 2 * k : 2 * k - 1;
      exact[row][column] += non_local[k] * unknown(solution, column);
    }
    for (const double entry : exact[row]) row_size[row] += std::abs(entry);
  }
  constexpr double step = 1e-6;
  double worst = 0;
  for (std::size_t column = 0; column < size; ++column) {
    const double value = unknown(solution, column);
    unknown(solution, column) = value * (1 + step);
    const std::vector<NodeEquations> above = equations_at(stage, solution, false);
    unknown(solution, column) = value * (1 - step);
    const std::vector<NodeEquations> below = equations_at(stage, solution, false);
    unknown(solution, column) = value;
    for (std::size_t row = 0; row < size; ++row) {
      const double difference =
          (above[row / 2].residual[row % 2] - below[row / 2].residual[row % 2]) / (2 * step);
      const double error = std::abs(difference - exact[row][column]) / row_size[row];
      if (!(error < 1e-6))
        UNSCOPED_INFO("row " << row << ", column " << column << ": " << exact[row][column]
                             << " against " << difference);
      worst = std::isnan(error) ? infinity : std::max(worst, error);
    }
  }
  return worst;
}

/// What is left of the linear equations after the direct solve, against each one's terms.
double elimination_error(const RungeKuttaStage& stage, const Solution& solution) {
  const std::vector<NodeEquations> equations = equations_at(stage, solution, true);
  Solution update;
  if (equations.front().non_local.front().empty()) {
    BlockElimination().solve(equations, update);
  } else {
    DenseElimination dense;
    const Scales scales(stage, solution);
    REQUIRE(dense.factor(equations, scales));
    dense.solve(equations, scales, update);
  }
  double worst = 0;
  for (std::size_t row = 0; row < 2 * equations.size(); ++row) {
    const NodeEquations& node = equations[row / 2];
    double left = node.residual[row % 2];
    double size = std::abs(left) + 1e-300;
    const auto take = [&](double derivative, std::size_t column) {
      left -= derivative * unknown(update, column);
      size += std::abs(derivative) *
              (std::abs(unknown(update, column)) +
               1e-3 * std::abs(column % 2 == 0 ? solution[0].pressure : solution[column / 2].flow));
    };
    for (const Block& block : node.blocks) {
      take(block.by[row % 2].pressure, 2 * block.column);
      take(block.by[row % 2].flow, 2 * block.column + 1);
    }
    const std::vector<double>& non_local = node.non_local[row % 2];
    for (std::size_t k = 0; k < non_local.size(); ++k)
      take(non_local[k], k + 1 < non_local.size() ? 2 * k : 2 * k - 1);
    worst = std::isnan(left) ? infinity : std::max(worst, std::abs(left) / size);
  }
  return worst;
}

/// In one step if that converges, and else in halves.
void pump_for(double duration, const PumpPeriod& period, Stepper& stepper) {
  REQUIRE(duration > 1e-6);
  if (std::optional<Step> step = stepper.attempt(duration, period, Control::rate))
    return stepper.accept(std::move(*step));
  pump_for(duration / 2, period, stepper);
  pump_for(duration / 2, period, stepper);
}

/// Pumps for a while, with a jump on the way, and checks the Jacobian near the state that it finds.
void check_jacobian(const Case& c) {
  const std::vector<Case> joint_cases = joint_cases_of(c);
  HoleProblem hole(c, joint_cases, 0);
  BoreholeNewton newton(Ranks::alone(), joint_cases);
  Stepper stepper(hole, newton);
  const PumpPeriod period = pump_periods(c.injection).front();
  for (int step = 0; step < 30; ++step) {
    if (step == 27) stepper.mark_discontinuity();
    if (!c.mixes.empty() && (step == 24 || step == 25)) stepper.change_mix(step == 24 ? 1 : 2);
    pump_for(0.02 * std::pow(1.25, step), period, stepper);
  }
  const Problem& problem = hole.joints.front();
  const State& state = stepper.state().joints.front();
  RandomGenerator random(7);
  Solution solution = state.solution;
  for (std::size_t i = 0; i < 2 * solution.size(); ++i)
    unknown(solution, i) *= random.uniform(0.999, 1.001);
  std::vector<double> explicit_part = state.rates;
  for (double& value : explicit_part) value *= 3;

  for (const Control control : {Control::rate, Control::pressure, Control::gin}) {
    // A plug flow this large puts the outer faces into the plug.
    for (const double plug : {1e-9, 3.0}) {
      State from = state;
      if (plug > 1) from.plastic_stress.assign(from.plastic_stress.size(), 0);
      RungeKuttaStage stage{problem,
                            from,
                            7,
                            4,
                            explicit_part,
                            control,
                            1,
                            false,
                            plug * state.rates.front(),
                            plug * state.rates[problem.front_node()]};
      for (const NodeLoss& node : state.losses) stage.explicit_loss.push_back(3 * node.rate);
      CAPTURE(control, plug);
      CHECK(jacobian_error(stage, solution) < 1e-6);
      CHECK(elimination_error(stage, solution) < 1e-8);
    }
  }
}

}  // namespace

TEST_CASE("the Jacobian matches finite differences", "[solver]") {
  const std::string thickening =
      "{law: power, initial: 0.5 Pa s, coefficient: 0.01 Pa s, exponent: 1.5}";
  const std::string stiffening = "{law: exponential, initial: 5 Pa, time_scale: 40 s}";
  for (const std::string& grout : std::vector<std::string>{
           "{viscosity: 0.5 Pa s}", "{viscosity: 0.5 Pa s, yield_stress: 20 Pa}",
           "{consistency: 2 Pa s^0.6, flow_index: 0.6}",
           "{clock: age, viscosity: " + thickening + "}",
           "{clock: age, consistency: 0.1 Pa s^1.3, flow_index: 1.3, yield_stress: " + stiffening +
               "}"}) {
    for (const char* fracture :
         {"{model: rigid, aperture: 1 mm}", "{model: bed, soil: clay, bed_coefficient: 50 MPa/m}",
          "{model: bed, soil: sand, bed_coefficient: 50 MPa/m, aperture: 1 mm}",
          "{model: barton_bandis, aperture: 1 mm, normal_stiffness: 0.1 GPa/m, maximum_closure: 1 "
          "mm}",
          "{model: elastic, youngs_modulus: 1 GPa, poissons_ratio: 0.25, toughness: 0.01 MPa "
          "m^0.5}",
          "{model: elastic, youngs_modulus: 1 GPa, poissons_ratio: 0.25, aperture: 0.5 mm}",
          "{model: elastic, youngs_modulus: 20 MPa, poissons_ratio: 0.25, aperture: 0.2 mm, "
          "toughness: 0.01 MPa m^0.5}"}) {
      CAPTURE(grout, fracture);
      check_jacobian(bed_case({"grout=" + grout, std::string("fracture=") + fracture,
                               "injection.rate=5 L/min", "stop.time=1 h", "numerics.cells=12"}));
    }
  }
}

TEST_CASE("the Jacobian matches finite differences with mixes and displaced water", "[solver]") {
  for (const std::string clock : {"elapsed", "age"}) {
    for (const std::string fracture :
         {"{model: rigid, aperture: 1 mm}", "{model: bed, soil: clay, bed_coefficient: 50 MPa/m}",
          "{model: bed, soil: sand, bed_coefficient: 50 MPa/m, aperture: 1 mm}",
          "{model: elastic, youngs_modulus: 1 GPa, poissons_ratio: 0.25, aperture: 0.5 mm}"}) {
      CAPTURE(clock, fracture);
      const std::string mixes =
          "grout.mixes=[{after: 1 h, viscosity: {law: exponential, initial: 0.8 Pa s, time_scale: "
          "200 s}, yield_stress: 5 Pa}, {after: 2 h, consistency: 2 Pa s^0.6, flow_index: 0.6}]";
      check_jacobian(bed_case({"grout={viscosity: 0.5 Pa s}", "grout.clock=" + clock, mixes,
                               "fracture=" + fracture, "ground.influence_radius=50 m",
                               "ground.water_viscosity=30 mPa s", "injection.rate=5 L/min",
                               "stop.time=1 h", "numerics.cells=12"}));
    }
  }
}

TEST_CASE("the Jacobian matches finite differences with losses and a free surface", "[solver]") {
  const std::string rock = "model: elastic, youngs_modulus: 200 MPa, poissons_ratio: 0.25";
  const std::string fracture =
      GENERATE_COPY(as<std::string>(), "model: rigid, aperture: 1 mm",
                    "model: bed, soil: clay, bed_coefficient: 50 MPa/m",
                    "model: bed, soil: sand, bed_coefficient: 50 MPa/m, aperture: 1 mm", rock,
                    rock + ", toughness: 0.1 MPa m^0.5", rock + ", aperture: 0.3 mm");
  const std::string leak_off = "fracture.leak_off=2e-5 m/s^0.5";
  const std::string filtration =
      "grout.filtration={water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: 2e-12 m/s}";
  const std::string surface = "ground={normal_stress: 10 kPa, depth: 0.3 m, free_surface: true}";
  std::vector<Overrides> variants{
      {leak_off},
      {filtration},
      {filtration, "grout.yield_stress=20 Pa"},
      {leak_off, "grout.clock=age",
       "grout.viscosity={law: exponential, initial: 0.5 Pa s, time_scale: 40 s}"},
      {leak_off,
       "grout.mixes=[{after: 1 h, viscosity: 0.8 Pa s}, {after: 2 h, yield_stress: 5 Pa}]"}};
  if (fracture.starts_with(rock))
    variants.insert(variants.end(), {{surface}, {surface, filtration}});
  for (Overrides overrides : variants) {
    CAPTURE(fracture, overrides);
    overrides.insert(overrides.begin(),
                     {"grout={viscosity: 0.5 Pa s}", "fracture={" + fracture + "}",
                      "injection.rate=5 L/min", "stop.time=1 h", "numerics.cells=12"});
    check_jacobian(bed_case(overrides));
  }
}

TEST_CASE("the record of the loss does not grow with the steps", "[solver]") {
  const Case c = rigid_case({"fracture.leak_off=2e-5 m/s^0.5", "injection.rate=5 L/min",
                             "stop.time=1 h", "numerics.cells=12"});
  const std::vector<Case> joint_cases = joint_cases_of(c);
  HoleProblem hole(c, joint_cases, 0);
  BoreholeNewton newton(Ranks::alone(), joint_cases);
  Stepper stepper(hole, newton);
  const PumpPeriod period = pump_periods(c.injection).front();
  for (int step = 0; step < 1000; ++step) pump_for(0.01, period, stepper);
  CHECK(hole.joints.front().lost.size() <= std::size_t{3} * 12);
}

TEST_CASE("the Runge-Kutta method meets the conditions of third order", "[solver]") {
  const Tableau& method = esdirk3;
  const auto moment = [&](const Tableau::Row& weights, int power) {
    double sum = 0;
    for (std::size_t i = 0; i < method.stages; ++i)
      sum += weights[i] * std::pow(method.c[i], power);
    return sum;
  };
  // With stages of second order, the third order needs only the quadrature conditions.
  for (std::size_t i = 1; i < method.stages; ++i) {
    CHECK_THAT(moment(method.a[i], 0), near(method.c[i], 1e-14));
    CHECK_THAT(moment(method.a[i], 1), near(method.c[i] * method.c[i] / 2, 1e-14));
  }
  CHECK_THAT(moment(method.a[3], 2), near(1.0 / 3, 1e-14));
  CHECK(std::abs(moment(method.error, 0)) + std::abs(moment(method.error, 1)) < 1e-14);

  // L-stability: a very stiff decay is wiped out in one step.
  const double z = -1e8;
  Tableau::Row stage{1};
  for (std::size_t i = 1; i < method.stages; ++i) {
    double sum = 1;
    for (std::size_t j = 0; j < i; ++j) sum += z * method.a[i][j] * stage[j];
    stage[i] = sum / (1 - z * method.a[i][i]);
  }
  CHECK(std::abs(stage[3]) < 1e-6);
}

}  // namespace groutflow::test::scheme_test
