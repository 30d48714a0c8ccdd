#pragma once

#include <map>
#include <string>

namespace groutflow {

/// What a user says of a file of measurements, as the flags of those names give it. Anything left
/// empty is detected from the file.
struct FileOptions {
  std::string sheet{};
  std::string stage{};                           ///< or the sample, or the hole
  std::map<std::string, std::string> columns{};  ///< by what they hold
  std::map<std::string, std::string> units{};
  std::string date_order{};
  std::string decimal_mark{};
  std::string ramp{};
};

}  // namespace groutflow
