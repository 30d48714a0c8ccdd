#pragma once

#include <filesystem>
#include <optional>

#include "io/case/case_file.hpp"
#include "io/results/hdf5.hpp"

namespace groutflow {

/// Raised whenever the numbers or fields of a checkpoint change.
inline constexpr int checkpoint_format_version = 1;

/// The folder in which a planar run keeps its frames and its last checkpoint until it is complete.
/// Each is a file that takes its name only when whole, so a run may be killed at any instant.
class PlaneStore {
 public:
  /// `communicator` is as for MPI_Comm_f2c().
  PlaneStore(std::filesystem::path folder, const CaseFile& file, int communicator);

  /// Whether there is a checkpoint. Throws InputError if it is that of another case.
  [[nodiscard]] bool has_checkpoint() const;

  /// For one rank: makes the folder, and leaves in it only what a run that does or does not resume
  /// will not write again.
  void prepare(bool resume) const;

  /// Collective.
  void write_frame(std::size_t index, double time, const PlaneFields& fields);
  /// Collective.
  void write_checkpoint(const Checkpoint& checkpoint) const;

  Checkpoint read_checkpoint(const Window& window);

  /// For one rank: keeps the frames, but the next run will start afresh.
  void drop_checkpoint() const;

 private:
  void write(const std::filesystem::path& path, const std::function<void(Hdf5Image&)>& fill) const;

  std::filesystem::path folder_;
  PlaneGrid grid_;
  std::string fingerprint_;
  int communicator_;
  int frames_ = 0;
};

/// The files of the frames in such a folder, by time.
std::vector<std::filesystem::path> frame_files(const std::filesystem::path& folder);

/// Removes the files that a PlaneStore writes, and the folder if that leaves it empty.
void remove_plane_store(const std::filesystem::path& folder);

}  // namespace groutflow
