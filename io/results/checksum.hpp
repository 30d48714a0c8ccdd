#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>

// CRC-32 checksums of whole files. They cover every byte, HDF5's own structures included, so a
// damaged file is found before HDF5 reads it. HDF5's Fletcher filter would cover only the data, and
// passes a chunk of zeros.
namespace groutflow {

/// Returns the checksum of the bytes from `offset` on, or nothing if the file cannot be read.
std::optional<std::uint32_t> file_checksum(const std::filesystem::path& path,
                                           std::size_t offset = 0);

/// Bytes that a file must leave free at its start to hold its own checksum: an HDF5 user block.
inline constexpr std::size_t checksum_header_size = 512;

/// Fills that space with the checksum of the rest. Returns whether it could.
[[nodiscard]] bool write_checksum_header(const std::filesystem::path& path);

enum class Integrity {
  intact,
  damaged,
  unreadable,
  no_checksum  ///< an HDF5 file with no user block
};

Integrity verify_checksum_header(const std::filesystem::path& path);

}  // namespace groutflow
