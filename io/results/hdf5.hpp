#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "models/plane.hpp"

namespace groutflow {

/// The nearest finite one.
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

  /// In memory, for bytes().
  Hdf5Image();
  /// On the disk, for a file that may be large. It is whole only after close().
  explicit Hdf5Image(const std::filesystem::path& path);
  /// The same, for the ranks of a communicator as for MPI_Comm_f2c(). They all make every call,
  /// with the same values but for their windows. It takes no datasets of text. HDF5 leaves the
  /// first `user_block` bytes of the file to the caller: none, or a power of two from 512.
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
  void write(const Label& label, std::span<const float> values, const PlaneGrid& grid,
             const Window& window);

  /// A dataset of an Hdf5Reader's file, which is never in memory whole.
  void copy(const Label& label, std::int64_t source, const std::string& path);

  /// Words of `width` bytes each, filled up with zeros.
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
             const Window* window = nullptr);
  void label_as(std::int64_t dataset, const Label& label) const;

  std::int64_t file_ = -1;
  bool shared_ = false;  ///< by several ranks
};

}  // namespace groutflow
