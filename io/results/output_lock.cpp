#include "io/results/output_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "io/errors.hpp"

namespace groutflow {
namespace {

bool still_has_name(int file, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(file, &opened) == 0 && stat(path.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

}  // namespace

// Results that differ only in their suffixes share their other files, and so share the lock.
OutputLock::OutputLock(const std::filesystem::path& result)
    : path_(result.parent_path() / fmt::format(".{}.lock", result.stem().string())) {
  // The holder removes the file as it ends, which may fall between our opening and our locking it.
  for (int attempt = 0; attempt < 10; ++attempt) {
    file_ = open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (file_ < 0) return;
    const int error = flock(file_, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (error != EWOULDBLOCK && (error != 0 || still_has_name(file_, path_))) return;
    close(std::exchange(file_, -1));
    if (error == EWOULDBLOCK) break;
  }
  throw InputError(fmt::format(
      "another run is writing {}\n  Wait for it to end, or name another result with -o.",
      printable(result.string(), 4096)));
}

OutputLock::~OutputLock() {
  if (file_ < 0) return;
  unlink(path_.c_str());
  close(file_);
}

}  // namespace groutflow
