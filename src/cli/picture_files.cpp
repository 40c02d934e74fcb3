#include "cli/picture_files.h"

#include <fmt/format.h>

#include "base/assert.h"
#include "base/npy_header.h"
#include "points/element_table.h"
#include "render/canvas.h"
#include "render/colour_map.h"

namespace ifcsdf::cli {
namespace {

/// 0xrrggbb. An odd factor permutes the 24-bit numbers, so no two elements share a colour.
std::uint32_t id_colour(std::int32_t element) {
  return (static_cast<std::uint32_t>(element + 1) * 0x9e3779U) & 0xffffffU;
}

template <class Colour>
Image paint(const Picture& picture, const Colour& colour_of) {
  Image image{picture.colour.width, picture.colour.height, {}};
  image.rgba.reserve(4 * picture.element.size());
  for (std::size_t i = 0; i < picture.element.size(); ++i) {
    const glm::uvec4 colour{picture.element[i] == no_element ? glm::uvec3{0} : colour_of(i), 255};
    for (int k = 0; k < 4; ++k) image.rgba.push_back(static_cast<std::uint8_t>(colour[k]));
  }
  return image;
}

std::string_view depth_rows(const Picture& picture, std::size_t first, std::size_t count) {
  const std::size_t width = picture.colour.width;
  IFCSDF_EXPECT((first + count) * width <= picture.depth.size());
  return {reinterpret_cast<const char*>(&picture.depth[first * width]),
          count * width * sizeof(float)};
}

}  // namespace

std::string png_of(const Image& image) {
  const std::vector<std::uint8_t> bytes = image.png();
  return {bytes.begin(), bytes.end()};
}

std::string depth_as_pfm(const Picture& picture) {
  // The negative scale means little-endian, and the bottom row comes first.
  std::string file = fmt::format("Pf\n{} {}\n-1.0\n", picture.colour.width, picture.colour.height);
  for (int row = picture.colour.height - 1; row >= 0; --row) file += depth_rows(picture, row, 1);
  return file;
}

std::string depth_as_npy(const Picture& picture) {
  return npy_header("'<f4'", fmt::format("({}, {})", picture.colour.height, picture.colour.width))
      .append(depth_rows(picture, 0, picture.colour.height));
}

Image normal_image(const Picture& picture) {
  return paint(picture, [&](std::size_t i) {
    return glm::uvec3{glm::clamp(picture.normal[i] * 127.5F + 128.0F, 0.0F, 255.0F)};
  });
}

Image id_image(const Picture& picture) {
  return paint(picture, [&](std::size_t i) {
    const std::uint32_t colour = id_colour(picture.element[i]);
    return glm::uvec3{colour >> 16, colour >> 8 & 0xff, colour & 0xff};
  });
}

Image step_image(const Picture& picture) {
  IFCSDF_EXPECT(picture.steps.size() == picture.element.size());
  constexpr int doublings = 6;
  const ColourMap map{{.values = {0, doublings}}, 2};
  const auto colour_of = [&](double steps) {
    return steps > 0 ? map(std::min<double>(std::log2(steps), doublings)) : glm::dvec3{1};
  };
  Image image = picture.colour;
  Canvas canvas{image};
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x)
      canvas.fill({x, y}, {x + 1, y + 1},
                  colour_of(picture.steps[static_cast<std::size_t>(y) * image.width + x]));
  }

  const int scale = 1 + image.width / 900;
  const glm::ivec2 cell = scale * Canvas::glyph_size * glm::ivec2{4, 1};
  const glm::ivec2 size = cell * glm::ivec2{doublings + 3, 2};
  if (image.width < size.x || image.height < 4 * size.y) return image;
  const glm::ivec2 corner{0, image.height - size.y};
  canvas.fill(corner, corner + size, glm::dvec3{1});
  canvas.write(" steps", corner + glm::ivec2{0, cell.y}, scale);
  for (int i = 0; i <= doublings; ++i) {
    const glm::ivec2 at = corner + glm::ivec2{cell.x * (i + 2), 0};
    canvas.fill(at, at + cell, colour_of(1 << i));
    canvas.write(fmt::format("{:>2}{}", 1 << i, i == doublings ? "+" : ""),
                 at + glm::ivec2{0, cell.y}, scale);
  }
  return image;
}

std::string id_legend(const Picture& picture, std::span<const Element> elements) {
  std::vector<std::size_t> pixels(elements.size());
  for (const std::int32_t element : picture.element) {
    if (element == no_element) continue;
    IFCSDF_EXPECT(static_cast<std::size_t>(element) < elements.size());
    ++pixels[element];
  }
  const points::ElementColumns columns{elements};
  std::string table = fmt::format("index,colour,pixels,{}\n", columns.header());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (pixels[i] == 0) continue;
    table += fmt::format("{},#{:06x},{},{}\n", i, id_colour(static_cast<std::int32_t>(i)),
                         pixels[i], columns.cells(i));
  }
  return table;
}

}  // namespace ifcsdf::cli
