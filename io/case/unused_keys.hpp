#pragma once

#include <string>
#include <vector>

#include "io/case/case_file.hpp"

// Keys that are accepted, though other keys leave them with no effect: docs/guides/case-files.md.
namespace groutflow {

/// Gathers warnings of such keys.
class UnusedKeys {
 public:
  explicit UnusedKeys(const YamlNode& document) : document_(document) {}

  /// If the document has the key, adds a warning that names its file and line.
  void add(std::string_view path, std::string_view reason);

  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

 private:
  const YamlNode& document_;
  std::vector<std::string> warnings_;
};

/// `given` is the case's document as the user wrote it, with no defaults filled in.
std::vector<std::string> unused_key_warnings(const CaseFile& file, const YamlNode& given);

}  // namespace groutflow
