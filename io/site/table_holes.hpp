#pragma once

#include "io/site/water_columns.hpp"

// The columns of a table of water tests that give the direction of its holes.
namespace groutflow {

/// Whether the column holds the angle of a hole.
bool names_inclination(const Heading& heading);

/// Whether it holds depths that are vertical, not along the hole.
bool names_vertical_depth(const Heading& heading);

/// Gives each row its hole's survey, from the rows' `angle` or `vertical_depth`. Throws InputError.
void add_surveys(std::vector<WaterRow>& rows, const TableLayout& table,
                 const WaterColumns& columns);

}  // namespace groutflow
