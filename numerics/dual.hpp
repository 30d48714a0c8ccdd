#pragma once

#include <array>
#include <cmath>
#include <cstddef>

namespace groutflow {

/// A value with its derivatives by N variables. Arithmetic on it yields exact Jacobians.
template <std::size_t N>
struct Dual {
  double value = 0;
  std::array<double, N> slope{};

  Dual() = default;
  Dual(double constant) : value(constant) {}  // NOLINT(google-explicit-constructor): a number

  /// A variable whose index is N or more counts as a constant.
  static Dual variable(double value, std::size_t index) {
    Dual result(value);
    for (std::size_t i = 0; i < N; ++i) result.slope[i] = i == index ? 1 : 0;
    return result;
  }

  [[nodiscard]] double by(std::size_t index) const { return index < N ? slope[index] : 0; }

  /// f(*this), given f and its derivative at `value`.
  [[nodiscard]] Dual apply(double f, double derivative) const {
    Dual result(f);
    for (std::size_t i = 0; i < N; ++i) result.slope[i] = derivative * slope[i];
    return result;
  }

  /// f(a, b), given f and its two partial derivatives.
  static Dual combine(double f, double by_a, const Dual& a, double by_b, const Dual& b) {
    Dual result(f);
    for (std::size_t i = 0; i < N; ++i) result.slope[i] = by_a * a.slope[i] + by_b * b.slope[i];
    return result;
  }

  friend Dual operator-(const Dual& a) { return a.apply(-a.value, -1); }
  friend Dual operator+(const Dual& a, const Dual& b) {
    return combine(a.value + b.value, 1, a, 1, b);
  }
  friend Dual operator-(const Dual& a, const Dual& b) {
    return combine(a.value - b.value, 1, a, -1, b);
  }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return combine(a.value * b.value, b.value, a, a.value, b);
  }
  friend Dual operator/(const Dual& a, const Dual& b) {
    const double inverse = 1 / b.value;
    const double ratio = a.value * inverse;
    return combine(ratio, inverse, a, -ratio * inverse, b);
  }
  friend Dual operator+(const Dual& a, double b) { return a.apply(a.value + b, 1); }
  friend Dual operator+(double a, const Dual& b) { return b + a; }
  friend Dual operator-(const Dual& a, double b) { return a.apply(a.value - b, 1); }
  friend Dual operator-(double a, const Dual& b) { return b.apply(a - b.value, -1); }
  friend Dual operator*(const Dual& a, double b) { return a.apply(a.value * b, b); }
  friend Dual operator*(double a, const Dual& b) { return b * a; }
  friend Dual operator/(const Dual& a, double b) { return a * (1 / b); }
  Dual& operator+=(const Dual& other) { return *this = *this + other; }

  friend Dual sqrt(const Dual& a) {
    const double root = std::sqrt(a.value);
    return a.apply(root, 0.5 / root);
  }
  friend Dual pow(const Dual& a, double exponent) {
    const double power = std::pow(a.value, exponent);
    return a.apply(power, exponent * power / a.value);
  }
};

/// The chain rule: `f` holds derivatives by M arguments, which themselves depend on N variables.
template <std::size_t M, std::size_t N>
Dual<N> compose(const Dual<M>& f, const std::array<Dual<N>, M>& arguments) {
  Dual<N> result(f.value);
  for (std::size_t m = 0; m < M; ++m) {
    for (std::size_t i = 0; i < N; ++i) result.slope[i] += f.slope[m] * arguments[m].slope[i];
  }
  return result;
}

}  // namespace groutflow
