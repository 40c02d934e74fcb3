#include "render/pictures.h"

namespace ifcsdf::test {
namespace {

constexpr glm::ivec4 red{255, 0, 0, 255};
constexpr glm::ivec4 green{0, 255, 0, 255};
constexpr glm::ivec4 blue{0, 0, 255, 255};
constexpr glm::ivec4 black{0, 0, 0, 255};

template <class Paint>
std::shared_ptr<Texture> texture_of(int size, const Paint& paint) {
  auto texture = std::make_shared<Texture>(Texture{{size, size, {}}});
  for (int i = 0; i < size * size; ++i) {
    const glm::ivec4 colour = paint(i % size, i / size);
    for (int channel = 0; channel < 4; ++channel) texture->image.rgba.push_back(colour[channel]);
  }
  return texture;
}

/// Red and green above blue and black.
std::shared_ptr<Texture> quarters() {
  return texture_of(32, [](int x, int y) {
    return std::array{red, green, blue, black}[x / 16 + 2 * (y / 16)];
  });
}

Image wall_with(const Style& style) {
  return render(scene_of({cuboid({-2, 0, -2}, {2, 1, 2}).styled(style)}), flat_front(64, 4)).colour;
}

}  // namespace

TEST_CASE("a texture stands upright, and multiplies the colour") {
  const Image image = wall_with({.colour = glm::dvec3{1, 0.5, 1}, .texture = quarters()});
  CHECK(pixel(image, 16, 16) == red);
  CHECK(pixel(image, 48, 16) == glm::ivec4{0, 128, 0, 255});
  CHECK(pixel(image, 16, 48) == blue);
}

TEST_CASE("the transform moves the coordinates, and each axis wraps or clamps") {
  const std::shared_ptr<Texture> texture = quarters();
  texture->transform = {2, 0, 0, 0, 2, 0, 0, 0, 1};
  texture->repeat_t = false;
  const Image image = wall_with({.texture = texture});
  CHECK(pixel(image, 40, 56) == blue);
  CHECK(pixel(image, 56, 56) == black);
  CHECK(pixel(image, 40, 24) == red);
}

TEST_CASE("a fine pattern filters to its mean in linear light") {
  const std::shared_ptr<Texture> texture =
      texture_of(64, [](int x, int y) { return (x + y) % 2 == 0 ? black : glm::ivec4{255}; });
  texture->transform = {7.3, 0, 0, 0, 7.3, 0, 0, 0, 1};
  const Image image = wall_with({.texture = texture});
  for (int i = 0; i < 64; ++i)
    REQUIRE(difference(pixel(image, i, (i * 7) % 64), {188, 188, 188, 255}) <= 1);
}

TEST_CASE("filtering draws no line at the seam") {
  const auto texture = texture_of(64, [](int x, int) { return x < 16 || x >= 48 ? red : blue; });
  RenderOptions options = flat_front(65, 1);
  options.camera.eye = {0, 10, 0};
  const Image image =
      render(scene_of({rod({0, 0, -1}, {0, 0, 1}, 1).styled({.texture = texture})}), options)
          .colour;
  for (int x = 0; x < 65; ++x) REQUIRE(pixel(image, x, 32) == red);
}

TEST_CASE("an added texture has its real size where a shape has no mapping of its own") {
  RenderOptions options = flat_front(64, 4);
  options.texture = [](const Element&) { return quarters(); };
  options.texture_size = 2;
  const Image image =
      render(
          scene_of({Solid::extrusion(Profile::rectangle(50, 1), {0, 0, 9}).placed({{0, 0, -4}})}),
          options)
          .colour;
  // Along a row, two colours take turns for a metre each.
  CHECK(pixel(image, 8, 8) == pixel(image, 40, 8));
  CHECK(difference(pixel(image, 8, 8), pixel(image, 24, 8)) == 255);
  CHECK(pixel(render(scene_of({cuboid({-2, 0, -2}, {2, 1, 2})}), options).colour, 24, 24) == red);
}

TEST_CASE("a mesh shows its own texture coordinates and face colours") {
  Mesh mesh;
  mesh.vertices = {{-2, 0, -2}, {2, 0, -2}, {2, 0, 2}, {-2, 0, 2}};
  mesh.add_face(std::vector<std::uint32_t>{0, 1, 2});
  mesh.add_face(std::vector<std::uint32_t>{0, 2, 3});
  mesh.texture_coordinates = {{1, 1}, {0, 1}, {0, 0}, {1, 1}, {0, 0}, {1, 0}};
  CHECK(pixel(render(scene_of({Solid::shell(mesh).styled({.texture = quarters()})}),
                     flat_front(64, 4))
                  .colour,
              48, 48) == red);
  mesh.colours = {{0, 1, 0, 1}, {0, 0, 1, 1}};
  const Image image = render(scene_of({Solid::shell(mesh)}), flat_front(64, 4)).colour;
  CHECK(pixel(image, 48, 48) == green);
  CHECK(pixel(image, 16, 16) == blue);
}

TEST_CASE("an image survives PNG, and other bytes are refused") {
  Image image = quarters()->image;
  CHECK(Image::decode(image.png()).rgba == image.rgba);
  image.rgba[7] = 9;
  CHECK(Image::decode(image.png()).rgba == image.rgba);
  CHECK_THROWS_WITH(Image::decode(image.rgba), Says("not a PNG"));
}

}  // namespace ifcsdf::test
