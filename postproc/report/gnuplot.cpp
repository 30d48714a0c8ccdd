#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>

#include "io/errors.hpp"
#include "io/text/strings.hpp"
#include "postproc/report/plot.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): not every system declares it

namespace groutflow {
namespace {

/// An anonymous temporary file. It is used instead of a pipe to gnuplot, which could deadlock.
class Scratch {
 public:
  explicit Scratch(std::string_view text = "") : file_(std::tmpfile(), std::fclose) {
    if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
        std::fflush(file_.get()) != 0)
      throw OutputError(
          fmt::format("cannot write a temporary file for the plots: {}", std::strerror(errno)));
    lseek(descriptor(), 0, SEEK_SET);
  }

  [[nodiscard]] int descriptor() const { return fileno(file_.get()); }

  [[nodiscard]] std::string contents() const {
    std::string text;
    std::array<char, 65536> buffer{};
    for (ssize_t got = 0;
         (got = pread(descriptor(), buffer.data(), buffer.size(), std::ssize(text))) > 0;)
      text.append(buffer.data(), static_cast<std::size_t>(got));
    return text;
  }

 private:
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

}  // namespace

std::string draw(const Plot& plot, PlotFormat format) {
  const Scratch script(plot_script(plot, format));
  const Scratch picture;
  const Scratch remarks;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, script.descriptor(), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, picture.descriptor(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, remarks.descriptor(), STDERR_FILENO);
  std::string program = "gnuplot";
  std::string no_settings = "--default-settings";
  const std::array<char*, 3> words{program.data(), no_settings.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, program.c_str(), &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    throw OutputError(
        fmt::format("cannot start gnuplot, which draws the plots: {}\n  Install it (on Debian, "
                    "gnuplot-nox) or load its module.",
                    std::strerror(error)));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  std::string bytes = picture.contents();
  if (status != 0 || bytes.empty()) {
    throw OutputError(fmt::format(
        "gnuplot could not draw \"{}\": {}\n  It needs release 5 or later, and cairo for PNG.",
        plot.name, printable(trimmed(remarks.contents()), 400)));
  }
  return bytes;
}

}  // namespace groutflow
