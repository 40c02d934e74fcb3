#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

namespace ifcsdf {

/// 8-bit sRGB with straight alpha: four bytes a pixel, top row first.
struct Image {
  /// The most pixels that a texture or a picture may have.
  static constexpr std::int64_t max_pixels = std::int64_t{1} << 27;

  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba;

  /// Reads PNG, JPEG, BMP or GIF. Throws Error.
  [[nodiscard]] static Image decode(std::span<const std::uint8_t> file);
  [[nodiscard]] static Image read(const std::filesystem::path& path);

  /// The bytes of a PNG file, which has an alpha channel only if some pixel needs one.
  [[nodiscard]] std::vector<std::uint8_t> png() const;

  /// Writes a PNG file, whole or not at all. Throws FileError.
  void write(const std::filesystem::path& path) const;
};

}  // namespace ifcsdf
