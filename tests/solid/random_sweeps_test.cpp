#include "solid/random_tree.h"

// Trees whose leaves are sweeps and shells. These have no closed form for a ray, so the reference
// is membership alone, written out here for each leaf.
namespace ifcsdf::test {
namespace {

struct Body {
  Solid solid;
  std::function<bool(glm::dvec3)> contains;
};

Body sweep_of_kind(int kind, double size) {
  const double r = size / 2;
  const auto from_ring = [=](glm::dvec3 p) { return std::hypot(std::hypot(p.x, p.y) - size, p.z); };
  const Placement upright = Placement::from_axes({0, 0, 0}, {0, -1, 0}, {1, 0, 0});
  switch (kind) {
    case 0:
      return {Solid::revolution(Profile::circle(r), {-size, 0}, {0, 1}, 2 * half_turn)
                  .placed(upright * Placement{{size, 0, 0}}),
              [=](glm::dvec3 p) { return from_ring(p) < r; }};
    case 1:
      return {Solid::swept_disk({Segment::line({size, -size, 0}, {size, 0, 0}),
                                 Circle{size}.trimmed(0, half_turn)},
                                r, r / 2),
              [=](glm::dvec3 p) {
                const double from_axis = p.y > 0 ? from_ring(p) : std::hypot(p.x - size, p.z);
                return p.y > -size && from_axis > r / 2 && from_axis < r;
              }};
    case 2:
      return {Solid::extrusion({{Circle{r, {{r, 0, 0}}}.trimmed(-90 * degree, 90 * degree),
                                 Circle{r, {{-r, 0, 0}}}.trimmed(90 * degree, 270 * degree)},
                                {Profile::circle(r / 2).outline}},
                               {0, 0, size}),
              [=](glm::dvec3 p) {
                return p.z > 0 && p.z < size &&
                       std::hypot(std::max(std::abs(p.x) - r, 0.0), p.y) < r &&
                       std::hypot(p.x, p.y) > r / 2;
              }};
    case 3:
      return {Solid::swept_disk({Segment::line({2 * size, 0, 0}, {0, 0, 0}),
                                 Segment::line({0, 0, 0}, {0, 2 * size, 0})},
                                r),
              [=](glm::dvec3 p) {
                return std::max(p.x, p.y) < 2 * size && std::hypot(std::min(p.x, p.y), p.z) < r;
              }};
    case 4:
      return {Solid::revolution(Profile::polygon(std::vector<glm::dvec2>{
                                    {r, 0}, {2 * size, 0}, {size, size}, {r, size}}),
                                {0, 0}, {0, 1}, half_turn)
                  .placed(upright),
              [=](glm::dvec3 p) {
                return p.y > 0 && p.z > 0 && p.z < size && std::hypot(p.x, p.y) > r &&
                       std::hypot(p.x, p.y) + p.z < 2 * size;
              }};
    default:
      Mesh mesh;
      add_box(mesh, {-r, -r, -r}, {size, size, r});
      return {Solid::shell(mesh), [=](glm::dvec3 p) {
                return Box{{-r, -r, -r}, {size, size, r}}.contains(p);
              }};
  }
}

Body random_body(std::uint64_t seed, Layout layout) {
  Random random{seed};
  Body body{{}, [](glm::dvec3) { return false; }};
  for (int i = 0; i < 3; ++i) {
    const int kind = random.below(6);
    const Body leaf = sweep_of_kind(kind, layout == Layout::grid ? 0.5 : random.between(0.3, 0.7));
    const glm::dmat4 matrix = random_frame(random, layout);
    const Solid solid = leaf.solid.transformed(matrix);
    const int operation = i == 0 ? 0 : random.below(5);
    body = {operation < 2   ? body.solid | solid
            : operation < 4 ? body.solid - solid
                            : body.solid & solid,
            [=, back = glm::inverse(matrix)](glm::dvec3 p) {
              const bool in_leaf = leaf.contains(back * glm::dvec4{p, 1});
              return operation < 2 ? in_leaf || body.contains(p)
                                   : in_leaf == (operation == 4) && body.contains(p);
            }};
  }
  return body;
}

}  // namespace

TEST_CASE("booleans of tori, tubes, revolutions and shells have the boundary of their membership") {
  const Layout layout = GENERATE(Layout::general, Layout::grid);
  // In 23 and 91, the seam of a mitred tube lies in a face. In 296 a sample falls on a cusp.
  const int seed = GENERATE(range(0, tree_count() / 2), 23, 91, 110, 242, 296);
  CAPTURE(layout, seed);
  const Body body = random_body(seed, layout);
  const Scene scene = scene_of({body.solid});
  Random random{17};
  for (int i = 0; i < 400; ++i) {
    // Bisection between a point inside and one outside ends on the boundary.
    glm::dvec3 a = random.point(1.2);
    glm::dvec3 b = a + 0.5 * random.in_ball();
    const double distance = scene.signed_distance(a);
    CAPTURE(i, distance);
    REQUIRE((distance < 0) == body.contains(a));
    if (body.contains(a) == body.contains(b)) continue;
    for (int step = 0; step < 30; ++step) {
      (body.contains((a + b) / 2.0) == (distance < 0) ? a : b) = (a + b) / 2.0;
    }
    REQUIRE_THAT(scene.signed_distance(a), Near(0, 1e-5));
    // A missing edge shows as a jump.
    const glm::dvec3 p = a + 0.2 * random.in_ball();
    const glm::dvec3 step = 0.02 * random.in_ball();
    REQUIRE(std::abs(scene.signed_distance(p + step) - scene.signed_distance(p)) <=
            glm::length(step) + 1e-5);
  }
  // Nothing is left that should have gone: the two sides of each face differ.
  const std::vector<SurfacePoint> samples = scene.sample(0, 400);
  const auto is_film = [&](const SurfacePoint& on) {
    // Where two surfaces are tangent, true material is thinner than any one step.
    return std::ranges::all_of(std::array{1e-9, 1e-13}, [&](double step) {
      return body.contains(on.point + step * on.normal) ||
             !body.contains(on.point - step * on.normal);
    });
  };
  REQUIRE(std::ranges::count_if(samples, is_film) == 0);
}

}  // namespace ifcsdf::test
