#include "ifcsdf/render.h"

#include <tbb/task_arena.h>

#include <algorithm>

#include "render/pictures.h"

namespace ifcsdf::test {

TEST_CASE("row 0 is the top, right is forward × up, and depth runs along the view axis") {
  const Scene scene = scene_of({cuboid({1, 0, 1}, {2, 1, 2}).styled({glm::dvec3{1, 0.5, 0}})});
  RenderOptions options = flat_front(40, 4);
  options.camera.ortho.reset();
  options.camera.fov = 2 * std::atan(0.2);
  const Picture picture = render(scene, options);
  CHECK(pixel(picture.colour, 35, 5) == glm::ivec4{255, 128, 0, 255});
  CHECK(pixel(picture.colour, 5, 5) == glm::ivec4{255});
  CHECK(pixel(picture.colour, 35, 35) == glm::ivec4{255});
  CHECK_THAT(picture.depth[5 * 40 + 35], Near(10, 1e-5));
  CHECK(picture.normal[5 * 40 + 35] == glm::vec3{0, -1, 0});
  CHECK(std::ranges::count(picture.normal, glm::vec3{0, -1, 0}) == 100);
  CHECK(std::isinf(picture.depth[0]));
}

TEST_CASE("with no camera, every view frames the whole scene and fills the picture") {
  RenderOptions options{.width = 100, .height = 75, .shading = Shading::flat, .samples = 1};
  options.camera.view = GENERATE(View::iso, View::top, View::bottom, View::front, View::back,
                                 View::left, View::right);
  const Picture picture = render(scene_of({cuboid({5e6, 0, 0}, {5e6 + 7, 3, 2})}), options);
  Box seen;
  for (int i = 0; i < 7500; ++i) {
    if (picture.element[i] == 0) seen.add(glm::ivec3{i % 100, i / 100, 0});
  }
  CHECK(Box{{1, 1, 0}, {98, 73, 0}}.contains(seen.min));
  CHECK(Box{{1, 1, 0}, {98, 73, 0}}.contains(seen.max));
  CHECK((seen.size().x > 85 || seen.size().y > 63));
}

TEST_CASE("pictures are the same for any number of threads") {
  const Scene scene = assorted_scene();
  const auto on = [&](int threads) {
    return tbb::task_arena{threads}.execute(
        [&] { return render(scene, {.width = 96, .height = 70, .outlines = true}).colour.rgba; });
  };
  CHECK(on(1) == on(2));
}

TEST_CASE("an offset draws a larger sphere, and a section caps it") {
  RenderOptions options{
      .width = 32, .height = 32, .shading = Shading::sun, .samples = 1, .offset = 0.4};
  options.camera = {.eye = {{0, 0, 5}}, .target = {{0, 0, 0}}, .ortho = 3.2};
  for (const Solid& solid :
       {Solid{Sphere{1}}, Solid{Sphere{1}} - cuboid({-2, -2, -2}, {2, 2, -0.9})}) {
    for (const bool cut : {false, true}) {
      options.section = cut ? std::optional{Plane{{0, 0, 0}, {0, 0, 1}}} : std::nullopt;
      const Picture picture = render(scene_of({solid}), options);
      for (int y = 0; y < 32; ++y) {
        for (int x = 0; x < 32; ++x) {
          const double height2 = 1.4 * 1.4 - (std::pow(x - 15.5, 2) + std::pow(y - 15.5, 2)) / 100;
          REQUIRE((picture.element[32 * y + x] == 0) == (height2 > 0));
          if (height2 > 0)
            REQUIRE_THAT(picture.depth[32 * y + x], Near(cut ? 5 : 5 - std::sqrt(height2), 1e-4));
        }
      }
    }
  }
  options.method = RayMethod::exact;
  CHECK_THROWS_WITH(render(scene_of({Sphere{1}}), options), Says("offset: only the method march"));
}

TEST_CASE("marched and solved pictures differ only along silhouettes") {
  const Scene scene = assorted_scene();
  RenderOptions options{.width = 160, .height = 120};
  const Picture marched = render(scene, options);
  options.method = RayMethod::exact;
  const Picture solved = render(scene, options);
  int compared = 0;
  for (int y = 1; y < 119; ++y) {
    for (int x = 1; x < 159; ++x) {
      const int centre = y * 160 + x;
      const auto smooth = [&](int step) {
        return solved.element[centre + step] == solved.element[centre] &&
               glm::distance(solved.normal[centre + step], solved.normal[centre]) < 0.3;
      };
      if (!std::ranges::all_of(std::array{-161, -160, -159, -1, 1, 159, 160, 161}, smooth))
        continue;
      compared += solved.element[centre] != no_element ? 1 : 0;
      REQUIRE(difference(pixel(marched.colour, x, y), pixel(solved.colour, x, y)) <= 1);
    }
  }
  CHECK(compared > 500);
}

TEST_CASE("edges blend in linear light, or into a transparent background") {
  const Scene scene = scene_of({cuboid({-3, 0, -3}, {0.05, 1, 3}).styled({glm::dvec3{0}})});
  RenderOptions options = flat_front(40, 4);
  CHECK(pixel(render(scene, options).colour, 20, 20) == glm::ivec4{188, 188, 188, 255});
  options.background.a = 0;
  const Image image = render(scene, options).colour;
  CHECK(pixel(image, 20, 20) == glm::ivec4{0, 0, 0, 128});
  CHECK(pixel(image, 30, 20).a == 0);
}

TEST_CASE("glass tints what is behind it, and has the depth and the id") {
  const Solid pane = cuboid({-3, 0, -3}, {3, 0.01, 3}).styled({glm::dvec3{0, 0, 1}, 0.5});
  // The wall touches the pane, and loses the tie.
  const Solid wall = cuboid({-3, 0.01, -3}, {3, 1, 3}).styled({glm::dvec3{1, 0, 0}});
  const Picture picture = render(scene_of({pane, wall - ball({0, 1, 0}, 0.1)}), flat_front(8, 4));
  CHECK(pixel(picture.colour, 2, 2) == glm::ivec4{188, 0, 188, 255});
  CHECK(picture.element[0] == 0);
  CHECK_THAT(picture.depth[0], Near(10, 1e-5));
}

TEST_CASE("each of a hundred panes tints once") {
  std::vector<Element> elements{{.solid = cuboid({-3, 1, -3}, {3, 2, 3}).styled({glm::dvec3{0}})}};
  for (int i = 0; i < 100; ++i) {
    elements.push_back({.solid = cuboid({-3, 0.01 * i, -3}, {3, 0.01 * i + 0.004, 3})
                                     .styled({glm::dvec3{1, 0, 0}, std::pow(0.5, 0.01)})});
  }
  // Together they pass half the light, and half is 188 in sRGB.
  const Image image = render(Scene{elements}, flat_front(2, 1)).colour;
  CHECK(difference(pixel(image, 0, 0), {188, 0, 0, 255}) <= 1);
}

TEST_CASE("an edge is finer than its four samples, but one sample stays one ray") {
  const double cover = GENERATE(0.16, 0.34, 0.41, 0.66, 0.84);
  const Scene scene = scene_of({cuboid({-3, 0, -3}, {cover, 1, 3})});
  RenderOptions options = flat_front(4, 4);
  options.background.a = 0;
  options.method = RayMethod::exact;
  // Four samples alone are off by 0.09 in each case.
  CHECK_THAT(pixel(render(scene, options).colour, 2, 2).a / 255.0, Near(cover, 0.05));
  options.samples = 1;
  CHECK(pixel(render(scene, options).colour, 2, 2).a == (cover > 0.5 ? 255 : 0));
}

TEST_CASE("a cut face keeps the style of what was cut, and each item its own") {
  const Solid red = cuboid({-2, 0, -2}, {0, 1, 2}).styled({glm::dvec3{1, 0, 0}});
  const Solid cutter = ball({-1, 0, 0}, 0.5).styled({glm::dvec3{0, 1, 0}});
  const Scene scene{
      {{.solid = (red | cuboid({0, 0, -2}, {2, 1, 2})) - cutter, .style = {glm::dvec3{0, 0, 1}}}}};
  const Image image = render(scene, flat_front(40, 4)).colour;
  CHECK(pixel(image, 10, 20) == glm::ivec4{255, 0, 0, 255});
  CHECK(pixel(image, 30, 20) == glm::ivec4{0, 0, 255, 255});
}

TEST_CASE("coincident faces of two elements have one winner everywhere") {
  const Placement turn = Placement::from_axes({0, 0, 0}, {0.3, 0.2, 1}, {1, 0.4, 0});
  const Solid slab = cuboid({-9, 0, -9}, {9, 1, 9});
  const Picture picture = render(
      scene_of({slab.placed(turn), (slab - ball({0, 1, 0}, 0.2)).placed(turn)}), flat_front(64, 4));
  CHECK(std::ranges::count(picture.element, 0) == 64 * 64);
}

TEST_CASE("a rebar or the edge of a 1 mm plate, seen from 50 m, is an unbroken line") {
  const Placement slant = Placement::from_axis({0, 40, 0}, {GENERATE(0.0, 0.03, 0.7), 0, 1});
  const Solid thin =
      GENERATE(rod({0, 0, -30}, {0, 0, 30}, 0.004), cuboid({0, 0, -30}, {0.001, 1, 30}));
  RenderOptions options = flat_front(100, 1);
  options.camera.ortho.reset();
  options.camera.fov = 5 * degree;
  const Image image =
      render(scene_of({thin.placed(slant).styled({glm::dvec3{0}})}), options).colour;
  for (int y = 0; y < 100; ++y) {
    int darkest = 255;
    for (int x = 0; x < 100; ++x) darkest = std::min(darkest, pixel(image, x, y).r);
    REQUIRE(darkest <= 225);
  }
}

TEST_CASE("a thin bar that is buried stays hidden from afar") {
  const Scene scene = scene_of({rod({0, 0.01, -9}, {0, 0.01, 9}, 0.004).styled({glm::dvec3{0}}),
                                cuboid({-99, 0, -99}, {99, 1, 99}).styled({glm::dvec3{1}})});
  const Image image = render(scene, flat_front(41, 20)).colour;
  CHECK(std::ranges::min(image.rgba) == 255);
}

TEST_CASE("a section takes away one side and caps the cut") {
  const Scene scene =
      scene_of({cuboid({-1.5, -3, -1.5}, {1.5, 3, 1.5}) - cuboid({-1, -2, -1}, {1, 2, 1})});
  RenderOptions options = flat_front(40, 4);
  options.section = Plane{{0, 0, 0}, {0, -5, 0}};
  const Picture picture = render(scene, options);
  CHECK_THAT(picture.depth[20 * 40 + 20], Near(12, 1e-4));
  CHECK_THAT(picture.depth[20 * 40 + 7], Near(10, 1e-4));
  CHECK(pixel(picture.colour, 7, 20).r < pixel(picture.colour, 20, 20).r / 2);
}

TEST_CASE("a shadow falls away from the sun with a soft edge, and corners are darker") {
  const Solid ground = cuboid({-9, -9, -1}, {9, 9, 0}).styled({glm::dvec3{1}});
  RenderOptions options{.width = 200,
                        .height = 200,
                        .camera = {.eye = {{0, 0, 20}}, .target = {{0, 0, 0}}, .ortho = 8}};
  const Scene scene = scene_of({ground, cuboid({-0.5, -9, 0}, {0, 9, 5})});
  const Image soft = render(scene, options).colour;
  options.shading = Shading::sun;
  const Image hard = render(scene, options).colour;
  const int sunlit = pixel(hard, 195, 100).g;
  const int shaded = pixel(hard, 125, 100).g;
  const auto half_lit = [&](const Image& image) {
    int count = 0;
    for (int x = 130; x < 200; ++x)
      count += pixel(image, x, 100).g > shaded + 4 && pixel(image, x, 100).g < sunlit - 4 ? 1 : 0;
    return count;
  };
  CHECK(shaded < sunlit - 40);
  CHECK(half_lit(hard) <= 1);
  CHECK(half_lit(soft) >= 3);
  CHECK(pixel(soft, 101, 100).g < shaded - 15);
}

TEST_CASE("outlines follow silhouettes and creases, and leave faces clean") {
  RenderOptions options = flat_front(40, 4);
  options.outlines = true;
  const Image image =
      render(scene_of({(cuboid({-1, 0, -1}, {0.45, 1, 1}) | cuboid({0.45, 0.5, -1}, {1.5, 1, 1}))
                           .styled({glm::dvec3{1}})}),
             options)
          .colour;
  CHECK(pixel(image, 10, 20).r < 220);
  CHECK(pixel(image, 24, 20).r < 220);
  CHECK(pixel(image, 17, 20).r == 255);
}

TEST_CASE("an option that makes no sense is refused by name") {
  const Scene scene = scene_of({Sphere{1}});
  CHECK_THROWS_WITH(render(scene, {.width = 0}), Says("size"));
  CHECK_THROWS_WITH(render(scene, {.width = 100'000, .height = 100'000}), Says("limit"));
  CHECK_THROWS_WITH(render(scene, {.samples = 0}), Says("samples"));
  CHECK_THROWS_WITH(render(scene, {.camera = {.fov = 4}}), Says("fov"));
  CHECK_THROWS_WITH(render(scene, {.camera = {.eye = {{0, 0, 0}}}}), Says("eye"));
  CHECK_THROWS_WITH(render(scene, {.camera = {.view = View::top, .up = {{0, 0, 1}}}}), Says("up"));
  CHECK_THROWS_WITH(render(scene, {.section = Plane{{0, 0, 0}, {0, 0, 0}}}), Says("section"));
  CHECK_THROWS_WITH(slice(scene, {{0, 0, 0}, {0, 0, 1}}, {.spacing = 0}), Says("spacing"));
}

TEST_CASE("an empty scene gives the background, and progress ends at 1") {
  double done = 0;
  const Picture picture =
      render(Scene{}, {.width = 9, .height = 9, .progress = [&](double share) { done = share; }});
  CHECK(std::ranges::min(picture.colour.rgba) == 255);
  CHECK(done == 1);
}

TEST_CASE("a slice is red inside and blue outside, with a line between") {
  // The plane holds the sphere's diameter, which takes 1/1.2 of the 96 rows.
  const Image image = slice(scene_of({Sphere{1}}), {{0, 0, 0}, {0, 0, 1}},
                            {.width = 96, .height = 96, .spacing = 10});
  CHECK(pixel(image, 48, 40).r > pixel(image, 48, 40).b + 50);
  CHECK(pixel(image, 2, 2).b > pixel(image, 2, 2).r + 50);
  CHECK(pixel(image, 88, 48).b < 150);
  CHECK(pixel(image, 91, 48).b > 200);
}

}  // namespace ifcsdf::test
