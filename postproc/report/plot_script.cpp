#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/errors.hpp"
#include "io/text/strings.hpp"
#include "postproc/report/plot.hpp"

namespace groutflow {
namespace {

using Style = Curve::Style;

/// More than a picture can show, and few enough for a small file.
constexpr std::size_t most_points = 1500;

/// Quotes a text for gnuplot, which runs anything between backticks as a command, even inside
/// quotes. Every character but letters, digits and spaces is therefore written as an octal escape.
/// The escape has four digits, because gnuplot reads that many if the first is zero.
std::string literal(std::string_view text) {
  std::string result = "\"";
  for (const char one : printable(text, 120)) {
    const bool plain = is_letter(one) || is_digit(one) || one == ' ';
    result +=
        plain ? std::string(1, one) : fmt::format("\\{:04o}", static_cast<unsigned char>(one));
  }
  return result + '"';
}

/// Chooses the points to draw. A long curve is thinned to the lowest and the highest point of each
/// stretch, which keeps its outline. Dots, and curves whose x is unsorted, are sampled evenly.
std::vector<std::size_t> shown_rows(const Curve& curve) {
  std::vector<std::size_t> rows;
  for (std::size_t i = 0; i < curve.x.size(); ++i) {
    if (std::isfinite(curve.x[i]) && std::isfinite(curve.y[i])) rows.push_back(i);
  }
  if (rows.size() <= most_points) return rows;
  const bool ordered = std::is_sorted(curve.x.begin(), curve.x.end()) && curve.style != Style::dots;
  std::vector<std::size_t> kept{rows.front()};
  const auto lower = [&curve](std::size_t a, std::size_t b) { return curve.y[a] < curve.y[b]; };
  const std::size_t stretches = most_points / 2;
  for (std::size_t k = 0; k < stretches; ++k) {
    const auto first = rows.begin() + static_cast<std::ptrdiff_t>(k * rows.size() / stretches);
    const auto last = rows.begin() + static_cast<std::ptrdiff_t>((k + 1) * rows.size() / stretches);
    const auto [a, b] = ordered ? std::minmax_element(first, last, lower)
                                : std::pair(first, first + (last - first) / 2);
    kept.insert(kept.end(), {std::min(*a, *b), std::max(*a, *b)});
  }
  kept.push_back(rows.back());
  return kept;
}

/// gnuplot labels only the powers of ten, of which a short axis may have one or none.
std::string ticks_within_decades(std::string_view name, double low) {
  const double first = std::pow(10, std::floor(std::log10(low)));
  std::string ticks;
  for (const double decade : {1e0, 1e1, 1e2, 1e3, 1e4}) {
    for (const double step : {1, 2, 5})
      ticks += fmt::format("{}{:.0e}", ticks.empty() ? "" : ", ", first * decade * step);
  }
  return fmt::format("set {}tics ({})\n", name, ticks);
}

/// Returns the commands for an axis. Its range is always explicit and never empty, because gnuplot
/// refuses an empty range.
std::string axis_commands(std::string_view name, const Axis& axis,
                          const std::vector<double>& values) {
  double low = infinity;
  double high = -infinity;
  for (const double value : values) {
    if (!std::isfinite(value) || (axis.logarithmic && value <= 0)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 1;
  if (axis.logarithmic) {
    low /= 1.1;
    high *= 1.1;
  } else {
    const double span =
        high - std::max(std::min(low, axis.high), std::isfinite(axis.low) ? axis.low : -infinity);
    const double margin =
        span > 1e-6 * std::abs(high) ? 0.05 * span : (high == 0 ? 1 : 0.1 * std::abs(high));
    low -= margin;
    high += margin;
  }
  if (std::isfinite(axis.low)) low = axis.low;
  if (std::isfinite(axis.high) && axis.high > low) high = axis.high;
  if (high <= low) high = low + std::max(1.0, std::abs(low));
  std::string text = fmt::format("set {}label {}\n", name, literal(axis.label));
  if (axis.logarithmic) text += fmt::format("set logscale {}\n", name);
  if (axis.logarithmic && low > 0 && high < 2000 * low) text += ticks_within_decades(name, low);
  if (!axis.categories.empty()) {
    low = -0.6;
    high = static_cast<double>(axis.categories.size()) - 0.4;
    text += fmt::format("set {}tics scale 0 (", name);
    for (std::size_t i = 0; i < axis.categories.size(); ++i) {
      // gnuplot reads a tick label as a format string, so % must be doubled.
      std::string label = printable(axis.categories[i], 30);
      replace_all(label, "%", "%%");
      text += fmt::format("{}{} {}", i > 0 ? ", " : "", literal(label), i);
    }
    text += ")\n";
  }
  return text + fmt::format("set {}range [{:.9e}:{:.9e}]\n", name, low, high);
}

std::string drawn_as(const Curve& curve, std::size_t points) {
  const char* ink = colour(curve.ink);
  switch (curve.style) {
    case Style::line:
      return fmt::format("using 1:2 with lines lw 2 lc rgb '#{}'", ink);
    case Style::dashes:
      return fmt::format("using 1:2 with lines lw 1.5 dt 2 lc rgb '#{}'", ink);
    case Style::dots:
      return fmt::format("using 1:2 with points pt 7 ps {} lc rgb '#{}'", points > 150 ? 0.3 : 0.6,
                         ink);
    case Style::band:
      return fmt::format(
          "using 1:2:3 with filledcurves fs transparent solid 0.25 noborder lc rgb '#{}'", ink);
    case Style::bar:
      break;
  }
  return fmt::format(
      "using 1:2:1:3:($2-0.15):($2+0.15) with boxxyerror fs solid 0.9 border lw 3 lc rgb '#{}'",
      ink);
}

std::string matrix_block(const std::string& name, const Raster& raster) {
  std::string text = name + " << END\n";
  for (std::size_t i = 0; i < raster.values.size(); ++i) {
    text += std::isfinite(raster.values[i]) ? fmt::format("{:.7g}", raster.values[i]) : "NaN";
    text += (i + 1) % raster.columns == 0 ? '\n' : ' ';
  }
  return text + "END\n";
}

std::string as_matrix(const std::string& name, const Raster& raster) {
  return fmt::format("{0} matrix using ({1:.9e} + $1 * {3:.9e}):({2:.9e} + $2 * {3:.9e}):3", name,
                     raster.x, raster.y, raster.cell);
}

/// Adds the data and the commands for a plot's colour map and contours, and returns what to plot.
std::string add_rasters(const Plot& plot, std::string& data) {
  std::string parts;
  if (plot.map) {
    data += matrix_block("$map", plot.map->raster) +
            "set palette defined (0 '#f7f7f0', 1 '#c6dbd5', 2 '#7fb0c4', 3 '#5b7fb5')\n"
            "unset grid\n" +
            axis_commands("cb", plot.map->scale, plot.map->raster.values);
    parts = as_matrix("$map", plot.map->raster) + " with image notitle";
  }
  for (std::size_t i = 0; i < plot.contours.size(); ++i) {
    const Contour& contour = plot.contours[i];
    data += matrix_block("$raster", contour.raster) +
            fmt::format(
                "set zrange [{0} - 1:{0} + 1]\nset contour base\nunset surface\nset cntrparam "
                "levels discrete {0}\n"
                "set table $contour{1}\nsplot {2}\nunset table\n",
                contour.level, i, as_matrix("$raster", contour.raster));
    parts += fmt::format("{}$contour{} using 1:2 with lines lw 1.5 lc rgb '#{}' title {}",
                         parts.empty() ? "" : ", ", i, colour(contour.ink), literal(contour.label));
  }
  return parts;
}

}  // namespace

const char* colour(Ink ink) {
  constexpr std::array colours{"0072b2", "e69f00", "009e73", "d55e00",
                               "cc79a7", "56b4e9", "666666"};
  return colours.at(static_cast<std::size_t>(ink));
}

std::string plot_script(const Plot& plot, PlotFormat format) {
  std::string data;
  std::string parts = add_rasters(plot, data);
  std::vector<double> xs;
  std::vector<double> ys;
  std::size_t index = 0;
  for (const Curve& curve : plot.curves) {
    const std::vector<std::size_t> rows = shown_rows(curve);
    if (rows.empty()) continue;
    data += fmt::format("$curve{} << END\n", ++index);
    for (const std::size_t row : rows) {
      const double far = curve.far.empty() ? 0 : curve.far[row];
      data += fmt::format("{:.7g} {:.7g} {:.7g}\n", curve.x[row], curve.y[row], far);
      xs.push_back(curve.x[row]);
      ys.push_back(curve.y[row]);
      if (!curve.far.empty()) (curve.style == Style::bar ? xs : ys).push_back(far);
    }
    data += "END\n";
    parts += fmt::format("{}$curve{} {} {}", parts.empty() ? "" : ", ", index,
                         drawn_as(curve, rows.size()),
                         curve.label.empty() ? "notitle" : "title " + literal(curve.label));
  }
  std::string script = format == PlotFormat::svg
                           ? "set terminal svg size 560,380 dynamic noenhanced font "
                             "'sans-serif,13' background '#ffffff'\n"
                           : "set terminal pngcairo size 2240,1520 noenhanced font 'sans,10' "
                             "fontscale 4 linewidth 4 pointscale 4\n";
  script +=
      "set encoding utf8\nset border 3 lc rgb '#444444'\nset tics out nomirror\n"
      "set grid lt 1 lc rgb '#e6e6e6'\nset key above center horizontal maxcols 2 Left reverse "
      "samplen 2\n"
      "set format '%g'\nset clip two\n";
  script += axis_commands("x", plot.x, xs) + axis_commands("y", plot.y, ys);
  if (plot.to_scale) script += "set size ratio -1\n";
  for (const auto& [from, to] : plot.shaded) {
    script += fmt::format(
        "set object rect from {:.9e}, graph 0 to {:.9e}, graph 1 behind fc rgb '#fbe3d5' fs solid "
        "1 noborder\n",
        from, to);
  }
  if (!plot.shaded.empty() && !parts.empty())
    parts +=
        ", NaN with boxes fs solid 1 noborder lc rgb '#fbe3d5' title " + literal(plot.shaded_label);
  return script + data + "plot " + (parts.empty() ? "NaN notitle" : parts) + "\n";
}

}  // namespace groutflow
