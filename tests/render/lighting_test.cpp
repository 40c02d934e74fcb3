#include <tbb/task_arena.h>

#include "render/palette.h"
#include "render/pictures.h"
#include "scene/index/scene_index.h"

namespace ifcsdf::test {
namespace {

const Style grey{glm::dvec3{0.5}};

/// A room from (0, 0, 0) to (8, 4, 3).
Solid closed_room() {
  return cuboid({-0.1, -0.1, -0.1}, {8.1, 4.1, 3.1}) - cuboid({0, 0, 0}, {8, 4, 3});
}

/// An opening in its wall at x = 0, from 1 to 2 m above the floor.
Solid window_opening() { return cuboid({-0.1, 1, 1}, {0, 3, 2}); }

Scene room_with_window() { return scene_of({(closed_room() - window_opening()).styled(grey)}); }

/// The floor from under the ceiling, at ten pixels a metre. So x is a tenth of the column.
RenderOptions floor_view(std::optional<Sun> sun) {
  return {.width = 80,
          .height = 40,
          .camera = {.eye = {{4, 2, 2.9}}, .target = {{4, 2, 0}}, .ortho = 4},
          .sun = sun};
}

constexpr Sun behind_the_room{90 * degree, 45 * degree};

}  // namespace

TEST_CASE("the sun's azimuth runs clockwise from +y, and its elevation sets a shadow's length") {
  const Scene scene = scene_of({cuboid({-9, -9, -1}, {9, 9, 0}).styled(grey),
                                cuboid({-0.5, -0.5, 0}, {0.5, 0.5, 1}).styled(grey)});
  const auto [azimuth, away] =
      GENERATE(std::pair{0, glm::ivec2{0, 1}}, std::pair{90, glm::ivec2{-1, 0}},
               std::pair{-90, glm::ivec2{1, 0}});
  // At ten pixels a metre the shadow, which is 2 m long, ends 25 pixels from the middle.
  const Image image =
      render(scene, {.width = 80,
                     .height = 80,
                     .camera = {.eye = {{0, 0, 20}}, .target = {{0, 0, 0}}, .ortho = 8},
                     .shading = Shading::sun,
                     .sun = Sun{azimuth * degree, std::atan(0.5)}})
          .colour;
  const auto at = [&, away = away](int pixels) {
    return pixel(image, 40 + pixels * away.x, 40 + pixels * away.y).g;
  };
  CHECK(at(23) < at(27) - 20);
  CHECK(at(-15) == at(27));
}

TEST_CASE("a sun that is under the horizon or nowhere is refused") {
  CHECK_THROWS_WITH(render(Scene{}, {.sun = Sun{0, -0.1}}), Says("elevation"));
  CHECK_THROWS_WITH(render(Scene{}, {.sun = Sun{NAN, 1}}), Says("azimuth"));
}

TEST_CASE("a room with no window is no darker than its paint, and its walls differ") {
  const Image image =
      render(scene_of({closed_room().styled(grey)}),
             {.width = 64, .height = 48, .camera = {.eye = {{4, 1, 1.5}}, .target = {{8, 4, 1.5}}}})
          .colour;
  CHECK(pixel(image, 12, 24).g >= 128);
  CHECK(pixel(image, 52, 24).g >= 128);
  CHECK(difference(pixel(image, 12, 24), pixel(image, 52, 24)) >= 3);
}

TEST_CASE("daylight falls off away from a window, and is smooth") {
  const Image image = render(room_with_window(), floor_view(behind_the_room)).colour;
  // The two places mirror each other about the camera, so only the window tells them apart.
  CHECK(pixel(image, 15, 20).g > pixel(image, 64, 20).g + 20);
  for (int x = 10; x < 70; ++x) {
    const int bend =
        pixel(image, x - 1, 20).g - 2 * pixel(image, x, 20).g + pixel(image, x + 1, 20).g;
    REQUIRE(std::abs(bend) <= 2);
  }
}

TEST_CASE("the sun lays a patch on the floor, through an opening or a window with no style") {
  std::vector<Element> elements{{.solid = (closed_room() - window_opening()).styled(grey)}};
  if (GENERATE(false, true))
    elements.push_back({.solid = window_opening(), .ifc_class = "IfcWindow"});
  const Scene scene{elements};
  // At 45°, the sill's inner edge falls on x = 1, and the head's outer edge on x = 1.9.
  const Image sunny = render(scene, floor_view(Sun{270 * degree, 45 * degree})).colour;
  const Image shaded = render(scene, floor_view(behind_the_room)).colour;
  CHECK(pixel(sunny, 14, 20).g > pixel(shaded, 14, 20).g + 20);
  CHECK(pixel(sunny, 8, 20) == pixel(shaded, 8, 20));
  CHECK(pixel(sunny, 20, 20) == pixel(shaded, 20, 20));
}

TEST_CASE("glazing a window builds no solid again, and leaves the caller's scene as it is") {
  const Scene scene{{{.solid = closed_room() - window_opening()},
                     {.solid = window_opening(), .ifc_class = "IfcWindow"}}};
  const Scene glazed = with_glazed_windows(scene);
  CHECK(SceneIndex::of(glazed).instances[0].part == SceneIndex::of(scene).instances[0].part);
  CHECK_FALSE(SceneIndex::of(glazed).instances[0].transparent);
  CHECK(SceneIndex::of(glazed).instances[1].transparent);
  CHECK_FALSE(SceneIndex::of(scene).instances[1].transparent);
  CHECK_THAT(glazed.bounds().max.x, Near(8.1));
}

TEST_CASE("with no sun given, one shines in, whichever way the camera is turned") {
  RenderOptions options = floor_view({});
  options.camera.up = glm::dvec3{0, GENERATE(1, -1), 0};
  const Image chosen = render(room_with_window(), options).colour;
  options.sun = behind_the_room;
  const Image shaded = render(room_with_window(), options).colour;
  int sunlit = 0;
  for (int i = 0; i < 80 * 40; ++i)
    sunlit += pixel(chosen, i % 80, i / 80).g > pixel(shaded, i % 80, i / 80).g + 20 ? 1 : 0;
  CHECK(sunlit > 100);  // A square metre, which is half the window.
}

TEST_CASE("in a street, the sun stands on the side that lights it") {
  const double side = GENERATE(1, -1);
  const Scene scene = scene_of({cuboid({-50, -50, -1}, {50, 50, 0}).styled(grey),
                                cuboid({0, -50, 0}, {1, 50, 40}).styled(grey)});
  RenderOptions options{
      .width = 32, .height = 24, .camera = {.eye = {{-3, 0, 2}}, .target = {{-2, 9 * side, 0}}}};
  const int chosen = pixel(render(scene, options).colour, 16, 20).g;
  options.sun = behind_the_room;
  CHECK(chosen > pixel(render(scene, options).colour, 16, 20).g + 20);
}

TEST_CASE("a room is the same for any number of threads") {
  const auto on = [](int threads) {
    return tbb::task_arena{threads}.execute(
        [] { return render(room_with_window(), floor_view({})).colour.rgba; });
  };
  CHECK(on(1) == on(2));
}

}  // namespace ifcsdf::test
