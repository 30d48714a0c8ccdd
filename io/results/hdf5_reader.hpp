#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "models/plane.hpp"

namespace groutflow {

/// Reads an HDF5 file, and takes no locks. What is absent comes back empty. Throws InputError.
class Hdf5Reader {
 public:
  explicit Hdf5Reader(const std::filesystem::path& path);
  /// Reads a file from a copy of its bytes. `name` is for messages.
  Hdf5Reader(const std::string& name, std::string_view bytes);
  ~Hdf5Reader();
  Hdf5Reader(const Hdf5Reader&) = delete;
  Hdf5Reader& operator=(const Hdf5Reader&) = delete;
  Hdf5Reader(Hdf5Reader&&) = delete;
  Hdf5Reader& operator=(Hdf5Reader&&) = delete;

  [[nodiscard]] bool has(const std::string& path) const;
  [[nodiscard]] bool is_dataset(const std::string& path) const;
  enum class Values { text, integers, reals };
  [[nodiscard]] Values values_in(const std::string& path) const;
  /// The members of a group.
  [[nodiscard]] std::vector<std::string> names(const std::string& group) const;
  [[nodiscard]] std::vector<std::size_t> shape(const std::string& path) const;

  /// Reads a whole dataset in row-major order. Throws if it exists and its size is not the given
  /// `count`.
  [[nodiscard]] std::vector<double> numbers(const std::string& path,
                                            std::optional<std::size_t> count = {}) const;
  /// Part of a dataset of two dimensions.
  [[nodiscard]] std::vector<double> block(const std::string& path, const Window& window) const;
  [[nodiscard]] std::vector<std::string> texts(const std::string& path) const;
  [[nodiscard]] std::string text(const std::string& path) const;

  [[nodiscard]] std::string text_attribute(const char* name, const std::string& path = "/") const;
  [[nodiscard]] std::optional<double> number_attribute(const char* name,
                                                       const std::string& path = "/") const;

  /// For Hdf5Image::copy().
  [[nodiscard]] std::int64_t handle() const { return file_; }

  /// Throws InputError unless the file has that `format`, in a version up to `newest`.
  void require_format(std::string_view format, int newest) const;
  [[noreturn]] void fail(std::string_view problem) const;

 private:
  /// Runs `read`, and turns a failure of the library into an InputError.
  template <class Read>
  auto guarded(const std::string& path, const Read& read) const;

  std::string name_;
  std::int64_t file_ = -1;
};

}  // namespace groutflow
