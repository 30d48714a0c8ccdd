#pragma once

#include "io/record/readings.hpp"

namespace groutflow {

/// Takes the atmosphere off a pressure that is absolute, and leaves out any that is under vacuum.
/// Throws InputError if a barometer's column leaves it open whether it is absolute.
void make_gauge_pressure(const RecordCells& record, const RecordFormat& format, Readings& readings,
                         std::vector<std::string>& warnings);

}  // namespace groutflow
