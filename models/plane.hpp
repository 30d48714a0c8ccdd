#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

// The plane of a joint, as a grid of square cells round the origin. x points down the dip.
namespace groutflow {

/// A block of cells. Values over it go by rows of rising y.
struct Window {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;

  [[nodiscard]] std::size_t cells() const {
    return static_cast<std::size_t>(width) * static_cast<std::size_t>(height);
  }
  [[nodiscard]] bool contains(int column, int row) const {
    return column >= x && column < x + width && row >= y && row < y + height;
  }
  /// The least window that holds both. An empty one adds nothing.
  [[nodiscard]] Window joined(const Window& other) const;
  /// The cells that lie in both.
  [[nodiscard]] Window within(const Window& other) const;
  /// The same cells, with columns and rows that count from the other's corner.
  [[nodiscard]] Window counted_from(const Window& other) const {
    return {x - other.x, y - other.y, width, height};
  }
  /// With that many more cells on each side, unless it is empty.
  [[nodiscard]] Window grown(int margin) const;
  /// Up to four windows that hold the cells which do not lie in the other.
  [[nodiscard]] std::vector<Window> without(const Window& other) const;

  bool operator==(const Window&) const = default;
};

struct PlaneGrid {
  int columns = 0;
  int rows = 0;
  double cell = 0;

  [[nodiscard]] Window whole() const { return {0, 0, columns, rows}; }

  /// Of a cell's centre.
  [[nodiscard]] double x(int column) const { return (column + 0.5 - 0.5 * columns) * cell; }
  [[nodiscard]] double y(int row) const { return (row + 0.5 - 0.5 * rows) * cell; }

  /// The cells whose centres lie within `reach` of a point, along x and along y.
  [[nodiscard]] Window window_round(double at_x, double at_y, double reach) const;

  /// Cells with their centres this near to a hole's axis are replaced by the hole's own radial
  /// flow.
  [[nodiscard]] double well_zone(double hole_radius) const {
    return std::max(1.6 * cell, hole_radius + 0.6 * cell);
  }
};

/// The aperture of each cell in a window, so that no rank needs them all.
using ApertureField = std::function<std::vector<double>(const Window&)>;

/// A log-normal field whose logarithm has the covariance sigma^2 exp(-(r / correlation_length)^2).
struct Roughness {
  double median = 0;
  double sigma = 0;
  double correlation_length = 0;
  std::uint64_t seed = 1;

  /// Each value follows from the seed and its place alone.
  [[nodiscard]] std::vector<double> apertures(const PlaneGrid& grid, const Window& window) const;
};

/// One rank's part of some fields.
struct PlaneFields {
  struct Field {
    std::string name;
    std::string units;
    std::vector<double> values;
    /// A snapshot's values in a part of `dry`.
    std::function<std::vector<double>(const Window&)> dry_values{};
    std::optional<double> dry_value{};  ///< if those are all the same
  };

  Window window;
  std::vector<Field> fields;
  /// This rank's share of the cells that lie in no rank's window. No grout has come near them.
  std::vector<Window> dry{};
  Window extent{};  ///< of all ranks' windows, in a snapshot
};

/// Raised whenever the numbers, the fields or the files of a checkpoint change.
inline constexpr int checkpoint_format_version = 5;

/// All that a run needs to go on.
struct Checkpoint {
  std::vector<double> numbers;  ///< the same on every rank
  PlaneFields cells{};
  int format_version = checkpoint_format_version;  ///< in which it was written
  Window extent{};                                 ///< of all ranks' cells
};

}  // namespace groutflow
