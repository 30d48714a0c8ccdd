#pragma once

#include <string>
#include <vector>

// What a command has found, in words. The terminal and the report show the same.
namespace groutflow {

struct TextTable {
  std::string title;
  std::vector<std::string> headings;  ///< none for a list of labels and values
  std::vector<std::vector<std::string>> rows;
};

struct Findings {
  std::vector<std::string> answer;  ///< sentences, the most important first
  std::vector<TextTable> tables;
};

std::string plain_text(const std::string& title, const Findings& findings);

/// Serialises the findings as JSON, for a result file.
std::string stored(const Findings& findings);
/// Parses the JSON that stored() wrote. Throws std::exception for any other text.
Findings restored_findings(const std::string& text);

}  // namespace groutflow
