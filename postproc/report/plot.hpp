#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/constants.hpp"

// Descriptions of plots. Their values are in the units that the axes show, not in SI.
namespace groutflow {

enum class Ink { blue, orange, green, red, purple, sky, grey };

/// As six hexadecimal digits, from a palette that stays distinct to colour-blind readers.
const char* colour(Ink ink);

struct Curve {
  enum class Style {
    line,
    dashes,
    dots,
    band,  ///< from y up to `far`
    bar    ///< horizontal, from x to `far`
  };

  std::string label;  ///< a curve with no label is left out of the legend
  Style style = Style::line;
  Ink ink = Ink::blue;
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> far{};
};

struct Axis {
  std::string label;
  /// An infinite end is set automatically from the data.
  double low = -infinity;
  double high = infinity;
  bool logarithmic = false;
  std::vector<std::string> categories{};  ///< at 0, 1, 2 and so on, in place of numbers
};

/// Values on square cells, by rows of rising y. NaN is left blank.
struct Raster {
  double x = 0;  ///< of the first cell's centre
  double y = 0;
  double cell = 0;
  std::size_t columns = 0;
  std::vector<double> values{};
};

/// A raster in colours, under a plot's curves. The axis gives its colour bar.
struct ColourMap {
  Raster raster;
  Axis scale;
};

/// The line on which a raster has the value `level`.
struct Contour {
  std::string label;
  Ink ink = Ink::blue;
  Raster raster;
  double level = 0;
};

struct Plot {
  std::string name;  ///< of its file
  std::string title;
  std::string caption;
  Axis x;
  Axis y;
  std::vector<Curve> curves{};
  std::vector<std::pair<double, double>> shaded{};  ///< stretches of x
  bool to_scale = false;                            ///< a unit is as long on both axes
  std::optional<ColourMap> map{};
  std::vector<Contour> contours{};
  std::string shaded_label{};  ///< for the legend
};

enum class PlotFormat { svg, png };

/// Returns a gnuplot script that includes the data. All text is escaped, so none can be taken for a
/// command or for markup.
std::string plot_script(const Plot& plot, PlotFormat format);

/// The picture's bytes. Throws OutputError if gnuplot is missing or fails.
std::string draw(const Plot& plot, PlotFormat format);

}  // namespace groutflow
