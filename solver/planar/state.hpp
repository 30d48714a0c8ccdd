#pragma once

#include <vector>

#include "models/result.hpp"
#include "solver/planar/grid.hpp"

namespace groutflow::planar {

struct HoleState {
  double start = infinity;  ///< of its schedule, once that is known
  double end = infinity;
  double first_flow = infinity;  ///< when the hole joined the grid
  double last_flow = 0;
  double low_since = infinity;  ///< that the rate has been under its stop
  double pressure = 0;
  double rate = 0;
  double volume = 0;
  double gained = 0;  ///< in the last step
  Control control = Control::rate;
  StopReason reason = StopReason::running;

  [[nodiscard]] bool drilled() const { return first_flow < infinity; }
  [[nodiscard]] bool pumping() const { return drilled() && reason == StopReason::running; }
};

/// A cell is dry, at the front and partly filled, or full. Only full ones pass grout on to dry
/// ones.
struct State {
  double time = 0;
  double step = 0;      ///< the last one; zero if the rates have jumped since
  double proposed = 0;  ///< for the next
  double last_jump = 0;
  double area = 0;  ///< that is grouted
  double area_rate = 0;
  double pressure_scale = 0;  ///< the greatest so far
  double motion = 0;          ///< the volume that moved in the last step
  double softness = 1e-7;     ///< of the yield law, for the next step
  std::vector<HoleState> holes;

  Field room;  ///< the area of a cell that grout can fill; a ring cell has its sector's too
  Field volume;
  Field gained;
  Field full;  ///< 0 or 1
  Field pressure;
  Field trend;   ///< of the pressure, in time
  Field age;     ///< on the grout's clock, less any time in the hose
  Field ageing;  ///< its change in time

  [[nodiscard]] double injected() const {
    double sum = 0;
    for (const HoleState& hole : holes) sum += hole.volume;
    return sum;
  }
};

inline constexpr std::array<std::pair<const char*, Field State::*>, 8> state_fields{
    {{"room", &State::room},
     {"volume", &State::volume},
     {"gained", &State::gained},
     {"full", &State::full},
     {"pressure", &State::pressure},
     {"trend", &State::trend},
     {"age", &State::age},
     {"ageing", &State::ageing}}};

}  // namespace groutflow::planar
