#include "models/design/anisotropy.hpp"

#include <cmath>

namespace groutflow {

using Complex = std::complex<double>;

LayeredRock LayeredRock::isotropic(double modulus) {
  // Poisson's ratio drops out of every result in plane stress.
  return {modulus, modulus, modulus / 2.5, 0.25, 0};
}

bool LayeredRock::stable() const {
  return poissons_ratio * poissons_ratio * modulus_across < modulus_along;
}

Compliance LayeredRock::compliance() const {
  const double along = 1 / modulus_along;
  const double across = 1 / modulus_across;
  const double coupling = -poissons_ratio * along;
  const double shear = 1 / shear_modulus;
  const double c = std::cos(layer_angle);
  const double s = std::sin(layer_angle);
  const double mixed = 2 * coupling + shear;
  const double excess = (along + across - mixed) * c * c * s * s;
  return {along * c * c + across * s * s - excess,
          along * s * s + across * c * c - excess,
          coupling + excess,
          shear + 4 * excess,
          ((2 * along - mixed) * c * c - (2 * across - mixed) * s * s) * c * s,
          ((2 * along - mixed) * s * s - (2 * across - mixed) * c * c) * c * s};
}

// In the layers' own axes the quartic is a quadratic in the square, and its roots turn with the
// axes.
std::array<Complex, 2> LayeredRock::roots() const {
  const double half = modulus_along / (2 * shear_modulus) - poissons_ratio;
  const double product = modulus_along / modulus_across;
  const Complex larger = half + std::sqrt(Complex(half * half - product));
  const double c = std::cos(layer_angle);
  const double s = std::sin(layer_angle);
  const auto turned = [c, s](Complex square) {
    const Complex root = Complex(0, 1) * std::sqrt(square);
    return (root * c + s) / (c - root * s);
  };
  return {turned(larger), turned(product / larger)};
}

double LayeredRock::opening_modulus() const {
  const auto [m1, m2] = roots();
  return -2 / (compliance().s22 * (1.0 / m1 + 1.0 / m2).imag());
}

double equivalent_intensity(const std::array<Complex, 2>& roots, const StressIntensity& k,
                            double angle) {
  const Complex a = std::sqrt(std::cos(angle) + roots[0] * std::sin(angle));
  const Complex b = std::sqrt(std::cos(angle) + roots[1] * std::sin(angle));
  // (B - C) / (m1 - m2) with the difference divided out, so that equal roots are no special case.
  const Complex quotient = -std::sin(angle) * (a * a + a * b + b * b) / (a + b);
  return k.opening * (b * b * b + roots[1] * quotient).real() + k.sliding * quotient.real();
}

}  // namespace groutflow
