#include "io/map/aperture_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "io/errors.hpp"
#include "io/map/formats.hpp"
#include "io/results/hdf5_reader.hpp"
#include "io/text/decode.hpp"
#include "io/text/file_formats.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace maps {

void refuse(const MapFile& file, std::size_t line, std::string_view problem,
            std::string_view remedy) {
  throw InputError(fmt::format("{}{}: {}\n  {}", printable(file.path.string(), 4096),
                               line > 0 ? fmt::format(":{}", line) : "", problem, remedy));
}

std::string warning_about(const MapFile& file, std::string_view text) {
  return fmt::format("{}: {}", printable(file.path.string(), 4096), text);
}

void check_size(const MapFile& file, double columns, double rows) {
  for (const double count : {columns, rows}) {
    if (!(count >= 1 && count <= widest_plane) || count != std::floor(count))
      refuse(file, 0, fmt::format("the map has {} by {} cells", columns, rows),
             fmt::format("It may have {} cells each way.", widest_plane));
  }
}

double square_cell(const MapFile& file, double along_x, double along_y) {
  if (!(along_x > 0 && std::isfinite(along_x) && std::abs(along_y / along_x - 1) < 1e-3))
    refuse(file, 0, fmt::format("the map's cells are {:g} by {:g}", along_x, along_y),
           "Resample it on to square cells.");
  return along_x;
}

}  // namespace maps

namespace {

using maps::refuse;

/// A scan's noise makes apertures near a contact negative, by up to this share of the mean.
constexpr double greatest_noise = 0.2;
/// An aperture of so many times the others' mean is more likely a code for a missing value.
constexpr double suspect_ratio = 100;

std::string start_of(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  std::string start(32, '\0');
  stream.read(start.data(), std::ssize(start));
  start.resize(static_cast<std::size_t>(stream.gcount()));
  return start;
}

bool is_tiff(std::string_view start) {
  using namespace std::string_view_literals;
  return std::ranges::count(std::array{"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv},
                            start.substr(0, 4)) > 0;
}

void for_hdf5_rows(const MapFile& file, int first, const UseRow& use) {
  const Hdf5Reader reader(file.path);
  std::vector<std::string> grids = reader.names("/");
  if (!file.dataset.empty()) grids.assign(1, file.dataset);
  std::erase_if(grids, [&reader](const std::string& name) {
    return !reader.is_dataset(name) || reader.shape(name).size() != 2;
  });
  if (grids.size() != 1)
    refuse(file, 0, "there is no such dataset of two dimensions, or more than one",
           "Name it with plane.map.dataset.");
  const std::vector<std::size_t> shape = reader.shape(grids.front());
  maps::check_size(file, static_cast<double>(shape[1]), static_cast<double>(shape[0]));
  for (int row = first; row < static_cast<int>(shape[0]); ++row) {
    if (!use(row, reader.block(grids.front(), {0, row, static_cast<int>(shape[1]), 1}))) return;
  }
}

/// What summarise_map() keeps of the values that cannot be apertures.
struct Outliers {
  double negatives = 0;
  double least = 0;
  int least_row = 0;
  double greatest = 0;
  double at_greatest = 0;  ///< how many cells have that value

  void add(double value, int row) {
    if (value < 0) ++negatives;
    if (value < least) std::tie(least, least_row) = std::pair(value, row);
    if (value > greatest) at_greatest = 0;
    greatest = std::max(greatest, value);
    if (value == greatest) ++at_greatest;
  }

  void judge(const MapFile& file, double open, MapSummary& summary) const {
    if (least < -greatest_noise * summary.mean || std::isinf(greatest))
      refuse(file, 0,
             std::isinf(greatest)
                 ? "the map has an infinite aperture"
                 : fmt::format("row {} of the map has an aperture of {}", least_row + 1, least),
             "Write 0 or NaN where the walls touch.");
    if (negatives > 0)
      summary.warnings.push_back(maps::warning_about(
          file,
          fmt::format("cells that are slightly negative are taken as contacts: {}, down to {:g}.",
                      negatives, least)));
    const double of_others = (summary.mean * open - greatest * at_greatest) / (open - at_greatest);
    if (open > at_greatest && greatest > suspect_ratio * of_others)
      summary.warnings.push_back(maps::warning_about(
          file,
          fmt::format("the value {:g} is taken as an aperture, though it is over {} times the "
                      "others' mean. If it marks missing data, write NaN in its place.",
                      greatest, suspect_ratio)));
  }
};

}  // namespace

bool has_map_format(const std::filesystem::path& path) {
  std::error_code ignored;
  if (!is_regular_file(path, ignored)) return false;
  const std::string start = start_of(path);
  const std::string text = lower_case(trimmed(ascii_start(start)));
  const auto opens = [&text](const char* word) { return text.starts_with(word); };
  return is_hdf5_map(path) || start.starts_with("\x93NUMPY") || is_tiff(start) ||
         std::ranges::any_of(std::array{"ncols", "nrows", "dsaa", "north:"}, opens);
}

bool is_hdf5_map(const std::filesystem::path& path) {
  return start_of(path).starts_with("\x89HDF");
}

MapSource open_map(const MapFile& file) {
  const std::string start = start_of(file.path);
  if (start.empty())
    refuse(file, 0, "the map cannot be read, or is empty",
           "Check its path, which counts from the case file's folder.");
  if (is_hdf5_map(file.path))
    return {file, [file](int first, const UseRow& use) { for_hdf5_rows(file, first, use); }};
  if (start.starts_with("\x93NUMPY")) return maps::open_npy(file);
  if (is_tiff(start)) return maps::open_tiff(file);
  if (const auto format = binary_format(start); format && !is_zip(start))
    refuse(file, 0, fmt::format("this is {}", *format),
           "Save the apertures as a text grid, .npy, TIFF or HDF5.");
  std::optional<MapSource> grid = maps::open_gis_grid(file);
  return grid ? std::move(*grid) : maps::open_text_table(file);
}

MapSummary summarise_map(const MapSource& map) {
  MapSummary summary{.warnings = map.warnings};
  Outliers outliers;
  double& open = summary.open;
  map.for_rows(0, [&](int row, const std::vector<double>& values) {
    summary.columns = static_cast<int>(values.size());
    summary.rows = std::max(summary.rows, row + 1);
    for (std::size_t i = 0; i < values.size(); ++i) {
      outliers.add(values[i], row);
      if (!(values[i] > 0)) continue;
      summary.least = open > 0 ? std::min(summary.least, values[i]) : values[i];
      summary.mean += (values[i] - summary.mean) / ++open;
      summary.checksum += values[i] * std::sin(static_cast<double>(i) + 0.618 * row);
    }
    return true;
  });
  summary.greatest = outliers.greatest;
  outliers.judge(map.file, open, summary);
  if (open == 0)
    refuse(map.file, 0, "the map holds no aperture above zero",
           "Write a grid of plain numbers, a row on each line.");
  return summary;
}

std::vector<double> read_map(const MapSource& map, const Window& window) {
  std::vector<double> part(window.cells());
  int rows = 0;
  map.for_rows(window.y, [&](int row, const std::vector<double>& values) {
    if (row < window.y || row >= window.y + window.height) return true;
    if (std::ssize(values) < window.x + window.width) return false;
    std::transform(values.begin() + window.x, values.begin() + window.x + window.width,
                   part.begin() + std::ptrdiff_t{row - window.y} * window.width,
                   [](double value) { return value > 0 ? value : 0; });
    return ++rows < window.height;
  });
  if (rows != window.height)
    refuse(map.file, 0, "the map has changed while it was being read", "Run the case again.");
  return part;
}

}  // namespace groutflow
