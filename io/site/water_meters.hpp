#pragma once

#include "io/site/water_columns.hpp"

// Steps whose flows follow from the readings of a water meter. Functions here throw InputError.
namespace groutflow {

/// Finds the columns of a meter's readings and of the times at the start and the end of each step.
/// It blanks their headings, in which words such as "from" and "time" would mislead other searches.
void take_meter_columns(TableLayout& table, WaterColumns& columns);

/// Whether the column holds a meter's reading, and not a step's own volume.
bool names_running_total(const Heading& heading);

/// Joins the rows of each step into one, whose flow is the rise of the meter over that of the time.
std::vector<WaterRow> steps_between_readings(std::vector<WaterRow> rows, const Heading& meter);

}  // namespace groutflow
