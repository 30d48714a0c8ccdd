#include "io/table/diggs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/text/number.hpp"
#include "io/text/strings.hpp"

namespace groutflow::diggs {
namespace {

constexpr std::string_view blanks = " \t\n";

std::vector<std::string_view> pieces(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> found;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t end = std::min(text.find_first_of(separators, at), text.size());
    const std::string_view piece = trimmed(text.substr(at, end - at));
    if (!piece.empty()) found.push_back(piece);
    at = end + 1;
  }
  return found;
}

/// Returns the properties' headings, ordered by their `index` attributes. `nulls` receives the text
/// that each property uses for a missing value.
std::vector<Heading> headings_of(const XmlNode& properties, std::vector<std::string_view>& nulls) {
  const std::size_t count = properties.children.size();
  if (count == 0 || count > most_table_columns) {
    throw InputError(properties.where, "properties",
                     fmt::format("a result set needs 1 to {} properties", most_table_columns),
                     "Export the file again.");
  }
  std::vector<Heading> headings(count);
  nulls.resize(count);
  for (std::size_t position = 0; position < count; ++position) {
    const XmlNode& property = properties.children[position];
    const std::string_view index = trimmed(property.attribute("index"));
    std::size_t at = index.empty() ? position : 0;
    while (!index.empty() && at < count && index != std::to_string(at + 1)) ++at;
    const XmlNode* name = property.child("propertyClass");
    if (at == count || !headings[at].text.empty() || name == nullptr || name->text.empty()) {
      throw InputError(property.where, property.name,
                       "this property has no propertyClass, or no index of its own",
                       fmt::format("Number the properties from 1 to {}, and name each.", count));
    }
    headings[at] = read_heading(name->text);
    if (const XmlNode* unit = property.child("uom")) headings[at].unit = unit->text;
    if (const XmlNode* none = property.child("nullValue")) nulls[at] = none->text;
  }
  return headings;
}

}  // namespace

std::optional<double> measure(const XmlNode* element, const Kind& kind) {
  if (element == nullptr || element->text.empty()) return std::nullopt;
  try {
    const double number = read_quantity(element->text, kinds::number);
    if (&kind == &kinds::angle) {
      const std::string_view unit = element->attribute("uom");
      return read_quantity(fmt::format("{} {}", number, unit == "dega" ? "deg" : unit), kind);
    }
    return kind.units.empty() ? number : number * column_factor(element->attribute("uom"), kind);
  } catch (const ValueError& error) {
    throw InputError(element->where, element->name, error.what(), error.remedy);
  }
}

std::string label_of(const XmlNode& element) {
  const XmlNode* name = element.child("name");
  return printable(name != nullptr && !name->text.empty() ? name->text : element.attribute("id"));
}

std::vector<std::string_view> words_in(const XmlNode& list) { return pieces(list.text, blanks); }

ResultSet result_set(const XmlNode& owner) {
  const XmlNode* properties = owner.first("properties");
  const XmlNode* values = owner.first("dataValues");
  if (properties == nullptr || values == nullptr) {
    throw InputError(owner.where, owner.name, "this holds no properties with dataValues",
                     "Export the file with its time series.");
  }
  const auto sign = [values](std::string_view key, char usual) {
    return values->attribute(key).empty() ? usual : values->attribute(key).front();
  };
  const char between_rows = sign("ts", ' ');
  const char between_cells = sign("cs", ',');
  std::vector<std::string_view> nulls;
  std::vector<Heading> headings = headings_of(*properties, nulls);
  ResultSet set{{properties->where, 0, between_cells, std::move(headings)},
                {values->where.source, {}, {}, {}},
                sign("decimal", '.')};
  set.cells.columns.resize(set.layout.headings.size());

  // Some programs write one row per line with spaces inside its cells, which the standard forbids.
  // Such data are split at line ends only.
  const bool blank = blanks.find(between_rows) != std::string_view::npos;
  const std::vector<std::string_view> lines = pieces(values->text, "\n");
  const bool by_lines = blank && nulls.size() > 1 &&
                        std::all_of(lines.begin(), lines.end(), [&](std::string_view line) {
                          return std::count(line.begin(), line.end(), between_cells) <
                                 std::ssize(set.layout.headings);
                        });
  const std::string& text = set.cells.source->text;
  std::size_t offset = values->where.offset;
  for (const std::string_view row :
       by_lines ? lines
                : pieces(values->text, blank ? blanks : std::string_view(&between_rows, 1))) {
    const std::size_t near = std::string_view(text).substr(offset, 4096).find(row);
    if (near != std::string_view::npos) offset += near;
    const std::vector<std::string_view> cells = split(row, between_cells);
    if (cells.size() > set.cells.columns.size() || set.cells.offsets.size() == most_table_rows ||
        set.cells.offsets.size() * set.cells.columns.size() > 10 * most_table_rows) {
      throw InputError(
          {set.cells.source, offset}, "dataValues",
          "this row has more values than there are properties, or the set is too large",
          fmt::format("Check the separators cs and ts. The limit is {} rows.", most_table_rows));
    }
    set.cells.offsets.push_back(offset);
    if (near != std::string_view::npos) offset += row.size();
    // A short row is treated as empty, because it is unknown which value it lacks. The last row is
    // an exception: it is taken to have been cut off.
    const bool whole = cells.size() == nulls.size() ||
                       row.data() + row.size() == values->text.data() + values->text.size();
    for (std::size_t i = 0; i < nulls.size(); ++i) {
      const std::string_view cell =
          whole && i < cells.size() ? trimmed(cells[i]) : std::string_view();
      set.cells.columns[i].push_back(cell == nulls[i] ? std::string_view() : cell);
    }
  }
  return set;
}

}  // namespace groutflow::diggs
