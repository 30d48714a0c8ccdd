#include "postproc/findings.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/text/strings.hpp"

namespace groutflow {
namespace {

std::size_t letters_in(const std::string& text) {
  return static_cast<std::size_t>(std::count_if(
      text.begin(), text.end(), [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; }));
}

std::string aligned(const TextTable& table) {
  std::vector<std::vector<std::string>> rows = table.rows;
  if (!table.headings.empty()) rows.insert(rows.begin(), table.headings);
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i)
      widths[i] = std::max(widths[i], letters_in(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    std::string line = "  ";
    for (std::size_t i = 0; i < row.size(); ++i)
      line.append(row[i]).append(widths[i] + 3 - letters_in(row[i]), ' ');
    text.append(line, 0, line.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

}  // namespace

std::string plain_text(const std::string& title, const Findings& findings) {
  std::string text = title.empty() ? "" : title + "\n\n";
  for (const std::string& sentence : findings.answer) text.append(sentence).append("\n");
  for (const TextTable& table : findings.tables) {
    text.append("\n").append(table.title).append("\n").append(aligned(table));
  }
  return text;
}

std::string stored(const Findings& findings) {
  nlohmann::json all{{"answer", findings.answer}, {"tables", nlohmann::json::array()}};
  for (const TextTable& table : findings.tables)
    all["tables"].push_back(
        {{"title", table.title}, {"headings", table.headings}, {"rows", table.rows}});
  return all.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

Findings restored_findings(const std::string& text) {
  const nlohmann::json all = nlohmann::json::parse(text);
  Findings findings;
  all.at("answer").get_to(findings.answer);
  for (const nlohmann::json& one : all.at("tables")) {
    TextTable& table = findings.tables.emplace_back();
    one.at("title").get_to(table.title);
    one.at("headings").get_to(table.headings);
    one.at("rows").get_to(table.rows);
  }
  return findings;
}

}  // namespace groutflow
