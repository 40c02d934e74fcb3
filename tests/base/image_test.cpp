#include "ifcsdf/image.h"

#include <random>

#include "support/catch.h"

namespace ifcsdf::test {
namespace {

using Bytes = std::vector<std::uint8_t>;

/// A BMP of one row of white pixels, where `width` is a multiple of 4.
Bytes white_bitmap(std::uint8_t width) {
  Bytes file{'B', 'M'};
  file.resize(54);
  file[10] = 54;  // Where the pixels start.
  file[14] = 40;  // The size of the second header.
  file[18] = width;
  file[22] = file[26] = 1;  // The height, and the planes.
  file[28] = 24;            // Bits in a pixel.
  file.resize(54 + 3 * width, 255);
  return file;
}

}  // namespace

TEST_CASE("an image that is cut short anywhere is an error") {
  const Image white{100, 1, Bytes(400, 255)};
  for (const Bytes& file : {white_bitmap(100), white.png()}) {
    CHECK(Image::decode(file).rgba == white.rgba);
    for (std::size_t size = 0; size < file.size(); ++size) {
      CAPTURE(file[0], size);
      CHECK_THROWS(Image::decode({file.data(), size}));
    }
  }
}

TEST_CASE("a PNG that is packed in several pieces holds its pixels") {
  std::mt19937 random{1};
  // With a row's filter byte, the first fills four pieces to the byte.
  for (const auto& [width, height, least_alpha] : {std::tuple{341, 1024, 255}, {700, 500, 0}}) {
    Image image{width, height, Bytes(std::size_t{4} * width * height)};
    for (std::size_t i = 0; i < image.rgba.size(); ++i) {
      image.rgba[i] = (i < image.rgba.size() / 2 ? random() : i) | (i % 4 == 3 ? least_alpha : 0);
    }
    const bool same = Image::decode(image.png()).rgba == image.rgba;
    CHECK(same);
  }
}

TEST_CASE("an image's size must fit its bytes") {
  Bytes claims_more = white_bitmap(4);
  claims_more[19] = claims_more[23] = 0x20;
  CHECK_THROWS_WITH(Image::decode(claims_more),
                    Says("66 bytes cannot hold") && Says("8196 x 8193"));

  Bytes holds_more = Image{1024, 1024, Bytes(4 << 20)}.png();
  holds_more[18] = holds_more[22] = 0;
  holds_more[19] = holds_more[23] = 1;  // The width and the height are now 1.
  CHECK_THROWS_WITH(Image::decode(holds_more), Says("damaged"));
}

}  // namespace ifcsdf::test
