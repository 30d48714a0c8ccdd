#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "workflows/compare/comparison.hpp"

namespace groutflow {
namespace {

constexpr std::size_t most_signs_shown = 10;

std::string word_for(Quantity quantity) {
  constexpr std::array extents{"least x", "greatest x", "least y", "greatest y"};
  if (quantity >= Quantity::x_min)
    return extents.at(static_cast<std::size_t>(quantity) -
                      static_cast<std::size_t>(Quantity::x_min));
  return quantity == Quantity::volume ? "take" : std::string(name(quantity));
}

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z')
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

std::string range_of(Quantity quantity, double low, double high) {
  const std::string first = shown(quantity, low);
  const std::string second = shown(quantity, high);
  return first == second ? first : fmt::format("{} to {}", first, second);
}

std::string judgement(const Verdict& verdict) {
  const std::optional<int> side = verdict.side();
  if (!side || !verdict.predicted) return "never reached";
  if (side == 0) return "within";
  const double measured = side > 0 ? verdict.observation.high : verdict.observation.low;
  const double nearest = side > 0 ? verdict.predicted->first : verdict.predicted->second;
  // An extent that is negative is overstated if it is further from the origin.
  std::string word = (side > 0) == (measured >= 0) ? "overstated" : "understated";
  if (measured == 0) return word;
  return fmt::format("{} by {} or more", word, display::percent(std::abs(nearest / measured - 1)));
}

/// How the recorded pressure was taken down to the fracture.
std::string correction(const RecordLog& log, const RecordSettings& settings) {
  if (log.effective) return "that pressure, and the groundwater's";
  if (!settings.gauge) return "that pressure as it is, with no head of grout added";
  return fmt::format("that pressure, and the head of {} of grout{}",
                     display::metres(settings.gauge->height),
                     settings.gauge->loss > 0 ? ", less the line loss" : "");
}

void add_series(Findings& findings, const FieldTest& test, const Comparison& comparison) {
  const Prediction& prediction = comparison.prediction;
  const std::optional<Quantity> drive = prediction.file.record.drive;
  TextTable table{
      "Computed less measured", {"", "Rows", "RMS", "Of the measured RMS", "Bias", "Largest"}, {}};
  if (!comparison.lowest.time.empty()) table.headings.emplace_back("Rows within the range");
  for (const ResidualStatistics& misfit : comparison.misfits) {
    const Quantity quantity = misfit.quantity;
    const std::string share = misfit.size > 0 ? display::percent(misfit.rms / misfit.size) : "-";
    table.rows.push_back(
        {capitalised(word_for(quantity)) + (quantity == drive ? " (replayed)" : ""),
         std::to_string(misfit.rows), shown(quantity, misfit.rms), share,
         shown(quantity, misfit.bias), shown(quantity, misfit.largest)});
    if (misfit.within) table.rows.back().push_back(display::percent(*misfit.within));
    if (quantity == drive || (drive == Quantity::rate && quantity == Quantity::volume)) continue;
    findings.answer.push_back(fmt::format(
        "The computed {} misses the record by {} RMS ({}), and is {} too {} on average.",
        word_for(quantity), shown(quantity, misfit.rms), share,
        shown(quantity, std::abs(misfit.bias)), misfit.bias < 0 ? "low" : "high"));
  }
  findings.tables.push_back(std::move(table));

  const Record& record = prediction.measured;
  TextTable source{"Record", {}, {{"File", test.log->name}}};
  source.rows.push_back({"Rows", fmt::format("{}, over {}", record.time.size(),
                                             display::duration(record.time.back()))});
  if (record.time.size() < test.log->rows.time.size())
    source.rows.push_back(
        {"Window", range_of(Quantity::time, record.origin, record.origin + record.time.back())});
  if (const std::vector<double> rate = rate_of(record); !rate.empty())
    source.rows.push_back({"Take", display::litres(running_integral(record.time, rate).back())});
  for (std::size_t role = 0; role < role_names.size(); ++role) {
    std::string label = capitalised(std::string(role_names.at(role))) + " from";
    replace_all(label, "_", " ");
    const std::string& heading = test.log->headings.values.at(role);
    if (!heading.empty()) source.rows.push_back({label, fmt::format("\"{}\"", heading)});
  }
  if (!record.pressure.empty())
    source.rows.push_back({"At the fracture", correction(*test.log, prediction.file.record)});
  if (!test.log->unread.empty()) source.rows.push_back({"Not read", test.log->unread});
  source.rows.push_back({"Pump", drive ? fmt::format("replays the recorded {}", name(*drive))
                                       : "the case's own, to the record's end"});
  findings.tables.push_back(std::move(source));
}

void add_jacking(Findings& findings, const std::vector<JackingSign>& signs, double origin) {
  findings.answer.push_back(fmt::format(
      "The record shows likely jacking from {}: the flow rises while the pressure holds or falls.",
      display::duration(origin + signs.front().start)));
  TextTable table{"Likely jacking in the record", {"Time", "Rate", "Pressure"}, {}};
  for (const JackingSign& sign : signs) {
    if (table.rows.size() == most_signs_shown) break;
    table.rows.push_back({range_of(Quantity::time, origin + sign.start, origin + sign.end),
                          range_of(Quantity::rate, sign.first_rate, sign.last_rate),
                          range_of(Quantity::pressure, sign.first_pressure, sign.last_pressure)});
  }
  findings.tables.push_back(std::move(table));
}

void add_observations(Findings& findings, const std::vector<Verdict>& verdicts) {
  TextTable table{"Observations", {"", "Measured", "Predicted", ""}, {}};
  std::vector<std::string> misses;
  for (const Verdict& verdict : verdicts) {
    const Observation& one = verdict.observation;
    table.rows.push_back({label_of(one), range_of(one.quantity, one.low, one.high),
                          verdict.predicted ? range_of(one.quantity, verdict.predicted->first,
                                                       verdict.predicted->second)
                                            : "-",
                          judgement(verdict)});
    if (verdict.side() != 0)
      misses.push_back(fmt::format("{}: {}.", label_of(one), judgement(verdict)));
  }
  findings.answer.push_back(fmt::format("Within the prediction: {} of {} observations.",
                                        verdicts.size() - misses.size(), verdicts.size()));
  misses.resize(std::min<std::size_t>(misses.size(), 3));
  findings.answer.insert(findings.answer.end(), misses.begin(), misses.end());
  findings.tables.push_back(std::move(table));
}

}  // namespace

std::string shown(Quantity quantity, double value) {
  constexpr std::array show{display::duration,    display::pressure, display::rate,
                            display::litres,      display::metres,   display::millimetres,
                            display::millimetres, display::metres,   display::metres,
                            display::metres,      display::metres};
  return show.at(static_cast<std::size_t>(quantity))(value);
}

std::string label_of(const Observation& observation) {
  if (!observation.label.empty()) return observation.label;
  std::string label = capitalised(word_for(observation.quantity));
  if (observation.radius) label += fmt::format(" at {}", display::metres(*observation.radius));
  const auto& when = observation.when;
  if (!when) return label + " at the end";
  return fmt::format("{} {} {}", label, when->quantity == Quantity::time ? "after" : "on reaching",
                     shown(when->quantity, when->value));
}

Findings findings_of(const FieldTest& test, const Comparison& comparison) {
  Findings findings;
  if (test.log) add_series(findings, test, comparison);
  if (!comparison.jacking.empty())
    add_jacking(findings, comparison.jacking, comparison.prediction.measured.origin);
  if (!comparison.verdicts.empty()) add_observations(findings, comparison.verdicts);
  return findings;
}

}  // namespace groutflow
