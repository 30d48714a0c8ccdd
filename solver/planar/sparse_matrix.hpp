#pragma once

#include <petscmat.h>

#include "solver/petsc/handle.hpp"
#include "solver/planar/linear_system.hpp"

namespace groutflow::planar {

/// PETSc's matrix over arrays of our own, in compressed rows. Writing the coefficients straight
/// into them is several times as fast as MatSetValues(). The shared unknowns' rows are the last
/// rank's.
class SparseMatrix {
 public:
  /// If `corners` is false, the stencils' corner entries are stored only where they are not zero.
  SparseMatrix(const Grid& grid, bool corners) : grid_(grid), corners_(corners) {}

  /// Collective. Returns whether the pattern has changed, and get() is another matrix.
  bool assemble(const Numbering& numbering, const Coefficients& matrix);

  [[nodiscard]] Mat get() const { return matrix_; }

 private:
  struct Rows {
    std::vector<PetscInt> starts;
    std::vector<PetscInt> columns;
    std::vector<double> values;
  };
  /// The entries in this rank's own columns, counted from its first, and then all the others.
  using SplitRows = std::array<Rows, 2>;

  [[nodiscard]] bool stores(const Stencil& row, std::size_t at) const {
    return corners_ || at % 2 == 1 || at == centre || row[at] != 0;
  }
  /// The quick way for a cell whose eight neighbours are unknowns of this rank. False for any
  /// other.
  bool add_inner_row(const Numbering& numbering, std::size_t k, const Stencil& row);
  void add_cell_rows(const Numbering& numbering, const Coefficients& matrix);
  void add_shared_rows(const Numbering& numbering, const Coefficients& matrix);
  void add(PetscInt column, double value);
  void end_row();
  void create();

  const Grid& grid_;
  bool corners_;
  PetscInt first_ = 0;  ///< this rank's rows
  PetscInt end_ = 0;
  SplitRows next_;
  SplitRows held_;                     ///< by `matrix_`
  std::vector<PetscInt> far_columns_;  ///< for PETSc, which renumbers them in place
  Handle<Mat, MatDestroy> matrix_;
};

}  // namespace groutflow::planar
