#include "workflows/compare/field_run.hpp"

#include <fmt/format.h>

#include "io/results/pending_file.hpp"
#include "workflows/outputs.hpp"
#include "workflows/run/stored_summary.hpp"

namespace groutflow {

FieldStore::FieldStore(const FieldRequest& request) : request_(request) {
  check_output(request.output, request.inputs);
  check_output(request.residuals, request.inputs);
  if (request.output.empty()) return;
  lock_.emplace(request.output);
  store_.emplace(request.output);
}

void FieldStore::require_finished(const Prediction& prediction) const {
  if (completed(prediction.run.stop_reason)) return;
  const std::string saved =
      store_ ? store_->save(prediction.file, prediction.run, {}).string() : "";
  refuse_unfinished(request_.inputs.back(), prediction.file, prediction.run, saved);
  throw std::runtime_error("the run was interrupted" + kept_in(saved));
}

FinishedFieldRun FieldStore::deliver(const Comparison& comparison, const Findings& findings,
                                     std::string_view kind,
                                     const std::function<std::string(const std::string&)>& json,
                                     const MoreData& more) const {
  const Prediction& prediction = comparison.prediction;
  const MoreData data = [&](Hdf5Image& image) {
    image.set("kind", std::string(kind));
    image.write({"/findings", "text", "the answer and its tables, in JSON"}, stored(findings));
    write_summary(image, json(""));
    write_comparison(image, comparison);
    if (more) more(image);
  };
  FinishedFieldRun run;
  try {
    if (store_) {
      run.saved = store_->save(prediction.file, prediction.run, comparison.warnings, data).string();
    } else {
      run.image = result_image(prediction.file, prediction.run, comparison.warnings, data);
    }
    if (!request_.residuals.empty())
      PendingFile(request_.residuals, residual_table(comparison)).commit();
  } catch (const OutputError&) {
    run.unsaved = std::current_exception();
  }
  run.json = json(run.saved);
  run.text = plain_text(prediction.file.definition.title, findings);
  run.warnings = comparison.warnings;
  return run;
}

FinishedFieldRun compare_and_store(const FieldTest& test, const FieldRequest& request,
                                   const Frontend& frontend) {
  std::vector<KeyRange> ranges = request.ranges;
  for (const KeyRange& range : test.ranges) {
    const auto same = [&range](const KeyRange& other) { return other.key == range.key; };
    if (std::none_of(ranges.begin(), ranges.end(), same)) ranges.push_back(range);
  }
  const FieldStore store(request);
  const Comparison comparison =
      compare(test, {}, ranges, [&frontend](const auto&...) { return !frontend.stop_requested(); });
  store.require_finished(comparison.prediction);
  return store.deliver(
      comparison, findings_of(test, comparison), "comparison",
      [&](const std::string& output) { return json_comparison(test, comparison, output); });
}

}  // namespace groutflow
