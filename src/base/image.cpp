#include "ifcsdf/image.h"

#include <fmt/core.h>

#include <climits>
#include <memory>

#include "base/mapped_file.h"
#include "base/output_file.h"
#include "ifcsdf/error.h"

// Static, so that a program with its own copy of stb still links.
#define STB_IMAGE_STATIC
#define STB_IMAGE_IMPLEMENTATION
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_ONLY_PNG
#define STBI_ONLY_JPEG
#define STBI_ONLY_BMP
#define STBI_ONLY_GIF
#include <stb_image.h>
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#include <stb_image_write.h>

namespace ifcsdf {

Image Image::decode(std::span<const std::uint8_t> file) {
  Image image;
  int channels = 0;
  const int size = static_cast<int>(file.size());
  if (file.empty() || file.size() > INT_MAX ||
      stbi_info_from_memory(file.data(), size, &image.width, &image.height, &channels) == 0) {
    throw Error{"not a PNG, JPEG, BMP or GIF image"};
  }
  if (std::abs(std::int64_t{image.width} * image.height) > max_pixels) {
    throw Error{fmt::format("an image of {} x {} is past the limit of {} pixels", image.width,
                            image.height, max_pixels)};
  }
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
      stbi_load_from_memory(file.data(), size, &image.width, &image.height, &channels, 4),
      stbi_image_free};
  if (!pixels || image.width <= 0 || image.height <= 0) throw Error{"the image is damaged"};
  image.rgba.assign(pixels.get(), pixels.get() + std::size_t{4} * image.width * image.height);
  return image;
}

Image Image::read(const std::filesystem::path& path) {
  const MappedFile file{path};
  try {
    return decode(
        {reinterpret_cast<const std::uint8_t*>(file.bytes().data()), file.bytes().size()});
  } catch (const Error& error) {
    throw Error{path.string() + ": " + error.what()};
  }
}

std::vector<std::uint8_t> Image::png() const {
  if (width <= 0 || height <= 0 || rgba.size() != std::size_t{4} * width * height ||
      rgba.size() > 4 * max_pixels) {
    throw Error{fmt::format("{} bytes are no image of {} x {}", rgba.size(), width, height)};
  }
  std::vector<std::uint8_t> rgb;
  rgb.reserve(rgba.size() / 4 * 3);
  for (std::size_t i = 0; i < rgba.size() && rgba[i + 3] == 255; i += 4) {
    rgb.insert(rgb.end(), &rgba[i], &rgba[i + 3]);
  }
  const bool opaque = rgb.size() == rgba.size() / 4 * 3;
  std::vector<std::uint8_t> file;
  const auto keep = [](void* into, void* data, int size) {
    const auto* bytes = static_cast<const std::uint8_t*>(data);
    static_cast<std::vector<std::uint8_t>*>(into)->assign(bytes, bytes + size);
  };
  if (stbi_write_png_to_func(keep, &file, width, height, opaque ? 3 : 4,
                             opaque ? rgb.data() : rgba.data(), 0) == 0) {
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
