#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "numerics/dual.hpp"
#include "numerics/roots.hpp"

// Apertures that follow the pressure at the same place.
namespace groutflow {

/// Means of the aperture b between two points, taken over the pressure. Flow laws written in them
/// stay exact where b varies steeply, as it does behind a splitting front.
template <class Number>
struct ApertureMeans {
  Number first;   ///< of b
  Number second;  ///< of b^2
  Number third;   ///< of b^3
};

/// For an aperture that is linear in the pressure.
template <class Number>
ApertureMeans<Number> linear_means(const Number& a, const Number& b) {
  const Number sum = a + b;
  const Number squares = a * a + b * b;
  return {0.5 * sum, (squares + a * b) / 3, 0.25 * sum * squares};
}

/// For an aperture that is smooth in the distance, whatever the pressure does. These means are
/// those of a wedge, with the logarithmic mean, to fourth order, for the yield stress.
template <class Number>
ApertureMeans<Number> wedge_means(const Number& a, const Number& b) {
  const Number geometric = sqrt(a * b);
  // This term vanishes to fourth order. Without it, a cell that is pinched shut could never refill.
  const Number unevenness = a + b - 2 * geometric;
  const Number mean = geometric + 0.25 * unevenness * unevenness / (a + b);
  return {mean + unevenness / 6, mean * mean, mean * mean * mean};
}

/// Suction can pinch the tip of a crack shut. The aperture that conducts there stays positive, and
/// fades as the opening passes under `least`, so that the walls overlap by little more than that.
template <class Number>
Number conducting(const Number& aperture, double least) {
  if (aperture.value > 1e8 * least) return aperture;
  const Number root = sqrt(aperture * aperture + least * least);
  return aperture.value > 0 ? 0.5 * (root + aperture)
                            : Number(0.5 * least * least) / (root - aperture);
}

/// A segment in which the pressure passes the threshold for opening.
template <class Number>
struct PartlyOpen {
  Number share;  ///< of the fall in pressure that lies in the open part
  ApertureMeans<Number> open;
  ApertureMeans<Number> closed;
};

/// For an opening that is not in proportion to the pressure. It maps the pressure over the
/// threshold to the pressure that would open the walls as far if they kept their first compliance.
/// So it starts from zero with a derivative of one, and it must rise without bound.
struct OpeningCurve {
  using Parameters = std::array<double, 2>;

  /// The value and its derivative. Null for a straight line.
  Dual<1> (*function)(const Parameters& parameters, double excess) = nullptr;
  Parameters parameters{};

  [[nodiscard]] bool straight() const { return function == nullptr; }

  template <std::size_t N>
  [[nodiscard]] Dual<N> operator()(const Dual<N>& excess) const {
    if (straight()) return excess;
    const Dual<1> result = function(parameters, excess.value);
    return excess.apply(result.value, result.slope[0]);
  }

  [[nodiscard]] double inverse(double value) const {
    const auto surplus = [&](double excess) { return (*this)(Dual<0>(excess)).value - value; };
    return value > 0 ? root_of_increasing(surplus, value).value_or(value) : value;
  }
};

/// b = initial + compliance curve(max(p - threshold, 0)). A rigid joint has no compliance.
template <std::size_t N>
struct LocalAperture {
  using Number = Dual<N>;

  double initial = 0;    ///< m
  double threshold = 0;  ///< Pa
  Number compliance;     ///< m/Pa, at the threshold
  OpeningCurve curve{};

  [[nodiscard]] bool opened_by(const Number& pressure) const {
    return compliance.value > 0 && pressure.value > threshold;
  }

  [[nodiscard]] Number at(const Number& pressure) const {
    return opened_by(pressure) ? initial + compliance * curve(pressure - threshold)
                               : Number(initial);
  }

  /// The derivative of the aperture by a pressure that is at or above the threshold.
  [[nodiscard]] double compliance_at(double pressure) const {
    return compliance.value * curve(Dual<1>::variable(pressure - threshold, 0)).slope[0];
  }

  /// The inverse of at(), for walls that deform and an aperture no less than the initial one.
  [[nodiscard]] double pressure_at(double aperture) const {
    const double excess = (aperture - initial) / compliance.value;
    return threshold + (curve.straight() ? excess : curve.inverse(excess));
  }

  /// Between two pressures that are both at or above the threshold. A curve is integrated by
  /// four-point Gauss-Legendre quadrature.
  [[nodiscard]] ApertureMeans<Number> open_means(const Number& p1, const Number& p2) const {
    if (curve.straight()) return linear_means(at(p1), at(p2));
    constexpr std::array points{0.069431844202974, 0.330009478207572, 0.669990521792428,
                                0.930568155797026};
    constexpr std::array weights{0.173927422568727, 0.326072577431273, 0.326072577431273,
                                 0.173927422568727};
    ApertureMeans<Number> means;
    for (std::size_t i = 0; i < points.size(); ++i) {
      const Number b = at(p1 + points[i] * (p2 - p1));
      means.first += weights[i] * b;
      means.second += weights[i] * b * b;
      means.third += weights[i] * b * b * b;
    }
    return means;
  }

  [[nodiscard]] ApertureMeans<Number> closed() const {
    return {initial, initial * initial, initial * initial * initial};
  }

  [[nodiscard]] std::optional<PartlyOpen<Number>> partly_open(const Number& p1,
                                                              const Number& p2) const {
    const Number& high = p1.value > p2.value ? p1 : p2;
    const Number& low = p1.value > p2.value ? p2 : p1;
    if (!opened_by(high) || low.value >= threshold) return std::nullopt;
    return PartlyOpen<Number>{(high - threshold) / (high - low), open_means(high, threshold),
                              closed()};
  }

  [[nodiscard]] ApertureMeans<Number> between(const Number& p1, const Number& p2) const {
    if (!opened_by(p1) && !opened_by(p2)) return closed();
    const auto parts = partly_open(p1, p2);
    if (!parts) return open_means(p1, p2);
    const auto blend = [&parts](Number ApertureMeans<Number>::*mean) {
      return parts->closed.*mean + parts->share * (parts->open.*mean - parts->closed.*mean);
    };
    using Means = ApertureMeans<Number>;
    return {blend(&Means::first), blend(&Means::second), blend(&Means::third)};
  }

  /// The integral of b^2 dp from the threshold.
  [[nodiscard]] double potential(double pressure) const {
    return between(pressure, threshold).second.value * (pressure - threshold);
  }

  /// The pressure a `fraction` of the way from p1 to p2, if the grout between them moves at one
  /// speed: the potential then changes evenly.
  [[nodiscard]] double interpolate(double p1, double p2, double fraction) const {
    if (!opened_by(p1) && !opened_by(p2)) return p1 + fraction * (p2 - p1);
    const double target = (1 - fraction) * potential(p1) + fraction * potential(p2);
    if (target <= 0) return initial > 0 ? threshold + target / (initial * initial) : threshold;
    if (!curve.straight()) {
      const auto surplus = [&](double excess) { return potential(threshold + excess) - target; };
      return threshold + root_of_increasing(surplus, std::max(p1, p2) - threshold).value_or(0);
    }
    const double b = std::cbrt(initial * initial * initial + 3 * compliance.value * target);
    return threshold + 3 * target / (b * b + b * initial + initial * initial);
  }
};

}  // namespace groutflow
