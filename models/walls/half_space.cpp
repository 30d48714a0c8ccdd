#include "models/walls/half_space.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>

#include "models/walls/half_space_galerkin.hpp"
#include "numerics/dual.hpp"

namespace groutflow {
namespace {

// The table's rows are evenly spaced in the logarithm of radius/depth. Six-point Lagrange
// interpolation between them errs by 1e-5 at most.
constexpr double first_ratio = 1.0 / 16;
constexpr double spacing = 0.125;
constexpr std::size_t intervals = 61;  // up to a ratio of 128
constexpr std::size_t rows_before = TablePlace::rows / 2 - 1;

// Beyond the table the terms follow their limits: those of a deep crack, and of a thin plate.
constexpr double deep_power = 3;
constexpr double plate_power = 1.5;

}  // namespace

double SurfaceTerms::value(Mode mode, double eta) const {
  const double z = 2 * eta * eta - 1;
  double sum = 0;
  for (std::size_t n = size; n-- > 0;) sum = sum * z + coefficients[mode][n];
  return eta * eta * eta * sum;
}

double SurfaceTerms::slope(Mode mode, double eta) const {
  const double z = 2 * eta * eta - 1;
  double sum = 0;
  double by_z = 0;
  for (std::size_t n = size; n-- > 0;) {
    by_z = by_z * z + sum;
    sum = sum * z + coefficients[mode][n];
  }
  return eta * eta * (3 * sum + 4 * eta * eta * by_z);
}

const SurfaceTerms& table_row(Traction traction, std::size_t row) {
  constexpr std::size_t rows = intervals + TablePlace::rows - 1;
  static std::array<std::array<SurfaceTerms, 2>, rows> table;
  static std::array<std::atomic<bool>, rows> computed;
  if (!computed.at(row)) {
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    const double place = static_cast<double>(row) - rows_before;
    if (!computed[row]) table[row] = solve_half_space(first_ratio * std::exp(spacing * place));
    computed[row] = true;
  }
  return table[row][traction == Traction::pressure ? 0 : 1];
}

TablePlace::TablePlace(double radius_over_depth) {
  const double place = std::log(radius_over_depth / first_ratio) / spacing;
  if (!(place > 0 && place < intervals)) {
    const bool plate = place >= intervals;
    const double power = plate ? plate_power : deep_power;
    const std::size_t row = rows_before + (plate ? 1 : 0);
    first_row = plate ? intervals - 1 : 0;
    weights[row] = std::exp(power * spacing * (plate ? place - intervals : place));
    by_log_radius[row] = power * weights[row];
    return;
  }
  first_row = static_cast<std::size_t>(place);
  // The products of the distances to the rows before each one, and then to those after it.
  const double offset = place - static_cast<double>(first_row) + rows_before;
  std::array<Dual<1>, rows> before{1.0};
  const auto distance = [offset](std::size_t row) {
    return Dual<1>::variable(offset - static_cast<double>(row), 0);
  };
  for (std::size_t row = 1; row < rows; ++row) before[row] = before[row - 1] * distance(row - 1);
  constexpr std::array<double, rows> factors{-1.0 / 120, 1.0 / 24,  -1.0 / 12,
                                             1.0 / 12,   -1.0 / 24, 1.0 / 120};
  Dual<1> after = 1.0;
  for (std::size_t row = rows; row-- > 0;) {
    const Dual<1> weight = factors[row] * before[row] * after;
    weights[row] = weight.value;
    by_log_radius[row] = weight.slope[0] / spacing;
    after = after * distance(row);
  }
}

SurfaceTerms surface_terms(Traction traction, double radius_over_depth) {
  const TablePlace place(radius_over_depth);
  SurfaceTerms terms;
  for (std::size_t i = 0; i < TablePlace::rows; ++i) {
    const SurfaceTerms& row = table_row(traction, place.first_row + i);
    terms.size = std::max(terms.size, row.size);
    for (const Mode mode : both_modes) {
      for (std::size_t n = 0; n < row.size; ++n)
        terms.coefficients[mode][n] += place.weights[i] * row.coefficients[mode][n];
    }
  }
  return terms;
}

}  // namespace groutflow
