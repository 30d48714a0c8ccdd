#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/radial/solve.hpp"
#include "workflows/verify/expectations.hpp"

// Carter leak-off and pressure filtration.
namespace groutflow::verify {
namespace {

double carter_area(const Case& c) {
  const double leak_off = c.fracture.leak_off;
  const double aperture = c.fracture.aperture;
  const double x = 2 * leak_off * std::sqrt(pi * c.stop.time.value_or(0)) / aperture;
  return c.injection.ceilings.rate * aperture *
         (std::exp(x * x) * std::erfc(x) + 2 * x / std::sqrt(pi) - 1) /
         (4 * pi * leak_off * leak_off);
}

Expectations rigid_joint(const Case& c) {
  const auto area = [](const Case& solved, const RunResult& run) {
    return ring_area(solved.borehole.radius, run.history.back().radius - solved.borehole.radius);
  };
  return {{"area", area, carter_area(c), 1e-3}};
}

const Sample& sample_at(const RunResult& run, double time) {
  return *std::ranges::min_element(run.history, {},
                                   [time](const Sample& one) { return std::abs(one.time - time); });
}

struct CrackRow {
  double time, radius, stored_share;
};

Expectations leaking_crack(const std::array<CrackRow, 3>& table, double radius_tolerance,
                           double share_tolerance) {
  Expectations all;
  for (const CrackRow& row : table) {
    const double time = row.time;
    all.push_back(
        {fmt::format("radius at {:g} s", time),
         [time](const Case&, const RunResult& run) { return sample_at(run, time).radius; },
         row.radius, radius_tolerance});
    all.push_back(
        {fmt::format("stored share at {:g} s", time),
         [time](const Case&, const RunResult& run) { return sample_at(run, time).stored_share(); },
         row.stored_share, share_tolerance});
  }
  return all;
}

/// The water that is lost for each volume of cake.
double beta(const Filtration& cake) {
  const double porosity = 3.15 * cake.water_cement_ratio / (1 + 3.15 * cake.water_cement_ratio);
  return (porosity - cake.cake_porosity) / (1 - porosity);
}

/// Of a last value, against that of the same case with Carter's law at the normal stress.
Expectation against_carter(std::string quantity, double Sample::*value) {
  const auto ratio = [value](const Case& c, const RunResult& run) {
    const Filtration cake = c.filtration.value_or(Filtration());
    Case carter = c;
    carter.filtration.reset();
    carter.fracture.leak_off =
        std::sqrt(cake.cake_conductivity * beta(cake) * c.entry_pressure() / (2 * 1000 * gravity));
    return run.history.back().*value / solve_radial(carter, Ranks::alone()).history.back().*value;
  };
  return {std::move(quantity), ratio, 1, 1e-2};
}

/// The grout is pumped in so fast that it loses next to nothing, and then left.
Expectations draining(const Case& c) {
  const double pumped = c.injection.stages.front().duration;
  const auto kept = [pumped](const Case&, const RunResult& run) {
    return run.history.back().aperture / sample_at(run, pumped).aperture;
  };
  const auto forecast = [pumped](const Case&, const RunResult& run) {
    return sample_at(run, pumped).drained_aperture / run.history.back().aperture;
  };
  const auto stored = [](const Case&, const RunResult& run) {
    return run.history.back().stored_share();
  };
  const double share = 1 / (1 + beta(c.filtration.value_or(Filtration())));
  return {{"share of the thickness left", kept, share, 5e-3},
          {"share of the volume left", stored, share, 5e-3},
          {"its forecast at shut-in", forecast, 1, 5e-3}};
}

/// At a set pressure, the cake at the hole's wall grows as the square root of the time.
Expectations clogging(const Case& c) {
  const Filtration cake = c.filtration.value_or(Filtration());
  const double half = c.fracture.aperture / 2;
  const double time =
      half * half * 1000 * gravity * beta(cake) / (2 * cake.cake_conductivity * drive(c));
  return {final_value("time", &Sample::time, time, 2e-3)};
}

}  // namespace

void add_loss_benchmarks(std::vector<Benchmark>& all) {
  const std::size_t first = all.size();
  all.push_back({"leak-off, rigid joint", "verification/leak-off-rigid.yaml", {}, rigid_joint});
  all.push_back(tabulated(
      "leak-off, crack with no viscosity", "verification/leak-off-crack.yaml", {},
      leaking_crack(
          {{{60, 3.82230, 0.474634}, {600, 7.84038, 0.286016}, {6000, 15.0998, 0.147222}}}, 2e-3,
          5e-3)));
  // Madyarova's values come with no stated accuracy.
  all.push_back(tabulated("leak-off, crack with no toughness",
                          "verification/leak-off-viscous-crack.yaml", {},
                          leaking_crack({{{725.383, 85.6466, 0.880517},
                                          {84765.4, 558.138, 0.513443},
                                          {9.17576e6, 2351.25, 0.119908}}},
                                        0.015, 0.015)));
  const std::string file = "verification/filtration.yaml";
  all.push_back(tabulated("filtration, even pressure", file, {},
                          {against_carter("radius over Carter's", &Sample::radius),
                           against_carter("loss over Carter's", &Sample::leaked_volume)}));
  // The yield stress keeps the grout in its place once the pump has stopped.
  const std::string cement =
      "grout.filtration={water_cement_ratio: 1, cake_porosity: 0.5, cake_conductivity: ";
  all.push_back(
      {"filtration, left to drain",
       file,
       {cement + "1e-16 m/s}", "grout.viscosity=1e-6 Pa s", "grout.yield_stress=100 Pa",
        "stop=null",
        "injection={stages: [{duration: 1 s, rate: 10 L/s}, {duration: 1e11 s, rate: 0}]}"},
       draining});
  all.push_back({"filtration, clogging",
                 file,
                 {cement + "1e-11 m/s}", "fracture={model: rigid, aperture: 0.5 mm}",
                  "injection={pressure: 1 MPa}", "stop=null"},
                 clogging});
  // The steps that show an order do not follow the closing of the walls, and the other errors are
  // of mixed sign.
  for (std::size_t i = first; i < all.size(); ++i) all[i].with_orders = false;
}

}  // namespace groutflow::verify
