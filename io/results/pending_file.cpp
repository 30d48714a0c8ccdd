#include "io/results/pending_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <random>
#include <utility>

#include "io/errors.hpp"

namespace groutflow {

std::string unique_name() {
  std::random_device source;
  return fmt::format("{:08x}{:08x}", source(), source());
}

int write_all(int file, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = write(file, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) return errno;
    if (written > 0) bytes.remove_prefix(static_cast<std::size_t>(written));
  }
  return 0;
}

int make_durable(int file) { return fsync(file) == 0 || errno == EINVAL ? 0 : errno; }

void fail_to_write(const std::filesystem::path& path, int error) {
  const bool full = error == ENOSPC || error == EDQUOT || error == EFBIG;
  throw OutputError(fmt::format(
      "cannot write {}: {}\n  {}", printable(path.string(), 4096), std::strerror(error),
      full ? "The disk or quota is full. Free some space, or choose another folder with -o."
           : "Check that the folder exists and is writable, or choose another with -o."));
}

PendingFile::PendingFile(std::filesystem::path path)
    : path_(std::move(path)),
      temporary_(path_.parent_path() / fmt::format(".groutflow-{}.tmp", unique_name())),
      file_(open(temporary_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666)) {
  if (file_ < 0) fail_to_write(path_, errno);
}

// Delegating lets the destructor clean up if the write fails.
PendingFile::PendingFile(std::filesystem::path path, std::string_view bytes)
    : PendingFile(std::move(path)) {
  append(bytes);
}

PendingFile::~PendingFile() {
  if (file_ >= 0) close(file_);
  if (!temporary_.empty()) unlink(temporary_.c_str());
}

void PendingFile::append(std::string_view bytes) {
  if (const int error = write_all(file_, bytes)) fail_to_write(path_, error);
}

void PendingFile::finish() {
  if (file_ < 0) return;
  if (const int error = make_durable(file_)) fail_to_write(path_, error);
  if (close(std::exchange(file_, -1)) != 0) fail_to_write(path_, errno);
}

void PendingFile::commit() {
  finish();
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) fail_to_write(path_, errno);
  temporary_.clear();
}

}  // namespace groutflow
