#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/record/settings.hpp"
#include "io/text/decode.hpp"
#include "io/yaml/tree.hpp"
#include "models/case.hpp"

// Case files. Every function here throws InputError for bad input.
namespace groutflow {

struct CaseFile {
  Case definition;
  YamlNode resolved;  ///< the document with its overrides and defaults
  std::vector<std::string> warnings;
  RecordSettings record{};
};

/// A case that replays a record reads it from the disk, unless it is given the `log`. Any other
/// case takes only its clock and its changes of mix from a `log`.
CaseFile read_case(YamlNode document, const RecordLog* log = nullptr);

/// The case that a result holds. The files that it names are not read again, so it cannot be run.
CaseFile read_stored_case(YamlNode document);

/// The record that a case replays, if it does.
std::optional<RecordLog> replayed_log(YamlNode document, const FileReader& read);

/// The document with its `overrides`, which are "key.path=value". `bytes` may be in any encoding.
YamlNode case_document(std::string_view bytes, const std::string& name,
                       const std::vector<std::string>& overrides,
                       std::vector<std::string>& warnings);

CaseFile parse_case(std::string_view bytes, const std::string& name,
                    const std::vector<std::string>& overrides = {},
                    const FileReader& read = read_bytes);

CaseFile load_case(const std::filesystem::path& path,
                   const std::vector<std::string>& overrides = {});

/// Every key with its unit, range, default and description, in Markdown.
std::string case_reference();

}  // namespace groutflow
