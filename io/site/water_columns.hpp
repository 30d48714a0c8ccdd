#pragma once

#include "io/site/water_rows.hpp"
#include "io/table/layout.hpp"

namespace groutflow {

/// Where a table holds each thing that a water test may state.
struct WaterColumns {
  using Column = std::optional<std::size_t>;

  Column hole, reference, step;
  Column top, base, length, depth, diameter, radius, gauge_height, water_table;
  Column gauge, effective, head, rate, volume, duration;
  Column lugeon, permeability;
  Column inclination, vertical_depth;
  Column meter_start, meter_end, start_time, end_time;
  Column type;
  std::vector<std::size_t> words;  ///< the type, the status and the remarks
};

/// The column whose heading fits, if there is one. Throws InputError if there are two.
WaterColumns::Column only_column(const TableLayout& table,
                                 const std::function<bool(const Heading&)>& fits);

/// `cells` holds every column of the table. Throws InputError.
std::vector<WaterRow> rows_of(const TableLayout& table, const TableCells& cells,
                              const WaterColumns& columns, const WaterFormat& format);

}  // namespace groutflow
