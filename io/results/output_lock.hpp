#pragma once

#include <filesystem>

namespace groutflow {

/// Keeps other processes from a result, its partial files and its checkpoint. The lock is the
/// system's, so it ends with the process however that ends. Where the file system has no locks, or
/// the folder cannot be written to, it does nothing.
class OutputLock {
 public:
  /// Throws InputError if another process holds it.
  explicit OutputLock(const std::filesystem::path& result);
  ~OutputLock();
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;
  OutputLock(OutputLock&&) = delete;
  OutputLock& operator=(OutputLock&&) = delete;

 private:
  std::filesystem::path path_;
  int file_ = -1;
};

}  // namespace groutflow
