#include "workflows/run/stored_summary.hpp"

#include "io/results/stored_run.hpp"
#include "postproc/summary.hpp"
#include "workflows/json.hpp"

namespace groutflow {

void write_summary(Hdf5Image& image, const std::string& json) {
  image.write({"/summary", "text", "what --json prints"}, json);
}

MoreData summary_data(const CaseFile& file, const RunResult& result,
                      const std::vector<std::string>& warnings,
                      const std::optional<ErrorEstimate>& errors) {
  return [&](Hdf5Image& image) {
    if (completed(result.stop_reason))
      write_summary(image, json_summary(file.definition, result, warnings, "", errors));
    if (!errors || errors->figures.empty()) return;
    image.write({"/error_estimate", "text", "the table of errors that the report shows, in JSON"},
                stored({{}, {error_table(*errors)}}));
  };
}

std::string read_summary(const Hdf5Reader& reader) {
  reader.require_format("groutflow result", result_format_version);
  if (reader.has("/summary")) return reader.text("/summary");
  const auto& [file, result, warnings] = read_run(reader);
  if (result.history.empty()) reader.fail("the run had computed nothing when it wrote this file");
  Json summary = Json::parse(json_summary(file.definition, result, warnings, ""));
  for (const char* field : {"never_refuses", "rejected_steps", "newton_iterations", "radial_cells",
                            "fallbacks", "fallback_count", "linear_iterations"})
    summary.erase(field);
  // These two follow from the case's own pump and stops, which a record may have replaced.
  if (file.record.drive) {
    summary.erase("zhang");
    summary.erase("greatest_penetration");
  }
  return summary.dump();
}

}  // namespace groutflow
