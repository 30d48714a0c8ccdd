#include "solver/planar/progress.hpp"

#include <stdexcept>
#include <type_traits>

namespace groutflow::planar {
namespace {

/// Shows every number to `visit`, in one order for packing and for unpacking. Lists come after
/// their lengths, which `size` may set.
template <class Whole, class Visit, class Size>
void walk(Whole& progress, const Visit& one, const Size& size) {
  const auto visit = [&one](auto&... values) { (one(values), ...); };
  auto& state = progress.state;
  auto& result = progress.result;
  visit(progress.frames, progress.framed_radius, progress.framed_time, progress.edge_time);
  visit(state.time, state.step, state.proposed, state.last_jump, state.area, state.area_rate,
        state.pressure_scale, state.motion, state.softness);
  visit(result.steps, result.rejected_steps, result.newton_iterations, result.solve_seconds);
  for (auto& hole : size(state.holes))
    visit(hole.start, hole.end, hole.first_flow, hole.last_flow, hole.low_since, hole.pressure,
          hole.rate, hole.volume, hole.gained, hole.control, hole.reason);
  for (auto& sample : size(result.history)) {
    visit(sample.time, sample.radius, sample.pressure, sample.rate, sample.aperture, sample.volume,
          sample.jacked_radius, sample.mass_error, sample.reynolds, sample.limit);
    auto& ground = sample.ground;
    visit(ground.opening, ground.opened_volume, ground.heave, ground.uplift_force, ground.uplift);
    for (auto& probe : size(sample.probes)) visit(probe.radius, probe.pressure, probe.aperture);
    for (auto& hole : size(sample.holes)) visit(hole.pressure, hole.rate, hole.volume);
  }
}

}  // namespace

Checkpoint Progress::packed(const Grid& grid) const {
  Checkpoint checkpoint{{}, {grid.owned(), {}}};
  const auto put = [&checkpoint](auto value) {
    checkpoint.numbers.push_back(static_cast<double>(value));
  };
  walk(
      *this, put, [&put](const auto& list) -> const auto& {
        put(list.size());
        return list;
      });
  for (const auto& [name, field] : state_fields)
    checkpoint.cells.fields.push_back({name, "SI", grid.owned_part(state.*field)});
  return checkpoint;
}

void Progress::unpack(const Grid& grid, const Checkpoint& checkpoint) {
  std::size_t next = 0;
  const auto get = [&]<class Value>(Value& value) {
    const double number = checkpoint.numbers.at(next++);
    if constexpr (std::is_enum_v<Value>) {
      value = static_cast<Value>(static_cast<int>(number));
    } else {
      value = static_cast<Value>(number);
    }
  };
  walk(
      *this, get, [&](auto& list) -> auto& {
        std::size_t length = 0;
        get(length);
        list.resize(std::min(length, checkpoint.numbers.size()));
        return list;
      });
  for (const auto& [name, field] : state_fields) {
    const auto named = [wanted = name](const PlaneFields::Field& one) {
      return one.name == wanted;
    };
    const auto found =
        std::find_if(checkpoint.cells.fields.begin(), checkpoint.cells.fields.end(), named);
    if (found == checkpoint.cells.fields.end())
      throw std::runtime_error("the checkpoint lacks a field");
    state.*field = grid.with_border(found->values);
  }
}

}  // namespace groutflow::planar
