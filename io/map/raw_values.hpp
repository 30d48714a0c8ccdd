#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace groutflow::maps {

/// How a binary format stores one value.
struct ValueType {
  char kind = 'f';  ///< f, i or u: a real number, or an integer with or without a sign
  std::size_t bytes = 8;
  bool swapped = false;  ///< its bytes are not in this machine's order

  [[nodiscard]] bool known() const {
    const bool whole = bytes == 4 || bytes == 8;
    return kind == 'f' ? whole
                       : (kind == 'i' || kind == 'u') && (whole || bytes == 1 || bytes == 2);
  }

  [[nodiscard]] double read(const char* at) const {
    if (kind == 'f') return bytes == 4 ? as<float>(at) : as<double>(at);
    if (bytes == 1) return kind == 'i' ? as<std::int8_t>(at) : as<std::uint8_t>(at);
    if (bytes == 2) return kind == 'i' ? as<std::int16_t>(at) : as<std::uint16_t>(at);
    if (bytes == 4) return kind == 'i' ? as<std::int32_t>(at) : as<std::uint32_t>(at);
    return kind == 'i' ? as<std::int64_t>(at) : as<std::uint64_t>(at);
  }

 private:
  template <class Value>
  [[nodiscard]] double as(const char* at) const {
    std::array<char, sizeof(Value)> raw{};
    std::copy_n(at, raw.size(), raw.begin());
    if (swapped) std::ranges::reverse(raw);
    return static_cast<double>(std::bit_cast<Value>(raw));
  }
};

}  // namespace groutflow::maps
