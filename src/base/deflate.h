// Compression for PNG files.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace ifcsdf {

/// A zlib stream, packed in parallel. Its bytes do not depend on the number of threads.
[[nodiscard]] std::vector<std::uint8_t> deflated(std::span<const std::uint8_t> bytes);

}  // namespace ifcsdf
