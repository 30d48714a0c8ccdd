#pragma once

#include "io/record/settings.hpp"

namespace groutflow {

/// The settings with the start and the end that `window: auto` finds, and a warning of what they
/// leave out and why. Without that key, it only warns where the log seems to need it.
RecordSettings with_window(RecordSettings settings, const RecordLog& log, const Case& c,
                           std::vector<std::string>& warnings);

}  // namespace groutflow
