#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace groutflow {

/// A file that is written whole under another name, and takes its own only in commit(). Until then
/// any earlier file of that name is untouched. Throws OutputError.
class PendingFile {
 public:
  PendingFile(std::filesystem::path path, std::string_view bytes);
  ~PendingFile();
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  PendingFile(PendingFile&&) = delete;
  PendingFile& operator=(PendingFile&&) = delete;

  void append(std::string_view bytes);
  /// For a library that writes the file itself.
  [[nodiscard]] const std::filesystem::path& temporary_path() const { return temporary_; }
  /// Flushes the file to disk and closes it, so that commit() cannot fail for lack of space.
  void finish();
  void commit();

 private:
  explicit PendingFile(std::filesystem::path path);

  std::filesystem::path path_;
  std::filesystem::path temporary_;
  int file_ = -1;
};

/// A name that no other process will choose.
std::string unique_name();

/// These return 0, or the error's number.
int write_all(int file, std::string_view bytes);
int make_durable(int file);

/// Throws OutputError, with a remedy for the error's number.
[[noreturn]] void fail_to_write(const std::filesystem::path& path, int error);

}  // namespace groutflow
