#pragma once

#include <string>

#include "models/case.hpp"

// The mixes of a case. Mix 0 is its `grout`.
namespace groutflow {

inline constexpr std::size_t most_mixes = 50;

/// Whether `test` holds for the Grout of any mix.
template <class Test>
bool any_mix(const Case& c, const Test& test) {
  for (std::size_t mix = 0; mix <= c.mixes.size(); ++mix) {
    if (test(c.grout_of(mix))) return true;
  }
  return false;
}

inline bool any_mix_changes_with_time(const Case& c) {
  return any_mix(c, [](const Grout& grout) { return !grout.steady(); });
}

/// The name that the case gives a mix, or else its number from 1.
inline std::string mix_name(const Case& c, std::size_t mix) {
  const std::string& given = mix == 0 ? c.grout_name : c.mixes.at(mix - 1).name;
  return given.empty() ? std::to_string(mix + 1) : given;
}

}  // namespace groutflow
