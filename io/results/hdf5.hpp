#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace groutflow {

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
  void write(const Label& label, std::int64_t type, const void* data, const Shape& shape);

  std::int64_t file_ = -1;
};

}  // namespace groutflow
