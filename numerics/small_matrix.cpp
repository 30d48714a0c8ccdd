#include "numerics/small_matrix.hpp"

#include <numeric>
#include <utility>

namespace groutflow {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

void add_multiple(std::span<double> sum, double factor, std::span<const double> part) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * part[i];
}

std::vector<double> times(const Matrix& a, std::span<const double> x) {
  std::vector<double> product;
  for (const std::vector<double>& row : a) product.push_back(dot(row, x));
  return product;
}

Matrix gram_matrix(const Matrix& rows) {
  Matrix products;
  for (const std::vector<double>& row : rows) products.push_back(times(rows, row));
  return products;
}

Matrix inverse(Matrix a) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    const double pivot = std::exchange(a[k][k], 1);
    for (double& entry : a[k]) entry /= pivot;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (i == k) continue;
      const double factor = std::exchange(a[i][k], 0);
      for (std::size_t j = 0; j < a.size(); ++j) a[i][j] -= factor * a[k][j];
    }
  }
  return a;
}

}  // namespace groutflow
