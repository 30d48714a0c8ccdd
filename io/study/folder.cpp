#include "io/study/folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <fstream>
#include <thread>

#include "io/results/pending_file.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "models/version.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr auto renewal = 5s;
constexpr auto expiry = 90s;

fs::path manifest_path(const fs::path& folder) { return folder / "manifest.yaml"; }

[[noreturn]] void refuse(const fs::path& folder, std::string_view problem,
                         std::string_view remedy) {
  throw InputError(fmt::format("{}: {}\n  {}", printable(folder.string(), 4096), problem, remedy));
}

/// Identifies this host and PID namespace. A process ID can be checked only where both match.
std::string machine() {
  std::array<char, 256> host{};
  gethostname(host.data(), host.size() - 1);
  std::error_code absent;
  return fmt::format("{}/{}", host.data(), fs::read_symlink("/proc/self/ns/pid", absent).string());
}

bool has_ended(pid_t process) {
  if (kill(process, 0) != 0) return errno == ESRCH;
  std::string status;
  std::getline(std::ifstream(fmt::format("/proc/{}/stat", process)), status);
  return status.find(") Z ") != std::string::npos;
}

/// Names another process whose shard may overlap this one, if there is any. Lease files that have
/// expired, or whose process has ended, are removed.
std::optional<std::string> competing_process(const fs::path& own, Shard shard) {
  // The file system's clock is the only one that all machines share.
  std::error_code gone;
  const fs::file_time_type now = fs::last_write_time(own);
  for (const fs::directory_entry& entry : fs::directory_iterator(own.parent_path())) {
    std::string host;
    pid_t process = 0;
    Shard other;
    if (entry.path() == own ||
        !(std::ifstream(entry.path()) >> host >> process >> other.part >> other.parts))
      continue;
    const fs::file_time_type touched = entry.last_write_time(gone);
    if (gone || touched < now - expiry || (host == machine() && has_ended(process))) {
      fs::remove(entry.path(), gone);
    } else if (other.parts != shard.parts || other.part == shard.part) {
      return fmt::format("process {} on {}", process, printable(split(host, '/').front()));
    }
  }
  return std::nullopt;
}

void prepare(const fs::path& folder, const Study& study) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) fail_to_write(folder, error.value());
  // Another shard may be starting. It writes the manifest first, so checking for the manifest last
  // avoids seeing its other files without one.
  const bool used = fs::exists(folder / "summary.csv") || fs::exists(folder / "study.h5") ||
                    fs::exists(folder / "journal");
  if (!fs::exists(manifest_path(folder)) && !used) {
    const std::string maps = study.map_fingerprint();
    PendingFile(
        manifest_path(folder),
        fmt::format("format: groutflow study\nformat_version: {}\nprogram_version: {}\ncases: "
                    "{}\nfingerprint: \"{}\"\n{}",
                    study_format_version, program_version(), study.size(), study.fingerprint(),
                    maps.empty() ? "" : fmt::format("maps: \"{}\"\n", maps)))
        .commit();
  }
  require_study(folder, study);
  if (fs::exists(folder / "summary.csv") && !fs::exists(folder / "journal")) {
    refuse(folder, "its journal is gone, and running again would replace its tables",
           "Name a new folder with -o.");
  }
  for (const char* name : {"journal", "running"}) {
    fs::create_directory(folder / name, error);
    if (error) fail_to_write(folder / name, error.value());
  }
}

}  // namespace

Shard read_shard(std::string_view text) {
  const std::vector<std::string_view> parts = split(text, '/');
  const auto read = [](std::string_view digits, std::size_t& number) {
    const auto [stop, error] =
        std::from_chars(digits.data(), digits.data() + digits.size(), number);
    return error == std::errc() && stop == digits.data() + digits.size();
  };
  Shard shard;
  if (parts.size() != 2 || !read(parts[0], shard.part) || !read(parts[1], shard.parts) ||
      shard.parts == 0 || shard.part > shard.parts) {
    throw InputError(fmt::format(
        "--shard {}: this is not a shard\n  Write I/N, with I from 1 to N or from 0 to N - 1.",
        printable(text)));
  }
  shard.part %= shard.parts;
  return shard;
}

void require_study(const fs::path& folder, const Study& study) {
  const fs::path path = manifest_path(folder);
  if (!fs::exists(path))
    refuse(folder, "this is not the folder of a study: it has no manifest.yaml",
           "Name another folder.");
  const YamlNode manifest = parse_yaml(
      std::make_shared<const Source>(Source{path.string(), read_bytes(path, largest_yaml_file)}));
  const auto says = [&manifest](const char* key, const std::string& value) {
    const YamlNode* entry = manifest.find(key);
    return entry != nullptr && entry->text == value;
  };
  if (!says("format_version", std::to_string(study_format_version))) {
    refuse(folder, "this folder is in a format that this version does not know",
           "Use a later groutflow, or another folder.");
  }
  if (!says("fingerprint", study.fingerprint())) {
    refuse(folder, "this folder holds another study",
           "The study file, its base case or its table differs. Name a new folder with -o.");
  }
  // Folders of earlier releases do not say what their maps held.
  if (manifest.find("maps") != nullptr && !says("maps", study.map_fingerprint())) {
    refuse(folder, "an aperture map has changed since this study began, or is missing",
           "Put it back, or name a new folder with -o.");
  }
}

void merge_fields(const fs::path& from, const fs::path& folder) {
  std::error_code error;
  for (const fs::directory_entry& entry :
       fs::recursive_directory_iterator(from / "fields", error)) {
    const fs::path target = folder / entry.path().lexically_relative(from);
    if (!entry.is_regular_file() || fs::exists(target)) continue;
    fs::create_directories(target.parent_path(), error);
    PendingFile(target, read_bytes(entry.path(), entry.file_size())).commit();
  }
}

StudyLease::StudyLease(const fs::path& folder, const Study& study, Shard shard)
    : path_(folder / "running" / unique_name()) {
  try {
    prepare(folder, study);
    // Retry, because a job that was just killed may take a moment to exit. Two jobs that start
    // together both back off, for times that depend on their process IDs.
    for (int attempt = 0;; ++attempt) {
      PendingFile(path_, fmt::format("{} {} {} {}\n", machine(), getpid(), shard.part, shard.parts))
          .commit();
      const std::optional<std::string> other = competing_process(path_, shard);
      if (!other) return;
      fs::remove(path_);
      if (attempt == 4) {
        refuse(folder, "this folder is in use by " + *other,
               fmt::format("Wait for that to end. A job that was killed on another machine counts "
                           "as gone after {} s.",
                           expiry.count()));
      }
      std::this_thread::sleep_for(50ms + 1ms * (getpid() * 37 % 100));
    }
  } catch (const OutputError& error) {
    throw InputError(error.what());
  }
}

StudyLease::~StudyLease() { unlink(path_.c_str()); }

void StudyLease::renew() {
  const auto now = std::chrono::steady_clock::now();
  if (now - renewed_ < renewal) return;
  utimensat(AT_FDCWD, path_.c_str(), nullptr, 0);
  renewed_ = now;
}

}  // namespace groutflow
