#include "ifcsdf/image.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <memory>

#include "base/mapped_file.h"
#include "ifcsdf/error.h"

namespace {

/// stb_image unpacks all that a PNG's stream holds, however small the picture is.
thread_local std::size_t largest_buffer = 0;

}  // namespace

#define STBI_MALLOC(size) std::malloc(size)
#define STBI_REALLOC(buffer, size) \
  (std::size_t(size) > largest_buffer ? nullptr : std::realloc(buffer, size))
#define STBI_FREE(buffer) std::free(buffer)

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

namespace ifcsdf {
namespace {

/// Twice what the densest of the formats reaches: a blank PNG of one bit for each pixel.
constexpr std::int64_t most_pixels_in_byte = 1 << 14;

/// Notices a file that is cut short, which stb_image would fill with zeros.
struct ImageBytes {
  std::span<const std::uint8_t> rest;
  bool overrun = false;

  static int read(void* self, char* into, int size) {
    auto& bytes = *static_cast<ImageBytes*>(self);
    const std::size_t count = std::min<std::size_t>(size, bytes.rest.size());
    bytes.overrun |= count == 0 && size > 0;
    std::copy_n(bytes.rest.begin(), count, into);
    bytes.rest = bytes.rest.subspan(count);
    return static_cast<int>(count);
  }

  static void skip(void* self, int size) {
    auto& bytes = *static_cast<ImageBytes*>(self);
    bytes.rest = bytes.rest.subspan(std::min<std::size_t>(size, bytes.rest.size()));
  }

  static int ended(void* self) { return static_cast<ImageBytes*>(self)->rest.empty() ? 1 : 0; }
};

}  // namespace

Image Image::decode(std::span<const std::uint8_t> file) {
  Image image;
  int channels = 0;
  const int size = static_cast<int>(file.size());
  if (file.empty() || file.size() > INT_MAX ||
      stbi_info_from_memory(file.data(), size, &image.width, &image.height, &channels) == 0) {
    throw Error{"not a PNG, JPEG, BMP or GIF image"};
  }
  const std::int64_t claimed = std::abs(std::int64_t{image.width} * image.height);
  if (claimed > max_pixels) {
    throw Error{fmt::format("an image of {} x {} is past the limit of {} pixels", image.width,
                            image.height, max_pixels)};
  }
  if (claimed > most_pixels_in_byte * size) {
    throw Error{
        fmt::format("{} bytes cannot hold an image of {} x {}", size, image.width, image.height)};
  }
  // A pixel has at most 8 bytes and a row one more, and the buffers grow by doubling.
  largest_buffer = 20 * claimed + 2 * file.size() + (1 << 20);
  ImageBytes bytes{file};
  const stbi_io_callbacks calls{ImageBytes::read, ImageBytes::skip, ImageBytes::ended};
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels{
      stbi_load_from_callbacks(&calls, &bytes, &image.width, &image.height, &channels, 4),
      stbi_image_free};
  if (bytes.overrun) throw Error{"the image is truncated"};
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

}  // namespace ifcsdf
