#include <algorithm>

#include "render/pictures.h"

namespace ifcsdf::test {
namespace {

Solid red_ball() { return ball({0, 0, 0}, 1).styled({glm::dvec3{1, 0, 0}}); }

}  // namespace

TEST_CASE("a focus is framed, however small it is in its scene") {
  const Scene scene =
      scene_of({cuboid({5e6, 0, -2}, {5e6 + 200, 200, -1}), ball({5e6 + 9, 9, 0}, 0.1)});
  const Picture picture = render(scene, {.width = 60, .height = 60, .focus = {1}});
  Box seen;
  for (int i = 0; i < 3600; ++i) {
    if (picture.element[i] == 1) seen.add(glm::ivec3{i % 60, i / 60, 0});
  }
  CHECK(seen.size().x > 20);
  CHECK(Box{{2, 2, 0}, {57, 57, 0}}.contains(seen.min));
  CHECK(Box{{2, 2, 0}, {57, 57, 0}}.contains(seen.max));
  CHECK(std::ranges::count(picture.element, 0) == 0);
  CHECK(pixel(picture.colour, 30, 58).r < 250);  // The slab's ghost.
}

TEST_CASE("the camera finds the open side of what is in focus") {
  const double side = GENERATE(1, -1);
  const Solid wall = cuboid({-99, -0.1, -99}, {99, 0.1, 99})
                         .placed(Placement::from_axis({0, -1.2 * side, 0}, {0, 0, 1}));
  const Picture picture =
      render(scene_of({wall, red_ball()}),
             {.width = 31, .height = 31, .shading = Shading::flat, .focus = {1}});
  // In the middle of a ball, its normal points at the camera.
  CHECK(picture.normal[15 * 31 + 15].y * side > 0);
  CHECK(pixel(picture.colour, 15, 15) == glm::ivec4{255, 0, 0, 255});
}

TEST_CASE("a focus shows through any number of walls, and a given camera stays") {
  std::vector<Element> elements{{.solid = red_ball()}};
  for (int i = 0; i < 30; ++i)
    elements.push_back({.solid = cuboid({-9, -8 + 0.2 * i, -9}, {9, -7.9 + 0.2 * i, 9})});
  RenderOptions options = flat_front(41, 4);
  options.focus = {0};
  const Picture picture = render(Scene{elements}, options);
  CHECK_THAT(picture.depth[20 * 41 + 20], Near(9, 1e-4));
  const glm::ivec4 veiled = pixel(picture.colour, 20, 20);
  CHECK(veiled.r > veiled.g + 150);
  CHECK(veiled.g > 0);
}

TEST_CASE("a section caps a ghost, so that a plan keeps its walls") {
  RenderOptions options = flat_front(40, 8);
  if (GENERATE(false, true)) options.camera = {.view = View::front, .ortho = 8};
  options.focus = {0};
  options.section = Plane{{0, -2, 0}, {0, -1, 0}};
  const Scene scene =
      scene_of({red_ball(), cuboid({2, -3, -9}, {3, 3, 9}), cuboid({-3, -1, -9}, {-2, 3, 9})});
  const Image image = render(scene, options).colour;
  CHECK(pixel(image, 32, 20).g < pixel(image, 7, 20).g - 20);
}

TEST_CASE("a focus on nothing is refused") {
  const Scene scene = scene_of({red_ball(), Solid{}});
  CHECK_THROWS_WITH(render(scene, {.focus = {2}}), Says("no element 2"));
  CHECK_THROWS_WITH(render(scene, {.focus = {no_element}}), Says("no element -1"));
  CHECK_THROWS_WITH(render(scene, {.focus = {1}}), Says("no body"));
}

}  // namespace ifcsdf::test
