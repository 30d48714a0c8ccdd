#pragma once

#include <memory>
#include <span>
#include <vector>

namespace groutflow {

/// A small, full linear system on one rank. It is solved by LU factorisation with partial pivoting,
/// in the LAPACK that PETSc was built with.
class DenseSystem {
 public:
  DenseSystem();
  ~DenseSystem();
  DenseSystem(const DenseSystem&) = delete;
  DenseSystem& operator=(const DenseSystem&) = delete;
  DenseSystem(DenseSystem&&) = delete;
  DenseSystem& operator=(DenseSystem&&) = delete;

  /// Clears the matrix.
  void reset(std::size_t size);
  std::span<double> row(std::size_t index) { return {&rows_[index * size_], size_}; }

  /// Returns false if the matrix is singular.
  bool factor();

  /// Replaces a right-hand side by the solution.
  void solve(std::span<double> values) const;

 private:
  struct Objects;

  std::size_t size_ = 0;
  std::vector<double> rows_;
  std::unique_ptr<Objects> objects_;
};

}  // namespace groutflow
