#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/display.hpp"
#include "workflows/rheology/rheology.hpp"

namespace groutflow {
namespace {

using Style = Curve::Style;

constexpr int line_points = 100;
constexpr std::array inks{Ink::blue, Ink::orange, Ink::green, Ink::red, Ink::purple, Ink::sky};

Curve dots(std::string label, Ink ink, const std::vector<Point>& points) {
  Curve curve{std::move(label), Style::dots, ink};
  for (const Point& one : points) {
    curve.x.push_back(one.x);
    curve.y.push_back(one.y);
  }
  return curve;
}

Curve fitted(Curve curve, const FlowLawFit& fit, std::size_t index, ShearRates rates) {
  for (int i = 0; i <= line_points; ++i) {
    curve.x.push_back(rates.low * std::pow(rates.high / rates.low, 1.0 * i / line_points));
    curve.y.push_back(fit.stress(index, curve.x.back()));
  }
  return curve;
}

Plot flow_curves(const RheologyResult& result, bool logarithmic) {
  Plot plot{logarithmic ? "flow-curve-logarithmic" : "flow-curve",
            logarithmic ? "The same on logarithmic axes" : "Flow curve",
            logarithmic ? "The low rates decide the yield stress, and so where the grout stops."
                        : "The measured stresses, and the two laws.",
            {"Shear rate (1/s)", logarithmic ? -infinity : 0, infinity, logarithmic},
            {"Shear stress (Pa)", logarithmic ? -infinity : 0, infinity, logarithmic}};
  std::vector<Point> left_out;
  const std::size_t count = result.curves.size();
  for (std::size_t i = 0; i < count; ++i) {
    const FlowCurve& curve = result.curves[i];
    const Ink ink = inks.at(i % inks.size());
    const std::string age = curve.age ? display::duration(*curve.age) : "measured";
    plot.curves.push_back(dots(count <= inks.size() ? age : "", ink, curve.points));
    plot.curves.push_back(fitted({i == 0 ? "Herschel-Bulkley" : "", Style::line, ink},
                                 result.herschel_bulkley.fit, i, result.rates()));
    plot.curves.push_back(fitted({i == 0 ? "Bingham" : "", Style::dashes, ink}, result.bingham.fit,
                                 i, result.rates()));
    left_out.insert(left_out.end(), result.left_out[i].begin(), result.left_out[i].end());
  }
  if (!left_out.empty()) plot.curves.push_back(dots("left out", Ink::grey, left_out));
  return plot;
}

Plot against_age(const RheologyResult& result, const GroutLaw& law, bool of_yield_stress) {
  const bool bingham = &law == &result.bingham;
  const double scale = bingham && !of_yield_stress ? 1e3 : 1;
  Curve interval{"95 % interval", Style::band, Ink::sky};
  Curve fits{"fitted", Style::dots, Ink::blue};
  for (std::size_t i = 0; i < result.curves.size(); ++i) {
    const CurveFit& fit = law.fit.curves[i];
    const Estimate& value = of_yield_stress ? fit.yield_stress : fit.consistency;
    fits.x.push_back(result.curves[i].age.value_or(0) / 60);
    fits.y.push_back(scale * value.value);
    interval.y.push_back(scale * value.low);
    interval.far.push_back(scale * value.high);
  }
  interval.x = fits.x;
  Curve line{"time law", Style::line, Ink::blue};
  for (int i = 0; i <= line_points; ++i) {
    line.x.push_back(fits.x.back() * i / line_points);
    line.y.push_back(
        scale *
        evaluate(of_yield_stress ? law.yield_stress : law.consistency, 60 * line.x.back()).value);
  }
  const char* thickness = bingham ? "Viscosity (mPa s)" : "Consistency (Pa s^n)";
  return {of_yield_stress ? "yield-stress" : "consistency",
          of_yield_stress ? "Yield stress against age"
                          : fmt::format("{} against age", bingham ? "Viscosity" : "Consistency"),
          fmt::format("By the {} law.", bingham ? "Bingham" : "Herschel-Bulkley"),
          {"Age (min)", 0},
          {of_yield_stress ? "Yield stress (Pa)" : thickness, 0},
          {interval, line, fits}};
}

}  // namespace

Report rheology_report(const RheologyResult& result) {
  Report report{result.name,
                "Rheology",
                findings_of(result),
                result.warnings,
                {flow_curves(result, false), flow_curves(result, true)},
                grout_sections(result)};
  const GroutLaw& law = result.needs_flow_index() ? result.herschel_bulkley : result.bingham;
  for (const bool of_yield_stress : {true, false}) {
    if (result.curves.size() > 1) report.plots.push_back(against_age(result, law, of_yield_stress));
  }
  return report;
}

}  // namespace groutflow
