#include "io/study/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cerrno>
#include <charconv>
#include <fstream>
#include <map>

#include "io/errors.hpp"
#include "io/results/pending_file.hpp"
#include "io/text/strings.hpp"

namespace groutflow {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t checksum_digits = 8;
constexpr std::size_t text_fields = 5;

std::string checksum(std::string_view text) {
  boost::crc_32_type sum;
  sum.process_bytes(text.data(), text.size());
  return fmt::format("{:08x}", sum.checksum());
}

std::string line_of(const Row& row) {
  constexpr std::size_t longest = 4000;
  std::string line = fmt::format("{}\t{}\t{}\t{}\t{}\t", row.index, row.status, row.stop_reason,
                                 printable(row.warnings, longest), printable(row.message, longest));
  for (const double number : row.numbers) line += fmt::format("{}\t", number);
  for (const auto& [name, number] : row.named) line += fmt::format("{}={}\t", name, number);
  return line + checksum(line) + "\n";
}

template <class Number>
Number number_in(std::string_view text) {
  Number number{};
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

bool intact(std::string_view line) {
  return line.size() > checksum_digits &&
         line.ends_with(checksum(line.substr(0, line.size() - checksum_digits))) &&
         static_cast<std::size_t>(std::count(line.begin(), line.end(), '\t')) >= text_fields;
}

Row row_of(std::string_view line) {
  const std::vector<std::string_view> fields = split(line, '\t');
  Row row{number_in<std::size_t>(fields.at(0)),
          std::string(fields.at(1)),
          std::string(fields.at(2)),
          std::string(fields.at(3)),
          std::string(fields.at(4)),
          {}};
  for (std::size_t i = text_fields; i + 1 < fields.size(); ++i) {
    const std::vector<std::string_view> parts = split(fields[i], '=');
    if (parts.size() == 2) {
      row.named[std::string(parts[0])] = number_in<double>(parts[1]);
    } else {
      row.numbers.push_back(number_in<double>(fields[i]));
    }
  }
  return row;
}

[[noreturn]] void refuse_unreadable(const fs::path& path) {
  throw OutputError(
      fmt::format("cannot read {}\n  Check its permissions.", printable(path.string(), 4096)));
}

}  // namespace

JournalWriter::JournalWriter(const fs::path& study_folder)
    : path_(study_folder / "journal" / (unique_name() + ".log")) {}

JournalWriter::~JournalWriter() {
  if (file_ >= 0) close(file_);
}

void JournalWriter::append(const Row& row) {
  if (file_ < 0) file_ = open(path_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file_ < 0) fail_to_write(path_, errno);
  if (const int error = write_all(file_, line_of(row))) fail_to_write(path_, error);
  if (std::chrono::steady_clock::now() - synced_ > std::chrono::seconds(10)) sync();
}

void JournalWriter::sync() {
  if (const int error = file_ < 0 ? 0 : make_durable(file_)) fail_to_write(path_, error);
  synced_ = std::chrono::steady_clock::now();
}

Journal::Journal(const fs::path& study_folder, std::size_t cases) : places_(cases) {
  std::error_code absent;
  for (const fs::directory_entry& entry :
       fs::directory_iterator(study_folder / "journal", absent)) {
    if (entry.path().extension() == ".log") files_.push_back(entry.path());
  }
  std::sort(files_.begin(), files_.end());
  for (std::uint32_t file = 0; file < files_.size(); ++file) {
    std::ifstream stream(files_[file], std::ios::binary);
    if (!stream) refuse_unreadable(files_[file]);
    std::uint64_t offset = 0;
    for (std::string line; std::getline(stream, line); offset += line.size() + 1) {
      const auto index = number_in<std::size_t>(line);
      if (index >= cases || has(index) || !intact(line)) continue;
      places_[index] = {offset, file, static_cast<std::uint32_t>(line.size())};
      ++finished_;
    }
  }
}

void Journal::for_each(const std::function<void(const Row&)>& use) const {
  // Each file holds its cases in order, so its stream reads on with few seeks.
  constexpr std::size_t most_open = 512;
  std::map<std::uint32_t, std::pair<std::ifstream, std::uint64_t>> streams;
  std::string line;
  for (const Place& place : places_) {
    if (place.length == 0) continue;
    if (streams.size() >= most_open && !streams.contains(place.file))
      streams.erase(std::prev(streams.end()));
    auto& [stream, position] = streams[place.file];
    if (!stream.is_open()) stream.open(files_[place.file], std::ios::binary);
    if (position != place.offset) stream.seekg(static_cast<std::streamoff>(place.offset));
    if (!std::getline(stream, line)) refuse_unreadable(files_[place.file]);
    position = place.offset + place.length + 1;
    use(row_of(line));
  }
}

}  // namespace groutflow
