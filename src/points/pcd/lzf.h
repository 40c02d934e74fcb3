// Unpacks LZF, Marc Lehmann's variant of LZ77. The data is a series of runs, each told by the top
// three bits of its first byte:
//
//   000LLLLL ...                  L + 1 bytes follow as they are
//   LLLDDDDD DDDDDDDD             L + 2 bytes repeat those from D + 1 bytes back
//   111DDDDD LLLLLLLL DDDDDDDD    the same for L + 9 bytes
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace ifcsdf::points {

/// Nothing unless the data is sound and unpacks to exactly `size` bytes. Memory grows only as bytes
/// are unpacked, so `size` may be a header's claim.
[[nodiscard]] std::optional<std::string> unpack_lzf(std::string_view packed, std::size_t size);

}  // namespace ifcsdf::points
