#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "io/text/display.hpp"

namespace groutflow {

/// A main figure of a run, with the label and the format that tables show it in.
struct Headline {
  std::string_view name;  ///< as in JSON and in a study's tables
  std::string_view label;
  std::string (*show)(double);
};

inline constexpr std::array<Headline, 12> headlines{{
    {"time", "Time", display::duration},
    {"radius", "Front radius", display::metres},
    {"volume", "Grout take", display::litres},
    {"rate", "Rate", display::rate},
    {"pressure", "Last pressure", display::pressure},
    {"peak_pressure", "Highest pressure", display::pressure},
    {"aperture", "Aperture at the hole", display::millimetres},
    {"gin", "GIN", display::gin},
    {"jacking_time", "Jacking began", display::duration},
    {"jacked_radius", "Jacked radius", display::metres},
    {"peak_heave", "Greatest heave", display::millimetres},
    {"peak_uplift", "Greatest uplift", display::percent},
}};

constexpr const Headline& headline(std::string_view name) {
  return *std::ranges::find(headlines, name, &Headline::name);
}

}  // namespace groutflow
