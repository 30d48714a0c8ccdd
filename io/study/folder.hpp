#pragma once

#include <chrono>
#include <filesystem>
#include <string_view>

#include "io/study/study.hpp"

// The folder of a study: docs/guides/studies.md.
namespace groutflow {

inline constexpr int study_format_version = 1;

/// The cases whose index leaves `part` when divided by `parts`.
struct Shard {
  std::size_t part = 0;
  std::size_t parts = 1;

  [[nodiscard]] bool holds(std::size_t index) const { return index % parts == part; }
  /// How many of a study's cases it holds.
  [[nodiscard]] std::size_t size(std::size_t cases) const {
    return (cases + parts - 1 - part) / parts;
  }
};

/// "I/N". Shard N is shard 0, so an array may count from 0 or from 1. Throws InputError.
Shard read_shard(std::string_view text);

/// Throws InputError unless the folder holds this study.
void require_study(const std::filesystem::path& folder, const Study& study);

/// Copies the fields of another folder's cases, where this one lacks them. Throws OutputError.
void merge_fields(const std::filesystem::path& from, const std::filesystem::path& folder);

/// Makes the folder or finds the study in it, and marks a shard as being worked on. The mark is a
/// file that is touched now and then: locks cannot be relied on across machines. Throws InputError.
class StudyLease {
 public:
  StudyLease(const std::filesystem::path& folder, const Study& study, Shard shard);
  ~StudyLease();
  StudyLease(const StudyLease&) = delete;
  StudyLease& operator=(const StudyLease&) = delete;
  StudyLease(StudyLease&&) = delete;
  StudyLease& operator=(StudyLease&&) = delete;

  /// Call often.
  void renew();

 private:
  std::filesystem::path path_;
  std::chrono::steady_clock::time_point renewed_ = std::chrono::steady_clock::now();
};

}  // namespace groutflow
