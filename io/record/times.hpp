#pragma once

#include "io/record/readings.hpp"

// A record's times, and the order of its rows. Functions here throw InputError.
namespace groutflow {

/// Whether its times are clock times or dates, and not numbers.
bool has_stamps(const RecordCells& record);

/// Completes the column of times, in seconds. Puts the cells and the readings in the order of time
/// if the newest came first, and refuses any other disorder.
void settle_times(RecordCells& record, const RecordFormat& format, Readings& readings,
                  std::vector<std::string>& warnings);

}  // namespace groutflow
