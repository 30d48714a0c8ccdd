#pragma once

#include "io/record/columns.hpp"

// The numbers in a record's cells, without those that cannot be measurements.
namespace groutflow {

/// Columns in SI, with NaN where a value is missing. One that the record lacks is empty.
using Readings = ByRole<std::vector<double>>;

/// Reads every column of numbers, and the time if it is `elapsed`. Remarks, loggers' codes and
/// spikes become missing values, each with a warning. Throws InputError.
Readings read_readings(RecordCells& record, bool elapsed, std::vector<std::string>& warnings);

/// "FILE:LINE: "HEADING" what", with the number of rows if there are several.
std::string warning_at(const RecordCells& record, Role role, const std::vector<std::size_t>& rows,
                       std::string_view what);

}  // namespace groutflow
