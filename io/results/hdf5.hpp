#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/plane.hpp"

namespace groutflow {

/// Converts to float, clamping to the range of finite floats.
float to_float(double value);

/// Builds an HDF5 file, and takes no locks. Throws OutputError.
class Hdf5Image {
 public:
  /// What every dataset is labelled with.
  struct Label {
    std::string path;
    std::string units;
    std::string description;
  };
  using Shape = std::vector<std::size_t>;

  /// Builds the file in memory, from where bytes() returns it.
  Hdf5Image();
  /// Builds the file on disk, for data that may be large. It is complete only after close().
  explicit Hdf5Image(const std::filesystem::path& path);
  /// Builds one file on disk from all ranks of `communicator`, a Fortran handle for MPI_Comm_f2c().
  /// Every call is collective, and only the windows and their values may differ between ranks. Such
  /// a file cannot hold text datasets. HDF5 leaves the first `user_block` bytes to the caller:
  /// zero, or a power of two from 512.
  Hdf5Image(const std::filesystem::path& path, int communicator, std::size_t user_block);
  ~Hdf5Image();
  Hdf5Image(const Hdf5Image&) = delete;
  Hdf5Image& operator=(const Hdf5Image&) = delete;
  Hdf5Image(Hdf5Image&&) = delete;
  Hdf5Image& operator=(Hdf5Image&&) = delete;

  void write(const Label& label, std::span<const double> values, const Shape& shape);
  void write(const Label& label, std::span<const float> values, const Shape& shape);
  void write(const Label& label, std::span<const std::int32_t> values, const Shape& shape);
  void write(const Label& label, const std::string& text);
  void write(const Label& label, const std::vector<std::string>& texts);

  /// This rank's window of a grid.
  void write(const Label& label, std::span<const double> values, const PlaneGrid& grid,
             const Window& window);
  /// This rank's window and dry cells of one of a snapshot's fields, in single precision.
  /// Where most of the plane is dry and has one value, only the rest is stored, in `wet_group`. The
  /// field is then a virtual dataset with that fill value.
  void write(const Label& label, const PlaneFields::Field& field, const PlaneFields& all,
             const PlaneGrid& grid);

  static constexpr std::string_view wet_group = "wet";
  /// How many cells of the field that stores.
  static std::size_t stored_cells(const PlaneFields::Field& field, const PlaneFields& all,
                                  const PlaneGrid& grid);

  /// Copies a dataset from `source`, an Hdf5Reader::handle(), without loading all of it. A virtual
  /// one becomes a chunked one, whose dry chunks are not stored.
  void copy(const Label& label, std::int64_t source, const std::string& path);

  /// Writes fixed-length strings. `letters` holds them end to end, each zero-padded to `width`
  /// bytes.
  void write_padded(const Label& label, std::string_view letters, std::size_t width);

  /// Attributes of the file's root.
  void set(const char* name, const std::string& text);
  void set(const char* name, int value);
  void set(const char* name, double value);

  /// The file as it stands, valid until the next call.
  [[nodiscard]] std::string_view bytes() const;

  void close();

 private:
  void write(const Label& label, std::int64_t type, const void* data, const Shape& shape,
             const Window* window = nullptr,
             const std::function<void(std::int64_t dataset)>& more = {});
  void write_wet_part(const Label& label, const PlaneFields::Field& field, const PlaneFields& all,
                      const PlaneGrid& grid);
  void copy_wet_part(const Label& label, std::int64_t source, std::int64_t layout);
  void label_as(std::int64_t dataset, const Label& label) const;

  std::int64_t file_ = -1;
  bool shared_ = false;  ///< by several ranks
};

}  // namespace groutflow
