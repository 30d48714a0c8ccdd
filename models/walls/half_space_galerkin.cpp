#include "models/walls/half_space_galerkin.hpp"

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <boost/math/special_functions/legendre.hpp>
#include <cmath>
#include <span>
#include <vector>

#include "models/constants.hpp"
#include "numerics/small_matrix.hpp"

// A crack of unit radius at the depth h opens and slips by the Abel transforms of two functions,
// phi and psi. With j(z) = sin(z)/z - cos(z), their transforms are
//
//   Phi(k) = int_0^1 phi(t) sin(k t) dt,     Psi(k) = int_0^1 psi(t) j(k t) dt
//
// and they meet two Fredholm equations, in which phi_0 is the full space's phi:
//
//   phi(t) = phi_0(t) + (2/pi) int_0^inf ((1 - A) Phi + B Psi) sin(k t) dk
//   psi(t) =            (2/pi) int_0^inf (B Phi + (1 - D) Psi) j(k t) dk
//
// docs/theory/elasticity.md gives A, B and D. The kernel is symmetric, so a mode's weight function
// is the solution for a unit source of that mode at the edge. Galerkin's method finds it, with phi
// and psi/t as series of odd Legendre polynomials.
namespace groutflow {
namespace {

double degree(std::size_t term) { return 2 * static_cast<double>(term) + 1; }

/// The spherical Bessel functions of the first orders. Their recurrence is stable upwards only as
/// far as the order k, so the rest come from ratios that are found downwards. This is a hundred
/// times as fast as one library call for each order.
void spherical_bessels(double k, std::vector<double>& values) {
  const std::size_t stable = std::min(static_cast<std::size_t>(k), values.size() - 1);
  values[0] = std::sin(k) / k;
  for (std::size_t n = 0; n < stable; ++n)
    values[n + 1] = degree(n) / k * values[n] - (n == 0 ? std::cos(k) / k : values[n - 1]);
  if (stable + 1 == values.size()) return;
  double ratio = 0;
  for (std::size_t n = 2 * values.size() + 10; n > stable; --n) {
    ratio = k / (degree(n) - k * ratio);
    if (n < values.size()) values[n] = ratio;
  }
  for (std::size_t n = stable + 1; n < values.size(); ++n) values[n] *= values[n - 1];
}

/// The unknowns are the `terms` coefficients of phi, and then those of psi/t.
struct System {
  explicit System(std::size_t count)
      : terms(count),
        matrix(2 * count, std::vector<double>(2 * count)),
        sources(2, std::vector<double>(2 * count)),
        bessels(2 * count + 1),
        transforms(2 * count) {
    for (std::size_t n = 0; n < terms; ++n) {
      const double l = degree(n);
      matrix[n][n] = 1 / (2 * l + 1);
      std::vector<double>& row = matrix[terms + n];
      row[terms + n] = (2 * l * l + 2 * l - 1) / ((2 * l - 1) * (2 * l + 1) * (2 * l + 3));
      if (n > 0) row[terms + n - 1] = l * (l - 1) / ((2 * l - 3) * (2 * l - 1) * (2 * l + 1));
    }
  }

  /// Adds one point of the integral over the wavenumber, to the matrix's lower half.
  void add(double k, double weight, double depth) {
    spherical_bessels(k, bessels);
    for (std::size_t n = 0; n < terms; ++n) {
      const double sign = n % 2 == 0 ? 1 : -1;
      transforms[n] = sign * bessels[2 * n + 1];
      transforms[terms + n] =
          sign * (bessels[2 * n + 2] - (degree(n) - 1) * bessels[2 * n + 1] / k);
    }
    const double x = k * depth;
    const double fading = 2 / pi * weight * std::exp(-2 * x);
    const std::array<std::array<double, 2>, 2> kernel{
        {{fading * (1 + 2 * x + 2 * x * x), fading * 2 * x * x},
         {fading * 2 * x * x, fading * (1 - 2 * x + 2 * x * x)}}};
    const std::array at_edge{k * bessels[0], k * bessels[1]};
    for (std::size_t row = 0; row < 2 * terms; ++row) {
      for (const Mode mode : both_modes) {
        const double factor = kernel.at(row / terms).at(mode) * transforms[row];
        sources[mode][row] += factor * at_edge.at(mode);
        const std::size_t end = std::min((mode + 1) * terms, row + 1);
        for (std::size_t column = mode * terms; column < end; ++column)
          matrix[row][column] -= factor * transforms[column];
      }
    }
  }

  std::size_t terms;
  Matrix matrix;
  Matrix sources;  ///< by Mode
  std::vector<double> bessels;
  std::vector<double> transforms;
};

System assembled(double depth) {
  // The weight functions have a boundary layer at the edge, as wide as the depth.
  System system(static_cast<std::size_t>(std::ceil(2 + 2.4 / std::sqrt(depth))));
  // The kernel has faded to 1e-12 by the last wavenumber, and a panel holds one wave at most.
  const double last = 17 / depth;
  const int panels = std::max(8, static_cast<int>(std::ceil(last / 3)));
  const double half = last / panels / 2;
  using Rule = boost::math::quadrature::gauss<double, 10>;
  for (int panel = 0; panel < panels; ++panel) {
    for (std::size_t i = 0; i < Rule::abscissa().size(); ++i) {
      for (const double side : {-1, 1})
        system.add(half * (2 * panel + 1 + side * Rule::abscissa().at(i)),
                   half * Rule::weights().at(i), depth);
    }
  }
  for (std::size_t row = 0; row < system.matrix.size(); ++row) {
    for (std::size_t column = 0; column < row; ++column)
      system.matrix[column][row] = system.matrix[row][column];
  }
  return system;
}

/// g(eta) of a series. The Abel transform of the odd Legendre polynomial P_l(t) is P_l(eta) times
/// (-1)^n (2n)!!/(2n + 1)!!, and eta^3 g is the integral of eta times that.
double surface_function(std::span<const double> series, double eta) {
  std::vector<double> legendre{1, eta};
  for (unsigned l = 1; l <= 2 * series.size(); ++l)
    legendre.push_back(boost::math::legendre_next(l, eta, legendre[l], legendre[l - 1]));
  const auto integral = [&legendre](std::size_t even) {
    return (legendre[even + 1] - (even > 0 ? legendre[even - 1] : 0)) / degree(even);
  };
  double sum = 0;
  double factor = 1;
  for (std::size_t n = 0; n < series.size(); ++n) {
    const double l = degree(n);
    sum += series[n] * factor * ((l + 1) * integral(2 * n + 2) + l * integral(2 * n)) / (2 * l + 1);
    factor *= -(l + 1) / (l + 2);
  }
  return sum / (eta * eta * eta);
}

/// Sets a mode's polynomial. A discrete cosine transform gives its Chebyshev series, whose small
/// terms are dropped (Chebyshev economisation).
void set_polynomial(std::span<const double> series, Mode mode, SurfaceTerms& terms) {
  const auto count = static_cast<double>(series.size());
  std::vector<double> chebyshev(series.size());
  for (std::size_t point = 0; point < series.size(); ++point) {
    const double angle = pi * degree(point) / (2 * count);
    const double value = surface_function(series, std::cos(angle / 2)) / count;
    for (std::size_t n = 0; n < series.size(); ++n)
      chebyshev[n] += (n == 0 ? 1 : 2) * value * std::cos(static_cast<double>(n) * angle);
  }
  constexpr double negligible = 2e-5;
  while (chebyshev.size() > 1 &&
         std::abs(chebyshev.back()) < negligible * (1 + std::abs(chebyshev[0])))
    chebyshev.pop_back();
  terms.size = std::max(terms.size, chebyshev.size());

  // T_(n+1) = 2 z T_n - T_(n-1), which starts from T_(-1) = z.
  std::vector<double> before(chebyshev.size() + 1);
  std::vector<double> powers = before;
  before[1] = powers[0] = 1;
  for (const double coefficient : chebyshev) {
    add_multiple(std::span(terms.coefficients[mode]).first(powers.size()), coefficient, powers);
    for (std::size_t n = 0; n < powers.size(); ++n)
      before[n] = (n > 0 ? 2 * powers[n - 1] : 0) - before[n];
    std::swap(before, powers);
  }
}

}  // namespace

std::array<SurfaceTerms, 2> solve_half_space(double radius_over_depth) {
  const System system = assembled(1 / radius_over_depth);
  const Matrix inverted = inverse(system.matrix);
  std::array<SurfaceTerms, 2> terms;
  for (const Mode mode : both_modes) {
    const std::vector<double> solution = times(inverted, system.sources[mode]);
    set_polynomial(std::span(solution).first(system.terms), mode, terms[0]);
    set_polynomial(std::span(solution).last(system.terms), mode, terms[1]);
  }
  return terms;
}

}  // namespace groutflow
