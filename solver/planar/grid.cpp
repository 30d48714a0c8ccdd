#include "solver/planar/grid.hpp"

#include <petscdmda.h>
#include <petscsf.h>

#include "solver/petsc/handle.hpp"

namespace groutflow::planar {

// A DMDA's own ghost update passes over the whole field. This star forest touches only the ghost
// cells, which are its leaves, and the owned cells that they mirror.
struct Grid::Objects {
  Handle<PetscSF, PetscSFDestroy> forest;
  std::vector<std::size_t> ghosts;  ///< those that some rank owns
  std::vector<double> values;       ///< of those

  void connect(const Grid& grid, DM layout);
};

void Grid::Objects::connect(const Grid& grid, DM layout) {
  Field owner = grid.field(-1);
  Field index = grid.field(-1);
  grid.for_owned([&](std::size_t k) {
    owner[k] = grid.ranks().rank();
    index[k] = static_cast<double>(k);
  });
  Handle<Vec, VecDestroy> local;
  check(DMCreateLocalVector(layout, local.out()));
  for (Field* field : {&owner, &index}) {
    check(VecPlaceArray(local, field->data()));
    check(DMLocalToLocalBegin(layout, local, INSERT_VALUES, local));
    check(DMLocalToLocalEnd(layout, local, INSERT_VALUES, local));
    check(VecResetArray(local));
  }
  std::vector<PetscSFNode> roots;
  for (std::size_t k = 0; k < owner.size(); ++k) {
    if (owner[k] < 0 || owner[k] == grid.ranks().rank()) continue;
    ghosts.push_back(k);
    roots.push_back({static_cast<PetscInt>(owner[k]), static_cast<PetscInt>(index[k])});
  }
  values.resize(ghosts.size());
  check(PetscSFCreate(MPI_Comm_f2c(grid.ranks().handle()), forest.out()));
  check(PetscSFSetGraph(forest, static_cast<PetscInt>(owner.size()),
                        static_cast<PetscInt>(ghosts.size()), nullptr, PETSC_COPY_VALUES,
                        roots.data(), PETSC_COPY_VALUES));
}

Grid::Grid(const PlaneGrid& shape, const Ranks& ranks)
    : shape_(shape), ranks_(ranks), alone_(ranks.size() == 1), objects_(new Objects) {
  Handle<DM, DMDestroy> layout;
  check(DMDACreate2d(MPI_Comm_f2c(ranks.handle()), DM_BOUNDARY_GHOSTED, DM_BOUNDARY_GHOSTED,
                     DMDA_STENCIL_BOX, shape.columns, shape.rows, PETSC_DECIDE, PETSC_DECIDE, 1, 1,
                     nullptr, nullptr, layout.out()));
  check(DMSetUp(layout));
  DMDALocalInfo info;
  check(DMDAGetLocalInfo(layout, &info));
  owned_ = {static_cast<int>(info.xs), static_cast<int>(info.ys), static_cast<int>(info.xm),
            static_cast<int>(info.ym)};
  if (!alone_) objects_->connect(*this, layout);
}

Grid::~Grid() = default;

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
  if (alone_) return;
  Objects& on = *objects_;
  check(PetscSFBcastBegin(on.forest, MPI_DOUBLE, field.data(), on.values.data(), MPI_REPLACE));
  check(PetscSFBcastEnd(on.forest, MPI_DOUBLE, field.data(), on.values.data(), MPI_REPLACE));
  for (std::size_t i = 0; i < on.ghosts.size(); ++i) field[on.ghosts[i]] = on.values[i];
}

void Grid::accumulate(Field& field) const {
  if (alone_) return;
  Objects& on = *objects_;
  for (std::size_t i = 0; i < on.ghosts.size(); ++i) on.values[i] = field[on.ghosts[i]];
  check(PetscSFReduceBegin(on.forest, MPI_DOUBLE, on.values.data(), field.data(), MPI_SUM));
  check(PetscSFReduceEnd(on.forest, MPI_DOUBLE, on.values.data(), field.data(), MPI_SUM));
  update_ghosts(field);
}

}  // namespace groutflow::planar
