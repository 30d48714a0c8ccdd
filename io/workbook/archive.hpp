#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace groutflow {

inline constexpr std::uint64_t largest_unpacked_workbook = 1U << 30U;  ///< bytes

/// The zip archive of a workbook. It throws InputError, and `bytes` must outlive it.
class Archive {
 public:
  Archive(std::string_view bytes, std::string name);

  [[nodiscard]] bool holds(const std::string& entry) const;

  /// Unpacks an entry a piece at a time, until `use` returns false.
  void read(const std::string& entry, const std::function<bool(std::string_view)>& use) const;

  [[noreturn]] void refuse(std::string_view problem, std::string_view remedy) const;
  [[noreturn]] void refuse_damaged(std::string_view reason) const;

 private:
  std::string name_;
  std::shared_ptr<zip> zip_;
  /// Entries may state false sizes, and many sheets may name one entry, so this counts them all.
  mutable std::uint64_t unpacked_ = 0;
};

}  // namespace groutflow
