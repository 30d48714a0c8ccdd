#pragma once

#include "workflows/design/design.hpp"

namespace groutflow {

/// Marks a test as doubtful, with a warning, if its flows contradict a result that its file states,
/// or if one step stands far apart from the others. That step is left out of the test's value if
/// the file's own result sides with the others.
void check_against_file(WaterResult& result, std::vector<std::string>& warnings);

}  // namespace groutflow
