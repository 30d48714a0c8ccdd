#pragma once

#include <filesystem>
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

  void commit();

 private:
  [[noreturn]] void fail(int error);

  std::filesystem::path path_;
  std::filesystem::path temporary_;
};

}  // namespace groutflow
