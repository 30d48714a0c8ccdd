#include "io/table/table_source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/table/layout.hpp"
#include "io/text/decode.hpp"
#include "io/text/strings.hpp"
#include "io/workbook/workbook.hpp"

namespace groutflow {
namespace {

using Sheet = Workbook::Sheet;

std::string names_of(const std::vector<Sheet>& sheets) {
  std::vector<std::string> names;
  for (const Sheet& sheet : sheets) {
    if (names.size() < 50) names.push_back(fmt::format("\"{}\"", sheet.name));
  }
  return listed({names.begin(), names.end()}, "and");
}

class SheetReader {
 public:
  SheetReader(std::string_view bytes, const std::string& name, const SheetChoice& choice)
      : book_(bytes, name), name_(name), choice_(choice) {}

  [[nodiscard]] std::shared_ptr<const Source> read(std::vector<std::string>& warnings) const {
    return source_of(choice_.name.empty() ? best_sheet(warnings) : named_sheet(), most_table_rows);
  }

 private:
  [[nodiscard]] std::shared_ptr<const Source> source_of(const Sheet& sheet,
                                                        std::size_t rows) const {
    const std::string name = fmt::format("{}[{}]", name_, sheet.name);
    // One row more than a table may have lets its reader refuse it.
    return std::make_shared<const Source>(
        Source{name, decode(book_.text_of(sheet, rows + most_title_rows + 1), name).text});
  }

  [[noreturn]] void refuse(std::string_view problem, const std::vector<Sheet>& sheets) const {
    throw InputError(fmt::format("{}: {}\n  Choose one of {} with {}.", printable(name_, 4096),
                                 problem, names_of(sheets), choice_.option));
  }

  [[nodiscard]] Sheet named_sheet() const {
    const std::vector<Sheet>& sheets = book_.sheets();
    const std::string wanted = lower_case(trimmed(choice_.name));
    for (const Sheet& sheet : sheets) {
      if (lower_case(trimmed(sheet.name)) == wanted) return sheet;
    }
    for (std::size_t i = 0; i < sheets.size(); ++i) {
      if (wanted == std::to_string(i + 1)) return sheets[i];
    }
    refuse(fmt::format("there is no sheet \"{}\"", printable(choice_.name)), sheets);
  }

  /// -1 for an empty sheet.
  [[nodiscard]] int score_of(const Sheet& sheet) const {
    const std::shared_ptr<const Source> start = source_of(sheet, 10);
    try {
      return trimmed(start->text).empty() ? -1 : choice_.suits(start);
    } catch (const InputError&) {
      return 0;
    }
  }

  [[nodiscard]] Sheet best_sheet(std::vector<std::string>& warnings) const {
    std::vector<Sheet> visible = book_.sheets();
    std::erase_if(visible, [](const Sheet& sheet) { return sheet.hidden; });
    if (visible.empty()) refuse("every sheet is hidden", book_.sheets());
    if (visible.size() == 1) return visible.front();
    std::vector<int> scores;
    scores.reserve(visible.size());
    for (const Sheet& sheet : visible) scores.push_back(score_of(sheet));
    const int highest = std::ranges::max(scores);
    std::vector<Sheet> best;
    std::vector<Sheet> lesser;
    for (std::size_t i = 0; i < visible.size(); ++i) {
      if (scores[i] == highest || scores[i] > 0)
        (scores[i] == highest ? best : lesser).push_back(visible[i]);
    }
    if (best.size() > 1)
      refuse(highest > 0 ? "the sheet is ambiguous: several hold such a table"
                         : "no sheet has the columns that are needed",
             best);
    if (!lesser.empty())
      warnings.push_back(
          fmt::format("{}: the sheet \"{}\" is read, and not {}. {} chooses another.",
                      printable(name_, 4096), best.front().name, names_of(lesser), choice_.option));
    return best.front();
  }

  Workbook book_;
  const std::string& name_;
  const SheetChoice& choice_;
};

/// Some rigs give a web page or an XML document the name of a workbook.
void refuse_markup(const Source& source) {
  const std::string start = lower_case(trimmed(source.text).substr(0, 2048));
  const auto holds = [&start](std::string_view text) { return start.find(text) != start.npos; };
  const bool sheet = holds("<workbook") && holds("office:spreadsheet");
  if (!start.starts_with('<') || !(sheet || holds("<html") || start.starts_with("<table"))) return;
  throw InputError(fmt::format(
      "{}: this is {}\n  Open it in a spreadsheet program, and save it as .xlsx or CSV.",
      printable(source.name, 4096), sheet ? "an Excel 2003 XML spreadsheet" : "a web page (HTML)"));
}

}  // namespace

std::shared_ptr<const Source> table_source(std::string_view bytes, const std::string& name,
                                           const SheetChoice& choice,
                                           std::vector<std::string>& warnings) {
  if (is_workbook(bytes)) return SheetReader(bytes, name, choice).read(warnings);
  std::shared_ptr<const Source> source = text_source(bytes, name, warnings);
  refuse_markup(*source);
  if (!choice.name.empty())
    warnings.push_back(fmt::format("{} is no workbook, so the sheet \"{}\" has no effect.",
                                   printable(name, 4096), printable(choice.name)));
  return source;
}

}  // namespace groutflow
