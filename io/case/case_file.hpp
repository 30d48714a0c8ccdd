#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/yaml/tree.hpp"
#include "models/case.hpp"

// Case files. Every function here throws InputError for bad input.
namespace groutflow {

struct CaseFile {
  Case definition;
  YamlNode resolved;  ///< the document with its overrides and defaults
  std::vector<std::string> warnings;
};

CaseFile read_case(YamlNode document);

/// `bytes` may be in any encoding. `overrides` are "key.path=value".
CaseFile parse_case(std::string_view bytes, const std::string& name,
                    const std::vector<std::string>& overrides = {});

CaseFile load_case(const std::filesystem::path& path,
                   const std::vector<std::string>& overrides = {});

/// Every key with its unit, range, default and description, in Markdown.
std::string case_reference();

}  // namespace groutflow
