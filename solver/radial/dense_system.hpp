#pragma once

#include <span>
#include <vector>

namespace groutflow::radial {

/// A small, full linear system, solved by Gauss's elimination with row pivots. At 50 unknowns the
/// reference LAPACK, which is what Debian's PETSc comes with, takes several times as long.
class DenseSystem {
 public:
  /// Clears the matrix.
  void reset(std::size_t size);
  std::span<double> row(std::size_t index) { return {&entries_[index * stride_], size_}; }

  /// Returns false if the matrix is singular.
  bool factor();

  /// Replaces a right-hand side by the solution.
  void solve(std::span<double> values) const;

 private:
  std::size_t size_ = 0;
  std::size_t stride_ = 0;
  std::vector<double> entries_;
  std::vector<std::size_t> pivots_;
};

}  // namespace groutflow::radial
