#include <fmt/format.h>

#include <algorithm>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "models/record/replay.hpp"
#include "workflows/check/kinds.hpp"

namespace groutflow {
namespace {

using Value = std::optional<double>;

constexpr std::size_t most_listed_gaps = 20;

struct StageFigures {
  std::size_t rows = 0;
  double duration = 0;
  Value take{};
  Value peak_pressure{};
  Value peak_rate{};
  std::vector<std::pair<double, double>> gaps{};  ///< on the record's own clock
};

StageFigures figures_of(const Record& record) {
  const std::vector<double>& time = record.time;
  StageFigures figures{time.size(), time.back()};
  if (const std::vector<double> rate = rate_of(record); !rate.empty()) {
    figures.peak_rate = std::ranges::max(rate);
    figures.take = record.volume.empty() ? running_integral(time, rate).back()
                                         : bridged(time, record.volume).back();
  }
  if (!record.pressure.empty())
    figures.peak_pressure = std::ranges::max(bridged(time, record.pressure));
  for (const std::size_t row : gaps_in(time))
    figures.gaps.emplace_back(record.origin + time[row], record.origin + time[row + 1]);
  return figures;
}

std::string shown(Value value, std::string (*display)(double)) {
  return value ? display(*value) : "-";
}

class RecordAccount {
 public:
  RecordAccount(const RecordSettings& settings, std::vector<std::string> warnings)
      : settings_(settings), warnings_(std::move(warnings)) {}

  void add_columns(const RecordLog& log) {
    ReadColumns columns;
    for (const Role role : all_roles) {
      if (log.headings[role].empty()) continue;
      columns.push_back({std::string(role_names.at(static_cast<std::size_t>(role))),
                         printable(log.headings[role]), printable(log.units[role])});
    }
    TextTable table = column_table(columns, json_);
    if (!log.unread.empty()) table.rows.push_back({"not read", log.unread});
    findings_.tables.push_back(std::move(table));
  }

  /// Of several stages, one that cannot be read is listed with its reason.
  void add_stage(const StageLog& stage, bool alone) {
    std::vector<std::string> own;
    try {
      if (!stage.log) throw InputError(stage.problem);
      add_figures(stage.name, figures_of(record_of(*stage.log, settings_, Case(), own)), alone);
    } catch (const InputError& error) {
      if (alone) throw;
      stages_.rows.push_back({stage.name, "cannot be read"});
      json_["stages"].push_back({{"name", stage.name}, {"problem", error.what()}});
      own = {error.what()};
    }
    for (const std::string& warning : own)
      warnings_.push_back(alone ? warning : fmt::format("Stage {}: {}", stage.name, warning));
  }

  FileCheck finish(const std::string& name) && {
    const std::size_t count = stages_.rows.size();
    findings_.answer.insert(
        findings_.answer.begin(),
        count > 1 ? fmt::format("{} holds {} records. --stage chooses one.", name, count)
                  : fmt::format("{} is a record.", name));
    findings_.tables.push_back(std::move(stages_));
    if (!gaps_.rows.empty()) findings_.tables.push_back(std::move(gaps_));
    return {std::move(findings_), printed_json(std::move(json_), warnings_), warnings_};
  }

 private:
  void add_figures(const std::string& name, const StageFigures& figures, bool alone) {
    stages_.rows.push_back(
        {name.empty() ? "-" : name, std::to_string(figures.rows),
         display::duration(figures.duration), shown(figures.take, display::litres),
         shown(figures.peak_pressure, display::gauge), shown(figures.peak_rate, display::rate),
         std::to_string(figures.gaps.size())});
    for (const auto& [from, to] : figures.gaps) {
      if (gaps_.rows.size() < most_listed_gaps)
        gaps_.rows.push_back(
            {name.empty() ? "-" : name, display::duration(from), display::duration(to)});
    }
    const Json one{{"name", name},
                   {"rows", figures.rows},
                   {"duration", figures.duration},
                   {"volume", or_null(figures.take)},
                   {"peak_pressure", or_null(figures.peak_pressure)},
                   {"peak_rate", or_null(figures.peak_rate)},
                   {"gaps", figures.gaps}};
    if (alone) json_.update(one);
    json_["stages"].push_back(one);
  }

  const RecordSettings& settings_;
  std::vector<std::string> warnings_;
  Findings findings_;
  Json json_{{"kind", "record"}};
  TextTable stages_{
      "Stages", {"Stage", "Rows", "Lasts", "Take", "Peak pressure", "Peak rate", "Gaps"}, {}};
  TextTable gaps_{"Gaps in the log", {"Stage", "From", "To"}, {}};
};

}  // namespace

FileCheck check_record(const std::shared_ptr<const Source>& source, const RecordSettings& settings,
                       std::vector<std::string> warnings) {
  const std::vector<StageLog> stages = read_stage_logs(source, settings.format, warnings);
  RecordAccount account(settings, std::move(warnings));
  for (const StageLog& stage : stages) {
    if (!stage.log) continue;
    account.add_columns(*stage.log);
    break;
  }
  for (const StageLog& stage : stages) account.add_stage(stage, stages.size() == 1);
  return std::move(account).finish(printable(source->name, 4096));
}

}  // namespace groutflow
