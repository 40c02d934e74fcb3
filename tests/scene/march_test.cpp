#include "field/marcher-inl.h"
#include "scene/index/scene_index.h"
#include "support/scenes.h"

namespace ifcsdf::test {

namespace {

Profile outline(std::initializer_list<glm::dvec2> corners) {
  return Profile::polygon(std::vector(corners));
}

/// A channel with a round inner corner, a round nose and a round hole.
Profile filleted_channel() {
  return {
      {Segment::line({0, 0, 0}, {1, 0, 0}), Segment::arc({1, 0, 0}, {1.15, 0.15, 0}, {1, 0.3, 0}),
       Segment::line({1, 0.3, 0}, {0.5, 0.3, 0}),
       Circle{0.2, Placement::in_plane({0.5, 0.5})}.trimmed(-half_turn / 2, half_turn,
                                                            Sense::clockwise),
       Segment::line({0.3, 0.5, 0}, {0.3, 1, 0}), Segment::line({0.3, 1, 0}, {0, 1, 0})},
      {{Circle{0.08, Placement::in_plane({0.15, 0.15})}.trimmed(0, 0)}}};
}

/// Shapes that have a closed form, of every kind.
std::vector<Solid> closed_forms() {
  const Curve hook{Segment::line({0, 0, 0}, {1, 0, 0}),
                   Segment::arc({1, 0, 0}, {1.4, 0.4, 0}, {1, 0.8, 0}),
                   Segment::line({1, 0.8, 0}, {0.5, 0.8, 0})};
  const Curve elbow{Circle{0.5}.trimmed(0, 1.2)};
  return {
      Block{{1, 0.6, 0.3}},
      Block{{1.5, 1, 1e-4}},
      Sphere{0.6},
      Cylinder{0.4, 1},
      Cone{0.5, 1.2},
      Cone{0.9, 0.1},
      Pyramid{{1, 0.7}, 0.9},
      Solid::extrusion(outline({{0, 0}, {0.8, 0.6}, {0.5, 1}, {-0.3, 0.4}}), {0, 0, -0.5}),
      Solid::extrusion(outline({{0, 0}, {1, 0.1}, {0.7, 0.9}}), {0, 0, 0.7}),
      Solid::extrusion(
          outline({{0, 0}, {0.8, 0.6}, {0.68, 0.76}, {0.04, 0.28}, {-0.44, 0.92}, {-0.6, 0.8}}),
          {0, 0, 1}),
      Solid::extrusion(filleted_channel(), {0, 0, 0.8}),
      Solid::extrusion(Profile::circle(0.3), {0, 0, -1}),
      Solid::extrusion({Profile::circle(0.4).outline, {Profile::circle(0.3).outline}}, {0, 0, 1}),
      Solid::swept_disk({Segment::line({0.1, 0, 0}, {1, 0.5, 0.3})}, 0.1),
      Solid::swept_disk(hook, 0.15),
      Solid::swept_disk(hook, 0.15, 0.1),
      Solid::swept_disk(elbow, 0.3, 0.2),
      Solid::swept_disk({Circle{0.6}.trimmed(0, 0)}, 0.2)};
}

/// The same solid, by way of a boolean that changes nothing, so that it has patches instead.
Solid with_patches(const Solid& solid) { return solid & ball({0, 0, 0}, 50); }

const Field& field_of(const Scene& scene) {
  return SceneIndex::of(scene).instances.at(0).part->field();
}

Scene random_scene(Random& random, const Placement& placement = {}) {
  std::vector<Element> elements;
  for (const Solid& solid : closed_forms())
    elements.push_back({solid.placed(placement * random.placement(2))});
  for (const Solid& solid : assortment())
    elements.push_back({solid.placed(placement * random.placement(1))});
  return Scene{std::move(elements)};
}

}  // namespace

TEST_CASE(
    "a closed form gives the distances, nearest points and box that the same solid's patches "
    "give") {
  const std::vector<Solid> solids = closed_forms();
  const Solid& solid = solids[GENERATE(range(std::size_t{0}, closed_forms().size()))];
  const Scene closed = scene_of({solid});
  const Scene patched = scene_of({with_patches(solid)});
  REQUIRE(field_of(closed).has_closed_form());
  REQUIRE(field_of(closed).boundary == nullptr);
  REQUIRE(field_of(patched).boundary != nullptr);
  CHECK(glm::distance(closed.bounds().min, patched.bounds().min) +
            glm::distance(closed.bounds().max, patched.bounds().max) <
        1e-9);
  Random random{31};
  std::vector<glm::dvec3> points(2000);
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] = random.point(closed.bounds().padded(i % 4 == 0 ? 1 : 0.05));
  const std::vector<SurfacePoint> found = closed.nearest(points);
  const std::vector<double> expected = patched.signed_distance(points);
  for (std::size_t i = 0; i < points.size(); ++i) {
    CAPTURE(points[i].x, points[i].y, points[i].z);
    REQUIRE_THAT(found[i].distance, Near(expected[i]));
    REQUIRE_THAT(patched.signed_distance(found[i].point), Near(0));
    REQUIRE(glm::distance(found[i].point + expected[i] * found[i].normal, points[i]) < 1e-9);
    REQUIRE_THAT(glm::length(found[i].normal), Near(1));
  }
}

TEST_CASE("a point in line with a turned profile's sides has the right sign") {
  const Placement turned = Placement::in_plane({0, 0}, {3, 4});
  Profile angle = outline({{0, 0}, {4, 0}, {4, 1}, {1, 1}, {1, 3}, {0, 3}});
  for (Segment& side : angle.outline) side = side.transformed(turned.matrix());
  const Scene scene = scene_of({Solid::extrusion(angle, {0, 0, 2})});
  CHECK_THAT(scene.signed_distance(turned.to_world({0.5, 1, 1})), Near(-0.5));
  CHECK_THAT(scene.signed_distance(turned.to_world({1, 0.5, 1})), Near(-0.5));
  CHECK_THAT(scene.signed_distance(turned.to_world({3, 3, 1})), Near(2));
}

TEST_CASE("in random scenes, marching finds what solving finds") {
  const int seed = GENERATE(1, 2, 3);
  Random random{static_cast<std::uint64_t>(seed)};
  const Placement placement = seed == 3 ? random.placement(1e7) : Placement{};
  const Scene scene = random_scene(random, placement);
  // Scattered rays, some from inside; and then a camera's, which go as packets through the flat
  // BVH.
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (int i = 0; i < 4000; ++i) {
    origins.push_back(placement.to_world(random.point(2.5)));
    directions.push_back(random.direction());
  }
  for (int i = 0; i < 128 * 128; ++i) {
    origins.push_back(placement.to_world({0.1, -9, 0.2}));
    const glm::dvec2 pixel{i / 64 % 16 * 8 + i % 8,
                           i / 1024 * 8 + i / 8 % 8};  // NOLINT(bugprone-integer-division)
    directions.push_back(placement.axes *
                         glm::dvec3{pixel.x / 200 - 0.32, 1, pixel.y / 200 - 0.32});
  }
  for (const std::size_t count : {std::size_t{500}, origins.size()}) {
    const Vectors from = Vectors{origins}.slice(0, count);
    const Vectors along = Vectors{directions}.slice(0, count);
    const std::vector<Hit> exact = scene.raycast(from, along);
    const std::vector<Hit> marched = scene.raycast(from, along, {RayMethod::march});
    REQUIRE(std::ranges::count_if(exact, [](const Hit& hit) {
              return hit.element != no_element && !hit.entering;
            }) > 5);
    for (std::size_t i = 0; i < count; ++i) {
      CAPTURE(seed, count, i);
      REQUIRE(marched[i].element == exact[i].element);
      if (exact[i].element == no_element) continue;
      REQUIRE_THAT(marched[i].distance, Near(exact[i].distance, 1e-6));
      REQUIRE(glm::distance(marched[i].normal, exact[i].normal) < 1e-4);
    }
  }
  const Vectors from = Vectors{origins}.slice(0, 1000);
  const Vectors along = Vectors{directions}.slice(0, 1000);
  const auto exact = scene.crossings(from, along);
  const auto marched = scene.crossings(from, along, {RayMethod::march});
  for (std::size_t i = 0; i < exact.size(); ++i) {
    CAPTURE(seed, i);
    REQUIRE(std::ranges::equal(exact[i], marched[i], [](const Hit& a, const Hit& b) {
      return a.element == b.element && a.entering == b.entering &&
             std::abs(a.distance - b.distance) < 1e-6;
    }));
  }
}

TEST_CASE("a field that is changed by 1 mm moves the marched hit, and not the solved one") {
  const Scene scene = scene_of(
      {Solid::extrusion(outline({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}}), {0, 0, 1})});
  const Ray ray{{0.5, 0.5, 5}, {0, 0, -1}};
  REQUIRE_THAT(scene.raycast(ray, {RayMethod::march}).distance, Near(4));
  const PrismField& prism = *std::get<std::unique_ptr<const PrismField>>(field_of(scene).form);
  const_cast<double&>(prism.half_height) -= 1e-3;
  CHECK_THAT(scene.signed_distance(ray.origin), Near(4.001));
  CHECK_THAT(scene.raycast(ray, {RayMethod::march}).distance, Near(4.001));
  CHECK_THAT(scene.raycast(ray).distance, Near(4));
}

TEST_CASE("the marcher needs nothing but a field, and running out of steps is no miss") {
  namespace lanes = HWY_NAMESPACE;
  const auto marched = [](const auto& field) {
    double steps = 0;
    lanes::MarchedRays<double> rays{1, 0, &steps};
    rays.rays[0] = {{0, 0, 0}, {1, 0, 0}};
    rays.span[0] = {0, 10};
    lanes::march_convex(field, rays);
    return std::pair{rays.hit[0], steps};
  };
  // A plane, at a slant of 1 in 1,000, takes one step, and one more to see that it has arrived.
  const auto [on_plane, plane_steps] = marched([](const lanes::Vec3<double>& p) {
    return lanes::FieldValue<double>{(7 - p.x) * 1e-3, {-1e-3, 1, 0}};
  });
  CHECK_THAT(on_plane, Near(7));
  CHECK(plane_steps == 2);
  // This field falls so slowly, beside its gradient, that the ray gets almost nowhere.
  const auto [stalled, stalled_steps] = marched([](const lanes::Vec3<double>&) {
    return lanes::FieldValue<double>{1e-3, {-1, 0, 0}};
  });
  CHECK(stalled < 1);
  CHECK(stalled_steps > 50);
}

TEST_CASE(
    "a ray finds no film in a flush opening, and the right face where it runs along another") {
  const RayMethod method = GENERATE(RayMethod::exact, RayMethod::march);
  const Scene wall = scene_of({cuboid({0, 0, 0}, {4, 0.2, 3}) - cuboid({1, 0, 1}, {2, 0.2, 2})});
  CHECK(wall.raycast({{1.5, -1, 1.5}, {0, 1, 0}}, {method}).element == no_element);
  CHECK_THAT(wall.raycast({{1.5, 0.1, 1.5}, {1, 0, 0}}, {method}).distance, Near(0.5));
  for (const Scene& scene : {wall, scene_of({cuboid({0, 0, 0}, {4, 0.2, 3})})}) {
    const Hit hit = scene.raycast({{3, -1, 3}, {0, 1, 0}}, {method});
    CHECK_THAT(hit.distance, Near(1, 1e-7));
    CHECK(hit.entering);
    CHECK_THAT(hit.normal.y, Near(-1, 1e-3));
  }
}

TEST_CASE("a ball meets the right one of a face's sides that lie in line") {
  Mesh mesh{.vertices = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {3, 0, 0}, {2, 2, 0}}};
  mesh.add_face(std::array<std::uint32_t, 5>{0, 1, 2, 3, 4});
  const Scene scene = scene_of({Solid::shell(mesh)});
  for (const double x : {0.5, 1.5, 2.5})
    CHECK_THAT(scene.raycast({{x, -2, 0}, {0, 1, 0}}, {.radius = 0.1}).distance, Near(1.9, 1e-6));
}

TEST_CASE("a ball stops where the distance first falls to its radius") {
  const int seed = GENERATE(4, 5);
  Random random{static_cast<std::uint64_t>(seed)};
  const Scene scene = random_scene(random);
  const double radius = seed == 4 ? 0.02 : 0.3;
  std::vector<glm::dvec3> origins(300);
  std::vector<glm::dvec3> directions(origins.size());
  for (std::size_t i = 0; i < origins.size(); ++i) {
    origins[i] = 5.0 * random.direction();
    directions[i] = glm::normalize(random.point(2) - origins[i]);
  }
  const RayOptions options{.max_distance = 10, .radius = radius};
  const std::vector<Hit> hits = scene.raycast(origins, directions, options);
  const std::vector<std::uint8_t> blocked = scene.occluded(origins, directions, options);
  for (std::size_t i = 0; i < origins.size(); ++i) {
    CAPTURE(seed, i);
    const Ray ray{origins[i], directions[i]};
    const Hit& hit = hits[i];
    REQUIRE((blocked[i] == 1) == (hit.element != no_element));
    // Plain sphere tracing on the scene's distance: the ball is clear all the way.
    for (double t = 0; t < std::min(hit.distance, 10.0);) {
      const double clearance = scene.signed_distance(ray.at(t)) - radius;
      REQUIRE(clearance > -1e-4);
      t += std::max(clearance, 1e-4);
    }
    if (hit.element == no_element) continue;
    REQUIRE_THAT(scene.signed_distance(ray.at(hit.distance)), Near(radius, 1e-4));
    REQUIRE(scene.signed_distance(ray.at(hit.distance) - radius * hit.normal) < 1e-4);
    REQUIRE_THAT(scene.raycast(ray, options).distance, Near(hit.distance, 1e-3));
  }
}

TEST_CASE("a ball meets an edge, passes a hole that is wide enough, and stops at once in contact") {
  const Scene plate = scene_of({cuboid({-2, -2, 0}, {2, 2, 1}) - rod({0, 0, -1}, {0, 0, 2}, 0.3)});
  const Ray down{{0, 0, 5}, {0, 0, -1}};
  CHECK(plate.raycast(down, {.radius = 0.299}).element == no_element);
  CHECK_THAT(plate.raycast(down, {.radius = 0.5}).distance, Near(3.6, 1e-4));
  const Hit edge = plate.raycast({{2.3, 0, 5}, {0, 0, -1}}, {.radius = 0.5});
  CHECK_THAT(edge.distance, Near(3.6, 1e-6));
  CHECK(glm::distance(edge.normal, {0.6, 0, 0.8}) < 1e-6);
  for (const double z : {1.2, 0.9}) {
    const Hit stuck = plate.raycast({{1, 1, z}, {0, 0, 1}}, {.radius = 0.5});
    CHECK(stuck.distance == 0);
    CHECK_THAT(stuck.normal.z, Near(1));
  }
  CHECK_THROWS_WITH(plate.raycast(down, {.radius = -1}), Says("radius"));
  CHECK_THROWS_WITH(plate.crossings({&down.origin.x, 1}, {&down.direction.x, 1}, {.radius = 1}),
                    Says("radius"));
}

}  // namespace ifcsdf::test
