// Unpacks gzip files and Deflate64 streams, within a limit on their size.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>

namespace ifcsdf::step {

/// What a file of so many bytes may unpack to: 64 MiB and 200 times its size, up to 4 GiB.
[[nodiscard]] constexpr std::uint64_t max_unpacked_size(std::uint64_t packed_size) {
  return std::min(std::uint64_t{4} << 30, (std::uint64_t{64} << 20) + 200 * packed_size);
}

[[nodiscard]] inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

/// The members of a gzip file, one after another. Throws Error if one is damaged, or if they come
/// to more than `limit` bytes.
[[nodiscard]] std::string unpack_gzip(std::string_view packed, std::uint64_t limit);

/// A raw Deflate64 stream, which neither zlib nor libzip reads. Throws Error if it is damaged, or
/// does not come to `size` bytes.
[[nodiscard]] std::string unpack_deflate64(std::string_view packed, std::uint64_t size);

}  // namespace ifcsdf::step
