#pragma once

#include <variant>

#include "models/walls/bed.hpp"
#include "models/walls/elastic.hpp"

// The laws that give the aperture from the pressure, and the questions that they answer.
namespace groutflow {

struct Rigid {};

using WallLaw = std::variant<Rigid, Bed, Elastic>;

}  // namespace groutflow
