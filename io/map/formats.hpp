#pragma once

#include <string_view>

#include "io/map/aperture_map.hpp"

// The reader of each format of an aperture map.
namespace groutflow::maps {

/// A plain grid, a data frame or a list of points.
MapSource open_text_table(const MapFile& file);
/// An ESRI, GRASS or Surfer grid. Nothing if the text is none of those.
std::optional<MapSource> open_gis_grid(const MapFile& file);
/// `titles` are the lines before its first point.
MapSource open_point_list(const MapFile& file, const std::vector<std::string>& titles);
MapSource open_npy(const MapFile& file);
MapSource open_tiff(const MapFile& file);

/// A map that is held whole may have this many cells.
inline constexpr double most_cells_held = 1U << 24U;

/// `line` is zero if there is none to name.
[[noreturn]] void refuse(const MapFile& file, std::size_t line, std::string_view problem,
                         std::string_view remedy);
std::string warning_about(const MapFile& file, std::string_view text);
/// Refuses a size that is no whole number, or too large.
void check_size(const MapFile& file, double columns, double rows);
/// The width of the cells, which must be square.
double square_cell(const MapFile& file, double along_x, double along_y);

}  // namespace groutflow::maps
