#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include "base/deflate.h"
#include "base/output_file.h"
#include "ifcsdf/error.h"
#include "ifcsdf/image.h"

namespace {

/// In place of stb's own packer, which is slower and packs less. stb frees the result.
unsigned char* pack_for_stb(const unsigned char* bytes, int size, int* packed_size,
                            int /*level*/) try {
  const std::vector<std::uint8_t> stream = ifcsdf::deflated({bytes, bytes + size});
  auto* const copy = static_cast<unsigned char*>(std::malloc(stream.size()));
  if (copy != nullptr) std::ranges::copy(stream, copy);
  *packed_size = static_cast<int>(stream.size());
  return copy;
} catch (const std::bad_alloc&) {
  return nullptr;
}

}  // namespace

// Static, so that a program with its own copy of stb still links.
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#define STBIW_ZLIB_COMPRESS pack_for_stb
#include <stb_image_write.h>

namespace ifcsdf {
namespace {

/// Empty if some pixel is not opaque.
std::vector<std::uint8_t> without_alpha(std::span<const std::uint8_t> rgba) {
  std::vector<std::uint8_t> rgb(rgba.size() / 4 * 3);
  for (std::size_t pixel = 0; pixel < rgba.size() / 4; ++pixel) {
    if (rgba[4 * pixel + 3] != 255) return {};
    std::copy_n(&rgba[4 * pixel], 3, &rgb[3 * pixel]);
  }
  return rgb;
}

}  // namespace

std::vector<std::uint8_t> Image::png() const {
  if (width <= 0 || height <= 0 || rgba.size() != std::size_t{4} * width * height ||
      rgba.size() > 4 * max_pixels) {
    throw Error{fmt::format("{} bytes are no image of {} x {}", rgba.size(), width, height)};
  }
  // Each row is stored less the one above. To try all five filters costs more than the packing.
  [[maybe_unused]] static const int filter = stbi_write_force_png_filter = 2;
  const std::vector<std::uint8_t> rgb = without_alpha(rgba);
  std::vector<std::uint8_t> file;
  const auto keep = [](void* into, void* data, int size) {
    const auto* bytes = static_cast<const std::uint8_t*>(data);
    static_cast<std::vector<std::uint8_t>*>(into)->assign(bytes, bytes + size);
  };
  if (stbi_write_png_to_func(keep, &file, width, height, rgb.empty() ? 4 : 3,
                             rgb.empty() ? rgba.data() : rgb.data(), 0) == 0) {
    throw std::bad_alloc{};
  }
  return file;
}

void Image::write(const std::filesystem::path& path) const {
  const std::vector<std::uint8_t> bytes = png();
  OutputFile file{path};
  file.write({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
  file.commit();
}

}  // namespace ifcsdf
