#include "solver/planar/sparse_matrix.hpp"

#include <algorithm>
#include <map>

#include "solver/planar/tuning.hpp"

namespace groutflow::planar {
namespace {

PetscInt index(double number) { return static_cast<PetscInt>(number); }

}  // namespace

void SparseMatrix::add(PetscInt column, double value) {
  const bool own = column >= first_ && column < end_;
  Rows& rows = next_[own ? 0 : 1];
  column -= own ? first_ : 0;
  // Rows are short and nearly in order, so each entry is put in its place as it comes.
  const auto begin = rows.columns.begin() + rows.starts.back();
  auto place = rows.columns.end();
  while (place != begin && place[-1] >= column) --place;
  const auto value_place = rows.values.begin() + (place - rows.columns.begin());
  if (place != rows.columns.end() && *place == column) {
    *value_place += value;
    return;
  }
  rows.values.insert(value_place, value);
  rows.columns.insert(place, column);
}

inline void SparseMatrix::end_row() {
  for (Rows& rows : next_) rows.starts.push_back(static_cast<PetscInt>(rows.columns.size()));
}

// Owned cells are numbered by rows, as a stencil is, so their columns come in order.
inline bool SparseMatrix::add_inner_row(const Numbering& numbering, std::size_t k,
                                        const Stencil& row) {
  std::array<PetscInt, 9> columns{};
  for (std::size_t west = 0; west < 9; west += 3) {
    const std::size_t place = numbering.place(grid_.around(k, west));
    if (place + 2 >= numbering.cells().size() ||
        numbering.place(grid_.around(k, west + 2)) != place + 2)
      return false;
    for (std::size_t i = 0; i < 3; ++i) columns[west + i] = static_cast<PetscInt>(place + i);
  }
  Rows& near = next_[0];
  if (corners_) {
    near.columns.insert(near.columns.end(), columns.begin(), columns.end());
    near.values.insert(near.values.end(), row.begin(), row.end());
    return true;
  }
  for (std::size_t at = 0; at < 9; ++at) {
    if (!stores(row, at)) continue;
    near.columns.push_back(columns[at]);
    near.values.push_back(row[at]);
  }
  return true;
}

void SparseMatrix::add_cell_rows(const Numbering& numbering, const Coefficients& matrix) {
  std::vector<Coupling> couplings = matrix.couplings;
  std::ranges::sort(couplings, {}, &Coupling::place);
  auto coupling = couplings.begin();
  Rows& near = next_[0];
  near.columns.reserve(9 * matrix.cells.size() + 2 * couplings.size());
  near.values.reserve(near.columns.capacity());
  for (std::size_t i = 0; i < matrix.cells.size(); ++i) {
    const std::size_t k = numbering.cells()[i];
    Stencil row = matrix.cells[i];
    row[centre] *= 1 + tuning::diagonal_margin;
    if (!add_inner_row(numbering, k, row)) {
      for (std::size_t at = 0; at < 9; ++at) {
        const PetscInt column = index(numbering.number(grid_.around(k, at)));
        if (column >= 0 && stores(row, at)) add(column, row[at]);
      }
    }
    for (; coupling != couplings.end() && coupling->place == i; ++coupling)
      add(index(numbering.total()) + static_cast<PetscInt>(coupling->shared), coupling->in_cell);
    end_row();
  }
}

void SparseMatrix::add_shared_rows(const Numbering& numbering, const Coefficients& matrix) {
  if (matrix.shared.empty()) return;
  std::vector<double> own;  // the row, the column and the value of each entry
  for (const Coupling& one : matrix.couplings)
    own.insert(own.end(), {static_cast<double>(one.shared),
                           numbering.number(numbering.cells()[one.place]), one.in_shared});
  const std::vector<double> all = grid_.ranks().gathered(own);
  if (!grid_.ranks().last()) return;
  std::multimap<PetscInt, std::size_t> by_row;
  for (std::size_t i = 0; i < all.size(); i += 3) by_row.emplace(index(all[i]), i);
  auto entry = by_row.begin();
  for (PetscInt row = 0; row < std::ssize(matrix.shared); ++row) {
    for (; entry != by_row.end() && entry->first == row; ++entry)
      add(index(all[entry->second + 1]), all[entry->second + 2]);
    add(index(numbering.total()) + row, matrix.shared[static_cast<std::size_t>(row)]);
    end_row();
  }
}

void SparseMatrix::create() {
  check(MatDestroy(matrix_.out()));
  std::swap(held_, next_);
  for (Rows& rows : held_) {  // PETSc takes a null pointer to mean that there is no such array
    rows.columns.reserve(1);
    rows.values.reserve(1);
  }
  auto& [near, far] = held_;
  const PetscInt count = end_ - first_;
  MPI_Comm comm = MPI_Comm_f2c(grid_.ranks().handle());
  if (grid_.ranks().size() == 1) {
    check(MatCreateSeqAIJWithArrays(comm, count, count, near.starts.data(), near.columns.data(),
                                    near.values.data(), matrix_.out()));
    return;
  }
  far_columns_ = far.columns;
  far_columns_.reserve(1);
  check(MatCreateMPIAIJWithSplitArrays(comm, count, count, PETSC_DETERMINE, PETSC_DETERMINE,
                                       near.starts.data(), near.columns.data(), near.values.data(),
                                       far.starts.data(), far_columns_.data(), far.values.data(),
                                       matrix_.out()));
}

bool SparseMatrix::assemble(const Numbering& numbering, const Coefficients& matrix) {
  first_ = index(numbering.first());
  end_ = first_ + static_cast<PetscInt>(matrix.cells.size() +
                                        (grid_.ranks().last() ? matrix.shared.size() : 0));
  for (Rows& rows : next_) {
    rows.starts.assign(1, 0);
    rows.columns.clear();
    rows.values.clear();
  }
  add_cell_rows(numbering, matrix);
  add_shared_rows(numbering, matrix);
  const auto same_pattern = [](const Rows& a, const Rows& b) {
    return a.starts == b.starts && a.columns == b.columns;
  };
  if (grid_.ranks().any(!std::ranges::equal(next_, held_, same_pattern))) {
    create();
    return true;
  }
  std::array<Mat, 2> blocks{matrix_, nullptr};
  if (grid_.ranks().size() > 1)
    check(MatMPIAIJGetSeqAIJ(matrix_, blocks.data(), &blocks[1], nullptr));
  for (std::size_t i = 0; i < blocks.size() && blocks[i] != nullptr; ++i) {
    PetscScalar* values = nullptr;
    check(MatSeqAIJGetArrayWrite(blocks[i], &values));
    std::ranges::copy(next_[i].values, values);
    check(MatSeqAIJRestoreArrayWrite(blocks[i], &values));
  }
  // This tells the preconditioner that the values have changed.
  check(MatAssemblyBegin(matrix_, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix_, MAT_FINAL_ASSEMBLY));
  return false;
}

}  // namespace groutflow::planar
