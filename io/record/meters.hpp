#pragma once

#include "io/record/readings.hpp"

namespace groutflow {

/// Makes the volume a running total, and takes any return off it and off the rate. Throws
/// InputError if it is open whether the volumes are totals or those of each interval.
void make_net_take(const RecordCells& record, const RecordFormat& format, Readings& readings,
                   std::vector<std::string>& warnings);

}  // namespace groutflow
