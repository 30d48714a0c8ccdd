#include "io/results/result_file.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <functional>
#include <list>

#include "io/results/disc.hpp"
#include "io/results/fields.hpp"
#include "io/results/hdf5_reader.hpp"
#include "io/results/history.hpp"
#include "io/results/pending_file.hpp"
#include "io/results/plane_data.hpp"
#include "io/results/plane_store.hpp"
#include "io/results/stage_data.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "models/version.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

std::string status(StopReason reason) {
  if (completed(reason)) return "complete";
  if (reason == StopReason::running) return "incomplete";
  return reason == StopReason::interrupted ? "interrupted" : "failed";
}

std::string message(const RunResult& result) {
  if (result.stop_reason == StopReason::running) {
    return "The run was under way when this file was written. If it is no longer running, it was "
           "killed.";
  }
  return result.stop_reason == StopReason::interrupted
             ? "The run was interrupted before it met a stop."
             : result.remark;
}

void write_run(Hdf5Image& image, const CaseFile& file, const RunResult& result) {
  image.set("format", "groutflow result");
  image.set("format_version", result_format_version);
  image.set("program_version", std::string(program_version()));
  image.set("title", file.definition.title);
  image.set("status", status(result.stop_reason));
  image.set("stop_reason", std::string(name(result.stop_reason)));
  image.set("message", message(result));
  if (file.definition.time_origin > 0) image.set("time_origin", file.definition.time_origin);
  if (result.filled_at > 0) image.set("filled_at", result.filled_at);
  image.set("steps", result.steps);
  image.set("peak_pressure", result.peak_pressure);
  if (result.jacking_time) image.set("jacking_time", *result.jacking_time);
  if (result.extra_take) image.set("extra_take", *result.extra_take);
  if (const std::optional<DiscretisationError>& error = result.discretisation_error) {
    image.set("discretisation_error", error->greatest());
    image.set("radius_error", error->radius);
    image.set("volume_error", error->volume);
    image.set("time_error", error->time);
  }
  for (const auto& [fallback, uses] : result.fallbacks)
    image.set(("fallback_" + fallback).c_str(), uses);
  image.set("solve_seconds", result.solve_seconds);
  image.write({"/case", "text", "the case in YAML, with its overrides and defaults"},
              emit_yaml(file.resolved));
}

void write_history(Hdf5Image& image, const Case& c, const std::vector<Sample>& history) {
  for (const auto& [name, units, description, values, integer] : history_columns(c, history)) {
    const Hdf5Image::Label label{fmt::format("/history/{}", name), units, description};
    if (integer) {
      image.write(label, std::vector<std::int32_t>(values.begin(), values.end()), {values.size()});
    } else {
      image.write(label, values, {values.size()});
    }
  }
}

void write_probes(Hdf5Image& image, const Case& c, const std::vector<Sample>& history) {
  const std::size_t count = c.output.probes.size();
  image.write({"/probes/radius", "m", "radius of each probe"}, c.output.probes, {count});
  const auto table = [&](const Hdf5Image::Label& label, double ProbeReading::*value) {
    std::vector<double> values;
    for (const Sample& sample : history) {
      for (const ProbeReading& probe : sample.probes) values.push_back(probe.*value);
    }
    image.write(label, values, {history.size(), count});
  };
  table({"/probes/pressure", "Pa", "pressure by /history/time and probe"}, &ProbeReading::pressure);
  table({"/probes/aperture", "m", "aperture by /history/time and probe"}, &ProbeReading::aperture);
}

void write_profiles(Hdf5Image& image, const Case& c, const std::vector<Profile>& profiles) {
  std::vector<double> times;
  times.reserve(profiles.size());
  for (const Profile& profile : profiles) times.push_back(profile.time);
  image.write({"/profiles/time", "s", "time of each profile"}, times, {times.size()});

  for (const ProfileField& field : stored_profile_fields(c)) {
    std::vector<double> values;
    for (const Profile& profile : profiles) {
      values.insert(values.end(), (profile.*field.values).begin(), (profile.*field.values).end());
    }
    image.write({"/profiles/" + field.name, field.units, field.description}, values,
                {profiles.size(), profiles.empty() ? 0 : profiles.front().radius.size()});
  }
}

void write_heave(Hdf5Image& image, const std::vector<RadialSnapshot>& surface) {
  const std::vector<double>& distances = surface.front().radius;
  std::vector<double> values;
  for (const RadialSnapshot& snapshot : surface) {
    values.insert(values.end(), snapshot.fields.front().values.begin(),
                  snapshot.fields.front().values.end());
  }
  image.write({"/heave/distance", "m", "distance along the surface, from the hole"}, distances,
              {distances.size()});
  image.write({"/heave/height", "m", "rise of the surface by /profiles/time and distance"}, values,
              {surface.size(), distances.size()});
}

/// Writes all but the plane's snapshots and what only ParaView needs. Returns the heave of the
/// surface at each profile's time.
std::vector<RadialSnapshot> write_data(Hdf5Image& image, const CaseFile& file,
                                       const RunResult& result,
                                       const std::vector<std::string>& warnings,
                                       const MoreData& more) {
  const Case& c = file.definition;
  write_run(image, file, result);
  image.write({"/warnings", "text", "what the run warned of"}, warnings);
  if (more) more(image);
  if (!result.history.empty()) {
    write_history(image, c, result.history);
    write_probes(image, c, result.history);
    write_stage(image, c, result);
  }
  if (c.plane) write_plane(image, *c.plane, result);
  if (result.profiles.empty()) return {};
  write_profiles(image, c, result.profiles);
  std::vector<RadialSnapshot> surface = surface_snapshots(c, result.profiles);
  if (!surface.empty()) write_heave(image, surface);
  return surface;
}

/// Returns the result's path with `suffix` in place of its HDF5 extension. Any other extension is
/// kept.
bool has_hdf5_extension(const fs::path& path) {
  const std::string extension = lower_case(path.extension().string());
  return extension == ".h5" || extension == ".hdf5" || extension == ".hdf";
}

fs::path beside(fs::path result, std::string_view suffix) {
  if (has_hdf5_extension(result)) result.replace_extension();
  return result += suffix;
}

void remove_views(const fs::path& result) {
  std::error_code ignored;
  fs::remove(xdmf_path(result), ignored);
  fs::remove(beside(result, ".heave.xdmf"), ignored);
}

/// Whether XDMF can refer to a file of this name. Its readers cut a name at a colon, trim its
/// spaces and expect UTF-8.
bool xdmf_can_name(const std::string& name) {
  return name.find_first_of(":|\\") == std::string::npos && printable(name, name.size()) == name &&
         trimmed(name) == name && !decode(name, "-o").guessed;
}

void refuse_unless_replaceable(const fs::path& path) {
  std::error_code error;
  const fs::file_status found = fs::status(path, error);
  if (!fs::exists(found) || (fs::is_regular_file(found) && access(path.c_str(), W_OK) == 0)) return;
  throw InputError(
      fmt::format("cannot write {}: it is {}\n  Name a file with -o, such as result.h5.",
                  printable(path.string(), 4096),
                  fs::is_regular_file(found) ? "write-protected" : "a folder or a device"));
}

/// A result may have any extension, but must not take the place of a table or a note.
void refuse_other_kind_of_file(const fs::path& path) {
  std::error_code error;
  if (has_hdf5_extension(path) || fs::file_size(path, error) == 0 || error) return;
  try {
    const Hdf5Reader earlier(path);
  } catch (const InputError&) {
    throw InputError(
        fmt::format("the result would replace {}, which is not an HDF5 file\n  Give -o a name that "
                    "ends in .h5.",
                    printable(path.string(), 4096)));
  }
}

}  // namespace

fs::path default_result_path(const fs::path& case_path) {
  std::string name(trimmed(printable(case_path.stem().string(), 200)));
  for (const char* sign : {":", "|", "\\"}) replace_all(name, sign, "-");
  return (name.empty() ? "result" : decode(name, "the case's name").text) + ".h5";
}

fs::path xdmf_path(const fs::path& result_path) { return beside(result_path, ".xdmf"); }

fs::path snapshot_folder(const fs::path& result_path) { return beside(result_path, ".checkpoint"); }

std::string result_image(const CaseFile& file, const RunResult& result,
                         const std::vector<std::string>& warnings, const MoreData& more) {
  Hdf5Image image;
  write_data(image, file, result, warnings, more);
  return std::string(image.bytes());
}

ResultStore::ResultStore(fs::path path, const PlaneStore* plane)
    : path_(std::move(path)), partial_(beside(path_, ".partial.h5")), plane_(plane) {
  refuse_unless_replaceable(path_);
  const std::string name = path_.filename().string();
  const std::string suffix = lower_case(path_.extension().string());
  if (name.empty() || suffix == ".xdmf" || suffix == ".yaml" || suffix == ".yml" ||
      !xdmf_can_name(name)) {
    throw InputError(fmt::format(
        "\"{}\" cannot name a result\n  Give -o a name that ends in .h5 and holds no colon, bar or "
        "backslash, which ParaView cannot follow.",
        printable(path_.string(), 4096)));
  }
  refuse_other_kind_of_file(path_);
  refuse_unless_replaceable(xdmf_path(path_));
}

fs::path ResultStore::save(const CaseFile& file, const RunResult& result,
                           const std::vector<std::string>& warnings, const MoreData& more) const {
  const bool complete = completed(result.stop_reason);
  const fs::path& target = complete ? path_ : partial_;
  const std::vector<StoredSnapshot> snapshots =
      plane_ != nullptr ? plane_->snapshots() : std::vector<StoredSnapshot>();
  // Planar snapshots may not fit in memory, so a result that holds them is built on disk. Any other
  // result is built in memory, which is faster.
  const bool large = complete && !snapshots.empty();
  PendingFile data(target, "");
  Hdf5Image image = large ? Hdf5Image(data.temporary_path()) : Hdf5Image();
  const std::vector<RadialSnapshot> surface = write_data(image, file, result, warnings, more);

  // All files are written under temporary names before any is renamed.
  std::list<PendingFile> views;
  if (!result.profiles.empty()) {
    const Case& c = file.definition;
    const std::string name = target.filename().string();
    views.emplace_back(xdmf_path(target),
                       write_discs(image, {name, "disc"}, grout_discs(c, result, surface)));
    if (!surface.empty()) {
      views.emplace_back(beside(target, ".heave.xdmf"),
                         write_discs(image, {name, "surface"},
                                     {{c.ground.depth.value_or(0), cropped_to_heave(surface)}}));
    }
  }
  if (const std::optional<Plane>& plane = file.definition.plane) {
    if (!snapshots.empty() && !result.history.empty())
      views.emplace_back(
          xdmf_path(target),
          complete ? merge_snapshots(image, target.filename().string(), plane->grid, snapshots)
                   : index_snapshots(plane->grid, snapshots));
  }
  if (large) {
    image.close();
  } else {
    data.append(image.bytes());
  }
  data.finish();
  for (PendingFile& view : views) view.finish();
  // ParaView aborts if an XDMF file names a missing dataset, so the old XDMF files are removed
  // before the data are replaced.
  remove_views(target);
  data.commit();
  for (PendingFile& view : views) view.commit();
  if (complete) discard_partial();
  if (complete && plane_ != nullptr) plane_->remove();
  return target;
}

void ResultStore::discard_partial() const {
  std::error_code ignored;
  remove_views(partial_);
  fs::remove(partial_, ignored);
}

}  // namespace groutflow
