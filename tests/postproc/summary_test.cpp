#include "postproc/summary.hpp"

#include "postproc/warnings.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "workflows/verify/verify.hpp"

namespace groutflow::test::summary_test {
namespace {

std::string warnings_with(const Overrides& changes) {
  Overrides overrides{"injection.rate=2 L/min", "stop.time=10 min"};
  overrides.insert(overrides.end(), changes.begin(), changes.end());
  const Case c = rigid_case(overrides);
  std::string text;
  for (const std::string& warning : warnings_of(c, solved(c))) text += warning + "\n";
  return text;
}

}  // namespace

TEST_CASE("a run warns where its model or its data end", "[postproc]") {
  CHECK(warnings_with({}).empty());
  CHECK_THAT(warnings_with({"grout.viscosity=1 mPa s", "injection.rate=10 L/min"}),
             mentions("Reynolds number at the hole is 1326"));
  CHECK_THAT(warnings_with({"injection.rate=200 L/min", "fracture.aperture=5 mm"}),
             mentions("Inertia"));
  CHECK_THAT(warnings_with({"fracture.aperture=0.1 m"}), mentions("not small against the radius"));
  CHECK_THAT(warnings_with({"grout.valid_until=9 min"}), mentions("valid until 9 min"));
  CHECK(warnings_with({"grout.valid_until=10 min"}).empty());
  CHECK_THAT(warnings_with({"grout.viscosity={law: table, points: [[0, 20 cP], [5 min, 30 cP]]}"}),
             mentions("valid until 5 min"));
  CHECK_THAT(warnings_with({"ground.normal_stress=0.5 MPa"}), mentions("above the normal stress"));
  CHECK_THAT(warnings_with({"ground={depth: 10 m, density: 2500 kg/m3}"}),
             mentions("above the overburden"));
  CHECK_THAT(warnings_with({"fracture.aperture=20 um"}), mentions("more than a grout pump gives"));
  CHECK_THAT(warnings_with({"output.times=[1 h]"}), mentions("output.times"));
}

TEST_CASE("the summary tells what happened, in the units of the site", "[postproc]") {
  const Case c = rigid_case(
      {"injection={rate: 2 L/min, pressure: 8 bar}", "stop.volume=40 L", "output.probes=[50 m]"});
  const std::string summary = plain_summary(c, solved(c));
  CHECK_THAT(summary, mentions("the take reached 40 L") &&
                          mentions("held the rate, then the pressure from"));
  CHECK_THAT(summary,
             mentions("0.8 MPa (8 bar)") && mentions("0.2 mm") && mentions("beyond the front"));
  CHECK_THAT(summary, !mentions("Zhang"));
}

TEST_CASE("a verification fails on a wrong value or a low order", "[postproc]") {
  verify::Benchmark benchmark = verify::benchmarks().at(1);
  verify::Outcome outcome = verify::run_benchmark(benchmark, Ranks::alone());
  REQUIRE(outcome.passed());
  outcome.time_order = 1;
  CHECK_FALSE(outcome.passed());

  benchmark.expectations = [right = benchmark.expectations](const Case& c) {
    std::vector<verify::Expectation> wrong = right(c);
    wrong.front().reference *= 1.002;
    return wrong;
  };
  CHECK_THAT(verify::plain_report({verify::run_benchmark(benchmark, Ranks::alone())}),
             mentions("FAIL") && mentions("0 passed, 1 failed"));
}

}  // namespace groutflow::test::summary_test
