#include "models/version.hpp"

namespace groutflow {

std::string_view program_version() { return GROUTFLOW_VERSION; }

}  // namespace groutflow
