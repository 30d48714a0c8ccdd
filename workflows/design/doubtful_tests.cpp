#include "workflows/design/doubtful_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "io/text/display.hpp"

namespace groutflow {
namespace {

using Value = std::optional<double>;

/// A computed value agrees with the one that the file states if they differ by less than these
/// factors. The first allows for other permeability formulas and for the scatter between steps.
constexpr double permeability_scatter = 5;
constexpr double lugeon_scatter = 1.25;
/// A step stands apart if it is this many times above or below all the others, and they lie within
/// a factor of two.
constexpr double outlier_ratio = 5;

bool within(double ratio, double factor) { return std::max(ratio, 1 / ratio) < factor; }

double permeability_per_lugeon(const WaterTest& test) {
  return packer_permeability(1, test.length, test.logged.radius.value_or(usual_hole_radius));
}

/// Returns the ratio of the value computed from the flows to the value that the file states. It
/// uses the steps that state a value, if any do, and otherwise the value for the whole test.
Value against_stated(const WaterResult& result, double per_lugeon, Value LoggedStep::*of_step,
                     Value of_test) {
  const std::vector<double>& lugeons = result.reading.lugeons;
  double own = 0;
  double stated = 0;
  for (std::size_t i = 0; i < lugeons.size(); ++i) {
    const Value value = result.test.logged.steps[i].*of_step;
    own += value ? lugeons[i] : 0;
    stated += value.value_or(0);
  }
  if (stated > 0) return per_lugeon * own / stated;
  if (!(of_test > 0) || lugeons.empty()) return std::nullopt;
  // The file's author may have reported any one step's value as that of the whole test.
  const auto [least, most] = std::minmax_element(lugeons.begin(), lugeons.end());
  const double mean =
      std::accumulate(lugeons.begin(), lugeons.end(), 0.0) / static_cast<double>(lugeons.size());
  const double wanted = of_test.value_or(0) / per_lugeon;
  if (!within(result.reading.lugeon / wanted, outlier_ratio)) return result.reading.lugeon / wanted;
  return wanted >= std::max(*least, mean / 3) && wanted <= *most ? 1 : mean / wanted;
}

void check_stated(WaterResult& result, std::vector<std::string>& warnings) {
  const WaterTest& test = result.test;
  const auto check = [&](Value ratio, double scatter, std::string_view what) {
    if (!ratio || result.doubtful || within(*ratio, scatter)) return;
    result.doubtful = true;
    warnings.push_back(
        fmt::format("{}: the flows give {} times the {} that the file states. {}", test.name(),
                    display::number(*ratio, 3), what,
                    *ratio > 12 && *ratio < 300
                        ? "If they are in L/min and not in L/s, give water_test.rate_unit: L/min."
                        : "Check the units, the length of the stage and the water's head."));
  };
  check(against_stated(result, 1, &LoggedStep::stated_lugeon, test.logged.stated_lugeon),
        lugeon_scatter, "Lugeon value");
  check(against_stated(result, permeability_per_lugeon(test), &LoggedStep::stated_permeability,
                       test.logged.stated_permeability),
        permeability_scatter, "permeability");
}

void check_bound(WaterResult& result, std::vector<std::string>& warnings) {
  constexpr double tight = 1;  // Lu: what may pass for no take
  const std::optional<StatedBound>& bound = result.test.logged.lugeon_bound;
  if (!bound || result.doubtful) return;
  const double own = result.reading.lugeon;
  const bool below = bound->side == Bound::below;
  if (below ? own <= lugeon_scatter * std::max(bound->value, tight)
            : own >= bound->value / lugeon_scatter)
    return;
  result.doubtful = true;
  warnings.push_back(fmt::format(
      "{}: the flows give {} Lu, but the file states {}. Check the units.", result.test.name(),
      display::number(own, 3),
      bound->value == 0
          ? "no take"
          : fmt::format("{} {}", below ? "under" : "over", display::number(bound->value))));
}

/// The step with the highest pressure may stand far above the others: the joint has been jacked.
std::optional<std::size_t> outlying_step(const WaterResult& result) {
  const std::vector<double>& lugeons = result.reading.lugeons;
  if (lugeons.size() < 4) return std::nullopt;
  std::vector<double> sorted = lugeons;
  std::ranges::sort(sorted);
  const auto step_of = [&lugeons](double value) {
    return static_cast<std::size_t>(std::ranges::find(lugeons, value) - lugeons.begin());
  };
  const double second_highest = sorted.end()[-2];
  if (sorted[0] > 0 && sorted[1] > outlier_ratio * sorted[0] && sorted.back() < 2 * sorted[1])
    return step_of(sorted[0]);
  if (sorted.back() <= outlier_ratio * second_highest || second_highest >= 2 * sorted[0])
    return std::nullopt;
  const std::vector<WaterStep>& steps = result.test.steps;
  const auto peak = std::ranges::max_element(steps, {}, &WaterStep::effective_pressure);
  const std::size_t highest = step_of(sorted.back());
  return &steps[highest] == &*peak ? std::nullopt : std::optional(highest);
}

void check_steps(WaterResult& result, std::vector<std::string>& warnings) {
  const std::optional<std::size_t> step = outlying_step(result);
  if (!step) return;
  const WaterTest& test = result.test;
  std::vector<WaterStep> others = test.steps;
  others.erase(others.begin() + static_cast<std::ptrdiff_t>(*step));
  const StepReading reading = read_steps(others, test.length);
  const double stated = test.logged.stated_lugeon.value_or(
      test.logged.stated_permeability.value_or(0) / permeability_per_lugeon(test));
  const bool confirmed = stated > 0 && within(reading.lugeon / stated, 2);
  result.doubtful = true;
  warnings.push_back(
      fmt::format("{}: step {} gives {} Lu, and the other steps give {} Lu. {} Look for a slipped "
                  "decimal, or a "
                  "leak past the packer.",
                  test.name(), *step + 1, display::number(result.reading.lugeons[*step]),
                  display::number(reading.lugeon),
                  confirmed ? "The file's own result agrees with them, so they stand for the test."
                            : "All of them are used."));
  if (confirmed) result.reading = {result.reading.lugeons, reading.pattern, reading.lugeon};
}

}  // namespace

void check_against_file(WaterResult& result, std::vector<std::string>& warnings) {
  if (result.test.steps.empty()) return;
  check_steps(result, warnings);
  check_stated(result, warnings);
  check_bound(result, warnings);
}

}  // namespace groutflow
