#include "solver/planar/grid.hpp"

#include <petscsf.h>

#include <algorithm>

#include "solver/petsc/handle.hpp"

namespace groutflow::planar {

/// A star forest whose leaves are some cells of a field. Their roots are owned cells of a grid.
struct CellLinks {
  Handle<PetscSF, PetscSFDestroy> forest;
  std::vector<std::size_t> leaves;
  std::vector<double> values;  ///< of the leaves

  /// `places` are those of the leaves' roots.
  void connect(const Grid& grid, const std::vector<CellIndex>& places) {
    std::vector<PetscSFNode> roots;
    roots.reserve(places.size());
    int owner = 0;
    for (const auto& [column, row] : places) {
      owner = grid.partition().owner(column, row, owner);
      const Window& block = grid.partition().blocks.at(static_cast<std::size_t>(owner));
      roots.push_back(
          {owner, PetscInt{row - block.y + 1} * (block.width + 2) + column - block.x + 1});
    }
    values.resize(leaves.size());
    check(PetscSFCreate(MPI_Comm_f2c(grid.ranks().handle()), forest.out()));
    check(PetscSFSetGraph(forest, static_cast<PetscInt>(grid.field_size()),
                          static_cast<PetscInt>(leaves.size()), nullptr, PETSC_COPY_VALUES,
                          roots.data(), PETSC_COPY_VALUES));
  }

  void broadcast(const Field& from, Field& to) {
    check(PetscSFBcastBegin(forest, MPI_DOUBLE, from.data(), values.data(), MPI_REPLACE));
    check(PetscSFBcastEnd(forest, MPI_DOUBLE, from.data(), values.data(), MPI_REPLACE));
    for (std::size_t i = 0; i < leaves.size(); ++i) to[leaves[i]] = values[i];
  }
};

Grid::Grid(const PlaneGrid& shape, const Ranks& ranks)
    : Grid(shape, ranks, balanced_partition(shape.whole(), ranks)) {}

Grid::Grid(const PlaneGrid& shape, const Ranks& ranks, Partition partition)
    : shape_(shape),
      ranks_(ranks),
      partition_(std::move(partition)),
      owned_(partition_.blocks.at(static_cast<std::size_t>(ranks.rank()))) {
  if (ranks.size() == 1) return;
  ghosts_ = std::make_shared<CellLinks>();
  std::vector<CellIndex> places;
  for (std::size_t k = 0; k < field_size() && owned_.cells() > 0; ++k) {
    if (owned_.contains(column(k), row(k)) || !extent().contains(column(k), row(k))) continue;
    ghosts_->leaves.push_back(k);
    places.push_back({column(k), row(k)});
  }
  ghosts_->connect(*this, places);
}

std::vector<double> Grid::owned_part(const Field& field) const {
  std::vector<double> values;
  values.reserve(owned_.cells());
  for_owned([&](std::size_t k) { values.push_back(field[k]); });
  return values;
}

Field Grid::with_ghosts(const std::vector<double>& owned_values) const {
  Field whole = field();
  auto next = owned_values.begin();
  for_owned([&](std::size_t k) { whole[k] = *next++; });
  update_ghosts(whole);
  return whole;
}

void Grid::update_ghosts(Field& field) const {
  if (ghosts_) ghosts_->broadcast(field, field);
}

void Grid::accumulate(Field& field) const {
  if (!ghosts_) return;
  CellLinks& on = *ghosts_;
  for (std::size_t i = 0; i < on.leaves.size(); ++i) on.values[i] = field[on.leaves[i]];
  check(PetscSFReduceBegin(on.forest, MPI_DOUBLE, on.values.data(), field.data(), MPI_SUM));
  check(PetscSFReduceEnd(on.forest, MPI_DOUBLE, on.values.data(), field.data(), MPI_SUM));
  update_ghosts(field);
}

Transfer::Transfer(const Grid& from, const Grid& to)
    : to_(to), links_(std::make_shared<CellLinks>()) {
  const Window& source = from.extent();
  std::vector<CellIndex> places;
  to.for_owned([&](std::size_t k) {
    links_->leaves.push_back(k);
    places.push_back({std::clamp(to.column(k), source.x, source.x + source.width - 1),
                      std::clamp(to.row(k), source.y, source.y + source.height - 1)});
  });
  links_->connect(from, places);
}

void Transfer::copy(const Field& from, Field& to) const {
  links_->broadcast(from, to);
  to_.update_ghosts(to);
}

}  // namespace groutflow::planar
