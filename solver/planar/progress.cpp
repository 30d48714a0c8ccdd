#include "solver/planar/progress.hpp"

#include <stdexcept>
#include <type_traits>

#include "models/sample_columns.hpp"
#include "solver/planar/front.hpp"

namespace groutflow::planar {
namespace {

/// How many of sample_columns the checkpoints of versions 1 and 2 hold. Later ones say how many.
constexpr std::array<std::size_t, 2> columns_of_version{14, 18};
constexpr std::size_t columns_before_limit = 9;

/// Calls `one` on every number, in the same order for packing and for unpacking. Each list first
/// goes through `size`, which writes its length, or reads it and resizes the list.
template <class Whole, class Visit, class Size>
void walk(Whole& progress, int version, const Visit& one, const Size& size) {
  const auto visit = [&one](auto&... values) { (one(values), ...); };
  auto& state = progress.state;
  auto& result = progress.result;
  visit(progress.snapshots, progress.last_snapshot_radius, progress.last_snapshot_time,
        progress.edge_time);
  // Version 1 has the area's growth in place of restart_bdf2, which upgrade() then sets.
  visit(state.time, state.step, state.proposed, state.last_discontinuity, state.area,
        state.restart_bdf2, state.pressure_scale, state.motion, state.yield_smoothing);
  visit(result.steps, result.rejected_steps, result.newton_iterations, result.solve_seconds);
  for (auto& hole : size(state.holes)) {
    visit(hole.start, hole.end, hole.first_flow, hole.last_flow, hole.low_rate.since, hole.pressure,
          hole.rate, hole.volume, hole.volume_change, hole.control, hole.reason);
    if (version > 1) visit(hole.compliance, hole.mode);
  }
  std::size_t columns = version > 2 ? sample_columns.size()
                                    : columns_of_version.at(static_cast<std::size_t>(version) - 1);
  if (version > 2) visit(columns);
  for (auto& sample : size(result.history)) {
    for (std::size_t i = 0; i < columns; ++i) {
      if (i == columns_before_limit) visit(sample.limit);
      visit(sample_columns.at(i).in(sample));
    }
    for (auto& probe : size(sample.probes)) visit(probe.radius, probe.pressure, probe.aperture);
    for (auto& hole : size(sample.holes)) {
      visit(hole.pressure, hole.rate, hole.volume);
      if (version > 1)
        visit(hole.radius, hole.aperture, hole.reynolds, hole.body_radius, hole.oldest_age,
              hole.holes_in_body);
    }
  }
}

/// Works out what a checkpoint of version 1 does not hold.
void upgrade(const Domain& domain, Progress& progress) {
  State& state = progress.state;
  state.restart_bdf2 = true;
  state.fill = state.full;
  WallLaws(domain, state, 0).store_in(state);
  update_fill(domain, state);
  for (Sample& sample : progress.result.history) {
    sample.ground.heave_at_hole = sample.ground.heave;
    sample.ground.heave_x = domain.wells.front().hole.x;
    sample.ground.heave_y = domain.wells.front().hole.y;
    for (HoleReading& hole : sample.holes) {
      hole.radius = hole.body_radius =
          hole.volume > 0 ? sample.radius * std::sqrt(hole.volume / sample.volume) : 0;
      hole.aperture = sample.aperture;
    }
  }
}

}  // namespace

Checkpoint Progress::packed(const Grid& grid) const {
  Checkpoint checkpoint{.numbers = {}, .cells = {grid.owned(), {}}, .extent = grid.extent()};
  const auto put = [&checkpoint](auto value) {
    checkpoint.numbers.push_back(static_cast<double>(value));
  };
  walk(
      *this, checkpoint_format_version, put, [&put](const auto& list) -> const auto& {
        put(list.size());
        return list;
      });
  for (const auto& [name, field] : state_fields) {
    if (!(state.*field).empty())
      checkpoint.cells.fields.push_back({name, "SI", grid.owned_part(state.*field)});
  }
  return checkpoint;
}

void Progress::unpack(const Domain& domain, const Checkpoint& checkpoint) {
  const int version = checkpoint.format_version;
  state = initial_state(domain);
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
      *this, version, get, [&](auto& list) -> auto& {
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
    if (found != checkpoint.cells.fields.end()) {
      auto value = found->values.begin();
      (state.*field).resize(domain.grid.field_size());
      domain.grid.for_owned([&, &values = state.*field](std::size_t k) { values[k] = *value++; });
      domain.grid.update_ghosts(state.*field);
    } else if (version > 1 && !(state.*field).empty()) {
      throw std::runtime_error(std::string("the checkpoint lacks the field ") + name);
    }
  }
  if (version == 1) upgrade(domain, *this);
}

}  // namespace groutflow::planar
