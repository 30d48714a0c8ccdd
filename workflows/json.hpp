#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <vector>

#include "models/version.hpp"

// What the commands' JSON has in common.
namespace groutflow {

using Json = nlohmann::ordered_json;

inline Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

/// The object as --json prints it, with the warnings and the program's version at its end.
inline std::string printed_json(Json object, const std::vector<std::string>& warnings) {
  object["warnings"] = warnings;
  object["version"] = program_version();
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace groutflow
