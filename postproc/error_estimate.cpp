#include "postproc/error_estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "postproc/headlines.hpp"

namespace groutflow {

double FigureError::relative() const {
  return error == 0 ? 0 : error / std::max(std::abs(value), std::abs(finer));
}

TextTable error_table(const ErrorEstimate& estimate) {
  TextTable table{"Error of the mesh and the steps",
                  {"", "This run", fmt::format("{} times as fine", estimate.refinement), "Error"},
                  {}};
  for (const Headline& line : headlines) {
    const auto figure = std::find_if(estimate.figures.begin(), estimate.figures.end(),
                                     [&](const FigureError& one) { return one.name == line.name; });
    if (figure == estimate.figures.end()) continue;
    const double percent = 100 * figure->relative();
    table.rows.push_back({std::string(line.label), line.show(figure->value),
                          line.show(figure->finer),
                          percent < 1e-3 ? "under 0.001 %" : display::number(percent, 2) + " %"});
  }
  return table;
}

}  // namespace groutflow
