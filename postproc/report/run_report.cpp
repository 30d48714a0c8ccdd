#include <fmt/format.h>

#include "io/text/display.hpp"
#include "io/text/strings.hpp"
#include "postproc/report/fit_plots.hpp"
#include "postproc/report/plane_plots.hpp"
#include "postproc/report/report.hpp"
#include "postproc/report/run_plots.hpp"
#include "postproc/summary.hpp"

namespace groutflow {
namespace {

StoredRecord read_record(const Hdf5Reader& reader) {
  const std::vector<double> time = reader.numbers("/record/time");
  const auto group = [&](std::string_view name) {
    const auto values = [&](std::string_view what) {
      return reader.numbers(fmt::format("/record/{}/{}", name, what), time.size());
    };
    return Record{time, values("pressure"), values("rate"), values("volume")};
  };
  return {group("measured"), group("computed"), group("lowest"), group("highest"),
          reader.numbers("/record/jacking")};
}

/// Observations differ in unit, so each is drawn as a percentage of the middle of its measured
/// range.
Plot observation_plot(const Hdf5Reader& reader) {
  std::vector<std::string> labels = reader.texts("/observations/label");
  Plot plot{"observations",
            "Observations",
            "An observation is within the prediction where the two overlap.",
            {"Share of the measured value (%)", 0},
            {"", 0, 0, false, {labels.rbegin(), labels.rend()}}};
  const std::vector<double> measured = reader.numbers("/observations/measured", 2 * labels.size());
  const std::vector<double> predicted = reader.numbers("/observations/predicted", measured.size());
  plot.curves = {{"measured", Curve::Style::bar, Ink::orange},
                 {"predicted", Curve::Style::bar, Ink::blue}};
  for (std::size_t i = 0; 2 * i < predicted.size(); ++i) {
    const double percent = (measured[2 * i] + measured[2 * i + 1]) / 200;
    for (const std::size_t k : {0U, 1U}) {
      const std::vector<double>& ends = k == 0 ? measured : predicted;
      plot.curves[k].x.push_back(ends[2 * i] / percent);
      plot.curves[k].far.push_back(ends[2 * i + 1] / percent);
      plot.curves[k].y.push_back(static_cast<double>(labels.size() - 1 - i) +
                                 (k == 0 ? 0.17 : -0.17));
    }
  }
  return plot;
}

Findings findings_at(const Hdf5Reader& reader, const std::string& path) {
  try {
    return reader.has(path) ? restored_findings(reader.text(path)) : Findings();
  } catch (const std::exception&) {
    reader.fail(path + " cannot be read");
  }
}

void add_margins(std::vector<std::string>& answer, const Case& c, const RunResult& result) {
  if (const std::optional<double> share = peak_jacking_share(c, result)) {
    answer.push_back(fmt::format("The pressure reached {} of the {}, at which the joint is jacked.",
                                 display::percent(*share), c.ground.name_of_stress()));
  }
  if (c.ground.overburden()) {
    answer.push_back(fmt::format("The uplift reached {} of the weight of the ground above.",
                                 display::percent(result.peak(&GroundResponse::uplift))));
  }
}

}  // namespace

Report run_report(const Hdf5Reader& reader) {
  const StoredRun run = read_run(reader);
  const std::string kind = reader.text_attribute("kind");
  Report report{run.file.definition.title,   "Run", {}, run.warnings, {},
                emit_yaml(run.file.resolved)};
  if (!completed(run.result.stop_reason))
    report.warnings.insert(
        report.warnings.begin(),
        "This run did not finish, so its last values are no answer. " + run.result.remark);
  if (run.result.history.empty()) {
    report.findings.answer.emplace_back("The run has computed nothing.");
    return report;
  }
  // A run that replayed a record did not use the case's own injection and stops.
  Case c = run.file.definition;
  if (run.file.record.drive) {
    c.injection = {};
    c.stop = {};
  }
  Findings own = run_findings(c, run.result);
  const Sample& last = run.result.history.back();
  const std::string reach = fmt::format(
      "The grout {}, with a take of {} and a highest pressure of {}.",
      run.result.plane
          ? fmt::format("covered {} m2", display::number(run.result.plane->area))
          : fmt::format("reached {} from the hole's axis", display::metres(last.radius)),
      display::litres(last.volume), display::gauge(run.result.peak_pressure));
  report.plots = plane_plots(reader, run);
  for (Plot& plot : run_plots(run, read_record(reader))) report.plots.push_back(std::move(plot));
  if (kind.empty()) {
    own.answer.insert(own.answer.begin(), reach);
    report.findings = std::move(own);
    for (TextTable& table : findings_at(reader, "/error_estimate").tables)
      report.findings.tables.push_back(std::move(table));
  } else {
    report.kind = kind == "fit" ? "Fit to a field test" : "Comparison with a field test";
    report.findings = findings_at(reader, "/findings");
    if (kind != "fit")
      report.findings.answer.push_back(reach + " That is with the case's own values.");
    for (TextTable& table : own.tables) report.findings.tables.push_back(std::move(table));
    if (reader.has("/observations"))
      report.plots.insert(report.plots.begin(), observation_plot(reader));
    for (Plot& plot : profile_plots(reader)) report.plots.push_back(std::move(plot));
  }
  if (last.volume > 0) add_margins(report.findings.answer, c, run.result);
  return report;
}

Report report_on(const std::filesystem::path& path) {
  std::error_code ignored;
  const std::filesystem::path file =
      std::filesystem::is_directory(path, ignored) ? path / "study.h5" : path;
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".xdmf" || extension == ".yaml" || extension == ".yml") {
    throw InputError(fmt::format(
        "{}: a report is made from a result, and this is {}\n  Name the .h5 file or the study's "
        "folder that the run wrote.",
        printable(file.string(), 4096),
        extension == ".xdmf" ? "its index for ParaView" : "an input"));
  }
  const Hdf5Reader reader(file);
  return reader.text_attribute("format") == "groutflow study"
             ? study_report(reader, file.parent_path())
             : run_report(reader);
}

}  // namespace groutflow
