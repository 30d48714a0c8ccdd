#include <algorithm>
#include <cmath>

#include "io/case/case_file.hpp"
#include "models/overloaded.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_case.hpp"

namespace groutflow::test::properties_test {
namespace {

Case drawn(std::uint64_t seed, Units units = Units::si) {
  return parse_case(random_case(seed, units), "random.yaml").definition;
}

bool is_elastic(const Case& c) { return std::holds_alternative<Elastic>(c.fracture.walls); }

/// The first property that a history breaks, or nothing.
std::string broken_in_history(const Case& c, const std::vector<Sample>& history) {
  const Ceilings& pump = c.injection.ceilings;
  const Sample* before = &history.front();
  for (const Sample& now : history) {
    // Walls that spring apart ahead of the grout can draw its front back.
    const bool jacks = !c.splits() && is_elastic(c);
    if (now.radius < before->radius && !jacks) return "the front retreats";
    if (now.volume < before->volume || now.rate < 0) return "grout flows back";
    if (now.rate > pump.rate * (1 + 1e-6)) return "the rate passes its ceiling";
    if (now.rate > 0 && now.pressure > pump.pressure * (1 + 1e-6))
      return "the pressure passes its ceiling";
    if (now.rate > 0 && now.gin() > pump.gin * (1 + 1e-6)) return "the GIN passes its ceiling";
    before = &now;
  }
  return {};
}

std::string broken_in_profiles(const Case& c, const RunResult& result) {
  for (const Profile& profile : result.profiles) {
    double volume = 0;
    for (std::size_t i = 0; i < profile.area.size(); ++i) {
      if (!(profile.aperture[i] >= c.fracture.aperture))
        return "the aperture is under its initial value";
      volume += profile.area[i] * profile.aperture[i];
    }
    const double injected = sample_at(result, profile.time).volume;
    if (!(std::abs(volume - injected) <= 1e-9 * injected)) return "volume is lost";
  }
  return {};
}

TimeLaw scaled(TimeLaw law, double factor) {
  std::visit(Overloaded{[=](ConstantLaw& one) { one.value *= factor; },
                        [=](PowerLaw& one) {
                          one = {one.coefficient * factor, one.exponent, one.initial * factor};
                        },
                        [=](ExponentialLaw& one) { one.initial *= factor; },
                        [=](TableLaw& one) {
                          for (Point& point : one.points) point.y *= factor;
                        }},
             law);
  return law;
}

}  // namespace

TEST_CASE("random cases conserve volume, advance and keep their ceilings", "[solver]") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    CAPTURE(seed, random_case(seed));
    const Case c = drawn(seed);

    const RunResult result = solved(c);
    CHECK(broken_in_history(c, result.history).empty());
    CHECK(broken_in_profiles(c, result).empty());
  }
}

TEST_CASE("a thicker grout never goes further at the same pressure", "[solver]") {
  int compared = 0;
  for (std::uint64_t seed = 1000; compared < 30; ++seed) {
    Case c = drawn(seed);
    if (c.injection.ceilings.rate < infinity || !c.injection.stages.empty()) continue;
    c.injection.ceilings.gin = infinity;
    const RunResult thin = solved(c);
    if (thin.stop_reason != StopReason::time) continue;
    CAPTURE(seed);
    for (TimeLaw Grout::*property : {&Grout::consistency, &Grout::yield_stress}) {
      Case thicker = c;
      thicker.grout.*property = scaled(c.grout.*property, 1.3);
      CHECK(final_state(thicker).radius <= thin.history.back().radius * (1 + 1e-6));
    }
    ++compared;
  }
}

TEST_CASE("the same case in other units gives the same answer", "[solver]") {
  for (std::uint64_t seed = 2000; seed < 2060; ++seed) {
    CAPTURE(seed);
    const Sample si = final_state(drawn(seed, Units::si));
    const Sample site = final_state(drawn(seed, Units::site));
    CHECK_THAT(site.radius, near(si.radius, 1e-6));
    CHECK_THAT(site.volume, near(si.volume, 1e-6));
    CHECK_THAT(site.time, near(si.time, 1e-6));
  }
}

}  // namespace groutflow::test::properties_test
