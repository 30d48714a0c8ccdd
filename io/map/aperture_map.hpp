#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "models/plane.hpp"

// A measured map of apertures: docs/guides/aperture-maps.md. Functions here throw InputError.
namespace groutflow {

inline constexpr int widest_plane = 16384;  ///< cells

struct MapFile {
  std::filesystem::path path;
  std::string dataset;  ///< in HDF5; empty for the only one of two dimensions
  std::string sheet{};  ///< in a workbook; empty for the only one with a table of numbers
};

/// Receives a row's index and values, and returns false to stop the reading. Row 0 has the least y.
using UseRow = std::function<bool(int row, const std::vector<double>& values)>;

/// A map whose format is known.
struct MapSource {
  MapFile file;
  /// Calls `use` once for each row, in any order. It may leave out those before `first`. A grid is
  /// read a row at a time, so that no rank holds the whole of it.
  std::function<void(int first, const UseRow& use)> for_rows;
  std::optional<double> cell{};       ///< if the file states it, in the unit of its coordinates
  std::optional<double> cell_unit{};  ///< m, if it states that too
  std::optional<double> unit{};       ///< m, of its apertures, likewise
  std::vector<std::string> warnings{};
};

struct MapSummary {
  int columns = 0;
  int rows = 0;
  double mean = 0;      ///< of the values above zero, in the file's unit
  double checksum = 0;  ///< of the values and their places
  std::vector<std::string> warnings{};
  double open = 0;   ///< how many values are above zero
  double least = 0;  ///< of those
  double greatest = 0;
};

/// Whether the file's first bytes are those of a format that only a map has.
bool has_map_format(const std::filesystem::path& path);

bool is_hdf5_map(const std::filesystem::path& path);

MapSource open_map(const MapFile& file);

MapSummary summarise_map(const MapSource& map);

/// Reads the values in a window of the map. A missing value becomes zero, which means that the
/// walls are in contact.
std::vector<double> read_map(const MapSource& map, const Window& window);

}  // namespace groutflow
