#pragma once

#include "io/rheometer/flow_curves.hpp"
#include "postproc/report/report.hpp"

// From a rheometer's flow curves to the `grout` section of a case: docs/guides/rheology.md.
namespace groutflow {

struct ShearRates {
  double low = 0;
  double high = infinity;
};

/// Reads "LOW..HIGH", of which either end may be left out. Throws InputError.
ShearRates read_shear_rates(std::string_view text);

/// A law's fit to each curve, and its parameters as functions of the age.
struct GroutLaw {
  FlowLawFit fit;
  TimeLaw consistency{};
  TimeLaw yield_stress{};
};

struct RheologyResult {
  std::string name;                          ///< of the file
  std::vector<FlowCurve> curves;             ///< the points that were fitted
  std::vector<std::vector<Point>> left_out;  ///< the others of each curve
  GroutLaw bingham{};
  GroutLaw herschel_bulkley{};
  std::vector<std::string> warnings{};

  /// Whether the curves show that the flow index is not 1.
  [[nodiscard]] bool needs_flow_index() const;
  [[nodiscard]] ShearRates rates() const;
};

/// With no `rates`, it leaves out those under each curve's critical one. Throws InputError.
RheologyResult fit_rheology(const FlowCurveFile& file, std::optional<ShearRates> rates,
                            std::vector<std::string> warnings);

/// The `grout` section by one of the result's two laws, in YAML.
std::string grout_section(const RheologyResult& result, const GroutLaw& law);
/// The section by the law that the curves call for, under the other as a comment.
std::string grout_sections(const RheologyResult& result);

Findings findings_of(const RheologyResult& result);
std::string json_rheology(const RheologyResult& result);
Report rheology_report(const RheologyResult& result);

}  // namespace groutflow
