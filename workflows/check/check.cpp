#include "workflows/check/check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/case/case_file.hpp"
#include "io/case/sections.hpp"
#include "io/map/aperture_map.hpp"
#include "io/record/columns.hpp"
#include "io/rheometer/flow_curves.hpp"
#include "io/site/water_rows.hpp"
#include "io/table/ags.hpp"
#include "io/table/table_source.hpp"
#include "io/text/strings.hpp"
#include "io/text/xml.hpp"
#include "workflows/check/kinds.hpp"

namespace groutflow {
namespace {

using Text = std::shared_ptr<const Source>;

/// A case may have any name. The titles of a record may also read as keys, but its rows do not.
bool is_case(const std::filesystem::path& path, const FileReader& read) {
  const std::string suffix = lower_case(path.extension().string());
  if (suffix == ".yaml" || suffix == ".yml" || suffix == ".json") return true;
  std::error_code unknown;
  if (file_size(path, unknown) > largest_yaml_file && !unknown) return false;
  const std::string bytes = read(path, largest_record_file);
  const std::string start = lower_case(ascii_start(bytes));
  if (bytes.size() > largest_yaml_file || start.find("fracture") == std::string::npos) return false;
  try {
    std::vector<std::string> unused;
    return parse_yaml(text_source(bytes, path.string(), unused)).find("fracture") != nullptr;
  } catch (const InputError&) {
    return start.find("model:") != std::string::npos;
  }
}

bool names_a_map(const TableLayout& table) {
  constexpr std::ptrdiff_t narrowest_map = 8;
  const auto has = [&table](std::string_view words) {
    return std::ranges::any_of(table.headings, [&](const Heading& one) { return one.says(words); });
  };
  const bool timed = has("time date timestamp");
  return !timed &&
         (std::ssize(table.headings) >= narrowest_map || (has("x easting") && has("y northing")) ||
          (table.headings.size() == 3 && table.headings[0].is_number() &&
           std::ranges::count(table.header.source->text, '\n') >= narrowest_map * narrowest_map));
}

/// What a text may hold, the likeliest first.
std::vector<FileKind> kinds_in(const Text& text, const RecordFormat& format,
                               const FlowCurveFormat& flow_format) {
  if (is_ags(text->text)) return {FileKind::water_tests};
  if (is_xml(text->text)) {
    const bool injected = text->text.find("InjectionTimeSeries") != std::string::npos;
    const bool tested = text->text.find("LugeonTest") != std::string::npos;
    if (injected && tested) return {FileKind::record, FileKind::water_tests};
    return {tested ? FileKind::water_tests : FileKind::record};
  }
  std::vector<FileKind> kinds;
  const auto add_if = [&kinds](FileKind kind, const auto& holds) {
    try {
      if (holds()) kinds.push_back(kind);
    } catch (const InputError&) {  // it holds no table, or two of its columns could be the same
    }
  };
  const auto of_record = [&format](const TableLayout& table) { return is_record(table, format); };
  add_if(FileKind::flow_curves, [&] { return flow_curve_score(text, flow_format) > 0; });
  add_if(FileKind::record, [&] { return of_record(find_table(text, of_record)); });
  // A record has pressures and flows too, but no depths to test.
  add_if(FileKind::water_tests, [&] { return holds_water_tests(text, !kinds.empty()); });
  if (kinds.empty())
    add_if(FileKind::map, [&] { return names_a_map(find_table(text, names_a_map)); });
  return kinds;
}

class Checker {
 public:
  Checker(const FileToCheck& file, const FileReader& read) : file_(file), read_(read) {
    std::vector<std::string> overrides = record_overrides(without_flow_columns(file.options));
    overrides.insert(overrides.end(), file.overrides.begin(), file.overrides.end());
    YamlNode document = case_document("{}", file.path.string(), overrides, warnings_);
    settings_ = case_file::read_record(document);
    flow_format_.sheet = file.options.sheet;
    if (file.options.columns.contains("stress")) flow_format_ = flow_curve_format(file.options);
  }

  FileCheck check() {
    const auto suits = [this](const Text& start) {
      const std::vector<FileKind> kinds = kinds_of(start);
      if (kinds.empty()) return 0;
      return kinds.front() == FileKind::flow_curves ? flow_curve_score(start, flow_format_) : 1;
    };
    const Text text = table_source(read_(file_.path, largest_record_file), file_.path.string(),
                                   {file_.options.sheet, "--sheet", suits}, warnings_);
    std::vector<FileKind> kinds = file_.kind ? std::vector{*file_.kind} : kinds_of(text);
    if (kinds.empty()) kinds = {FileKind::record};  // whose message lists the columns
    const auto name = [](FileKind kind) {
      return file_kind_names.at(static_cast<std::size_t>(kind));
    };
    try {
      FileCheck checked = check_as(kinds.front(), text);
      if (kinds.size() > 1 && try_as(kinds[1], text))
        checked.findings.answer.push_back(
            fmt::format("It can also be read with --as {}.", name(kinds[1])));
      return checked;
    } catch (const InputError&) {
      std::optional<FileCheck> other = kinds.size() > 1 ? try_as(kinds[1], text) : std::nullopt;
      if (!other) throw;
      other->findings.answer.push_back(fmt::format(
          "If it is meant as a {0}, --as {0} says what prevents that.", name(kinds.front())));
      return *other;
    }
  }

 private:
  static FileOptions without_flow_columns(FileOptions options) {
    for (const char* what : {"stress", "age", "sample"}) {
      options.columns.erase(what);
      options.units.erase(what);
    }
    return options;
  }

  [[nodiscard]] std::vector<FileKind> kinds_of(const Text& text) const {
    std::vector<FileKind> kinds = kinds_in(text, settings_.format, flow_format_);
    if (file_.kind) std::erase_if(kinds, [this](FileKind kind) { return kind != file_.kind; });
    return kinds;
  }

  [[nodiscard]] FileCheck check_as(FileKind kind, const Text& text) const {
    switch (kind) {
      case FileKind::flow_curves:
        return check_flow_curves(text, file_, warnings_);
      case FileKind::water_tests:
        return check_water_tests(file_, read_);
      case FileKind::map:
        return check_map(file_);
      default:
        return check_record(text, settings_, warnings_);
    }
  }

  [[nodiscard]] std::optional<FileCheck> try_as(FileKind kind, const Text& text) const {
    try {
      return check_as(kind, text);
    } catch (const InputError&) {
      return std::nullopt;
    }
  }

  const FileToCheck& file_;
  const FileReader& read_;
  std::vector<std::string> warnings_;
  RecordSettings settings_;
  FlowCurveFormat flow_format_;
};

}  // namespace

std::vector<std::string> record_overrides(const FileOptions& options) {
  std::vector<std::string> overrides;
  const auto set = [&overrides](const std::string& key, const std::string& value) {
    if (!value.empty()) overrides.push_back(text_assignment("record." + key, value));
  };
  set("sheet", options.sheet);
  set("stage", options.stage);
  set("date_order", options.date_order);
  set("decimal_mark", options.decimal_mark);
  for (const auto& [what, name] : options.columns)
    overrides.push_back(text_assignment("record.columns." + what, name));
  for (const auto& [what, unit] : options.units)
    overrides.push_back(text_assignment("record.units." + what, unit));
  return overrides;
}

std::optional<FileCheck> check_measurements(const FileToCheck& file, const FileReader& read) {
  // A map is read a row at a time, and may be larger than any other file.
  if (file.kind == FileKind::map || (!file.kind && has_map_format(file.path)))
    return check_map(file);
  if (file.kind ? file.kind == FileKind::case_file : is_case(file.path, read)) return std::nullopt;
  return Checker(file, read).check();
}

}  // namespace groutflow
