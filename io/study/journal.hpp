#pragma once

#include <chrono>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <vector>

#include "io/study/row.hpp"

// Finished cases, a line each with a checksum. Every process appends to a file of its own and none
// is ever reopened for writing, so no locks are needed and a torn line spoils only itself.
namespace groutflow {

/// Throws OutputError.
class JournalWriter {
 public:
  explicit JournalWriter(const std::filesystem::path& study_folder);
  ~JournalWriter();
  JournalWriter(const JournalWriter&) = delete;
  JournalWriter& operator=(const JournalWriter&) = delete;
  JournalWriter(JournalWriter&&) = delete;
  JournalWriter& operator=(JournalWriter&&) = delete;

  /// The row then survives the process. It reaches the disk within seconds, or at sync().
  void append(const Row& row);
  void sync();

 private:
  std::filesystem::path path_;
  int file_ = -1;
  std::chrono::steady_clock::time_point synced_ = std::chrono::steady_clock::now();
};

/// An index of the rows that a study's folder held when this object was constructed. It stores each
/// row's file and offset, and reads the rows on demand.
class Journal {
 public:
  Journal(const std::filesystem::path& study_folder, std::size_t cases);

  [[nodiscard]] bool has(std::size_t index) const { return places_[index].length > 0; }
  [[nodiscard]] std::size_t finished() const { return finished_; }
  [[nodiscard]] bool complete() const { return finished_ == places_.size(); }

  /// Calls `use` with each row, by case.
  void for_each(const std::function<void(const Row&)>& use) const;

 private:
  struct Place {
    std::uint64_t offset = 0;
    std::uint32_t file = 0;
    std::uint32_t length = 0;
  };

  std::vector<std::filesystem::path> files_;
  std::vector<Place> places_;
  std::size_t finished_ = 0;
};

}  // namespace groutflow
