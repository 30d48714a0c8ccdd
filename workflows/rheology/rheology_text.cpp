#include <fmt/format.h>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "workflows/rheology/rheology.hpp"

namespace groutflow {
namespace {

/// A unit, and its value in SI.
struct ShownUnit {
  std::string_view symbol;
  double factor = 1;

  [[nodiscard]] std::string of(double value) const {
    return std::string(trimmed(fmt::format("{:.4g} {}", value / factor, symbol)));
  }
  [[nodiscard]] std::string of(const Estimate& estimate) const {
    return fmt::format("{} ({:.4g} to {:.4g})", of(estimate.value), estimate.low / factor,
                       estimate.high / factor);
  }
};

constexpr ShownUnit pascals{"Pa"};
constexpr ShownUnit minutes{"min", 60};
constexpr ShownUnit viscosity_unit{"mPa s", 1e-3};
constexpr ShownUnit power_law_unit{"Pa s^n"};

std::string yaml_of(const TimeLaw& law, const ShownUnit& unit) {
  if (const auto* rising = std::get_if<ExponentialLaw>(&law))
    return fmt::format("{{law: exponential, initial: {}, time_scale: {}}}",
                       unit.of(rising->initial), minutes.of(rising->time_scale));
  const auto* table = std::get_if<TableLaw>(&law);
  if (table == nullptr) return unit.of(evaluate(law, 0).value);
  std::string points;
  for (const auto& [age, value] : table->points)
    points +=
        fmt::format("{}[{:.9g} min, {}]", points.empty() ? "" : ", ", age / 60, unit.of(value));
  return fmt::format("{{law: table, points: [{}]}}", points);
}

TextTable table_of(const RheologyResult& result, const GroutLaw& law) {
  const bool bingham = &law == &result.bingham;
  const bool aged = result.curves.front().age.has_value();
  TextTable table{bingham ? "Bingham law"
                          : "Herschel-Bulkley law, with a flow index of " +
                                ShownUnit{""}.of(law.fit.flow_index),
                  {"Yield stress", bingham ? "Viscosity" : "Consistency", "Points", "RMS misfit"},
                  {}};
  if (aged) table.headings.insert(table.headings.begin(), "Age");
  for (std::size_t i = 0; i < result.curves.size(); ++i) {
    const CurveFit& fit = law.fit.curves[i];
    std::vector<std::string>& row = table.rows.emplace_back();
    if (aged) row.push_back(minutes.of(result.curves[i].age.value_or(0)));
    row.insert(row.end(),
               {pascals.of(fit.yield_stress),
                (bingham ? viscosity_unit : power_law_unit).of(fit.consistency),
                std::to_string(result.curves[i].points.size()), fmt::format("{:.2g} Pa", fit.rms)});
  }
  return table;
}

}  // namespace

std::string grout_section(const RheologyResult& result, const GroutLaw& law) {
  std::string text = "grout:\n";
  if (&law == &result.bingham) {
    text += fmt::format("  viscosity: {}\n", yaml_of(law.consistency, viscosity_unit));
  } else {
    text += fmt::format("  consistency: {}\n  flow_index: {:.4g}\n",
                        yaml_of(law.consistency, power_law_unit), law.fit.flow_index.value);
  }
  text += fmt::format("  yield_stress: {}\n", yaml_of(law.yield_stress, pascals));
  if (result.curves.size() > 1)
    text += fmt::format("  valid_until: {:.9g} min\n", result.curves.back().age.value_or(0) / 60);
  return text;
}

std::string grout_sections(const RheologyResult& result) {
  const bool curved = result.needs_flow_index();
  std::string text = fmt::format("# By the {} law:\n", curved ? "Bingham" : "Herschel-Bulkley");
  const std::string other =
      grout_section(result, curved ? result.bingham : result.herschel_bulkley);
  for (const std::string_view line : split(trimmed(other), '\n'))
    text += fmt::format("#   {}\n", line);
  return text + grout_section(result, curved ? result.herschel_bulkley : result.bingham);
}

Findings findings_of(const RheologyResult& result) {
  const bool curved = result.needs_flow_index();
  const ShearRates rates = result.rates();
  Findings findings{
      {curved ? "Use the Herschel-Bulkley law: the flow index is not 1, so the Bingham law "
                "misplaces the yield stress."
              : "Use the Bingham law: the flow index cannot be told from 1.",
       fmt::format("The fits hold from {} to {} 1/s. The ranges are 95 % confidence intervals.",
                   display::number(rates.low), display::number(rates.high))},
      {table_of(result, result.bingham), table_of(result, result.herschel_bulkley)}};
  if (result.curves.size() > 1)
    findings.answer.emplace_back(
        "The time laws count from mixing, which a case takes to be when pumping starts. For a "
        "grout "
        "that is mixed at the hole, add clock: age.");
  return findings;
}

}  // namespace groutflow
