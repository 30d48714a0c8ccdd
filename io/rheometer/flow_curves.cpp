#include "io/rheometer/flow_curves.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "io/rheometer/flow_columns.hpp"
#include "io/rheometer/rate_sweeps.hpp"
#include "io/table/cell_numbers.hpp"
#include "io/table/row_groups.hpp"
#include "io/table/table_source.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

TableLayout flow_table(const std::shared_ptr<const Source>& source, const FlowCurveFormat& format) {
  return find_table(
      source, [&format](const TableLayout& one) { return flow_columns_score(one, format) > 0; });
}

class CurveReader {
 public:
  CurveReader(const std::shared_ptr<const Source>& source, const FlowCurveFormat& format,
              std::vector<std::string>& warnings)
      : format_(format),
        warnings_(warnings),
        table_(flow_table(source, format)),
        columns_(flow_columns(table_, format)),
        all_(all_cells()),
        cells_(rows_in(all_, rows_of_sample())) {}

  FlowCurveFile read() {
    if (!columns_.age && lower_case(format_.age_column) != "none" && time_names_curves())
      columns_.age = std::exchange(columns_.time, {});
    FlowCurveFile file{table_.header, {}};
    std::map<std::optional<double>, FlowCurve> by_age;
    for (const CurveColumns& curve : columns_.curves) add_points(curve, by_age, file);
    if (by_age.empty() || by_age.size() > most_flow_curves)
      throw InputError(table_.header, "",
                       fmt::format("the table has {} flow curves", by_age.size()),
                       fmt::format("It needs 1 to {}, with rates and stresses above zero. The rows "
                                   "of one curve share one age.",
                                   most_flow_curves));
    for (auto& [age, curve] : by_age) {
      curve.age = age;
      keep_steady_points(curve.points);
      file.curves.push_back(std::move(curve));
    }
    return file;
  }

 private:
  void warn(std::string_view text, std::optional<std::size_t> row = {}) {
    std::string warning =
        fmt::format("{}{}: {}", printable(table_.header.source->name, 4096),
                    row ? fmt::format(":{}", cells_.where(*row).line()) : "", text);
    if (std::ranges::count(warnings_, warning) == 0) warnings_.push_back(std::move(warning));
  }

  [[nodiscard]] TableCells all_cells() const {
    std::vector<std::size_t> all(table_.headings.size());
    std::iota(all.begin(), all.end(), 0);
    TableCells cells = read_cells(table_, all, warnings_, all.size());
    if (cells.offsets.size() > most_flow_curve_rows)
      throw InputError(table_.header, "",
                       fmt::format("the table has more than {} rows", most_flow_curve_rows),
                       "Export the flow curves alone.");
    return cells;
  }

  [[nodiscard]] std::vector<std::size_t> rows_of_sample() const {
    const std::vector<RowGroup> samples = group_rows(all_, columns_.samples);
    if (samples.empty()) return {};
    const std::vector<RowGroup> chosen = groups_named(samples, format_.sample);
    if (chosen.size() == 1) return chosen.front().rows;
    if (samples.front().labels.empty())
      throw InputError(table_.header, "", "no column names a sample",
                       "Name it with --column sample=NAME, or leave --sample out.");
    throw InputError(
        table_.header, "",
        chosen.empty() ? fmt::format("there is no sample \"{}\"", printable(format_.sample))
                       : "the table holds several samples",
        fmt::format("Choose one of {} with --sample. If they are one grout, give --column "
                    "sample=none.",
                    listing(samples)));
  }

  /// A time that whole curves share is their age. Any other is that of each reading.
  [[nodiscard]] bool time_names_curves() const {
    if (!columns_.time) return false;
    const std::vector<RowGroup> groups = group_rows(cells_, {*columns_.time});
    return groups.size() > 1 && std::ranges::all_of(groups, [this](const RowGroup& one) {
             return one.rows.size() >= fewest_shear_rates &&
                    one.rows.back() - one.rows.front() + 1 == one.rows.size() &&
                    rate_cell(one.rows.front()) != rate_cell(one.rows.back());
           });
  }

  [[nodiscard]] std::string_view rate_cell(std::size_t row) const {
    return cells_.columns[columns_.curves.front().rate][row];
  }

  /// Rheometers that state no unit use the SI ones, but for a viscosity there is no such custom.
  NumberColumn number_column(const std::string& what, std::size_t column, const Kind& kind,
                             std::string_view usual = "") {
    Heading heading = table_.headings[column];
    if (format_.units.contains(what)) heading.unit = format_.units.at(what);
    if (heading.holds_factor())
      throw InputError(table_.header, heading.text, "a heading holds a factor, which is ambiguous",
                       "Scale the column, and head it with its plain unit.");
    if (!usual.empty() && (heading.unit.empty() || heading.measures(kinds::time))) {
      heading.unit = usual;
      warn(fmt::format("\"{}\" has no unit, and is taken to be in {}.", heading.text, usual));
    }
    return {column, heading, &kind,
            fmt::format("Write it in the header, or give --unit {}=UNIT.", what), table_.header};
  }

  void add_points(const CurveColumns& at, std::map<std::optional<double>, FlowCurve>& by_age,
                  FlowCurveFile& file) {
    std::vector wanted{number_column("rate", at.rate, kinds::shear_rate, "1/s"),
                       at.is_viscosity ? number_column("stress", at.stress, kinds::viscosity)
                                       : number_column("stress", at.stress, kinds::stress, "Pa")};
    if (columns_.age) wanted.push_back(number_column("age", *columns_.age, kinds::time));
    const std::array names{"rate", at.is_viscosity ? "viscosity" : "stress", "age"};
    for (std::size_t i = 0; i < wanted.size(); ++i) {
      const ReadColumn one{names.at(i), wanted[i].heading.text, wanted[i].heading.unit};
      if (std::ranges::count(file.columns, one) == 0) file.columns.push_back(one);
    }
    for (const std::size_t column : {at.rate, at.stress}) leave_out_remarks(column);
    const std::vector<std::vector<double>> numbers =
        read_numbers(cells_, wanted,
                     {table_.separator, format_.decimal_mark,
                      "Say which is the decimal mark, with --decimal-mark point or comma."});
    std::optional<double> age = at.age;
    std::vector<std::size_t> unusable;
    for (std::size_t row = 0; row < cells_.offsets.size(); ++row) {
      const double rate = numbers[0][row];
      const double stress = numbers[1][row] * (at.is_viscosity ? rate : 1);
      if (columns_.age && !std::isnan(numbers[2][row])) age = numbers[2][row];
      if (columns_.age && !(age >= 0))
        throw InputError(cells_.where(row), wanted[2].heading.text, "this row has no age",
                         "Give the time since mixing.");
      if (rate > 0 && stress > 0) {
        by_age[age].points.push_back({rate, stress});
      } else if (!std::isnan(rate) || !std::isnan(stress)) {
        unusable.push_back(row);
      }
    }
    if (!unusable.empty())
      warn(fmt::format("rows with no rate or no stress above zero are left out: {}.",
                       unusable.size()),
           unusable.front());
  }

  /// A column with more remarks than numbers is left to be refused.
  void leave_out_remarks(std::size_t column) {
    std::vector<std::string_view>& cells = cells_.columns[column];
    const auto is_remark = [](std::string_view cell) {
      return !is_missing(cell) && !is_number(cell) && !cell.starts_with('=');
    };
    const auto first = std::ranges::find_if(cells, is_remark);
    if (first == cells.end() || 2 * std::ranges::count_if(cells, is_remark) > std::ssize(cells))
      return;
    warn(fmt::format("\"{}\" is no number, and such cells are left out.", printable(*first)),
         static_cast<std::size_t>(first - cells.begin()));
    std::ranges::replace_if(cells, is_remark, std::string_view());
  }

  void keep_steady_points(std::vector<Point>& points) {
    if (const std::size_t steps = columns_.time ? settle_steps(points) : 0; steps > 0)
      warn(
          fmt::format("rates that are held for several readings count as one point each, at the "
                      "mean of their last third: {} of {} points.",
                      steps, points.size()));
    const RateSweeps sweeps = keep_ramp(points, format_.ramp.value_or(RateRamp::down));
    if (sweeps.up_and_down && !format_.ramp)
      warn(
          "the rate rises and falls again. Only its fall is read, for which the grout has been "
          "sheared as in a pump. --ramp chooses another part.");
    if (sweeps.kept > 1)
      warn(
          fmt::format("{} sweeps of the rate are taken as repeats of one test. If they are not, "
                      "add a column headed \"Age [min]\" or \"Sample\".",
                      sweeps.kept));
  }

  const FlowCurveFormat& format_;
  std::vector<std::string>& warnings_;
  TableLayout table_;
  FlowColumns columns_;
  TableCells all_;
  TableCells cells_;  ///< of the chosen sample; they point into `all_`
};

}  // namespace

FlowCurveFormat flow_curve_format(const FileOptions& options) {
  FlowCurveFormat format{options.sheet, options.stage};
  const std::map<std::string, std::string*> names{{"rate", &format.rate_column},
                                                  {"stress", &format.stress_column},
                                                  {"age", &format.age_column},
                                                  {"sample", &format.sample_column}};
  for (const auto& [what, name] : options.columns) {
    if (!names.contains(what))
      throw InputError(fmt::format(
          "--column {}: a flow curve has no such column\n  Give rate, stress, age or sample.",
          printable(what)));
    *names.at(what) = name;
  }
  for (const auto& [what, unit] : options.units) {
    if (!names.contains(what) || what == "sample")
      throw InputError(
          fmt::format("--unit {}: a flow curve has no such unit\n  Give rate, stress or age.",
                      printable(what)));
  }
  format.units = options.units;
  const std::string mark = lower_case(options.decimal_mark);
  if (!mark.empty()) format.decimal_mark = mark == "comma" ? ',' : '.';
  if (!options.ramp.empty())
    format.ramp = options.ramp == "both" ? RateRamp::both
                                         : (options.ramp == "up" ? RateRamp::up : RateRamp::down);
  return format;
}

int flow_curve_score(const std::shared_ptr<const Source>& source, const FlowCurveFormat& format) {
  return flow_columns_score(flow_table(source, format), format);
}

std::shared_ptr<const Source> flow_curve_source(std::string_view bytes, const std::string& name,
                                                const FlowCurveFormat& format,
                                                std::vector<std::string>& warnings) {
  const auto suits = [&format](const auto& start) { return flow_curve_score(start, format); };
  return table_source(bytes, name, {format.sheet, "--sheet", suits}, warnings);
}

FlowCurveFile read_flow_curves(const std::shared_ptr<const Source>& source,
                               const FlowCurveFormat& format, std::vector<std::string>& warnings) {
  return CurveReader(source, format, warnings).read();
}

}  // namespace groutflow
