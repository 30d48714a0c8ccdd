#include "io/workbook/archive.hpp"

#include <fmt/format.h>

#include <utility>

#include "io/errors.hpp"
#include "io/text/strings.hpp"

#ifdef GROUTFLOW_HAS_LIBZIP
#include <zip.h>
#endif

namespace groutflow {

void Archive::refuse(std::string_view problem, std::string_view remedy) const {
  throw InputError(fmt::format("{}: {}\n  {}", printable(name_, 4096), problem, remedy));
}

void Archive::refuse_damaged(std::string_view reason) const {
  refuse(fmt::format("the workbook is damaged: {}", reason),
         "Copy it again, or open it in a spreadsheet program and save it anew.");
}

#ifdef GROUTFLOW_HAS_LIBZIP

namespace {

[[noreturn]] void refuse_size(const Archive& archive) {
  archive.refuse(fmt::format("the workbook unpacks to more than the limit of {} MiB",
                             largest_unpacked_workbook >> 20U),
                 "Save the one sheet as CSV, or as a workbook of its own.");
}

}  // namespace

Archive::Archive(std::string_view bytes, std::string name) : name_(std::move(name)) {
  zip_error_t error;
  zip_error_init(&error);
  zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
  zip_t* opened = source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr;
  const std::string reason = lower_case(zip_error_strerror(&error));
  zip_error_fini(&error);
  if (opened == nullptr) {
    zip_source_free(source);
    refuse_damaged(reason);
  }
  zip_.reset(opened, zip_discard);
  std::uint64_t stated = 0;
  for (zip_int64_t i = 0; i < zip_get_num_entries(opened, 0); ++i) {
    zip_stat_t entry;
    if (zip_stat_index(opened, static_cast<zip_uint64_t>(i), 0, &entry) != 0) continue;
    if (entry.size > largest_unpacked_workbook - stated) refuse_size(*this);
    stated += entry.size;
  }
}

bool Archive::holds(const std::string& entry) const {
  return zip_name_locate(zip_.get(), entry.c_str(), ZIP_FL_NOCASE) >= 0;
}

void Archive::read(const std::string& entry,
                   const std::function<bool(std::string_view)>& use) const {
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(
      zip_fopen(zip_.get(), entry.c_str(), ZIP_FL_NOCASE), zip_fclose);
  const auto refuse_entry = [&](const char* reason) {
    refuse_damaged(fmt::format("{}: {}", printable(entry), lower_case(reason)));
  };
  if (!file) refuse_entry(zip_strerror(zip_.get()));
  std::string piece(1U << 16U, '\0');
  for (;;) {
    const zip_int64_t count = zip_fread(file.get(), piece.data(), piece.size());
    if (count < 0) refuse_entry(zip_file_strerror(file.get()));
    unpacked_ += static_cast<std::uint64_t>(count);
    // A sheet is read twice at most: its start, to choose it, and then the whole.
    if (unpacked_ > 2 * largest_unpacked_workbook) refuse_size(*this);
    if (count == 0 || !use({piece.data(), static_cast<std::size_t>(count)})) return;
  }
}

#else

Archive::Archive(std::string_view, std::string name) : name_(std::move(name)) {
  refuse("this is a workbook, and groutflow was built without libzip",
         "Save the sheet as CSV, or install libzip and build again.");
}

bool Archive::holds(const std::string&) const { return unpacked_ > 0; }

void Archive::read(const std::string&, const std::function<bool(std::string_view)>&) const {}

#endif

}  // namespace groutflow
