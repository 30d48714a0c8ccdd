#pragma once

#include <optional>

#include "numerics/dual.hpp"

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

/// A stretch in which the pressure passes the threshold for opening.
template <class Number>
struct PartlyOpen {
  Number share;  ///< of the fall in pressure that lies in the open part
  ApertureMeans<Number> open;
  ApertureMeans<Number> closed;
};

/// b = initial + compliance max(p - threshold, 0). A rigid joint has no compliance.
template <std::size_t N>
struct LocalAperture {
  using Number = Dual<N>;

  double initial = 0;    ///< m
  double threshold = 0;  ///< Pa
  Number compliance;     ///< m/Pa

  [[nodiscard]] bool opened_by(const Number& pressure) const {
    return compliance.value > 0 && pressure.value > threshold;
  }

  [[nodiscard]] Number at(const Number& pressure) const {
    return opened_by(pressure) ? initial + compliance * (pressure - threshold) : Number(initial);
  }

  [[nodiscard]] ApertureMeans<Number> closed() const {
    return {initial, initial * initial, initial * initial * initial};
  }

  [[nodiscard]] std::optional<PartlyOpen<Number>> partly_open(const Number& p1,
                                                              const Number& p2) const {
    const Number& high = p1.value > p2.value ? p1 : p2;
    const Number& low = p1.value > p2.value ? p2 : p1;
    if (!opened_by(high) || low.value >= threshold) return std::nullopt;
    return PartlyOpen<Number>{(high - threshold) / (high - low),
                              linear_means(at(high), Number(initial)), closed()};
  }

  [[nodiscard]] ApertureMeans<Number> between(const Number& p1, const Number& p2) const {
    if (!opened_by(p1) && !opened_by(p2)) return closed();
    const auto parts = partly_open(p1, p2);
    if (!parts) return linear_means(at(p1), at(p2));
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
    const double b = std::cbrt(initial * initial * initial + 3 * compliance.value * target);
    return threshold + 3 * target / (b * b + b * initial + initial * initial);
  }
};

}  // namespace groutflow
