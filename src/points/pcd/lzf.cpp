#include "points/pcd/lzf.h"

#include <cstdint>

namespace ifcsdf::points {

std::optional<std::string> unpack_lzf(std::string_view packed, std::size_t size) {
  std::string bytes;
  const auto next = [&] {
    const std::size_t byte = static_cast<std::uint8_t>(packed[0]);
    packed.remove_prefix(1);
    return byte;
  };
  while (!packed.empty() && bytes.size() < size) {
    const std::size_t control = next();
    const std::size_t kind = control >> 5;
    if (packed.size() < (kind == 0 ? control + 1 : kind == 7 ? 2 : 1)) return {};
    if (kind == 0) {
      bytes += packed.substr(0, control + 1);
      packed.remove_prefix(control + 1);
      continue;
    }
    const std::size_t length = kind + 2 + (kind == 7 ? next() : 0);
    const std::size_t back = ((control & 31) << 8) + next() + 1;
    if (back > bytes.size()) return {};
    // One by one, since a run may repeat its own first bytes.
    for (std::size_t i = 0; i < length; ++i) bytes.push_back(bytes[bytes.size() - back]);
  }
  if (!packed.empty() || bytes.size() != size) return {};
  return bytes;
}

}  // namespace ifcsdf::points
