#include "workflows/study/study_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "postproc/headlines.hpp"

namespace groutflow {
namespace {

std::string interval(const Estimate& estimate) {
  return fmt::format("{:5.2f} ({:.2f} to {:.2f})", estimate.value, estimate.low, estimate.high);
}

}  // namespace

std::string plain_study_summary(const Study& study, const StudyTally& tally,
                                const std::string& folder) {
  std::string text = study.title.empty() ? "" : study.title + "\n\n";
  std::string shares;
  if (!tally.statistics.empty())
    text += fmt::format("  {:<19}{:<16}{:<16}{}\n", "", "P10", "P50", "P90");
  for (const Headline& line : {headline("radius"), headline("volume"), headline("peak_pressure"),
                               headline("pressure"), headline("time")}) {
    const auto found =
        std::find_if(tally.statistics.begin(), tally.statistics.end(),
                     [&line](const ResultStatistics& one) { return one.column.name == line.name; });
    if (found == tally.statistics.end()) continue;
    const Percentiles& p = found->percentiles;
    text += fmt::format("  {:<19}{:<16}{:<16}{}\n", line.label, line.show(p.p10), line.show(p.p50),
                        line.show(p.p90));
    if (found->indices.empty()) continue;
    shares += fmt::format("\n  {:<40}{:<25} in all (from {} samples)\n",
                          fmt::format("{}: share of the variance", line.label), " alone",
                          found->indices.front().samples);
    for (std::size_t i = 0; i < found->indices.size(); ++i) {
      shares +=
          fmt::format("    {:<38}{:<25}{}\n", printable(study.parameters[i].key),
                      interval(found->indices[i].first_order), interval(found->indices[i].total));
    }
  }
  text += shares + (tally.statistics.empty() ? "" : "\n");
  if (!tally.first_problem.empty())
    text += fmt::format("The first problem is {}\n", tally.first_problem);
  if (tally.finished() < tally.cases) {
    text += fmt::format("{} cases are left. To run them, repeat the command without --shard.\n",
                        tally.cases - tally.finished());
  }
  return text +
         fmt::format(
             "{} of {} cases done: {} ok ({} with warnings), {} failed, {} invalid. Results: {}\n",
             tally.finished(), tally.cases, tally.ok, tally.warned, tally.failed, tally.invalid,
             (std::filesystem::path(folder) / "summary.csv").string());
}

std::string json_study_summary(const StudyTally& tally, std::size_t resumed,
                               const DispatchCost& cost) {
  nlohmann::ordered_json summary{
      {"cases", tally.cases},       {"finished", tally.finished()},       {"ok", tally.ok},
      {"failed", tally.failed},     {"invalid", tally.invalid},           {"resumed", resumed},
      {"handed_out", cost.answers}, {"handing_out_seconds", cost.seconds}};
  for (const auto& [column, p, indices] : tally.statistics)
    summary["percentiles"][column.name] = {{"p10", p.p10}, {"p50", p.p50}, {"p90", p.p90}};
  return summary.dump(2) + "\n";
}

}  // namespace groutflow
