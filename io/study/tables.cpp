#include "io/study/tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "io/results/hdf5.hpp"
#include "io/results/pending_file.hpp"
#include "io/study/folder.hpp"
#include "io/text/csv.hpp"
#include "models/version.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

double number_at(const Row& row, const std::vector<Column>& columns, std::size_t index) {
  if (!columns[index].named) return index < row.numbers.size() ? row.numbers[index] : std::nan("");
  const auto found = row.named.find(columns[index].name);
  return found != row.named.end() ? found->second : std::nan("");
}

/// Counts the rows, and finds the columns that they need.
std::vector<Column> tally_rows(const Journal& journal, bool planar, StudyTally& tally) {
  std::size_t numbers = 0;
  journal.for_each([&](const Row& row) {
    numbers = std::max(numbers, row.numbers.size());
    ++(row.status == "ok" ? tally.ok : (row.status == "failed" ? tally.failed : tally.invalid));
    if (!row.warnings.empty()) ++tally.warned;
    if (row.status != "ok" && tally.first_problem.empty())
      tally.first_problem = fmt::format("case {}: {}", row.index, row.message);
  });
  const auto fixed = static_cast<std::size_t>(
      std::ranges::count(result_columns(0, planar), false, &Column::named));
  return result_columns((std::max(numbers, fixed) - fixed) / 2, planar);
}

void write_summary(const fs::path& folder, const Study& study, const Journal& journal,
                   const std::vector<Column>& columns) {
  std::string text = "case";
  std::string units = "column,unit\n";
  const auto add = [&text](const std::string& cell) { text.append(",").append(cell); };
  const auto name = [&](const std::string& column, const std::string& unit) {
    add(csv_text(column));
    units += fmt::format("{},{}\n", csv_text(column), unit);
  };
  for (const Parameter& parameter : study.parameters) name(parameter.key, parameter.si_unit());
  name("status", "text");
  name("stop_reason", "text");
  for (const Column& column : columns) name(column.name, column.units);
  name("warnings", "text");
  name("message", "text");

  PendingFile summary(folder / "summary.csv", text + "\n");
  text.clear();
  journal.for_each([&](const Row& row) {
    text += std::to_string(row.index);
    const std::vector<std::string> values = study.values(row.index);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Parameter& parameter = study.parameters[i];
      add(parameter.dimension ? csv_number(parameter.in_si(values[i])) : csv_text(values[i]));
    }
    text += fmt::format(",{},{}", row.status, row.stop_reason);
    for (std::size_t i = 0; i < columns.size(); ++i) add(csv_number(number_at(row, columns, i)));
    text += fmt::format(",{},{}\n", csv_text(row.warnings), csv_text(row.message));
    if (text.size() > 1U << 16U) summary.append(std::exchange(text, {}));
  });
  summary.append(text);
  PendingFile(folder / "units.csv", units).commit();
  summary.commit();
}

/// Turns rows into the datasets of study.h5.
struct ColumnWriter {
  Hdf5Image& file;
  const Journal& journal;
  const std::function<void()>& tick;

  template <class Value>
  std::vector<double> numbers(const Hdf5Image::Label& label, const Value& value) const {
    std::vector<double> column;
    column.reserve(journal.finished());
    journal.for_each([&](const Row& row) { column.push_back(value(row)); });
    file.write(label, column, {column.size()});
    tick();
    return column;
  }

  template <class Value>
  void words(const std::string& path, std::size_t width, const Value& value) const {
    std::string letters;
    letters.reserve(width * journal.finished());
    journal.for_each([&](const Row& row) {
      const std::size_t end = letters.size() + width;
      letters.append(value(row)).resize(end, '\0');
    });
    file.write_padded({path, "text", ""}, letters, width);
    tick();
  }
};

void write_parameters(const ColumnWriter& out, const Study& study) {
  for (std::size_t i = 0; i < study.parameters.size(); ++i) {
    const Parameter& parameter = study.parameters[i];
    const std::string path = "/parameters/" + parameter.key;
    const auto value = [&](const Row& row) { return study.values(row.index)[i]; };
    if (parameter.dimension) {
      out.numbers({path, parameter.si_unit(), ""},
                  [&](const Row& row) { return parameter.in_si(value(row)); });
      continue;
    }
    std::size_t width = 1;
    for (const std::string& one : parameter.values) width = std::max(width, one.size());
    out.words(path, width, value);
  }
}

void write_statistics(const fs::path& folder, Hdf5Image& file, const Study& study,
                      const std::vector<ResultStatistics>& statistics) {
  std::string spread = "result,unit,cases,P10,P50,P90\n";
  std::string shares =
      "result,parameter,samples,first_order,first_order_low,first_order_high,total,total_low,total_"
      "high\n";
  for (const auto& [column, p, indices] : statistics) {
    spread +=
        fmt::format("{},{},{},{},{},{}\n", column.name, column.units, p.count, p.p10, p.p50, p.p90);
    file.write({"/percentiles/" + column.name, column.units, "P10, P50 and P90"},
               std::array{p.p10, p.p50, p.p90}, {3});
    for (std::size_t i = 0; i < indices.size(); ++i) {
      const auto& [first, total, samples] = indices[i];
      const std::string& key = study.parameters[i].key;
      shares += fmt::format("{},{},{},{},{},{},{},{},{}\n", column.name, csv_text(key), samples,
                            first.value, first.low, first.high, total.value, total.low, total.high);
      file.write({fmt::format("/sensitivity/{}/{}", column.name, key), "1",
                  "first order and total, each with its 95 % interval"},
                 std::array{first.value, first.low, first.high, total.value, total.low, total.high},
                 {2, 3});
    }
  }
  PendingFile(folder / "percentiles.csv", spread).commit();
  if (study.sampling && study.sampling->sensitivity)
    PendingFile(folder / "sensitivity.csv", shares).commit();
}

}  // namespace

StudyTally write_tables(const fs::path& folder, const Study& study, const Journal& journal,
                        const std::function<void()>& tick) {
  StudyTally tally;
  tally.cases = study.size();
  const std::vector<Column> columns = tally_rows(journal, study.planar(), tally);
  write_summary(folder, study, journal, columns);

  PendingFile pending(folder / "study.h5", "");
  // HDF5 does not recover from a failed write, so zeros are written first to check for disk space.
  constexpr std::size_t block = 1U << 16U;
  const std::size_t bytes =
      2 * block + 8 * journal.finished() * (columns.size() + study.parameters.size() + 4) +
      512 * columns.size() * study.parameters.size();
  for (std::size_t tried = 0; tried < bytes; tried += block)
    pending.append(std::string(block, '\0'));
  Hdf5Image file(pending.temporary_path());
  file.set("format", "groutflow study");
  file.set("format_version", study_format_version);
  file.set("program_version", std::string(program_version()));
  file.set("title", study.title);
  file.set("status", journal.complete() ? "complete" : "incomplete");
  file.set("cases", static_cast<int>(tally.cases));
  file.write({"/base", "text", "the base case in YAML"}, emit_yaml(study.base));

  const ColumnWriter out{file, journal, tick};
  out.numbers({"/case", "1", "the index of each row's case"},
              [](const Row& row) { return static_cast<double>(row.index); });
  out.words("/status", 8, [](const Row& row) { return row.status; });
  out.words("/stop_reason", 12, [](const Row& row) { return row.stop_reason; });
  write_parameters(out, study);
  for (std::size_t i = 0; i < columns.size(); ++i) {
    const std::vector<double> values =
        out.numbers({"/results/" + columns[i].name, columns[i].units, ""},
                    [&](const Row& row) { return number_at(row, columns, i); });
    const auto spread =
        columns[i].physical && journal.complete() ? percentiles(values) : std::nullopt;
    if (!spread) continue;
    const bool indices = study.sampling && study.sampling->sensitivity;
    tally.statistics.push_back(
        {columns[i], *spread,
         indices ? sobol_indices(values, study.parameters.size()) : std::vector<SobolIndices>()});
  }
  if (journal.complete()) write_statistics(folder, file, study, tally.statistics);
  file.close();
  pending.commit();
  return tally;
}

}  // namespace groutflow
