#include "solver/radial/dense_system.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/simd.hpp"

namespace groutflow::radial {
namespace {

/// The columns are taken `simd_width` at a time, so that the rest of the matrix is passed over
/// seldom.
struct Panel {
  double* entries;
  std::size_t size;
  std::size_t stride;
  std::size_t first;

  [[nodiscard]] double* row(std::size_t index) const { return entries + index * stride; }

  /// Eliminates under a pivot, inside the panel alone.
  [[nodiscard]] bool eliminate(std::size_t column, std::size_t& best) const {
    best = column;
    double greatest = 0;
    for (std::size_t i = column; i < size; ++i) {
      const double entry = std::abs(row(i)[column]);
      if (entry > greatest) best = i;
      greatest = std::max(greatest, entry);
    }
    if (greatest == 0) return false;
    if (best != column) std::swap_ranges(row(column), row(column + 1), row(best));
    const double inverse = 1 / row(column)[column];
    const SimdVector pivot = simd_generate(
        [&](std::size_t k) { return first + k > column ? row(column)[first + k] : 0; });
    for (std::size_t i = column + 1; i < size; ++i) {
      const double factor = row(i)[column] * inverse;
      double* own = row(i) + first;
      std::ranges::copy(simd_generate([&](std::size_t k) { return own[k] - factor * pivot[k]; }),
                        own);
      row(i)[column] = factor;
    }
    return true;
  }

  /// Takes the panel's first `count` rows from the rest of a later row.
  void update(std::size_t index, std::size_t count) const {
    double* own = row(index);
    const SimdVector factors =
        simd_generate([&](std::size_t k) { return k < count ? own[first + k] : 0; });
    for (std::size_t column = first + simd_width; column < stride; column += simd_width) {
      const double* above = row(first) + column;
      const SimdVector rest = simd_generate([&](std::size_t lane) {
        double entry = own[column + lane];
        for (std::size_t k = 0; k < simd_width; ++k) entry -= factors[k] * above[k * stride + lane];
        return entry;
      });
      std::ranges::copy(rest, own + column);
    }
  }
};

GROUTFLOW_SIMD_CLONES bool factor_by_panels(Panel panel, std::vector<std::size_t>& pivots) {
  for (; panel.first < panel.size; panel.first += simd_width) {
    for (std::size_t k = panel.first; k < std::min(panel.first + simd_width, panel.size); ++k) {
      if (!panel.eliminate(k, pivots[k])) return false;
    }
    for (std::size_t i = panel.first + 1; i < panel.size; ++i) panel.update(i, i - panel.first);
  }
  return true;
}

}  // namespace

void DenseSystem::reset(std::size_t size) {
  size_ = size;
  stride_ = simd_vectors_for(size) * simd_width;
  entries_.assign(size * stride_, 0);
  pivots_.resize(size);
}

bool DenseSystem::factor() {
  return factor_by_panels({entries_.data(), size_, stride_, 0}, pivots_);
}

void DenseSystem::solve(std::span<double> values) const {
  const auto product = [&](std::size_t index, std::size_t from, std::size_t to) {
    const double* own = &entries_[index * stride_];
    return std::transform_reduce(own + from, own + to, values.data() + from, 0.0);
  };
  for (std::size_t i = 0; i < size_; ++i) {
    std::swap(values[i], values[pivots_[i]]);
    values[i] -= product(i, 0, i);
  }
  for (std::size_t i = size_; i-- > 0;)
    values[i] = (values[i] - product(i, i + 1, size_)) / entries_[i * stride_ + i];
}

}  // namespace groutflow::radial
