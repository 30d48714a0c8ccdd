#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/case/case_file.hpp"
#include "io/results/hdf5.hpp"
#include "models/result.hpp"

// The HDF5 and XDMF files of a run: docs/reference/output.md.
namespace groutflow {

class PlaneStore;

/// Increase this whenever a reader of an earlier version would misread the new files.
inline constexpr int result_format_version = 1;

/// CASE.h5, in the working folder.
std::filesystem::path default_result_path(const std::filesystem::path& case_path);

/// Adds a workflow's own datasets to a result.
using MoreData = std::function<void(Hdf5Image&)>;

/// The bytes of a result file that is kept in memory. It has no planar snapshots, and no meshes for
/// ParaView.
std::string result_image(const CaseFile& file, const RunResult& result,
                         const std::vector<std::string>& warnings, const MoreData& more);

/// Where a run keeps its results. Only a completed run is stored under the name that the user gave.
/// Any other goes to NAME.partial.h5, so an earlier result is never lost.
class ResultStore {
 public:
  /// Throws InputError if a result cannot take that name.
  /// The result takes in the snapshots of `plane`, a store in snapshot_folder() that outlives this
  /// one.
  explicit ResultStore(std::filesystem::path path, const PlaneStore* plane = nullptr);

  /// Returns the HDF5 file that it wrote, to which `more` may add. Throws OutputError.
  std::filesystem::path save(const CaseFile& file, const RunResult& result,
                             const std::vector<std::string>& warnings,
                             const MoreData& more = {}) const;

  /// Removes the partial files of a run that has nothing to keep.
  void discard_partial() const;

 private:
  std::filesystem::path path_;
  std::filesystem::path partial_;
  const PlaneStore* plane_;
};

std::filesystem::path xdmf_path(const std::filesystem::path& result_path);
std::filesystem::path snapshot_folder(const std::filesystem::path& result_path);

}  // namespace groutflow
