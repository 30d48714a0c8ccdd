#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "solver/radial/stage.hpp"

namespace groutflow::radial {

/// The scaling of the unknowns (unit()) and the equations (weights()) of one Runge-Kutta stage, for
/// SNES and for the dense factorisation.
class Scales {
 public:
  Scales() = default;
  Scales(const RungeKuttaStage& stage, const Solution& guess) : front_(stage.problem.front_node()) {
    for (const Unknowns& node : guess) pressure_ = std::max(pressure_, std::abs(node.pressure));
    if (pressure_ < 1e-100) pressure_ = 1;
    const double volume = std::max(stage.from.volume(), stage.implicit_step * guess.front().flow);
    const double area = std::max(stage.from.area(), stage.implicit_step * guess[front_].flow);
    flow_ = volume / stage.implicit_step;
    area_rate_ = area / stage.implicit_step;
    cell_ = {1 / volume, area / (volume * pressure_)};
    pump_ = 1 / flow_;
    if (stage.control == Control::pressure) pump_ = 1 / pressure_;
    if (stage.control == Control::gin) pump_ = 1 / stage.target;
  }

  [[nodiscard]] Unknowns unit(std::size_t node) const {
    return {pressure_, node == front_ ? area_rate_ : flow_};
  }

  [[nodiscard]] std::array<double, 2> weights(std::size_t node) const {
    if (node > front_) return {1 / pressure_, 1 / flow_};
    return {node == 0 ? pump_ : cell_[0], cell_[1]};
  }

 private:
  std::size_t front_ = 0;
  double pressure_ = 0;
  double flow_ = 1;
  double area_rate_ = 1;
  double pump_ = 1;
  std::array<double, 2> cell_{};
};

}  // namespace groutflow::radial
