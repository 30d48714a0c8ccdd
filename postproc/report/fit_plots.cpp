#include "postproc/report/fit_plots.hpp"

#include <fmt/format.h>

namespace groutflow {

std::vector<Plot> profile_plots(const Hdf5Reader& reader) {
  const std::vector<std::string> names = reader.texts("/fit/names");
  const std::vector<double> coverage = reader.numbers("/fit/coverage", 1);
  std::vector<Plot> plots;
  for (std::size_t i = 0; i < names.size() && !coverage.empty(); ++i) {
    const std::string path = fmt::format("/fit/profiles/{}/", i);
    const std::vector<double> values = reader.numbers(path + "value");
    const std::vector<double> distances = reader.numbers(path + "distance", values.size());
    if (values.empty() || distances.empty() || values.front() >= values.back()) continue;
    const std::string unit = reader.text_attribute("units", path + "value");
    const double padding = 0.05 * (values.back() - values.front());
    const double low = values.front() - padding;
    const double high = values.back() + padding;
    const double level = coverage.front();
    plots.push_back({fmt::format("likelihood-{}", i + 1),
                     fmt::format("Likelihood profile of {}", names[i]),
                     "Each point is the best fit that was found with that value. Those under the "
                     "dashed line lie in "
                     "the 95 % interval. A profile that stops short of it, or turns sharply up, "
                     "has met a bound. The printed interval of the spread may be wider, because it "
                     "adds the direct effect of the solver's error and of replayed noise.",
                     {unit == "1" ? names[i] : fmt::format("{} ({})", names[i], unit), low, high},
                     {"Standard errors from the best fit", 0, 1.5 * level},
                     {{"", Curve::Style::dashes, Ink::red, {low, high}, {level, level}},
                      {"", Curve::Style::line, Ink::blue, values, distances},
                      {"", Curve::Style::dots, Ink::blue, values, distances}}});
  }
  return plots;
}

}  // namespace groutflow
