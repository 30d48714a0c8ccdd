#include "models/grout/grout.hpp"

#include <charconv>

namespace groutflow {

std::string consistency_unit(const Grout& grout) {
  std::array<char, 32> digits{};
  char* end = std::to_chars(digits.data(), digits.data() + digits.size(), grout.flow_index).ptr;
  return grout.flow_index == 1 ? "Pa s" : std::string("Pa s^").append(digits.data(), end);
}

}  // namespace groutflow
