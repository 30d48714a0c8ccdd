#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "models/plane.hpp"

// A measured map of apertures, as a text grid or in HDF5. It is read a row at a time, so that no
// rank holds the whole of it. Functions here throw InputError.
namespace groutflow {

inline constexpr int widest_plane = 16384;  ///< cells

struct MapFile {
  std::filesystem::path path;
  std::string dataset;  ///< in HDF5; empty for the only one of two dimensions
};

struct MapSummary {
  int columns = 0;
  int rows = 0;
  double mean = 0;      ///< of the values above zero, in the file's unit
  double checksum = 0;  ///< of the values and their places
};

/// Whether the file is HDF5, and not a text grid.
bool is_hdf5_map(const std::filesystem::path& path);

MapSummary summarise_map(const MapFile& file);

/// Reads the values in a window of the map. A missing value becomes zero, which means that the
/// walls are in contact.
std::vector<double> read_map(const MapFile& file, const Window& window);

}  // namespace groutflow
