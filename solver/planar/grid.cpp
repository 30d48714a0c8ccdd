#include "solver/planar/grid.hpp"

#include <petscdmda.h>

#include "solver/petsc/handle.hpp"

namespace groutflow::planar {

struct Grid::Objects {
  Handle<DM, DMDestroy> layout;
  Handle<Vec, VecDestroy> local;
  Handle<Vec, VecDestroy> global;

  void exchange(Field& field, InsertMode mode) const {
    check(VecPlaceArray(local, field.data()));
    if (mode == ADD_VALUES) check(VecSet(global, 0));
    check(DMLocalToGlobal(layout, local, mode, global));
    check(DMGlobalToLocal(layout, global, INSERT_VALUES, local));
    check(VecResetArray(local));
  }
};

Grid::Grid(const PlaneGrid& shape, const Ranks& ranks)
    : shape_(shape), ranks_(ranks), alone_(ranks.size() == 1), objects_(new Objects) {
  check(DMDACreate2d(MPI_Comm_f2c(ranks.handle()), DM_BOUNDARY_GHOSTED, DM_BOUNDARY_GHOSTED,
                     DMDA_STENCIL_BOX, shape.columns, shape.rows, PETSC_DECIDE, PETSC_DECIDE, 1, 1,
                     nullptr, nullptr, objects_->layout.out()));
  check(DMSetUp(objects_->layout));
  DMDALocalInfo info;
  check(DMDAGetLocalInfo(objects_->layout, &info));
  owned_ = {static_cast<int>(info.xs), static_cast<int>(info.ys), static_cast<int>(info.xm),
            static_cast<int>(info.ym)};
  if (alone_) return;
  check(DMCreateLocalVector(objects_->layout, objects_->local.out()));
  check(DMCreateGlobalVector(objects_->layout, objects_->global.out()));
}

Grid::~Grid() = default;

std::vector<double> Grid::owned_part(const Field& field) const {
  std::vector<double> values;
  values.reserve(owned_.cells());
  for_owned([&](std::size_t k) { values.push_back(field[k]); });
  return values;
}

Field Grid::with_border(const std::vector<double>& owned_values) const {
  Field whole = field();
  auto next = owned_values.begin();
  for_owned([&](std::size_t k) { whole[k] = *next++; });
  refresh(whole);
  return whole;
}

void Grid::refresh(Field& field) const {
  if (!alone_) objects_->exchange(field, INSERT_VALUES);
}

void Grid::accumulate(Field& field) const {
  if (!alone_) objects_->exchange(field, ADD_VALUES);
}

}  // namespace groutflow::planar
