#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "io/results/hdf5_reader.hpp"
#include "io/study/folder.hpp"
#include "io/study/journal.hpp"
#include "io/text/display.hpp"
#include "numerics/statistics.hpp"
#include "postproc/headlines.hpp"
#include "postproc/report/report.hpp"

namespace groutflow {
namespace {

using Style = Curve::Style;

constexpr std::size_t most_scatter_keys = 8;
constexpr std::size_t most_categories = 12;
constexpr std::size_t most_warnings = 5;

/// A parameter or a result of every case, in the unit that it is shown in.
struct Variable {
  std::string name;
  std::vector<double> values;
  Axis axis;
};

struct Outcome : Headline {
  const char* unit;
  double factor;
};

constexpr std::array<Outcome, 4> outcomes{{{headline("radius"), "m", 1},
                                           {headline("volume"), "L", 1e3},
                                           {headline("peak_pressure"), "MPa", 1e-6},
                                           {headline("time"), "min", 1.0 / 60}}};

Variable numeric(std::string name, std::string_view label, std::vector<double> values,
                 std::string_view unit, double factor) {
  double least = infinity;
  double most = 0;
  for (double& value : values) {
    least = std::min(least, value *= factor);
    most = std::max(most, value);
  }
  const std::string text = unit == "1" ? std::string(label) : fmt::format("{} ({})", label, unit);
  return {std::move(name),
          std::move(values),
          {text, -infinity, infinity, least > 0 && most > 50 * least}};
}

/// Chooses a field unit for SI values of this size, and returns it with the factor from SI.
std::pair<std::string, double> site_unit(const std::string& si, double size) {
  struct Choice {
    std::string_view si;
    double least;
    double most;
    const char* unit;
    double factor;
  };
  constexpr std::array<Choice, 10> choices{{{"m", 0, 0.1, "mm", 1e3},
                                            {"Pa", 1e9, infinity, "GPa", 1e-9},
                                            {"Pa", 1e5, 1e9, "MPa", 1e-6},
                                            {"Pa", 1e3, 1e5, "kPa", 1e-3},
                                            {"Pa s", 0, 1, "mPa s", 1e3},
                                            {"m^3 s^-1", 0, infinity, "L/min", 6e4},
                                            {"m^3", 0, 10, "L", 1e3},
                                            {"Pa m^-1", 0, infinity, "MPa/m", 1e-6},
                                            {"Pa m^3", 0, infinity, "bar L", 1e-2},
                                            {"rad", 0, infinity, "deg", 180 / pi}}};
  for (const Choice& choice : choices) {
    if (choice.si == si && size >= choice.least && size < choice.most)
      return {choice.unit, choice.factor};
  }
  return {si, 1};
}

Variable parameter(const Hdf5Reader& reader, const std::string& key, std::size_t rows) {
  const std::string path = "/parameters/" + key;
  const std::string si = reader.text_attribute("units", path);
  if (si != "text") {
    std::vector<double> values = reader.numbers(path, rows);
    const auto [unit, factor] = site_unit(si, percentiles(values).value_or(Percentiles()).p90);
    return numeric(key, key, std::move(values), unit, factor);
  }
  Variable words{key, {}, {key}};
  std::vector<std::string>& seen = words.axis.categories;
  for (const std::string& word : reader.texts(path)) {
    const auto at =
        static_cast<std::size_t>(std::find(seen.begin(), seen.end(), word) - seen.begin());
    if (at == seen.size() && at < most_categories) seen.push_back(word);
    words.values.push_back(at < most_categories ? static_cast<double>(at) : std::nan(""));
  }
  words.values.resize(rows);
  return words;
}

Plot distribution(const Variable& result, const std::string& title) {
  std::vector<double> sorted = result.values;
  std::erase_if(sorted, [](double value) { return std::isnan(value); });
  std::sort(sorted.begin(), sorted.end());
  Curve curve{"", Style::line, Ink::blue, sorted};
  for (std::size_t i = 0; i < sorted.size(); ++i)
    curve.y.push_back(100 * (static_cast<double>(i) + 0.5) / static_cast<double>(sorted.size()));
  return {result.name + "-distribution",        title,  "Over the cases that are ok.", result.axis,
          {"Cases at or under it (%)", 0, 100}, {curve}};
}

/// Plots Sobol's indices if the study has them, and otherwise the main effect of each key as
/// estimated from the cases. Appends each key's first-order share of the variance to `shares`.
Plot sensitivity(const Hdf5Reader& reader, const Variable& result, const std::string& title,
                 const std::vector<Variable>& keys, std::vector<double>& shares) {
  const std::string group = "/sensitivity/" + result.name;
  const bool sobol = reader.has(group);
  Plot plot{result.name + "-sensitivity",
            fmt::format("{}: what it depends on", title),
            sobol ? "Sobol's indices: each key alone, and in all, with its joint effects. The "
                    "lines are 95 % intervals."
                  : "The share of the variance between groups of each key's values.",
            {"Share of the variance (%)", 0, 100},
            {}};
  plot.curves = {{sobol ? "alone" : "", Style::bar, Ink::blue}, {"in all", Style::bar, Ink::sky}};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const std::vector<double> indices =
        reader.numbers(fmt::format("{}/{}", group, keys[i].name), 6);
    shares.push_back(indices.empty() ? main_effect(keys[i].values, result.values) : indices[0]);
    if (i >= most_categories) continue;
    plot.y.categories.push_back(keys[i].name);
    for (std::size_t k = 0; k < (indices.empty() ? 1 : 2); ++k) {
      plot.curves[k].x.push_back(0);
      plot.curves[k].far.push_back(100 * std::clamp(k == 0 ? shares.back() : indices[3], 0.0, 1.0));
      plot.curves[k].y.push_back(static_cast<double>(i) + (sobol ? (k == 0 ? 0.17 : -0.17) : 0));
      if (indices.empty()) continue;
      const double y = plot.curves[k].y.back();
      const auto end = [&](std::size_t at) {
        return 100 * std::clamp(indices[3 * k + at], 0.0, 1.0);
      };
      plot.curves.push_back({"", Style::line, Ink::grey, {end(1), end(2)}, {y, y}});
    }
  }
  return plot;
}

/// The commonest warnings and errors of the cases. Messages count as the same if they begin with
/// the same letters, whatever their numbers.
std::vector<std::string> warnings_in(const std::filesystem::path& folder, std::size_t cases) {
  std::map<std::string, std::pair<std::size_t, std::string>> kinds;
  Journal(folder.empty() ? "." : folder, cases).for_each([&kinds](const Row& row) {
    const std::string& text = row.status == "ok" ? row.warnings : row.message;
    std::string kind = text;
    std::erase_if(kind, [](char one) { return one < 'A'; });
    if (kind.empty()) return;
    auto& [count, first] = kinds[row.status + kind.substr(0, 20)];
    if (count++ == 0)
      first = fmt::format("case {}{}: {}", row.index, row.status == "ok" ? "" : ", " + row.status,
                          text);
  });
  std::vector<std::pair<std::size_t, std::string>> counted;
  counted.reserve(kinds.size());
  for (const auto& [kind, entry] : kinds) counted.push_back(entry);
  std::sort(counted.rbegin(), counted.rend());
  std::vector<std::string> warnings;
  for (const auto& [count, first] : counted) {
    if (warnings.size() < most_warnings)
      warnings.push_back(fmt::format("In {} of the cases, as in {}", count, first));
  }
  if (counted.size() > most_warnings) warnings.emplace_back("There are more in summary.csv.");
  return warnings;
}

TextTable stop_table(const Hdf5Reader& reader, const std::vector<std::string>& status) {
  std::vector<std::string> reasons = reader.texts("/stop_reason");
  reasons.resize(status.size());
  std::map<std::string, std::size_t> counts;
  for (std::size_t i = 0; i < status.size(); ++i)
    ++counts[status[i] == "ok" ? reasons[i] : status[i]];
  TextTable table{"How the cases ended", {"End", "Cases"}, {}};
  for (const auto& [reason, count] : counts) table.rows.push_back({reason, std::to_string(count)});
  return table;
}

void add_outcome(Report& report, const Hdf5Reader& reader, const Outcome& outcome,
                 const std::vector<Variable>& keys, std::size_t rows) {
  const std::vector<double> values = reader.numbers(fmt::format("/results/{}", outcome.name), rows);
  const std::optional<Percentiles> p = percentiles(values);
  if (!p) return;
  const std::string title(outcome.label);
  report.findings.tables.front().rows.push_back(
      {title, outcome.show(p->p10), outcome.show(p->p50), outcome.show(p->p90)});
  if (p->p90 - p->p10 <= 1e-6 * p->p50) return;
  const Variable result =
      numeric(std::string(outcome.name), title, values, outcome.unit, outcome.factor);
  std::vector<double> shares;
  const bool first = report.plots.empty();
  report.plots.push_back(distribution(result, title));
  report.plots.push_back(sensitivity(reader, result, title, keys, shares));
  std::vector<std::size_t> order(keys.size());
  for (std::size_t i = 0; i < order.size(); ++i) order[i] = i;
  std::stable_sort(order.begin(), order.end(),
                   [&shares](std::size_t a, std::size_t b) { return shares[a] > shares[b]; });
  const bool ranked = keys.size() > 1 && shares[order.front()] > 0;
  report.findings.answer.push_back(
      fmt::format("{}: {} in the middle case, and {} to {} in eight of ten{}.", title,
                  outcome.show(p->p50), outcome.show(p->p10), outcome.show(p->p90),
                  ranked ? ". It depends most on " + keys[order.front()].name : ""));
  order.resize(std::min(order.size(), first ? most_scatter_keys : 2));
  for (const std::size_t i : order) {
    report.plots.push_back({fmt::format("{}-by-key-{}", result.name, i + 1),
                            fmt::format("{} by {}", title, keys[i].name),
                            rows > 1500 ? "An even sample of the cases." : "A dot for each case.",
                            keys[i].axis,
                            result.axis,
                            {{"", Style::dots, Ink::blue, keys[i].values, result.values}}});
  }
}

}  // namespace

Report study_report(const Hdf5Reader& reader, const std::filesystem::path& folder) {
  reader.require_format("groutflow study", study_format_version);
  const std::vector<std::string> status = reader.texts("/status");
  const auto cases = static_cast<std::size_t>(
      std::clamp<double>(reader.number_attribute("cases").value_or(0), 0, most_study_cases));
  const auto ok = static_cast<std::size_t>(std::count(status.begin(), status.end(), "ok"));
  Report report{reader.text_attribute("title"), "Study", {},
                warnings_in(folder, cases),     {},      reader.text("/base")};
  if (ok < cases) {
    report.warnings.insert(report.warnings.begin(),
                           fmt::format("Only {} of the {} cases are done and ok. The figures leave "
                                       "the others out, and may be biased by that.",
                                       ok, cases));
  }
  std::vector<Variable> keys;
  for (const std::string& key : reader.names("/parameters"))
    keys.push_back(parameter(reader, key, status.size()));
  report.findings.tables = {{"Percentiles", {"", "P10", "P50", "P90"}, {}},
                            stop_table(reader, status)};
  for (const Outcome& outcome : outcomes) add_outcome(report, reader, outcome, keys, status.size());
  report.findings.answer.push_back(fmt::format("{} of {} cases are ok.", ok, cases));
  return report;
}

}  // namespace groutflow
