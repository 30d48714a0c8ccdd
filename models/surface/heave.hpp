#pragma once

#include <functional>
#include <span>
#include <vector>

#include "models/plane.hpp"
#include "models/surface/overburden.hpp"
#include "numerics/roots.hpp"

// The greatest heave of the surface, and its place. Places on the surface are measured
// horizontally, from the point above the plane's origin.
namespace groutflow {

struct HeavePeak {
  double height = 0;
  Point place;
};

/// Over rings round a hole, in rising order. The place's x is the distance from the hole.
HeavePeak greatest_heave(const Overburden& ground, std::span<const OpenedRing> rings);

/// How a dipping plane lies under a level surface.
class Burial {
 public:
  Burial(double depth_at_origin, double dip);

  /// Negative where the plane has come up through the surface.
  [[nodiscard]] double depth(double x) const { return depth_ + x * sine_; }
  [[nodiscard]] Point above(double x, double y) const { return {x * cosine_, y}; }
  [[nodiscard]] double sine() const { return sine_; }
  [[nodiscard]] double cosine() const { return cosine_; }

 private:
  double depth_;
  double sine_;
  double cosine_;
};

struct OpenedCell {
  int column = 0;
  int row = 0;
  double volume = 0;
};

/// The heave over cells that have each opened evenly. It is summed by a tree code (Barnes-Hut): a
/// block of cells that is small against its distance counts by its volume, centroid and second
/// moments. Cells above the surface lift nothing.
class HeaveField {
 public:
  /// Replaces each value by its sum over all the fields that make up the heave.
  using Sum = std::function<void(std::span<double>)>;

  HeaveField(const PlaneGrid& grid, const Burial& burial, std::span<const OpenedCell> cells);

  [[nodiscard]] double at(Point place) const;

  /// Where to search from: x and y in the plane, in turn, under each local maximum of a rough sum.
  [[nodiscard]] std::vector<double> search_starts() const;

  /// The greatest heave that a compass search finds from the starts of all the fields.
  [[nodiscard]] HeavePeak greatest(std::span<const double> starts, const Sum& sum) const;

 private:
  /// An opened volume, its centroid in the plane, and its covariance about that.
  struct Moments {
    double volume = 0;
    double x = 0;
    double y = 0;
    double xx = 0;
    double xy = 0;
    double yy = 0;

    void add(const Moments& other);
  };

  /// Square blocks of 1, 2, 4... cells a side.
  struct Level {
    Window window;
    double width = 0;  ///< of a block
    std::vector<Moments> blocks;

    [[nodiscard]] bool has(int column, int row) const;
    [[nodiscard]] std::size_t index(int column, int row) const;
  };

  [[nodiscard]] double depth(double x) const;
  [[nodiscard]] bool is_small(const Moments& source, double width, Point place, double angle) const;
  [[nodiscard]] double by_moments(const Moments& source, Point place) const;
  [[nodiscard]] double of_square(const Moments& square, double width, Point place,
                                 double angle) const;
  [[nodiscard]] double of_block(std::size_t level, int column, int row, Point place,
                                double angle) const;
  [[nodiscard]] double of_all(Point place, double angle) const;

  Burial burial_;
  double cell_;
  double least_depth_ = infinity;
  std::vector<Level> levels_;
};

}  // namespace groutflow
