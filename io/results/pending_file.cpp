#include "io/results/pending_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <random>

#include "io/errors.hpp"

namespace groutflow {
namespace {

/// Returns 0, or the error's number.
int write_durably(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return fsync(file) == 0 || errno == EINVAL ? 0 : errno;
}

}  // namespace

PendingFile::PendingFile(std::filesystem::path path, std::string_view bytes)
    : path_(std::move(path)) {
  const auto name =
      path_.parent_path() / fmt::format(".groutflow-{:08x}.tmp", std::random_device()());
  const int file = open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file < 0) fail(errno);
  temporary_ = name;
  const int error = write_durably(file, bytes);
  if (close(file) != 0 && error == 0) fail(errno);
  if (error != 0) fail(error);
}

PendingFile::~PendingFile() {
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::commit() {
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) fail(errno);
  temporary_.clear();
}

void PendingFile::fail(int error) {
  if (!temporary_.empty()) unlink(temporary_.c_str());
  temporary_.clear();
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw OutputError(fmt::format(
      "cannot write {}: {}\n  {}", printable(path_.string(), 4096), std::strerror(error),
      full ? "The disk or quota is full. Free some space, or choose another folder with -o."
           : "Check that the folder exists and is writable, or choose another with -o."));
}

}  // namespace groutflow
