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
  double volume_change = 0;  ///< the take in the last step
  double compliance = 0;     ///< of the walls at the hole, in the last step
  Control control = Control::rate;
  StopReason reason = StopReason::running;
  WellMode mode = WellMode::linked;

  [[nodiscard]] bool activated() const { return first_flow < infinity; }
  [[nodiscard]] bool pumping() const { return activated() && reason == StopReason::running; }
  [[nodiscard]] bool linked() const { return activated() && mode == WellMode::linked; }
  [[nodiscard]] bool radial() const { return mode == WellMode::radial; }
  [[nodiscard]] bool has_zone() const { return activated() && mode != WellMode::bypassed; }
};

/// A cell is dry, partly filled or full.
struct State {
  double time = 0;
  double step = 0;      ///< the last step's length; zero after a discontinuity
  double proposed = 0;  ///< the length proposed for the next step
  double last_discontinuity = 0;
  double area = 0;                ///< the grouted area
  double pressure_scale = 0;      ///< the greatest so far
  double motion = 0;              ///< the volume that moved in the last step
  double yield_smoothing = 1e-7;  ///< of the yield law, for the next step
  /// The last volume changes cannot serve as BDF2's history, so the next step uses backward Euler.
  bool restart_bdf2 = false;
  std::vector<HoleState> holes;

  Field
      /// The area of a cell that grout can fill. A ring cell's includes that of its sector.
      available_area;
  Field volume;
  Field volume_change;  ///< in the last step, without the explicit sliding
  Field full;           ///< 0 or 1
  Field fill;           ///< the share of the available area that grout covers
  Field pressure;
  Field trend;   ///< the pressure's rate of change
  Field age;     ///< on the grout's clock, less any time in the hose
  Field ageing;  ///< the age's rate of change

  // Empty in a rigid joint.
  Field compliance;  ///< of the walls, in the last step
  Field growth;      ///< the grouted area's rate of change, smoothed over a few steps

  /// Of an open joint between elastic walls, ahead of the grout too, and otherwise empty. A ring
  /// cell's is the mean over its available area.
  Field opening;

  // Empty unless the front is the tip of an elastic crack: see elastic/level_set.hpp.
  Field distance;  ///< from a cell's centre to the front
  Field speed;     ///< of the front nearby

  // Empty without leak-off: see leak_off.hpp.
  Field leaked;         ///< m3
  Field leaked_change;  ///< in the last step
  Field wetted_area;    ///< the most that grout has covered
  Field loss;           ///< per unit area of both walls, as the mean over `wetted_area`
  Field loss_squared;   ///< the mean of its square

  // The share of the gravity-driven flow that the pressure gradient cancelled in the last step, on
  // each cell's east and north edge. Both are empty unless grout can slide.
  Field opposed_east;
  Field opposed_north;

  [[nodiscard]] double elastic_opening(std::size_t k) const {
    return opening.empty() ? 0 : opening[k];
  }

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

/// The strings name the datasets in a checkpoint, so they must not change.
inline constexpr std::array<std::pair<const char*, Field State::*>, 21> state_fields{
    {{"room", &State::available_area},
     {"volume", &State::volume},
     {"gained", &State::volume_change},
     {"full", &State::full},
     {"fill", &State::fill},
     {"pressure", &State::pressure},
     {"trend", &State::trend},
     {"age", &State::age},
     {"ageing", &State::ageing},
     {"compliance", &State::compliance},
     {"growth", &State::growth},
     {"opening", &State::opening},
     {"distance", &State::distance},
     {"speed", &State::speed},
     {"leaked", &State::leaked},
     {"leaked_change", &State::leaked_change},
     {"wetted_area", &State::wetted_area},
     {"loss", &State::loss},
     {"loss_squared", &State::loss_squared},
     {"held_east", &State::opposed_east},
     {"held_north", &State::opposed_north}}};

}  // namespace groutflow::planar
