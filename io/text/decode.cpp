#include "io/text/decode.hpp"

#include <fmt/format.h>
#include <iconv.h>
#include <uchardet.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>

#include "io/text/file_formats.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string output;
  output.reserve(bytes.size());
  char* from = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t from_left = bytes.size();
  std::array<char, 16384> buffer{};
  for (bool full = true; full && from_left > 0;) {
    char* to = buffer.data();
    std::size_t to_left = buffer.size();
    full = iconv(converter, &from, &from_left, &to, &to_left) == static_cast<std::size_t>(-1) &&
           errno == E2BIG;
    output.append(buffer.data(), to);
  }
  iconv_close(converter);
  if (from_left > 0) return std::nullopt;
  return output;
}

/// The Unicode form that a byte-order mark, or the zero bytes of Latin letters, point to.
std::optional<std::string> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE"sv)) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF"sv)) return "UTF-16BE";
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1U : 0U;
  if (zeros[1] > sample / 4 && zeros[0] < sample / 16 + 1) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] < sample / 16 + 1) return "UTF-16BE";
  return std::nullopt;
}

std::string likely_code_page(std::string_view bytes) {
  // A few lone signs (micro, degree, squared, cubed) in English text defeat a statistical guess.
  constexpr std::string_view unit_signs = "\xB5\xB0\xB2\xB3\xB7\xA0";
  if (std::all_of(bytes.begin(), bytes.end(), [unit_signs](char byte) {
        return static_cast<unsigned char>(byte) < 0x80 ||
               unit_signs.find(byte) != std::string_view::npos;
      })) {
    return "WINDOWS-1252";
  }
  const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(),
                                                                       uchardet_delete);
  // The guess is slow, and a megabyte from the first line that is not ASCII settles it.
  const auto first = static_cast<std::size_t>(
      std::find_if(bytes.begin(), bytes.end(), [](unsigned char byte) { return byte >= 0x80; }) -
      bytes.begin());
  const std::string_view sample = bytes.substr(bytes.rfind('\n', first) + 1, 1U << 20U);
  uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  const std::string name = uchardet_get_charset(detector.get());
  return name.empty() || name == "ISO-8859-1" ? "WINDOWS-1252" : name;
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t limit) {
  const auto refusal = [&path](std::string_view why) {
    return InputError(fmt::format("{}: {}", printable(path.string(), 4096), why));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string bytes;
  std::error_code unknown;
  const std::uintmax_t size = std::filesystem::file_size(path, unknown);
  const bool large = !unknown && size > limit;
  if (!unknown && !large) bytes.reserve(size);
  std::array<char, 65536> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (large || bytes.size() > limit) {
      throw refusal(
          fmt::format("the file is larger than the limit of {} MiB\n  Check that it is "
                      "the file that you meant.",
                      limit >> 20U));
    }
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw refusal(fmt::format("cannot read the file: {}\n  Check the path and its permissions.",
                              std::strerror(errno)));
  }
  return bytes;
}

DecodedText decode(std::string_view bytes, std::string_view name) {
  if (const std::optional<std::string_view> format = binary_format(bytes)) {
    throw InputError(
        fmt::format("{}: this is {}, not a text file\n  Save a table as CSV or .xlsx, and "
                    "anything else as plain text.",
                    printable(name, 4096), *format));
  }
  DecodedText result;
  const std::optional<std::string> wide = wide_encoding(bytes);
  std::optional<std::string> text = to_utf8(bytes, wide.value_or("UTF-8"));
  if (!text && !wide) {
    result.guessed = likely_code_page(bytes);
    text = to_utf8(bytes, *result.guessed);
  }
  // DOS editors end a file with Ctrl-Z.
  if (text && text->ends_with('\x1A')) text->pop_back();
  const auto binary = [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < ' '); };
  if (!text || std::any_of(text->begin(), text->end(), binary)) {
    throw InputError(
        fmt::format("{}: this is not a text file, or its encoding is broken\n"
                    "  Save it as plain text in UTF-8.",
                    printable(name, 4096)));
  }
  result.text = std::move(*text);
  replace_all(result.text, "\uFEFF", "");
  replace_all(result.text, "\r\r\n", "\n");
  replace_all(result.text, "\r\n", "\n");
  replace_all(result.text, "\r", "\n");
  return result;
}

std::string ascii_start(std::string_view bytes) {
  std::string start(bytes.substr(0, 1U << 16U));
  std::erase_if(start, [](unsigned char byte) { return byte == 0 || byte >= 0x80; });
  replace_all(start, "\r\n", "\n");
  std::ranges::replace(start, '\r', '\n');
  return start;
}

std::shared_ptr<const Source> text_source(std::string_view bytes, const std::string& name,
                                          std::vector<std::string>& warnings) {
  DecodedText decoded = decode(bytes, name);
  replace_all(decoded.text, ":\u00A0", ": ");
  if (decoded.guessed) {
    warnings.push_back(fmt::format(
        "{} is not in UTF-8 and was read as {}. If its text looks wrong, save it as UTF-8.",
        printable(name, 4096), *decoded.guessed));
  }
  return std::make_shared<const Source>(Source{name, std::move(decoded.text)});
}

}  // namespace groutflow
