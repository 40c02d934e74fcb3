// Values as their little-endian bytes. Their types must have no padding.
#pragma once

#include <bit>
#include <span>
#include <string>
#include <string_view>

namespace ifcsdf {

static_assert(std::endian::native == std::endian::little);

template <class Item>
[[nodiscard]] std::string_view bytes_of(std::span<const Item> items) {
  return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

template <class... Items>
void append_bytes(std::string& bytes, const Items&... items) {
  (bytes.append(bytes_of<Items>({&items, 1})), ...);
}

}  // namespace ifcsdf
