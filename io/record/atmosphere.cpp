#include "io/record/atmosphere.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "io/record/column_words.hpp"
#include "io/text/display.hpp"

namespace groutflow {
namespace {

constexpr double standard_atmosphere = 101'325;  // Pa
constexpr std::string_view reference_key = "record.pressure_reference";

/// What the user or the heading says.
std::optional<bool> stated_absolute(const Heading& heading, const RecordFormat& format) {
  if (format.absolute_pressure) return format.absolute_pressure;
  if (is_absolute_unit(heading.unit) || heading.says(column_words::absolute)) return true;
  // "Gauge pressure" may mean no more than the pressure at the instrument, but is rarely absolute.
  if (is_gauge_unit(heading.unit) || heading.says(column_words::gauge)) return false;
  return std::nullopt;
}

/// The atmosphere's pressure in each row.
std::vector<double> atmosphere_of(const RecordCells& record, const RecordFormat& format,
                                  const Readings& readings) {
  const std::vector<double>& time = readings[Role::time];
  if (format.atmosphere || readings[Role::barometer].empty())
    return std::vector(time.size(), format.atmosphere.value_or(standard_atmosphere));
  std::vector<double> air = bridged(time, readings[Role::barometer]);
  const auto odd = std::ranges::find_if(air, [](double one) { return one < 4e4 || one > 1.5e5; });
  if (odd == air.end()) return air;
  throw InputError(record.cells.where(static_cast<std::size_t>(odd - air.begin())),
                   record.heading[Role::barometer].text,
                   fmt::format("{} is not the pressure of an atmosphere", display::pressure(*odd)),
                   "Check its unit, or give record.atmosphere or --column barometer=none.");
}

/// An absolute pressure is never far under the atmosphere's, and equals it when the line is open.
bool shows_absolute(const RecordCells& record, const RecordFormat& format, const Readings& readings,
                    std::vector<std::string>& warnings) {
  const std::vector<double> pressure = bridged(readings[Role::time], readings[Role::pressure]);
  const std::vector<double> air = atmosphere_of(record, format, readings);
  const auto row = static_cast<std::size_t>(std::ranges::min_element(pressure) - pressure.begin());
  const double share = pressure[row] / air[row];
  if (share < 0.5) return false;
  if (!readings[Role::barometer].empty()) {
    if (std::abs(share - 1) < 0.03) return true;
    throw InputError(record.header, record.heading[Role::pressure].text,
                     fmt::format("beside \"{}\" this is ambiguous: it may be absolute or a gauge's",
                                 printable(record.heading[Role::barometer].text)),
                     fmt::format("Say which, with --set {}=absolute or gauge.", reference_key));
  }
  const std::vector<double>& rate = readings[Role::rate];
  if (std::abs(share - 1) < 0.05 && pressure[row] != 1e5 && !rate.empty() && rate[row] == 0) {
    warnings.push_back(warning_at(
        record, Role::pressure, {row},
        fmt::format("rests at one atmosphere, but is read as a gauge's. If it is absolute, give "
                    "{}: absolute",
                    reference_key)));
  }
  return false;
}

}  // namespace

void make_gauge_pressure(const RecordCells& record, const RecordFormat& format, Readings& readings,
                         std::vector<std::string>& warnings) {
  std::vector<double>& pressure = readings[Role::pressure];
  if (pressure.empty()) return;
  const std::optional<bool> stated = stated_absolute(record.heading[Role::pressure], format);
  const bool absolute = stated ? *stated : shows_absolute(record, format, readings, warnings);
  const std::vector<double> air = absolute ? atmosphere_of(record, format, readings)
                                           : std::vector(pressure.size(), standard_atmosphere);
  std::vector<std::size_t> impossible;
  for (std::size_t row = 0; row < pressure.size(); ++row) {
    if (absolute) pressure[row] -= air[row];
    if (!(pressure[row] < -air[row])) continue;
    impossible.push_back(row);
    pressure[row] = std::nan("");
  }
  if (impossible.size() * 2 > pressure.size()) {
    throw InputError(record.cells.where(impossible.front()), record.heading[Role::pressure].text,
                     "this pressure is under vacuum, and so are most of the others",
                     "Check the column's sign and its unit.");
  }
  if (!impossible.empty())
    warnings.push_back(warning_at(record, Role::pressure, impossible,
                                  "is under vacuum, which cannot be, and it is left out"));
  if (!absolute || format.atmosphere) return;
  const bool logged = !readings[Role::barometer].empty();
  warnings.push_back(fmt::format(
      "{}: \"{}\" is read as absolute, so {}", printable(record.cells.source->name, 4096),
      record.heading[Role::pressure].text,
      logged ? fmt::format("\"{}\" is taken off it.", record.heading[Role::barometer].text)
             : "101.325 kPa is taken off it. High above the sea, give record.atmosphere."));
}

}  // namespace groutflow
