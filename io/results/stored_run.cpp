#include "io/results/stored_run.hpp"

#include <algorithm>

#include "io/results/plane_data.hpp"
#include "io/results/result_file.hpp"

namespace groutflow {
namespace {

std::vector<Sample> read_history(const Hdf5Reader& reader) {
  std::vector<Sample> history(reader.numbers("/history/time").size());
  const auto column = [&](const std::string& name, const auto& set) {
    const std::vector<double> values = reader.numbers("/history/" + name, history.size());
    for (std::size_t i = 0; i < values.size(); ++i) set(history[i], values[i]);
  };
  for (const auto& [name, member] : std::to_array<std::pair<const char*, double Sample::*>>(
           {{"time", &Sample::time},
            {"radius", &Sample::radius},
            {"pressure", &Sample::pressure},
            {"rate", &Sample::rate},
            {"aperture", &Sample::aperture},
            {"volume", &Sample::volume},
            {"jacked_radius", &Sample::jacked_radius},
            {"stress_intensity", &Sample::stress_intensity},
            {"mass_error", &Sample::mass_error}})) {
    column(name, [to = member](Sample& sample, double value) { sample.*to = value; });
  }
  for (const auto& [name, member] : std::to_array<std::pair<const char*, double GroundResponse::*>>(
           {{"opening", &GroundResponse::opening},
            {"opened_volume", &GroundResponse::opened_volume},
            {"heave", &GroundResponse::heave},
            {"heave_x", &GroundResponse::heave_x},
            {"heave_y", &GroundResponse::heave_y},
            {"heave_at_hole", &GroundResponse::heave_at_hole},
            {"uplift_force", &GroundResponse::uplift_force},
            {"uplift", &GroundResponse::uplift}})) {
    column(name, [to = member](Sample& sample, double value) { sample.ground.*to = value; });
  }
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
                                     std::pair{"/profiles/aperture", &Profile::aperture}}) {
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
  result.steps = static_cast<int>(reader.number_attribute("steps").value_or(0));
  result.solve_seconds = reader.number_attribute("solve_seconds").value_or(0);
  result.peak_pressure =
      reader.number_attribute("peak_pressure").value_or(settled_peak_pressure(result.history));
  if (run.file.definition.plane) read_plane_result(reader, result);
  return run;
}

}  // namespace groutflow
