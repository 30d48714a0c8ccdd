#include "tests/support/workbook_parts.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <vector>

#include "io/text/strings.hpp"

namespace groutflow::test {
namespace {

std::string little_endian(std::size_t value, std::size_t bytes) {
  std::string text;
  for (; text.size() < bytes; value >>= 8U) text += static_cast<char>(value & 0xFFU);
  return text;
}

/// A zip archive whose entries are not compressed.
std::string zip_of(const std::vector<std::pair<std::string, std::string>>& entries) {
  std::string files;
  std::string directory;
  for (const auto& [name, content] : entries) {
    const uLong sum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string size = little_endian(content.size(), 4);
    const std::string header =
        fmt::format("{}{}{}{}{}", little_endian(20, 10), little_endian(sum, 4), size, size,
                    little_endian(name.size(), 4));
    directory += fmt::format("PK\1\2{}{}{}{}{}", little_endian(20, 2), header, little_endian(0, 10),
                             little_endian(files.size(), 4), name);
    files += fmt::format("PK\3\4{}{}{}", header, name, content);
  }
  const std::string count = little_endian(entries.size(), 2);
  return fmt::format("{}{}PK\5\6{}{}{}{}{}", files, directory, little_endian(0, 4), count, count,
                     little_endian(directory.size(), 4), little_endian(files.size(), 6));
}

}  // namespace

std::string workbook_of_parts(std::string_view parts) {
  std::vector<std::string_view> own = split(parts, '\f');
  own.resize(3);
  return zip_of({{"_rels/.rels", R"(<a><b Type="officeDocument" Target="xl/workbook.xml"/></a>)"},
                 {"xl/workbook.xml", R"(<a><sheets><sheet name="S" r:id="1"/></sheets></a>)"},
                 {"xl/_rels/workbook.xml.rels",
                  R"(<a><b Id="1" Type="worksheet" Target="1"/><b Id="2" Type="sharedStrings" )"
                  R"(Target="2"/><b Id="3" Type="styles" Target="3"/></a>)"},
                 {"xl/1", fmt::format("<worksheet><sheetData>{}</sheetData></worksheet>", own[0])},
                 {"xl/2", fmt::format("<sst>{}</sst>", own[1])},
                 {"xl/3", fmt::format("<styleSheet>{}</styleSheet>", own[2])}});
}

}  // namespace groutflow::test
