#include "solver/planar/grid.hpp"

#include <petscdmda.h>

#include "solver/petsc/handle.hpp"

namespace groutflow::planar {

struct Grid::Objects {
  Handle<DM, DMDestroy> layout;
  Handle<Vec, VecDestroy> local;
  Handle<Vec, VecDestroy> global;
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

Field Grid::with_ghosts(const std::vector<double>& owned_values) const {
  Field whole = field();
  auto next = owned_values.begin();
  for_owned([&](std::size_t k) { whole[k] = *next++; });
  update_ghosts(whole);
  return whole;
}

void Grid::update_ghosts(Field& field) const {
  if (alone_) return;
  const Objects& on = *objects_;
  check(VecPlaceArray(on.local, field.data()));
  check(DMLocalToLocalBegin(on.layout, on.local, INSERT_VALUES, on.local));
  check(DMLocalToLocalEnd(on.layout, on.local, INSERT_VALUES, on.local));
  check(VecResetArray(on.local));
}

void Grid::accumulate(Field& field) const {
  if (alone_) return;
  const Objects& on = *objects_;
  check(VecPlaceArray(on.local, field.data()));
  check(VecSet(on.global, 0));
  check(DMLocalToGlobal(on.layout, on.local, ADD_VALUES, on.global));
  check(DMGlobalToLocal(on.layout, on.global, INSERT_VALUES, on.local));
  check(VecResetArray(on.local));
}

}  // namespace groutflow::planar
