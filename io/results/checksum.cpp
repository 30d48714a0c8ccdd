#include "io/results/checksum.hpp"

#include <fmt/format.h>
#include <zlib.h>

#include <fstream>
#include <string>
#include <vector>

namespace groutflow {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view hdf5_signature = "\x89HDF\r\n\x1a\n";

std::string header_for(std::uint32_t checksum) {
  std::string header = fmt::format("groutflow CRC-32 {:08x}\n", checksum);
  header.resize(checksum_header_size, '\0');
  return header;
}

}  // namespace

std::optional<std::uint32_t> file_checksum(const fs::path& path, std::size_t offset) {
  std::error_code ignored;
  if (!fs::is_regular_file(path, ignored)) return std::nullopt;
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  uLong sum = 0;
  std::vector<char> piece(1U << 16U);
  while (file) {
    file.read(piece.data(), std::ssize(piece));
    sum =
        crc32(sum, reinterpret_cast<const Bytef*>(piece.data()), static_cast<uInt>(file.gcount()));
  }
  if (file.bad() || !file.eof()) return std::nullopt;
  return static_cast<std::uint32_t>(sum);
}

bool write_checksum_header(const fs::path& path) {
  const std::optional<std::uint32_t> checksum = file_checksum(path, checksum_header_size);
  if (!checksum) return false;
  std::fstream file(path, std::ios::binary | std::ios::in | std::ios::out);
  file << header_for(*checksum);
  file.close();
  return !file.fail();
}

Integrity verify_checksum_header(const fs::path& path) {
  const std::optional<std::uint32_t> checksum = file_checksum(path, checksum_header_size);
  if (!checksum) return Integrity::unreadable;
  std::string header(checksum_header_size, '\0');
  std::ifstream(path, std::ios::binary).read(header.data(), std::ssize(header));
  if (header.starts_with(hdf5_signature)) return Integrity::no_checksum;
  return header == header_for(*checksum) ? Integrity::intact : Integrity::damaged;
}

}  // namespace groutflow
