#include "io/results/stage_data.hpp"

#include <fmt/format.h>

#include "io/results/fields.hpp"
#include "models/grout/mixes.hpp"
#include "models/sample_columns.hpp"

namespace groutflow {
namespace {

constexpr std::array joint_columns{sample_column("radius"),       sample_column("pressure"),
                                   sample_column("rate"),         sample_column("aperture"),
                                   sample_column("volume"),       sample_column("jacked_radius"),
                                   sample_column("leaked_volume")};

std::string history_path(const SampleColumn& column) {
  return fmt::format("/joints/history/{}", column.name);
}

void write_joints(Hdf5Image& image, const Case& c, const RunResult& result) {
  const std::size_t joints = c.joints.size();
  std::vector<std::string> names;
  std::vector<std::int32_t> counts;
  for (const StageJoint& joint : c.joints) {
    names.push_back(joint.name);
    counts.push_back(joint.count);
  }
  image.write({"/joints/name", "text", "name of each entry of the joints"}, names);
  image.write({"/joints/count", "1", "equal joints that each entry stands for"}, counts, {joints});
  for (const SampleColumn& column : joint_columns) {
    if (!column.applies_to(c)) continue;
    std::vector<double> values;
    for (std::size_t row = 0; row < result.history.size(); ++row) {
      for (const RunResult& joint : result.joints) values.push_back(column.in(joint.history[row]));
    }
    image.write(
        {history_path(column), column.units,
         fmt::format("{}, by /history/time and for one joint of each entry", column.description)},
        values, {result.history.size(), joints});
  }
  if (result.profiles.empty()) return;
  for (const ProfileField& field : stored_profile_fields(c)) {
    std::vector<double> values;
    for (const RunResult& joint : result.joints) {
      for (const Profile& profile : joint.profiles)
        values.insert(values.end(), (profile.*field.values).begin(), (profile.*field.values).end());
    }
    image.write({"/joints/profiles/" + field.name, field.units, field.description}, values,
                {joints, result.profiles.size(), result.profiles.front().radius.size()});
  }
}

void write_mixes(Hdf5Image& image, const Case& c, const RunResult& result) {
  std::vector<std::string> names;
  for (std::size_t mix = 0; mix <= c.mixes.size(); ++mix) names.push_back(mix_name(c, mix));
  image.write({"/mixes/name", "text", "name of each mix, from number 1"}, names);
  std::vector<double> rows;
  for (const MixArrival& arrival : result.mix_arrivals)
    rows.insert(rows.end(), {static_cast<double>(arrival.mix + 1), arrival.time, arrival.volume});
  image.write({"/mixes/arrivals", "SI",
               "for each mix that reached the ground in turn: its number, the time, and the take"},
              rows, {result.mix_arrivals.size(), 3});
}

}  // namespace

void write_stage(Hdf5Image& image, const Case& c, const RunResult& result) {
  if (!result.joints.empty()) write_joints(image, c, result);
  if (!c.mixes.empty()) write_mixes(image, c, result);
}

void read_stage(const Hdf5Reader& reader, const Case& c, RunResult& result) {
  const std::vector<double> rows = reader.numbers("/mixes/arrivals");
  for (std::size_t i = 0; i + 2 < rows.size(); i += 3) {
    if (!(rows[i] >= 1 && rows[i] <= static_cast<double>(c.mixes.size() + 1)))
      reader.fail("/mixes/arrivals names a mix that the case lacks");
    result.mix_arrivals.push_back(
        {static_cast<std::size_t>(rows[i]) - 1, rows[i + 1], rows[i + 2]});
  }
  const std::size_t joints = c.joints.size();
  if (joints == 0 || result.history.empty()) return;
  result.joints.resize(joints);
  for (RunResult& joint : result.joints) {
    for (const Sample& sample : result.history) joint.history.emplace_back().time = sample.time;
  }
  for (const SampleColumn& column : joint_columns) {
    const std::vector<double> values =
        reader.numbers(history_path(column), result.history.size() * joints);
    for (std::size_t i = 0; i < values.size(); ++i)
      column.in(result.joints[i % joints].history[i / joints]) = values[i];
  }
  for (RunResult& joint : result.joints) joint.peak_pressure = settled_peak_pressure(joint.history);
}

std::vector<DiscLayer> grout_discs(const Case& c, const RunResult& result,
                                   const std::vector<RadialSnapshot>& surface) {
  if (result.joints.empty()) return {{0, grout_snapshots(c, result.profiles, surface)}};
  // The case does not say where in the stage a joint lies.
  const double length = c.borehole.stage_length.value_or(result.history.back().radius);
  const auto count = static_cast<double>(result.joints.size());
  std::vector<DiscLayer> layers;
  for (const RunResult& joint : result.joints) {
    const auto number = static_cast<double>(layers.size() + 1);
    layers.push_back(
        {length * (0.5 - (number - 0.5) / count), grout_snapshots(c, joint.profiles, surface)});
    for (RadialSnapshot& snapshot : layers.back().snapshots)
      snapshot.fields.push_back(
          {"joint", "1", std::vector<double>(snapshot.radius.size(), number)});
  }
  return layers;
}

}  // namespace groutflow
