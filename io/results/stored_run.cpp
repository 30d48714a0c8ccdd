#include "io/results/stored_run.hpp"

#include <algorithm>

#include "io/results/plane_data.hpp"
#include "io/results/result_file.hpp"
#include "io/results/stage_data.hpp"
#include "models/sample_columns.hpp"

namespace groutflow {
namespace {

std::vector<Sample> read_history(const Hdf5Reader& reader) {
  std::vector<Sample> history(reader.numbers("/history/time").size());
  const auto column = [&](const std::string& name, const auto& set) {
    const std::vector<double> values = reader.numbers("/history/" + name, history.size());
    for (std::size_t i = 0; i < values.size(); ++i) set(history[i], values[i]);
  };
  for (const SampleColumn& one : sample_columns)
    column(one.name, [&one](Sample& sample, double value) { one.in(sample) = value; });
  column("limit", [](Sample& sample, double value) {
    sample.limit = value == 0 ? Limit::rate : (value == 1 ? Limit::pressure : Limit::gin);
  });

  const std::vector<double> radii = reader.numbers("/probes/radius");
  const std::vector<double> pressures =
      reader.numbers("/probes/pressure", history.size() * radii.size());
  const std::vector<double> apertures = reader.numbers("/probes/aperture", pressures.size());
  for (std::size_t i = 0; i < radii.size() && !apertures.empty(); ++i) {
    const std::size_t at = apertures.size() - radii.size() + i;
    history.back().probes.push_back({radii[i], pressures[at], apertures[at]});
  }
  return history;
}

std::vector<Profile> read_profiles(const Hdf5Reader& reader) {
  std::vector<Profile> profiles;
  for (const double time : reader.numbers("/profiles/time")) profiles.emplace_back().time = time;
  const std::size_t count = reader.numbers("/profiles/radius").size();
  for (const auto& [name, member] : {std::pair{"/profiles/radius", &Profile::radius},
                                     std::pair{"/profiles/pressure", &Profile::pressure},
                                     std::pair{"/profiles/aperture", &Profile::aperture},
                                     std::pair{"/profiles/cake", &Profile::cake}}) {
    const std::vector<double> values = reader.numbers(name, count);
    auto row = values.begin();
    for (Profile& profile : profiles) {
      const auto width = std::ssize(values) / std::ssize(profiles);
      (profile.*member).assign(row, row + width);
      row += width;
    }
  }
  return profiles;
}

}  // namespace

StoredRun read_run(const Hdf5Reader& reader) {
  reader.require_format("groutflow result", result_format_version);
  const auto source =
      std::make_shared<const Source>(Source{"the stored case", reader.text("/case")});
  StoredRun run{read_stored_case(parse_yaml(source)), {}, reader.texts("/warnings")};
  RunResult& result = run.result;
  result.history = read_history(reader);
  result.profiles = read_profiles(reader);
  result.stop_reason = stop_reason_named(reader.text_attribute("stop_reason"));
  result.remark = reader.text_attribute("message");
  result.jacking_time = reader.number_attribute("jacking_time");
  result.extra_take = reader.number_attribute("extra_take");
  if (const std::optional<double> radius = reader.number_attribute("radius_error"))
    result.discretisation_error = {*radius, reader.number_attribute("volume_error").value_or(0),
                                   reader.number_attribute("time_error").value_or(0)};
  result.steps = static_cast<int>(reader.number_attribute("steps").value_or(0));
  result.solve_seconds = reader.number_attribute("solve_seconds").value_or(0);
  result.peak_pressure =
      reader.number_attribute("peak_pressure").value_or(settled_peak_pressure(result.history));
  run.file.definition.time_origin = reader.number_attribute("time_origin").value_or(0);
  result.filled_at = reader.number_attribute("filled_at").value_or(0);
  read_stage(reader, run.file.definition, result);
  if (run.file.definition.plane) read_plane_result(reader, result);
  return run;
}

}  // namespace groutflow
