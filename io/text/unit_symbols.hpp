#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace groutflow {

/// Powers of length, mass and time.
using Dimension = std::array<double, 3>;

struct Unit {
  double factor = 1;  ///< to SI
  Dimension dimension{};
};

/// The unit of one word, such as "kPa", "cP" or "minutes". Nothing if it is unknown or has a
/// dimension other than length, mass and time. Throws ValueError if it is ambiguous.
std::optional<Unit> unit_of_symbol(std::string_view symbol);

/// A well-known symbol that `symbol` may be a slip for.
std::optional<std::string_view> nearest_symbol(std::string_view symbol);

}  // namespace groutflow
