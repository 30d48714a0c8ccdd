#include "workflows/fit/fit.hpp"

#include <fmt/format.h>

#include <cmath>

#include "models/analytic/rigid_joint.hpp"
#include "postproc/report/plot.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/noise.hpp"

namespace groutflow::test::fit_test {
namespace {

constexpr closed_form::RigidJoint joint{0.03, 2e-4};
constexpr double pump_rate = 5e-3 / 60;

/// The pressure of a grout of 25 mPa s at 5 L/min, by quadrature, every 15 s.
std::string synthetic_record(double yield_stress, double share, std::uint64_t seed) {
  std::string text = "time [s],pressure [Pa],rate [L/min]\n";
  for (std::uint64_t row = 1; row <= 40; ++row) {
    const auto time = static_cast<double>(15 * row);
    const double pressure =
        joint.drive({0.025, yield_stress, 1}, pump_rate, joint.radius_holding(pump_rate * time));
    text += fmt::format("{},{},5\n", time, pressure * (1 + share * noise(seed, 0, row)));
  }
  return text;
}

FieldTest field_test(const std::string& record, const Overrides& overrides,
                     const std::string& name = "r.csv") {
  return load_field_test("c.yaml", {name}, overrides, [&record](const auto& path, std::size_t) {
    return path != "c.yaml"
               ? record
               : "borehole: {radius: 30 mm}\nfracture: {model: rigid, aperture: 0.2 mm}\n"
                 "grout: {viscosity: 25 mPa s}\ninjection: {rate: 5 L/min}\nstop: {time: 1 min}\n";
  });
}

Fit fitted(const FieldTest& test, const std::vector<std::string>& bounds, std::size_t starts = 1) {
  std::vector<KeyRange> ranges;
  ranges.reserve(bounds.size());
  for (const std::string& one : bounds) ranges.push_back(read_key_range(one));
  return fit(test, ranges, starts, Ranks::alone(), {});
}

bool covers(const Estimate& estimate, double truth) {
  return estimate.low <= truth && truth <= estimate.high;
}

const std::string aperture = "fracture.aperture=50um..900um";

}  // namespace

TEST_CASE("the true case meets a closed form's record, driven or not", "[workflows]") {
  for (const char* drive : {"none", "rate", "pressure"}) {
    CAPTURE(drive);
    const Comparison comparison =
        compare(field_test(synthetic_record(6, 0, 0),
                           {"grout.yield_stress=6 Pa", fmt::format("record.drive={}", drive)}),
                {}, {}, {});
    // A replayed pressure holds its first value for the first 15 s, where the true one rises.
    const bool held = drive == std::string("pressure");
    for (const ResidualStatistics& misfit : comparison.misfits)
      CHECK(misfit.rms < (held ? 0.01 : 3e-4) * misfit.size);
    CHECK(comparison.misfits.size() == 2);
    CHECK(comparison.jacking.empty());
    CHECK_THAT(comparison.prediction.run.history.back().time, near(600, 1e-12));
  }
}

TEST_CASE("RMS and bias are those of the residuals", "[workflows]") {
  const ResidualStatistics misfit =
      compare(field_test("t [s],q [L/min]\n0,0\n10,4\n20,\n30,8\n", {}), {}, {}, {}).misfits.at(0);
  CHECK(misfit.rows == 2);
  CHECK_THAT(misfit.rms * 6e4, near(std::sqrt(5), 1e-9));
  CHECK_THAT(misfit.bias * 6e4, near(-1, 1e-9));
  CHECK_THAT(misfit.largest * 6e4, near(-3, 1e-9));
}

TEST_CASE("each observation is predicted at its own moment", "[workflows]") {
  const double radius = joint.radius_holding(0.01);
  const Comparison comparison = compare(
      field_test(
          fmt::format(
              "- {{time: 2 min, when: {{radius: {} m}}}}\n- {{radius: 9 m, when: {{volume: 10 "
              "L}}}}\n"
              "- {{pressure: 1 kPa, at: 1 m, when: {{time: 2 min}}}}\n- {{volume: [1 L, 6 L]}}\n"
              "- {{time: 1 s, when: {{pressure: 9 MPa}}}}\n",
              radius),
          {"injection.pressure=8 MPa"}, "o.yaml"),
      {}, {}, {});
  const std::vector<Verdict>& verdicts = comparison.verdicts;
  CHECK_THAT(verdicts.at(0).computed.value_or(0), near(120, 1e-6));
  CHECK_THAT(verdicts.at(1).computed.value_or(0), near(radius, 1e-6));
  CHECK_THAT(verdicts.at(2).computed.value_or(0),
             near(6 * 0.025 * pump_rate * std::log(radius) / (pi * 8e-12), 1e-3));
  std::vector<std::optional<int>> sides;
  sides.reserve(verdicts.size());
  for (const Verdict& verdict : verdicts) sides.push_back(verdict.side());
  CHECK(sides == std::vector<std::optional<int>>{0, -1, 1, 0, std::nullopt});
}

TEST_CASE("a fit finds the aperture and the yield stress, and its intervals cover them",
          "[workflows]") {
  int apertures = 0;
  int stresses = 0;
  int radii = 0;
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    const Fit result =
        fitted(field_test(synthetic_record(6, 0.02, seed), {"fracture.aperture=0.3 mm"}),
               {aperture, "grout.yield_stress=0Pa..30Pa"});
    CHECK(result.converged);
    CHECK(result.confounded.empty());
    CHECK(result.keys[0].estimate.high < 1.05 * result.keys[0].estimate.low);
    apertures += covers(result.keys[0].estimate, 200) ? 1 : 0;
    stresses += covers(result.keys[1].estimate, 6) ? 1 : 0;
    radii += covers(result.radius, joint.radius_holding(0.05)) ? 1 : 0;
  }
  // Fewer than 16 of 20 would come by chance three times in a thousand.
  CHECK(std::min({apertures, stresses, radii}) >= 16);
}

TEST_CASE("a fit with no noise is as close as the solver", "[workflows]") {
  const Fit result = fitted(
      field_test(synthetic_record(0, 0, 0), {"fracture.aperture=0.8 mm", "record.drive=rate"}),
      {aperture}, 3);
  CHECK_THAT(result.keys[0].estimate.value, near(200, 1e-4));
  CHECK(covers(result.keys[0].estimate, 200));
  CHECK(result.agreeing_starts == 3);
  CHECK(result.comparison.warnings.empty());
}

TEST_CASE("a fit says what the data cannot tell", "[workflows]") {
  const FieldTest test = field_test(synthetic_record(0, 0.02, 1), {});
  const Fit pair = fitted(test, {aperture, "grout.viscosity=5cP..200cP"}, 3);
  CHECK_THAT(pair.comparison.warnings.at(0),
             mentions("cannot tell fracture.aperture and grout.viscosity apart"));
  CHECK(covers(pair.keys[0].estimate, 200));

  const Fit idle = fitted(test, {aperture, "grout.density=1000..2000 kg/m3"});
  CHECK_THAT(idle.comparison.warnings.at(0), mentions("do not determine grout.density"));
  CHECK(idle.keys[0].determined);

  const Fit bound = fitted(test, {"fracture.aperture=0.25mm..1mm"});
  CHECK(bound.converged);
  CHECK(bound.keys[0].bound == -1);
  CHECK_THAT(bound.comparison.warnings.back(), mentions("sits on its lower bound of 0.25 mm"));

  const Fit wrong = fitted(field_test(synthetic_record(40, 0.005, 1), {}), {aperture});
  CHECK_THAT(wrong.comparison.warnings.at(0), mentions("does not explain the recorded pressure"));
}

TEST_CASE("however clean the record, it takes an observation to tell a pair apart", "[workflows]") {
  FieldTest test = field_test(synthetic_record(0, GENERATE(0.0, 0.002, 0.02), 1), {});
  const std::vector<std::string> pair{aperture, "grout.viscosity=5cP..200cP"};
  CHECK(fitted(test, pair).confounded.size() == 1);
  const double radius = joint.radius_holding(0.05);
  test.observations.push_back({"", Quantity::radius, radius, radius, 0.01 * radius, {}, {}});
  const Fit result = fitted(test, pair);
  CHECK(result.confounded.empty());
  CHECK(covers(result.keys[0].estimate, 200));
  CHECK(result.radius.high < 1.03 * radius);
}

TEST_CASE("a fit names the one reading that has pulled it", "[workflows]") {
  const Fit result = fitted(field_test(synthetic_record(0, 0, 0) + "610,1e7,5\n", {}), {aperture});
  CHECK_THAT(result.comparison.warnings.at(0), mentions("One row, at 10.17 min"));
}

TEST_CASE("a fit to one observation passes its error on", "[workflows]") {
  // The area goes with one over the aperture, so 1 % in the radius is 2 % in the aperture.
  const FieldTest test =
      field_test(fmt::format("- {{radius: {} m, error: 1 %}}", joint.radius_holding(5e-3)),
                 {"fracture.aperture=0.4 mm"}, "o.yaml");
  const Estimate estimate = fitted(test, {aperture}).keys[0].estimate;
  CHECK_THAT(estimate.value, near(200, 1e-4));
  CHECK_THAT(std::log(estimate.high / 200), near(-2 * std::log(1 - 0.0196), 0.005));
  CHECK_THAT(std::log(estimate.low / 200), near(-2 * std::log(1 + 0.0196), 0.005));
}

TEST_CASE("a fit follows the likelihood where it is far from a parabola", "[workflows]") {
  const double radius = joint.radius_holding(5e-3);
  const FieldTest test =
      field_test(fmt::format("- {{radius: {} m, error: 20 %}}", radius), {}, "o.yaml");
  const Fit result = fitted(test, {aperture});
  CHECK_THAT(result.radius.low, near(radius * (1 - 0.392), 0.005));
  CHECK_THAT(result.radius.high, near(radius * (1 + 0.392), 0.005));
  CHECK_THAT(result.keys[0].estimate.high, near(200 / std::pow(1 - 0.392, 2), 0.005));
  CHECK(result.comparison.warnings.empty());

  const Fit cut = fitted(test, {"fracture.aperture=50um..300um"});
  CHECK_THAT(cut.radius.low, near(radius * std::sqrt(2.0 / 3), 1e-3));
  CHECK(cut.figures[0].profile.limits[0] == std::vector<KeyBound>{{0, 1}});
  CHECK(cut.figures[0].profile.limits[1].empty());
  CHECK_FALSE(cut.keys[0].determined);
  CHECK_THAT(cut.comparison.warnings.at(0),
             mentions("upper bound of fracture.aperture, 300 um, cuts short"));
}

TEST_CASE("the intervals hold two separate minima", "[workflows]") {
  // The grout reaches 1.5 m in a narrow joint, where the pressure's ceiling holds it back, and in a
  // wide one, which the set rate fills slowly.
  const FieldTest test =
      field_test("- {radius: 1.5 m, error: 1 %}", {"injection.pressure=1 MPa"}, "o.yaml");
  const auto wide_joint = [](double radius) { return 5e3 / (pi * (radius * radius - 9e-4)); };
  const auto narrow_joint = [](double radius) {
    const double filled = radius * radius * std::log(radius / 0.03) - (radius * radius - 9e-4) / 2;
    return 1e6 * std::sqrt(6 * 0.025 * filled / (1e6 * 60));
  };
  const Fit result = fitted(test, {aperture}, 4);
  CHECK(result.other_minima.size() == 1);
  CHECK_FALSE(result.keys[0].determined);
  CHECK_THAT(result.keys[0].estimate.low, near(narrow_joint(1.5 * (1 - 0.0196)), 0.002));
  CHECK_THAT(result.keys[0].estimate.high, near(wide_joint(1.5 * (1 - 0.0196)), 0.002));
  const Estimate& take = result.figures.at(1).estimate;
  CHECK_THAT(take.low, near(1e-6 * narrow_joint(1.4706) * pi * (1.4706 * 1.4706 - 9e-4), 0.005));
  CHECK_THAT(take.high, near(5e-3, 1e-4));
  CHECK_THAT(result.comparison.warnings.at(0), mentions("other values that fit as well"));
}

TEST_CASE("the take under a noisy replayed rate has the error of its sum", "[workflows]") {
  // More rows than are replayed while the profiles are followed.
  constexpr std::uint64_t rows = 400;
  std::string text = "time [s],pressure [Pa],rate [L/min]\n";
  for (std::uint64_t row = 1; row <= rows; ++row) {
    const auto time = static_cast<double>(row);
    text +=
        fmt::format("{},{},{}\n", time,
                    joint.newtonian_drive(0.025, pump_rate, joint.radius_holding(pump_rate * time)),
                    5 * (1 + 0.05 * noise(1, 0, row)));
  }
  const Fit result = fitted(field_test(text, {"record.drive=rate"}), {aperture});
  const Estimate& take = result.figures.at(1).estimate;
  // The scatter is itself estimated from the rows, to about 6 %.
  CHECK_THAT(take.high / take.value - 1, near(1.96 * 0.05 / std::sqrt(rows), 0.2));
  CHECK(covers(result.keys[0].estimate, 200));
  CHECK(covers(result.radius, joint.radius_holding(pump_rate * rows)));
}

TEST_CASE("a plot shows its labels as they are written", "[workflows]") {
  const std::string label = "0.5 `date` \"@a\" <b>&amp; 5% a_b^2 \\n";
  const std::string shown = "0.5 `date` \"@a\" &lt;b>&amp;amp; 5% a_b^2 \\n";
  const Plot plot{"p",
                  "",
                  "",
                  {"x" + label},
                  {"", 0, 0, false, {"1.5 %s `id`"}},
                  {{"k" + label, Curve::Style::dots, Ink::red, {1}, {0}}}};
  const std::string svg = draw(plot, PlotFormat::svg);
  for (const std::string& text :
       {">x" + shown + "<", ">k" + shown + "<", std::string(">1.5 %s `id`<")})
    CHECK_THAT(svg, mentions(text));
}

}  // namespace groutflow::test::fit_test
