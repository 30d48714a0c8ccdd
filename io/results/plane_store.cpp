#include "io/results/plane_store.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <charconv>

#include "io/results/checksum.hpp"
#include "io/results/hdf5_reader.hpp"
#include "io/results/pending_file.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* state_name = "state.h5";
constexpr const char* temporary_name = "writing.tmp";
constexpr std::string_view snapshot_prefix = "frame-";

constexpr std::string_view mismatch = "is damaged: it does not match its checksum";

fs::path snapshot_file(const fs::path& folder, std::size_t index) {
  return folder / fmt::format("{}{:04}.h5", snapshot_prefix, index);
}

/// Returns a checksum of the case, including the data that it takes from a map or a record.
std::string fingerprint_of(const CaseFile& file) {
  // Stored fingerprints begin with this text. It must not follow the program's version.
  constexpr std::string_view prefix = "0.1.0";
  const Case& c = file.definition;
  std::string text =
      fmt::format("{} {} {}", prefix, emit_yaml(file.resolved), c.plane.value().checksum);
  for (const Derived& one : c.derived) text += fmt::format(" {}", one.value);
  for (const PumpPeriod& period : pump_periods(c.injection))
    text += fmt::format(" {} {} {}", period.end, period.rate.to, period.pressure.to);
  boost::crc_32_type sum;
  sum.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", sum.checksum());
}

bool is_first_rank(int communicator) {
  int rank = 0;
  MPI_Comm_rank(MPI_Comm_f2c(communicator), &rank);
  return rank == 0;
}

/// Removes every snapshot's file but the first `kept`.
void remove_snapshots(const fs::path& folder, std::size_t kept) {
  std::error_code error;
  std::vector<fs::path> unwanted;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with(snapshot_prefix)) continue;
    std::size_t index = 0;
    std::from_chars(name.data() + snapshot_prefix.size(), name.data() + name.size(), index);
    if (index >= kept && entry.path() == snapshot_file(folder, index))
      unwanted.push_back(entry.path());
  }
  for (const fs::path& path : unwanted) fs::remove(path, error);
}

void sync_and_rename(const fs::path& written, const fs::path& path) {
  const int file = open(written.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = file < 0 ? errno : make_durable(file);
  if (file >= 0) close(file);
  if (error != 0) fail_to_write(path, error);
  if (std::rename(written.c_str(), path.c_str()) != 0) fail_to_write(path, errno);
}

[[noreturn]] void refuse_file(const fs::path& path, std::string_view problem) {
  throw InputError(
      fmt::format("{} {}, so the run cannot go on from its checkpoint\n  Put back a sound copy of "
                  "the folder, or give --fresh to discard it and start again.",
                  printable(path.string(), 4096), problem));
}

[[noreturn]] void refuse_foreign(const fs::path& folder, std::string_view problem) {
  throw InputError(fmt::format(
      "the checkpoint in {} {}\n  Give --fresh to discard it, or name another result with -o.",
      printable(folder.string(), 4096), problem));
}

/// Runs `read` on a file of the checkpoint, and gives a failure the remedy for a checkpoint.
template <class Read>
auto read_file(const fs::path& path, const Read& read) {
  try {
    return read(Hdf5Reader(path));
  } catch (const InputError&) {
    refuse_file(path, "is damaged: it cannot be read");
  }
}

/// What is wrong with a snapshot's file, if anything.
std::optional<std::string_view> snapshot_problem(const fs::path& path, std::uint32_t checksum) {
  const std::optional<std::uint32_t> found = file_checksum(path);
  if (!found) return "is missing or cannot be read";
  return *found == checksum ? std::nullopt : std::optional(mismatch);
}

/// What a checkpoint says of itself.
struct StateHeader {
  int version = 0;
  std::string fingerprint;
  std::size_t snapshots = 0;
  std::vector<double> snapshot_checksums;  ///< none in format 1
};

StateHeader read_header(const Hdf5Reader& state) {
  const auto count = [&state](const char* name) {
    const double value = state.number_attribute(name).value_or(-1);
    if (!(value >= 0 && value < 1e9)) state.fail("an attribute is wrong");
    return static_cast<int>(value);
  };
  const int version = count("format_version");
  if (version > checkpoint_format_version) return {version, {}, 0, {}};
  const auto snapshots = static_cast<std::size_t>(count("frames"));
  return {version, state.text_attribute("fingerprint"), snapshots,
          state.numbers("/frame_checksums", snapshots)};
}

Window extent_in(const Hdf5Reader& state, const PlaneGrid& grid) {
  const std::vector<double> numbers = state.numbers("/extent");
  const auto at = [&](std::size_t i) {
    if (numbers.size() != 4 || !(numbers[i] >= 0 && numbers[i] < 1e6))
      state.fail("the extent is wrong");
    return static_cast<int>(numbers[i]);
  };
  const Window extent{at(0), at(1), at(2), at(3)};
  if (extent.cells() == 0 || extent.within(grid.whole()) != extent)
    state.fail("the extent is wrong");
  return extent;
}

StoredSnapshot verified_snapshot(const fs::path& path, std::uint32_t checksum) {
  if (const auto problem = snapshot_problem(path, checksum)) refuse_file(path, *problem);
  return read_file(path, [&](const Hdf5Reader& snapshot) {
    std::vector<std::string> fields = snapshot.names("/");
    std::erase(fields, Hdf5Image::wet_group);
    return StoredSnapshot{path, snapshot.number_attribute("time").value_or(0), std::move(fields),
                          checksum};
  });
}

}  // namespace

PlaneStore::PlaneStore(fs::path folder, const CaseFile& file, int communicator)
    : folder_(std::move(folder)),
      grid_(file.definition.plane.value().grid),
      fingerprint_(fingerprint_of(file)),
      communicator_(communicator),
      first_rank_(is_first_rank(communicator)) {}

std::optional<int> PlaneStore::open_checkpoint() {
  const fs::path state = folder_ / state_name;
  std::error_code ignored;
  if (!fs::exists(state, ignored)) return std::nullopt;
  const Integrity integrity = verify_checksum_header(state);
  if (integrity == Integrity::unreadable) refuse_file(state, "cannot be read");
  if (integrity == Integrity::damaged) refuse_file(state, mismatch);

  const StateHeader header = read_file(state, read_header);
  if (header.version > checkpoint_format_version)
    refuse_foreign(folder_, "was written by a later release of groutflow");
  if (integrity == Integrity::no_checksum && header.version != 1)
    refuse_file(state, "is damaged: it has lost its checksum");
  if (header.fingerprint != fingerprint_) refuse_foreign(folder_, "is of another case");

  for (std::size_t index = 0; index < header.snapshots; ++index) {
    const fs::path path = snapshot_file(folder_, index);
    // Format 1 stored no checksums, so its snapshots are trusted and their checksums computed here.
    const std::uint32_t checksum =
        header.snapshot_checksums.empty()
            ? file_checksum(path).value_or(0)
            : static_cast<std::uint32_t>(header.snapshot_checksums[index]);
    snapshots_.push_back(verified_snapshot(path, checksum));
  }
  resumes_ = true;
  return header.version;
}

void PlaneStore::prepare() const {
  if (!resumes_) drop_checkpoint();
  remove_snapshots(folder_, snapshots_.size());
  std::error_code error;
  fs::create_directory(folder_, error);
  if (error) fail_to_write(folder_, error.value());
}

void PlaneStore::drop_checkpoint() const {
  std::error_code ignored;
  fs::remove(folder_ / state_name, ignored);
}

void PlaneStore::write_temporary(const fs::path& path, std::size_t user_block, std::size_t bytes,
                                 const std::function<void(Hdf5Image&)>& fill) const {
  MPI_Comm ranks = MPI_Comm_f2c(communicator_);
  // A disk that fills in a collective write can leave ranks waiting for one that has given up.
  std::error_code unknown;
  const auto needed = 2 * bytes + 100'000;
  int full = first_rank_ && fs::space(folder_, unknown).available < needed ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &full, 1, MPI_INT, MPI_MAX, ranks);
  if (full != 0) fail_to_write(path, ENOSPC);

  Hdf5Image image(folder_ / temporary_name, communicator_, user_block);
  image.set("format", "groutflow checkpoint");
  image.set("format_version", checkpoint_format_version);
  fill(image);
  image.close();
  MPI_Barrier(ranks);
}

void PlaneStore::write_snapshot(std::size_t index, double time, const PlaneFields& fields) {
  StoredSnapshot snapshot{snapshot_file(folder_, index), time, {}, 0};
  std::size_t cells = 0;
  for (const PlaneFields::Field& field : fields.fields)
    cells += Hdf5Image::stored_cells(field, fields, grid_);
  write_temporary(snapshot.path, 0, sizeof(float) * cells, [&](Hdf5Image& image) {
    image.set("time", time);
    for (const PlaneFields::Field& field : fields.fields) {
      image.write({"/" + field.name, field.units, ""}, field, fields, grid_);
      snapshot.fields.push_back(field.name);
    }
  });
  if (!first_rank_) return;
  const std::optional<std::uint32_t> checksum = file_checksum(folder_ / temporary_name);
  if (!checksum) fail_to_write(snapshot.path, EIO);
  snapshot.checksum = *checksum;
  std::sort(snapshot.fields.begin(), snapshot.fields.end());  // as HDF5 lists them
  sync_and_rename(folder_ / temporary_name, snapshot.path);
  snapshots_.resize(index);
  snapshots_.push_back(std::move(snapshot));
}

void PlaneStore::write_checkpoint(const Checkpoint& checkpoint) const {
  // Every rank must write the same values, and only the first knows the snapshots.
  std::vector<double> checksums;
  checksums.reserve(snapshots_.size());
  for (const StoredSnapshot& snapshot : snapshots_) checksums.push_back(snapshot.checksum);
  int count = static_cast<int>(checksums.size());
  MPI_Bcast(&count, 1, MPI_INT, 0, MPI_Comm_f2c(communicator_));
  checksums.resize(static_cast<std::size_t>(count));
  MPI_Bcast(checksums.data(), count, MPI_DOUBLE, 0, MPI_Comm_f2c(communicator_));

  const fs::path state = folder_ / state_name;
  const Window& extent = checkpoint.extent;
  const std::size_t bytes = sizeof(double) * checkpoint.cells.fields.size() * extent.cells();
  write_temporary(state, checksum_header_size, bytes, [&](Hdf5Image& image) {
    image.set("fingerprint", fingerprint_);
    image.set("frames", count);
    image.write({"/frame_checksums", "1", "CRC-32 of each snapshot's file"}, checksums,
                {checksums.size()});
    image.write({"/numbers", "SI", ""}, checkpoint.numbers, {checkpoint.numbers.size()});
    image.write({"/extent", "1", "the first column and row of /cells, and their counts"},
                std::vector{extent.x, extent.y, extent.width, extent.height}, {4});
    for (const PlaneFields::Field& field : checkpoint.cells.fields)
      image.write({"/cells/" + field.name, field.units, ""}, field.values,
                  {extent.width, extent.height, grid_.cell},
                  checkpoint.cells.window.counted_from(extent));
  });
  if (!first_rank_) return;
  if (!write_checksum_header(folder_ / temporary_name)) fail_to_write(state, EIO);
  sync_and_rename(folder_ / temporary_name, state);
}

Checkpoint PlaneStore::read_checkpoint(const Window& window) const {
  return read_file(folder_ / state_name, [&](const Hdf5Reader& state) {
    Checkpoint checkpoint{
        state.numbers("/numbers"), {window, {}}, read_header(state).version, grid_.whole()};
    if (checkpoint.format_version > 3) checkpoint.extent = extent_in(state, grid_);
    for (const std::string& name : state.names("/cells"))
      checkpoint.cells.fields.push_back(
          {name, "SI",
           window.cells() > 0
               ? state.block("/cells/" + name, window.counted_from(checkpoint.extent))
               : std::vector<double>()});
    if (checkpoint.numbers.empty() || checkpoint.cells.fields.empty())
      state.fail("datasets are missing");
    return checkpoint;
  });
}

std::vector<std::string> PlaneStore::drop_damaged_snapshots() {
  std::vector<std::string> warnings;
  std::erase_if(snapshots_, [&warnings](const StoredSnapshot& snapshot) {
    const auto problem = snapshot_problem(snapshot.path, snapshot.checksum);
    if (problem) {
      warnings.push_back(fmt::format(
          "{} {}. The result lacks that snapshot, at {:.6g} s, and is otherwise whole. Check the "
          "disk, and run the case again if you need the snapshot.",
          printable(snapshot.path.string(), 4096), *problem, snapshot.time));
    }
    return problem.has_value();
  });
  return warnings;
}

void PlaneStore::remove() const {
  std::error_code ignored;
  for (const char* name : {state_name, temporary_name}) fs::remove(folder_ / name, ignored);
  remove_snapshots(folder_, 0);
  rmdir(folder_.c_str());
}

}  // namespace groutflow
