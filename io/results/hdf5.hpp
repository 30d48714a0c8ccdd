#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace groutflow {

/// Builds an HDF5 file in memory. The library never touches the disk, so it takes no locks and
/// cannot leave a torn file. Throws OutputError.
class Hdf5Image {
 public:
  /// What every dataset is labelled with.
  struct Label {
    std::string path;
    std::string units;
    std::string description;
  };
  using Shape = std::vector<std::size_t>;

  Hdf5Image();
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

  /// Attributes of the file's root.
  void set(const char* name, const std::string& text);
  void set(const char* name, int value);
  void set(const char* name, double value);

  /// The file as it stands, valid until the next call.
  [[nodiscard]] std::string_view bytes() const;

 private:
  void write(const Label& label, std::int64_t type, const void* data, const Shape& shape);

  std::int64_t file_ = -1;
};

}  // namespace groutflow
