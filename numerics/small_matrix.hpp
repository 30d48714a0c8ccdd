#pragma once

#include <span>
#include <vector>

// Dense linear algebra for the few unknowns of a fit.
namespace groutflow {

using Matrix = std::vector<std::vector<double>>;  ///< by rows

double dot(std::span<const double> a, std::span<const double> b);

void add_multiple(std::span<double> sum, double factor, std::span<const double> part);

std::vector<double> times(const Matrix& a, std::span<const double> x);

/// The products of the rows with each other.
Matrix gram_matrix(const Matrix& rows);

/// Of a positive definite matrix, by Gauss-Jordan elimination.
Matrix inverse(Matrix a);

}  // namespace groutflow
