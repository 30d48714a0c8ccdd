#pragma once

#include <array>
#include <filesystem>

#include "io/table/file_options.hpp"
#include "io/text/decode.hpp"
#include "postproc/findings.hpp"

// Shows what is read from a file of measurements, with no case. Functions here throw InputError.
namespace groutflow {

enum class FileKind { case_file, record, water_tests, flow_curves, map };
inline constexpr std::array<std::string_view, 5> file_kind_names{"case", "record", "water-tests",
                                                                 "flow-curves", "map"};

struct FileToCheck {
  std::filesystem::path path;
  FileOptions options{};
  std::vector<std::string> overrides{};  ///< "key.path=value"
  std::optional<FileKind> kind{};        ///< if the user has said which
};

struct FileCheck {
  Findings findings;
  std::string json;
  std::vector<std::string> warnings;
};

/// `read` may be asked for the file more than once. Returns nothing if the file is a case, or is
/// meant as one.
std::optional<FileCheck> check_measurements(const FileToCheck& file, const FileReader& read);

/// The overrides that put the options into a case's `record` section.
std::vector<std::string> record_overrides(const FileOptions& options);

}  // namespace groutflow
