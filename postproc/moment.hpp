#pragma once

#include "io/text/display.hpp"
#include "models/case.hpp"

namespace groutflow {

/// A time of the run, as the clock of the record that it follows would show it.
inline std::string moment(const Case& c, double time) {
  return display::duration(c.time_origin + time);
}

}  // namespace groutflow
