// The 64-bit FNV-1a hash. It is the same on every machine, so it may be stored.
#pragma once

#include <cstdint>
#include <string_view>

namespace ifcsdf {

/// Goes on from `hash`, which is that of any bytes before these.
[[nodiscard]] constexpr std::uint64_t fnv_1a(std::string_view bytes,
                                             std::uint64_t hash = 0xcbf29ce484222325) {
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001b3;
  return hash;
}

}  // namespace ifcsdf
