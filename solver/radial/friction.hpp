#pragma once

#include <cmath>
#include <optional>

#include "models/grout/slot_flow.hpp"
#include "models/walls/aperture.hpp"

// The shear stress that the grout puts on the walls in a segment between two pressure points.
namespace groutflow::radial {

template <class Number>
struct Friction {
  Number viscous;
  Number plastic;
  double plug_yield = 0;  ///< the yield stress, if the grout is a plug
};

template <class Number>
struct FlowingGrout {
  Number consistency;
  Number yield_stress;
  double flow_index = 1;

  /// Wall stress above the yield stress, at a positive speed.
  [[nodiscard]] Number excess(const Number& speed, const ApertureMeans<Number>& means) const {
    // With this aperture, the speed of a Newtonian grout follows the integral of b^2 dp exactly.
    const Number stress =
        power_law_stress(consistency, flow_index, speed * means.first / means.second);
    if (yield_stress.value == 0) return stress;
    return compose(excess_stress(stress.value, yield_stress.value, flow_index),
                   std::array{stress, yield_stress});
  }

  /// The same for a segment whose walls are partly open and partly closed. The two parts act in
  /// series. With one mean aperture for both, a higher back pressure could increase the flow.
  [[nodiscard]] Number excess(const Number& speed, const PartlyOpen<Number>& parts) const {
    const Number open = excess(speed, parts.open);
    const Number closed = excess(speed, parts.closed);
    const Number open_length = parts.share * parts.open.first * (yield_stress + closed);
    const Number closed_length = (1 - parts.share) * parts.closed.first * (yield_stress + open);
    return (open_length * open + closed_length * closed) / (open_length + closed_length);
  }
};

/// The means between two apertures that may be pinched, such as those of elastic walls. Where grout
/// flows from the thinner into the wider, `friction_factor` is set above 1. The friction is
/// computed for that multiple of the flow, which keeps a much thinner cell from being emptied.
template <class Number>
ApertureMeans<Number> upwind_means(const Number& inner, const Number& outer, double flow,
                                   double least, Number& friction_factor) {
  const Number from = conducting(flow < 0 ? outer : inner, least);
  const Number to = conducting(flow < 0 ? inner : outer, least);
  const ApertureMeans<Number> means = wedge_means(from, to);
  if (from.value < to.value) {
    const Number ratio = means.second / (from * to);
    friction_factor = ratio * ratio;
  }
  return means;
}

/// The aperture that turns the speed into the flux: its mean over distance, if the grout moves at
/// one speed. Over a partly open segment it is the one that makes a steady flux exact.
template <class Number>
Number flow_aperture(const ApertureMeans<Number>& means,
                     const std::optional<PartlyOpen<Number>>& parts, double flow_index) {
  if (!parts || flow_index == 1) return means.third / means.second;
  const auto length = [flow_index](const Number& share, const ApertureMeans<Number>& part) {
    return share * part.first * pow(part.second / part.first, flow_index);
  };
  const auto aperture = [flow_index](const ApertureMeans<Number>& part) {
    return pow(part.third / part.second, flow_index);
  };
  const Number open = length(parts->share, parts->open);
  const Number closed = length(1 - parts->share, parts->closed);
  const Number sum = open * aperture(parts->open) + closed * aperture(parts->closed);
  return pow(sum / (open + closed), 1 / flow_index);
}

/// The wall stress above the yield stress. `plug_speed` is RungeKuttaStage::plug_flow as a speed.
/// Where the speed varies much along the segment, `speed_ratios` holds its ratios to `speed` at the
/// two Gauss points in ln r.
template <class Number>
Number viscous_stress(const FlowingGrout<Number>& grout, const ApertureMeans<Number>& means,
                      const std::optional<PartlyOpen<Number>>& parts, const Number& speed,
                      const Number& plug_speed,
                      const std::optional<std::array<Number, 2>>& speed_ratios) {
  // The floor under the speed keeps the derivative of the stress finite at rest.
  const Number floored = sqrt(speed * speed + plug_speed * plug_speed);
  const auto excess_at = [&](const Number& at) {
    return parts ? grout.excess(at, *parts) : grout.excess(at, means);
  };
  Number excess;
  if (speed_ratios) {
    for (const Number& factor : *speed_ratios) excess += 0.5 * excess_at(factor * floored) / factor;
  } else {
    excess = excess_at(floored);
  }
  return excess * speed / floored;
}

/// Adds the part of the `yield` stress that is in use. `earlier_plastic` is that part at the start
/// of the step.
template <class Number>
Friction<Number> friction(const Number& viscous, const Number& yield, const Number& speed,
                          const Number& plug_speed, double earlier_plastic) {
  if (yield.value == 0) return {viscous, 0.0};

  const double sign = earlier_plastic < 0 ? -1 : 1;
  const Number kept =
      std::abs(earlier_plastic) > yield.value ? sign * yield : Number(earlier_plastic);
  const Number trial = kept + yield * speed / plug_speed;
  if (std::abs(trial.value) <= yield.value) return {viscous, trial, yield.value};
  return {viscous, trial.value > 0 ? yield : -yield};
}

}  // namespace groutflow::radial
