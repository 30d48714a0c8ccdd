#include "solver/petsc/dense_system.hpp"

#include <petscmat.h>

#include <algorithm>

#include "solver/petsc/handle.hpp"

namespace groutflow {

/// The matrix and the vectors use these arrays as their storage.
struct DenseSystem::Objects {
  std::vector<double> columns;
  std::vector<double> right_side;
  std::vector<double> solution;
  Handle<Mat, MatDestroy> matrix;
  Handle<Vec, VecDestroy> right_side_vector;
  Handle<Vec, VecDestroy> solution_vector;

  explicit Objects(std::size_t size) : columns(size * size), right_side(size), solution(size) {
    const auto count = static_cast<PetscInt>(size);
    check(MatCreateSeqDense(PETSC_COMM_SELF, count, count, columns.data(), matrix.out()));
    check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, right_side.data(),
                                right_side_vector.out()));
    check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, count, solution.data(), solution_vector.out()));
  }
};

DenseSystem::DenseSystem() = default;

DenseSystem::~DenseSystem() = default;

void DenseSystem::reset(std::size_t size) {
  if (size != size_) objects_ = std::make_unique<Objects>(size);
  size_ = size;
  rows_.assign(size * size, 0);
}

bool DenseSystem::factor() {
  for (std::size_t column = 0; column < size_; ++column) {
    for (std::size_t index = 0; index < size_; ++index)
      objects_->columns[column * size_ + index] = rows_[index * size_ + column];
  }
  check(MatSetUnfactored(objects_->matrix));
  // A zero pivot only fails Newton's method, so it must not be remembered as an error.
  check(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  const PetscErrorCode status = MatLUFactor(objects_->matrix, nullptr, nullptr, nullptr);
  check(PetscPopErrorHandler());
  if (status == PETSC_ERR_MAT_LU_ZRPVT) return false;
  check(status);
  return true;
}

void DenseSystem::solve(std::span<double> values) const {
  std::ranges::copy(values, objects_->right_side.begin());
  check(MatSolve(objects_->matrix, objects_->right_side_vector, objects_->solution_vector));
  std::ranges::copy(objects_->solution, values.begin());
}

}  // namespace groutflow
