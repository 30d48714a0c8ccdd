#pragma once

#include "io/site/water_rows.hpp"

// What the words in a file of water tests mean.
namespace groutflow {

/// Whether a cell says in words that no water was taken, as "No take" and "nil" do.
bool says_no_take(std::string_view cell);

/// The reason to skip a test, if its type or its remarks say that it was abandoned or had no steady
/// flow.
std::optional<std::string> ruled_out(const LoggedTest& test);

}  // namespace groutflow
