#pragma once

#include "io/results/hdf5.hpp"
#include "io/results/hdf5_reader.hpp"
#include "io/results/plane_store.hpp"
#include "models/case.hpp"
#include "models/result.hpp"

// What a planar run adds to a result file: docs/reference/output.md.
namespace groutflow {

/// The holes' histories and, once the run has ended, its front.
void write_plane(Hdf5Image& image, const Plane& plane, const RunResult& result);

/// Adds what write_plane() wrote to a result that has its history.
void read_plane_result(const Hdf5Reader& reader, RunResult& result);

/// Copies the snapshots of a PlaneStore into a result of that file name, and returns its XDMF
/// index.
std::string merge_snapshots(Hdf5Image& image, const std::string& file_name, const PlaneGrid& grid,
                            const std::vector<StoredSnapshot>& snapshots);

/// Returns an XDMF index that points to the snapshots' own files. It must be saved beside their
/// folder.
std::string index_snapshots(const PlaneGrid& grid, const std::vector<StoredSnapshot>& snapshots);

}  // namespace groutflow
