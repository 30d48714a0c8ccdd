#include "io/errors.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace groutflow {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

std::string place(const Location& where) {
  if (!where.source) return "case";
  if (!where.source->is_file) return printable(where.source->name);
  return fmt::format("{}:{}", printable(where.source->name, 4096), where.line());
}

std::string excerpt(const Location& where) {
  if (!where.source || !where.source->is_file) return {};
  const std::string_view text = where.source->text;
  const std::size_t offset = std::min(where.offset, text.size());
  const std::size_t start = offset == 0 ? 0 : text.rfind('\n', offset - 1) + 1;
  const std::string_view line = text.substr(start, text.find('\n', offset) - start);
  const std::string_view lead = text.substr(start, offset - start);
  constexpr std::size_t width = 160;
  if (line.empty() || lead.size() >= width) return {};
  const auto column = lead.size() - static_cast<std::size_t>(std::count_if(lead.begin(), lead.end(),
                                                                           continues_character));
  return fmt::format("\n{:>6} | {}\n       | {}^", where.line(), printable(line, width),
                     std::string(column, ' '));
}

}  // namespace

std::size_t Location::line() const {
  const std::string_view before = std::string_view(source->text).substr(0, offset);
  return 1 + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n'));
}

InputError::InputError(const Location& where, std::string_view key, std::string_view problem,
                       std::string_view remedy)
    : std::runtime_error(fmt::format("{}: {}{}{}{}\n  {}", place(where), printable(key, 200),
                                     key.empty() ? "" : ": ", problem, excerpt(where), remedy)) {}

std::string printable(std::string_view text, std::size_t limit) {
  std::size_t end = std::min(limit, text.size());
  while (end < text.size() && continues_character(text[end])) ++end;
  std::string shown(text.substr(0, end));
  const auto control = [](unsigned char byte) { return byte < 0x20 || byte == 0x7F; };
  std::replace_if(shown.begin(), shown.end(), control, ' ');
  return end < text.size() ? shown + "..." : shown;
}

}  // namespace groutflow
