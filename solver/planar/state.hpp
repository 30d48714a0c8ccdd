#pragma once

#include <algorithm>
#include <vector>

#include "models/result.hpp"
#include "solver/control/low_rate.hpp"
#include "solver/planar/grid.hpp"

namespace groutflow::planar {

/// How a hole that has started is joined to the grid.
enum class WellMode {
  linked,   ///< it feeds the ring of cells round its zone
  radial,   ///< its grout still follows the radial solution, which is mapped on to the grid
  bypassed  ///< it is shut and its zone is ordinary cells, so that grout can slide through them
};

struct HoleState {
  double start = infinity;  ///< of its schedule, once that is known
  double end = infinity;
  double first_flow = infinity;  ///< when the hole joined the grid
  double last_flow = 0;
  control::LowRateTimer low_rate;
  double pressure = 0;
  double rate = 0;
  double volume = 0;
  double gained = 0;      ///< in the last step
  double compliance = 0;  ///< of the walls at the hole, in the last step
  Control control = Control::rate;
  StopReason reason = StopReason::running;
  WellMode mode = WellMode::linked;

  [[nodiscard]] bool activated() const { return first_flow < infinity; }
  [[nodiscard]] bool pumping() const { return activated() && reason == StopReason::running; }
  [[nodiscard]] bool linked() const { return activated() && mode == WellMode::linked; }
  [[nodiscard]] bool radial() const { return mode == WellMode::radial; }
};

/// A cell is dry, partly filled or full.
struct State {
  double time = 0;
  double step = 0;      ///< the last one; zero if the rates have jumped since
  double proposed = 0;  ///< for the next
  double last_discontinuity = 0;
  double area = 0;                ///< that is grouted
  double pressure_scale = 0;      ///< the greatest so far
  double motion = 0;              ///< the volume that moved in the last step
  double yield_smoothing = 1e-7;  ///< of the yield law, for the next step
  /// The last gains are no guide to the next, so the next step is backward Euler's.
  bool restart_formula = false;
  std::vector<HoleState> holes;

  Field
      available_area;  ///< the area of a cell that grout can fill; a ring cell has its sector's too
  Field volume;
  Field gained;  ///< in the last step, but for what slid in under its weight
  Field full;    ///< 0 or 1
  Field fill;    ///< the share of its room that grout covers
  Field pressure;
  Field trend;   ///< of the pressure, in time
  Field age;     ///< on the grout's clock, less any time in the hose
  Field ageing;  ///< its change in time

  // Empty in a rigid joint.
  Field compliance;  ///< of the walls, in the last step
  Field growth;      ///< of the grouted area in time, smoothed over a few steps

  // Empty unless grout can slide: the share of the flow under its weight alone that the pressure
  // held back in the last step, on each cell's east and north edge.
  Field held_east;
  Field held_north;

  [[nodiscard]] double injected() const {
    double sum = 0;
    for (const HoleState& hole : holes) sum += hole.volume;
    return sum;
  }
};

/// Whether any grout moves by the planar equations, and not by a radial start.
inline bool on_grid(const State& state) {
  return std::ranges::any_of(
      state.holes, [](const HoleState& hole) { return hole.activated() && !hole.radial(); });
}

inline constexpr std::array<std::pair<const char*, Field State::*>, 13> state_fields{
    {{"room", &State::available_area},
     {"volume", &State::volume},
     {"gained", &State::gained},
     {"full", &State::full},
     {"fill", &State::fill},
     {"pressure", &State::pressure},
     {"trend", &State::trend},
     {"age", &State::age},
     {"ageing", &State::ageing},
     {"compliance", &State::compliance},
     {"growth", &State::growth},
     {"held_east", &State::held_east},
     {"held_north", &State::held_north}}};

}  // namespace groutflow::planar
