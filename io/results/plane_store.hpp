#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

#include "io/case/case_file.hpp"
#include "io/results/hdf5.hpp"

namespace groutflow {

/// A file of a PlaneStore that holds the fields at one time.
struct StoredSnapshot {
  std::filesystem::path path;
  double time = 0;
  std::vector<std::string> fields;  ///< their names
  std::uint32_t checksum = 0;       ///< of the whole file
};

/// The folder in which a planar run keeps its snapshots and its last checkpoint until it is
/// complete: docs/guides/checkpoints.md. Each is a file that takes its name only when whole, so a
/// run may be killed at any instant. Calls that are not collective are for the first rank, unless
/// they say otherwise.
class PlaneStore {
 public:
  /// `communicator` is a Fortran handle, as MPI_Comm_f2c() takes.
  PlaneStore(std::filesystem::path folder, const CaseFile& file, int communicator);

  /// Verifies the checkpoint and its snapshots, and takes those snapshots as the run's first.
  /// Returns the checkpoint's format version, or nothing if there is none. Throws InputError if a
  /// file is damaged or missing, or if the checkpoint is that of another case.
  std::optional<int> open_checkpoint();

  /// Makes the folder, and leaves in it only what open_checkpoint() has accepted.
  void prepare() const;

  /// Collective.
  void write_snapshot(std::size_t index, double time, const PlaneFields& fields);
  /// Collective.
  void write_checkpoint(const Checkpoint& checkpoint) const;

  /// For any rank, once the first has opened the checkpoint.
  [[nodiscard]] Checkpoint read_checkpoint(const Window& window) const;

  /// Keeps the snapshots, but the next run will start afresh.
  void drop_checkpoint() const;

  /// The snapshots in order of time.
  [[nodiscard]] const std::vector<StoredSnapshot>& snapshots() const { return snapshots_; }

  /// For a run that has ended: takes the snapshots that have been damaged since they were written
  /// out of snapshots(), and returns a warning for each.
  std::vector<std::string> drop_damaged_snapshots();

  /// Removes the files that a PlaneStore writes, and the folder if that leaves it empty.
  void remove() const;

 private:
  /// Collective: writes the temporary file that is to become `path`, with about so many `bytes` of
  /// fields.
  void write_temporary(const std::filesystem::path& path, std::size_t user_block, std::size_t bytes,
                       const std::function<void(Hdf5Image&)>& fill) const;

  std::filesystem::path folder_;
  PlaneGrid grid_;
  std::string fingerprint_;
  int communicator_;
  bool first_rank_;
  bool resumes_ = false;
  std::vector<StoredSnapshot> snapshots_;  ///< on the first rank alone
};

}  // namespace groutflow
