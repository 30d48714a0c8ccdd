#pragma once

#include <string_view>

namespace groutflow {

std::string_view program_version();

}  // namespace groutflow
