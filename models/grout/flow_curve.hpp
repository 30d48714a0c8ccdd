#pragma once

#include <optional>
#include <span>
#include <vector>

#include "models/grout/time_law.hpp"
#include "numerics/statistics.hpp"

// From a rheometer's flow curves to a grout's laws: docs/guides/rheology.md.
namespace groutflow {

/// A fit of three unknowns needs one more, to show its scatter.
inline constexpr std::size_t fewest_shear_rates = 4;
/// The flow indices that a case may have.
inline constexpr double least_flow_index = 0.1;
inline constexpr double greatest_flow_index = 2;

struct FlowCurve {
  std::vector<Point> points;    ///< shear rate and shear stress, both above zero
  std::optional<double> age{};  ///< since mixing

  [[nodiscard]] std::size_t distinct_rates() const;
};

struct CurveFit {
  Estimate yield_stress;
  Estimate consistency;  ///< zero or less if the stress does not rise with the rate
  double rms = 0;        ///< of the residuals, in Pa
};

/// A law for each curve. They share a flow index, as a grout has one at all ages.
struct FlowLawFit {
  Estimate flow_index;
  std::vector<CurveFit> curves;

  [[nodiscard]] double stress(std::size_t curve, double rate) const;
};

/// Least squares in the stress, with no yield stress under zero. Each curve needs the
/// `fewest_shear_rates`.
FlowLawFit fit_bingham(std::span<const FlowCurve> curves);
FlowLawFit fit_herschel_bulkley(std::span<const FlowCurve> curves);

/// The rate at which the stress is least, if it rises again at lower rates by more than the scatter
/// explains. A paste then builds structure faster than the shear breaks it.
std::optional<double> critical_shear_rate(const FlowCurve& curve);

/// The first of a constant, an exponential law and a table that lies within the interval at every
/// age. The ages must rise.
TimeLaw simplest_time_law(std::span<const double> ages, std::span<const Estimate> values);

}  // namespace groutflow
