#include "workflows/verify/benchmarks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "models/analytic/rigid_joint.hpp"
#include "models/analytic/zhang.hpp"
#include "numerics/quadrature.hpp"
#include "workflows/verify/expectations.hpp"

// docs/verification/overview.md gives the source of every reference value.
namespace groutflow::verify {
namespace {

using closed_form::RigidJoint;

Expectation radius(double reference) {
  return final_value("radius", &Sample::radius, reference, 1e-3);
}
Expectation aperture(double reference) {
  return final_value("aperture", &Sample::aperture, reference, 2e-3);
}
Expectation rate(double reference) { return final_value("rate", &Sample::rate, reference, 2e-3); }
Expectation time(double reference, double tolerance = 2e-3) {
  return final_value("time", &Sample::time, reference, tolerance);
}

Expectation net_pressure(double reference) {
  return {"net pressure",
          [](const Case& c, const RunResult& run) {
            return run.history.back().pressure - c.entry_pressure();
          },
          reference, 2e-3};
}

Expectation probe_aperture(double reference) {
  return {
      "aperture at the probe",
      [](const Case&, const RunResult& run) { return run.history.back().probes.at(0).aperture; },
      reference, 2e-3};
}

RigidJoint joint(const Case& c) { return {c.borehole.radius, c.fracture.aperture}; }
double end_time(const Case& c) { return c.stop.time.value_or(0); }
double viscosity(const Case& c, double time) { return evaluate(c.grout.consistency, time).value; }

Expectations rigid_at_rate(const Case& c) {
  const double pumped = c.injection.ceilings.rate;
  const double front = joint(c).radius_holding(pumped * end_time(c));
  return {net_pressure(joint(c).newtonian_drive(viscosity(c, end_time(c)), pumped, front)),
          radius(front)};
}

Expectations rigid_at_pressure(const Case& c) {
  const double fluidity = integrate([&c](double t) { return 1 / viscosity(c, t); }, 0, end_time(c));
  const double front = joint(c).newtonian_radius(drive(c), fluidity);
  return {radius(front),
          rate(drive(c) / joint(c).newtonian_drive(viscosity(c, end_time(c)), 1, front))};
}

Expectations rigid_with_age(const Case& c) {
  const double pumped = c.injection.ceilings.rate;
  const double front = joint(c).radius_holding(pumped * end_time(c));
  const double resistance =
      integrate([&](double r) { return viscosity(c, joint(c).age(pumped, r)) / r; },
                c.borehole.radius, front);
  const auto age_error = [pumped](const Case& solved, const RunResult& run) {
    const Profile& profile = run.profiles.back();
    double worst = 0;
    for (std::size_t i = 0; i < profile.age.size(); ++i) {
      worst =
          std::max(worst, std::abs(profile.age[i] - joint(solved).age(pumped, profile.radius[i])));
    }
    return worst / profile.time;
  };
  return {net_pressure(6 * pumped * resistance / (pi * std::pow(c.fracture.aperture, 3))),
          holds("age at every point", age_error, 1e-6)};
}

void add_rigid_joints(std::vector<Benchmark>& all) {
  all.push_back({"rigid, set rate", "verification/rigid-rate.yaml", {}, rigid_at_rate});
  all.push_back({"rigid, set pressure", "verification/rigid-pressure.yaml", {}, rigid_at_pressure});
  all.push_back({"rigid, set pressure, thickening",
                 "verification/rigid-thickening.yaml",
                 {},
                 rigid_at_pressure});
  all.push_back({"rigid, set rate, age clock", "verification/rigid-age.yaml", {}, rigid_with_age});
}

void add_beds(std::vector<Benchmark>& all) {
  all.push_back(tabulated(
      "clay bed", "verification/bed-clay.yaml", {},
      {radius(0.93279), aperture(50.857e-3), net_pressure(20.446e3), probe_aperture(30.026e-3)}));
  all.push_back(tabulated(
      "sand bed", "verification/bed-clay.yaml", {"fracture.soil=sand"},
      {radius(1.01409), aperture(42.944e-3), net_pressure(35.367e3), probe_aperture(26.525e-3)}));
  all.push_back(tabulated("constant bed, set pressure", "verification/bed-constant.yaml", {},
                          {radius(6.3351), aperture(4e-3)}));
  all.push_back(
      tabulated("Nanjing, 40 L/min", "field/nanjing-t2.yaml", {},
                {time(1908.5), radius(2.2918), aperture(172.48e-3), probe_aperture(127.89e-3)}));
  all.push_back(
      tabulated("Nanjing, 70 L/min", "field/nanjing-t2.yaml", {"injection.rate=70 L/min"},
                {time(1463.5), radius(2.6452), aperture(175.35e-3), probe_aperture(132.60e-3)}));
}

void add_similarity_solutions(std::vector<Benchmark>& all) {
  struct Shape {
    double exponent;
    const char* clock;
    double factor;
  };
  for (const Shape& shape :
       {Shape{0, "elapsed", 0.34148}, Shape{2.066, "elapsed", 0.30538},
        Shape{2.23, "elapsed", 0.30176}, Shape{2.694, "elapsed", 0.29052},
        Shape{2.066, "age", 0.25454}, Shape{2.23, "age", 0.24827}, Shape{2.694, "age", 0.23021}}) {
    const auto expected = [factor = shape.factor](const Case& c) {
      return Expectations{radius(
          closed_form::zhang_spread(std::get<Bed>(c.fracture.walls), viscosity(c, end_time(c)),
                                    c.injection.ceilings.rate, end_time(c), factor)
              .radius)};
    };
    all.push_back({fmt::format("similarity, t^{}, {}", shape.exponent, shape.clock),
                   "verification/clay-similarity.yaml",
                   {fmt::format("grout.viscosity.exponent={}", shape.exponent),
                    fmt::format("grout.clock={}", shape.clock)},
                   expected});
  }
}

Expectation penetration(double reference) {
  return {"penetration",
          [](const Case& c, const RunResult& run) {
            return run.history.back().radius - c.borehole.radius;
          },
          reference, 1e-3};
}

void add_yield_stress(std::vector<Benchmark>& all) {
  // The case has I_max = 10 m and t0 = 6000 s.
  static constexpr std::array fractions{0.1, 0.2, 0.4, 0.8};
  struct Row {
    double ratio;
    std::array<double, fractions.size()> times;
  };
  for (const Row& row : {Row{20, {0.0041082, 0.022368, 0.14934, 2.3713}},
                         Row{100, {0.0064300, 0.035536, 0.23088, 3.3070}},
                         Row{1000, {0.011711, 0.061070, 0.36940, 4.6211}}}) {
    for (std::size_t i = 0; i < fractions.size(); ++i) {
      all.push_back(tabulated(fmt::format("Bingham, I_max/r_w {}, to {}", row.ratio, fractions[i]),
                              "verification/bingham.yaml",
                              {fmt::format("borehole.radius={} m", 10 / row.ratio),
                               fmt::format("stop.penetration={}", fractions[i])},
                              {time(6000 * row.times[i], 3e-3)}));
    }
  }
  all.push_back(tabulated("Herschel-Bulkley", "verification/herschel-bulkley.yaml", {},
                          {time(1237.5), rate(3.9914e-6)}));
  all.push_back(
      {"Bingham at rest in a bed", "verification/bed-rest.yaml", {}, [](const Case& c) {
         const double opening = compliance(std::get<Bed>(c.fracture.walls), 0.0) * drive(c);
         const double yield_stress = evaluate(c.grout.yield_stress, 0).value;
         return Expectations{radius(c.borehole.radius + opening * drive(c) / (4 * yield_stress))};
       }});
  // A state of rest does not depend on the mesh or the steps, and so shows no order.
  all.push_back(tabulated("stiff joint at rest", "verification/stiff-joint.yaml", {},
                          {penetration(20.8970)}));
  all.back().with_orders = false;
  all.push_back(tabulated("stiff joint at rest, linear", "verification/stiff-joint.yaml",
                          {"fracture.maximum_closure=null"}, {penetration(37.5)}));
  all.back().with_orders = false;
}

}  // namespace

std::vector<Benchmark> benchmarks() {
  std::vector<Benchmark> all;
  add_rigid_joints(all);
  add_beds(all);
  add_similarity_solutions(all);
  add_yield_stress(all);
  add_stage_benchmarks(all);
  add_elastic_benchmarks(all);
  add_surface_benchmarks(all);
  add_loss_benchmarks(all);
  add_planar_benchmarks(all);
  return all;
}

}  // namespace groutflow::verify
