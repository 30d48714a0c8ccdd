#include "workflows/rheology/rheology.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/table/column_units.hpp"
#include "io/text/display.hpp"
#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

/// A rate that the user types matches one that the rheometer held within this share.
constexpr double rate_margin = 0.005;
/// A law that misses a stress by this share of it gets a warning.
constexpr double poor_fit = 0.25;

std::string curve_name(const FlowCurve& curve) {
  return curve.age ? "the curve at " + display::duration(*curve.age) : "the curve";
}

void choose_points(const FlowCurveFile& file, const FlowCurve& curve,
                   std::optional<ShearRates> rates, RheologyResult& result) {
  FlowCurve& used = result.curves.emplace_back(FlowCurve{{}, curve.age});
  std::vector<Point>& left_out = result.left_out.emplace_back();
  const std::optional<double> critical = critical_shear_rate(curve);
  const ShearRates range =
      rates ? ShearRates{rates->low * (1 - rate_margin), rates->high * (1 + rate_margin)}
            : ShearRates{critical.value_or(0)};
  for (const Point& point : curve.points)
    (point.x >= range.low && point.x <= range.high ? used.points : left_out).push_back(point);
  if (used.distinct_rates() < fewest_shear_rates)
    throw InputError(file.header, "",
                     fmt::format("{} has {} shear rates{}", curve_name(curve),
                                 used.distinct_rates(), rates ? " within --rates" : ""),
                     fmt::format("A fit needs {} or more.", fewest_shear_rates));
  if (!critical || std::ranges::min(used.points, {}, &Point::x).x > *critical) return;
  const bool cut = std::ranges::min(used.points, {}, &Point::x).x == *critical;
  result.warnings.push_back(fmt::format(
      "Under {} 1/s the stress of {} rises again, as a paste builds structure. {}",
      display::number(*critical), curve_name(curve),
      cut ? fmt::format(
                "Those low rates are left out: {} of {} points.",
                std::ranges::count_if(left_out, [&](Point one) { return one.x < *critical; }),
                curve.points.size())
          : "Neither law can follow that, but --rates includes it."));
}

GroutLaw law_of(FlowLawFit fit, const std::vector<FlowCurve>& curves) {
  std::vector<double> ages;
  std::vector<Estimate> consistencies;
  std::vector<Estimate> yield_stresses;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    ages.push_back(curves[i].age.value_or(0));
    consistencies.push_back(fit.curves[i].consistency);
    yield_stresses.push_back(fit.curves[i].yield_stress);
  }
  return {std::move(fit), simplest_time_law(ages, consistencies),
          simplest_time_law(ages, yield_stresses)};
}

void require_rising(const FlowCurveFile& file, const RheologyResult& result,
                    const FlowLawFit& fit) {
  for (std::size_t i = 0; i < result.curves.size(); ++i) {
    const double consistency = fit.curves[i].consistency.value;
    if (consistency > 0 && std::isfinite(consistency)) continue;
    throw InputError(
        file.header, "",
        fmt::format("the stress of {} does not rise with the rate", curve_name(result.curves[i])),
        "Check the columns, or choose the part that rises with --rates LOW..HIGH.");
  }
}

void warn_of_misfit(RheologyResult& result, const FlowLawFit& fit) {
  for (std::size_t i = 0; i < result.curves.size(); ++i) {
    const auto miss = [&](const Point& one) { return std::abs(fit.stress(i, one.x) - one.y); };
    const std::vector<Point>& points = result.curves[i].points;
    const auto poor = std::ranges::count_if(
        points, [&](const Point& one) { return miss(one) > poor_fit * one.y; });
    if (poor == 0) continue;
    const Point worst = std::ranges::max(
        points, {}, [&](const Point& one) { return miss(one) > poor_fit * one.y ? miss(one) : 0; });
    result.warnings.push_back(fmt::format(
        "The law misses {} of the {} points of {} by over {}. At {} 1/s it gives {} Pa, and {} Pa "
        "was measured. Look at the plot, and mend that point or narrow --rates.",
        poor, points.size(), curve_name(result.curves[i]), display::percent(poor_fit),
        display::number(worst.x), display::number(fit.stress(i, worst.x)),
        display::number(worst.y)));
  }
}

void warn_of_limits(RheologyResult& result, const FlowLawFit& fit) {
  const double index = fit.flow_index.value;
  if (index < least_flow_index + 1e-3 || index > greatest_flow_index - 1e-3)
    result.warnings.push_back(fmt::format(
        "The flow index is held at {}, the limit of what a case may have. Narrow --rates to those "
        "in the joint.",
        display::number(index, 2)));
  if (std::ranges::any_of(fit.curves, [](const CurveFit& one) {
        return one.yield_stress.low == 0 && one.yield_stress.high > 1e-3 * one.consistency.value;
      }))
    result.warnings.emplace_back(
        "The yield stress cannot be told from zero, and it decides where a grout stops. Measure at "
        "lower rates.");
}

}  // namespace

ShearRates read_shear_rates(std::string_view text) {
  const auto rate = [](std::string_view part, double otherwise) {
    if (trimmed(part).empty()) return otherwise;
    const LeadingNumber number = read_number(trimmed(part));
    const std::string unit = (number.rest.starts_with('/') ? "1" : "") + std::string(number.rest);
    return number.value * (unit.empty() ? 1 : column_factor(unit, kinds::shear_rate));
  };
  std::string problem = "this is no range of shear rates";
  try {
    if (const std::size_t dots = text.find(".."); dots != std::string_view::npos) {
      const ShearRates rates{rate(text.substr(0, dots), 0), rate(text.substr(dots + 2), infinity)};
      if (rates.low >= 0 && rates.low < rates.high && text.find("...") == std::string_view::npos)
        return rates;
    }
  } catch (const ValueError& error) {
    problem = error.what();
  }
  throw InputError(fmt::format("--rates {}: {}\n  Write it in 1/s, as in 1..100, 5.. or ..300.",
                               printable(text), problem));
}

bool RheologyResult::needs_flow_index() const {
  constexpr double rounding = 0.005;
  const Estimate& index = herschel_bulkley.fit.flow_index;
  return index.low > 1 + rounding || index.high < 1 - rounding;
}

ShearRates RheologyResult::rates() const {
  ShearRates range{infinity, 0};
  for (const FlowCurve& curve : curves) {
    for (const Point& one : curve.points)
      range = {std::min(range.low, one.x), std::max(range.high, one.x)};
  }
  return range;
}

RheologyResult fit_rheology(const FlowCurveFile& file, std::optional<ShearRates> rates,
                            std::vector<std::string> warnings) {
  RheologyResult result{printable(file.header.source->name, 4096), {}, {}};
  result.warnings = std::move(warnings);
  for (const FlowCurve& curve : file.curves) choose_points(file, curve, rates, result);
  result.bingham = law_of(fit_bingham(result.curves), result.curves);
  require_rising(file, result, result.bingham.fit);
  result.herschel_bulkley = law_of(fit_herschel_bulkley(result.curves), result.curves);
  require_rising(file, result, result.herschel_bulkley.fit);
  const FlowLawFit& chosen =
      (result.needs_flow_index() ? result.herschel_bulkley : result.bingham).fit;
  warn_of_misfit(result, chosen);
  warn_of_limits(result, chosen);
  return result;
}

}  // namespace groutflow
