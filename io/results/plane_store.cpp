#include "io/results/plane_store.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <limits>

#include "io/results/hdf5_reader.hpp"
#include "io/results/pending_file.hpp"
#include "models/version.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* state_name = "state.h5";
constexpr const char* unfinished_name = "writing.tmp";

fs::path frame_file(const fs::path& folder, std::size_t index) {
  return folder / fmt::format("frame-{:04}.h5", index);
}

/// Of the case, and of what it has taken from other files.
std::string fingerprint_of(const CaseFile& file) {
  const Case& c = file.definition;
  std::string text = fmt::format("{} {} {}", program_version(), emit_yaml(file.resolved),
                                 c.plane.value().checksum);
  for (const Derived& one : c.derived) text += fmt::format(" {}", one.value);
  for (const PumpPeriod& period : pump_periods(c.injection))
    text += fmt::format(" {} {} {}", period.end, period.rate.to, period.pressure.to);
  boost::crc_32_type sum;
  sum.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", sum.checksum());
}

/// The last goes first, so that those left are always the first few.
void remove_frames(const fs::path& folder, std::size_t kept) {
  std::error_code ignored;
  for (std::vector<fs::path> files = frame_files(folder); files.size() > kept; files.pop_back())
    fs::remove(files.back(), ignored);
}

void take_name(const fs::path& written, const fs::path& path) {
  const int file = open(written.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = file < 0 ? errno : make_durable(file);
  if (file >= 0) close(file);
  if (error != 0) fail_to_write(path, error);
  if (std::rename(written.c_str(), path.c_str()) != 0) fail_to_write(path, errno);
}

std::size_t frames_before(const Hdf5Reader& checkpoint) {
  return static_cast<std::size_t>(checkpoint.number_attribute("frames").value_or(0));
}

}  // namespace

PlaneStore::PlaneStore(fs::path folder, const CaseFile& file, int communicator)
    : folder_(std::move(folder)),
      grid_(file.definition.plane.value().grid),
      fingerprint_(fingerprint_of(file)),
      communicator_(communicator) {}

bool PlaneStore::has_checkpoint() const {
  std::error_code ignored;
  if (!fs::exists(folder_ / state_name, ignored)) return false;
  const char* problem = "is of another case, or another release of groutflow";
  try {
    const Hdf5Reader reader(folder_ / state_name);
    const bool same = reader.text_attribute("fingerprint") == fingerprint_ &&
                      reader.number_attribute("format_version") == checkpoint_format_version;
    if (same && frame_files(folder_).size() >= frames_before(reader)) return true;
    if (same) problem = "has lost some of its frames";
  } catch (const InputError&) {
    problem = "cannot be read";
  }
  throw InputError(fmt::format(
      "the checkpoint in {} {}\n  Give --fresh to discard it, or name another result with -o.",
      printable(folder_.string(), 4096), problem));
}

void PlaneStore::prepare(bool resume) const {
  if (!resume) drop_checkpoint();
  remove_frames(folder_, resume ? frames_before(Hdf5Reader(folder_ / state_name)) : 0);
  std::error_code error;
  fs::create_directory(folder_, error);
  if (error) fail_to_write(folder_, error.value());
}

void PlaneStore::drop_checkpoint() const {
  std::error_code ignored;
  fs::remove(folder_ / state_name, ignored);
}

void PlaneStore::write(const fs::path& path, const std::function<void(Hdf5Image&)>& fill) const {
  const fs::path unfinished = folder_ / unfinished_name;
  MPI_Comm ranks = MPI_Comm_f2c(communicator_);
  int rank = 0;
  MPI_Comm_rank(ranks, &rank);
  // A disk that fills in a collective write can leave ranks waiting for one that has given up.
  std::error_code unknown;
  const auto needed = static_cast<std::uintmax_t>(80.0 * grid_.columns * grid_.rows + 1e5);
  int full = rank == 0 && fs::space(folder_, unknown).available < needed ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &full, 1, MPI_INT, MPI_MAX, ranks);
  if (full != 0) fail_to_write(path, ENOSPC);

  Hdf5Image image(unfinished, communicator_);
  image.set("format", "groutflow checkpoint");
  image.set("format_version", checkpoint_format_version);
  fill(image);
  image.close();
  MPI_Barrier(ranks);
  if (rank == 0) take_name(unfinished, path);
}

void PlaneStore::write_frame(std::size_t index, double time, const PlaneFields& fields) {
  write(frame_file(folder_, index), [&](Hdf5Image& image) {
    image.set("time", time);
    for (const PlaneFields::Field& field : fields.fields) {
      std::vector<float> values(field.values.size());
      std::transform(field.values.begin(), field.values.end(), values.begin(), to_float);
      image.write({"/" + field.name, field.units, ""}, values, grid_, fields.window);
    }
  });
  frames_ = static_cast<int>(index) + 1;
}

void PlaneStore::write_checkpoint(const Checkpoint& checkpoint) const {
  write(folder_ / state_name, [&](Hdf5Image& image) {
    image.set("fingerprint", fingerprint_);
    image.set("frames", frames_);
    image.write({"/numbers", "SI", ""}, checkpoint.numbers, {checkpoint.numbers.size()});
    for (const PlaneFields::Field& field : checkpoint.cells.fields)
      image.write({"/cells/" + field.name, field.units, ""}, field.values, grid_,
                  checkpoint.cells.window);
  });
}

Checkpoint PlaneStore::read_checkpoint(const Window& window) {
  const Hdf5Reader reader(folder_ / state_name);
  Checkpoint checkpoint{reader.numbers("/numbers")};
  checkpoint.cells.window = window;
  for (const std::string& name : reader.names("/cells")) {
    std::vector<double> values = reader.block("/cells/" + name, window);
    checkpoint.cells.fields.push_back({name, "SI", std::move(values)});
  }
  frames_ = static_cast<int>(frames_before(reader));
  return checkpoint;
}

std::vector<fs::path> frame_files(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code ignored;
  while (fs::exists(frame_file(folder, files.size()), ignored))
    files.push_back(frame_file(folder, files.size()));
  return files;
}

void remove_plane_store(const fs::path& folder) {
  std::error_code ignored;
  for (const char* name : {state_name, unfinished_name}) fs::remove(folder / name, ignored);
  remove_frames(folder, 0);
  rmdir(folder.c_str());
}

}  // namespace groutflow
