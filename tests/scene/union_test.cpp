// Fused scenes, against closed forms, and against one element that is the boolean union.
#include <oneapi/tbb/global_control.h>

#include "support/scenes.h"
#include "support/union_laws.h"

namespace ifcsdf::test {
namespace {

constexpr double accuracy = 1e-5;

Label label_at(const Scene& scene, glm::dvec3 p, const ClassifyOptions& options = {}) {
  return scene.classify({&p.x, 1}, options)[0];
}

double total_area(const Scene& scene) {
  double sum = 0;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) sum += scene.area(i);
  return sum;
}

Scene scene_from(const std::vector<Solid>& solids, const Placement& placement = {}) {
  std::vector<Element> elements;
  elements.reserve(solids.size());
  for (const Solid& solid : solids) elements.push_back({solid.placed(placement)});
  return Scene{std::move(elements)};
}

Solid square_sheet(glm::dvec3 corner, glm::dvec3 u, glm::dvec3 v) {
  Mesh mesh{{corner, corner + u, corner + u + v, corner + v}};
  mesh.add_face(std::array{0U, 1U, 2U, 3U});
  return Solid::shell(mesh);
}

Solid mesh_box(glm::dvec3 low, glm::dvec3 high) {
  Mesh mesh;
  add_box(mesh, low, high);
  return Solid::shell(mesh);
}

/// The area of the first element that faces more of it within 0.5 mm, estimated from samples.
double area_beside_gaps(const Scene& scene) {
  std::vector<glm::dvec3> starts;
  std::vector<glm::dvec3> normals;
  for (const SurfacePoint& sample : scene.sample(0, 200'000)) {
    starts.push_back(sample.point);
    normals.push_back(sample.normal);
  }
  const std::vector<Hit> across =
      scene.raycast(starts, normals, {.min_distance = 1e-7, .max_distance = 5e-4});
  const auto hits = std::ranges::count(across, 0, &Hit::element);
  return scene.area(0) * static_cast<double>(hits) / static_cast<double>(across.size());
}

void check_against_boolean_union(const std::vector<Solid>& solids, Random& random) {
  const Scene fused = scene_from(solids).fused();
  const Scene united = scene_of({Solid::union_of(solids)});
  std::vector<glm::dvec3> points(600);
  std::vector<glm::dvec3> directions(points.size());
  for (glm::dvec3& p : points) p = random.point(united.bounds());
  for (glm::dvec3& d : directions) d = random.direction();
  const std::vector<double> expected = united.signed_distance(points);
  const std::vector<SurfacePoint> feet = fused.nearest(points);
  const std::vector<Hit> expected_hits = united.raycast(points, directions);
  const std::vector<Hit> hits = fused.raycast(points, directions);
  const std::vector<Hit> marched = fused.raycast(points, directions, {RayMethod::march});
  for (std::size_t i = 0; i < points.size(); ++i) {
    REQUIRE_THAT(feet[i].distance, Near(expected[i], 2 * accuracy));
    REQUIRE_THAT(distance_to(solids[feet[i].element], feet[i].point), Near(0, 2 * accuracy));
    REQUIRE((hits[i].element == no_element) == (expected_hits[i].element == no_element));
    if (hits[i].element == no_element) continue;
    const double cosine = std::abs(glm::dot(hits[i].normal, directions[i]));
    REQUIRE_THAT((hits[i].distance - expected_hits[i].distance) * cosine, Near(0, 2 * accuracy));
    REQUIRE_THAT((marched[i].distance - hits[i].distance) * cosine, Near(0, 1e-4));
    REQUIRE(hits[i].entering == (expected[i] > 0));
  }
  // Where solids graze, the wedge between them is filled, and its sides are then no surface.
  const double allowed = 2e-5 * united.area(0);
  const double lost = united.area(0) - total_area(fused);
  CHECK(lost >= -allowed);
  if (lost > allowed) CHECK(lost <= area_beside_gaps(united));
  CHECK_THAT(fused.volume(), Near(united.volume(0).value_or(0), 2e-5 * united.area(0)));
}

}  // namespace

TEST_CASE("a point under a floor's finish is measured to the finish") {
  const Scene plain = scene_of({cuboid({0, 0, -0.2}, {4, 4, 0}), cuboid({0, 0, 0}, {4, 4, 0.013})});
  const Scene fused = plain.fused();
  const glm::dvec3 p{2, 2, -0.007};
  CHECK_THAT(label_at(fused, p).distance, Near(-0.020));
  CHECK(label_at(fused, p).element == 1);
  CHECK_THAT(label_at(plain, p).distance, Near(-0.007));
  CHECK(label_at(plain, p).element == 0);
  CHECK(fused.is_fused());
  CHECK_FALSE(plain.is_fused());
  CHECK(fused.fused().elements().data() == fused.elements().data());
  CHECK_THAT(fused.area(0), Near(16 + 16 * 0.2));
  CHECK_THAT(fused.volume(0).value_or(0), Near(3.2));
  CHECK(fused.bounds(1).min == plain.bounds(1).min);
  CHECK_THAT(fused.distance(0, 1).distance, Near(0, accuracy));
  for (const SurfacePoint& sample : fused.sample(0, 200)) CHECK(sample.normal.z < 0.5);
}

TEST_CASE("a joint is deep inside, and rays pass through it") {
  const double gap = GENERATE(0.0, 1e-7, 3e-6, 2e-4, 4.8e-4, -0.1);
  const bool as_mesh = GENERATE(false, true);
  const Placement site = Placement::in_plane({GENERATE(0.0, 6.5e6), 0}, {0.6, 0.8});
  const auto box = as_mesh ? mesh_box : cuboid;
  const Scene fused =
      scene_from({box({0, 0, 0}, {1, 1, 1}), box({1 + gap, 0, 0}, {2, 1, 1})}, site).fused();
  const glm::dvec3 p = site.to_world({1 + gap / 2, 0.5, 0.4});
  CHECK_THAT(fused.signed_distance(p), Near(-0.4, accuracy));
  CHECK(fused.contains({&p.x, 1})[0] == 1);
  CHECK(label_at(fused, p, {.max_distance = 0}).state == State::inside);
  CHECK_THAT(fused.nearest({&p.x, 1})[0].normal.z, Near(-1, accuracy));
  CHECK_THAT(fused.volume(), Near(2, accuracy));
  CHECK_THAT(total_area(fused), Near(10 - 4 * std::max(gap, 0.0), accuracy));

  const std::vector<Hit> across =
      crossings_of(fused, {site.to_world({-1, 0.5, 0.5}), site.axes[0]});
  REQUIRE(across.size() == 2);
  CHECK_THAT(across[1].distance, Near(3, accuracy));
  CHECK(across[1].element == 1);
  // Down the gap itself.
  for (const RayMethod method : {RayMethod::exact, RayMethod::march}) {
    const Hit hit = fused.raycast({p + glm::dvec3{0, 0, 1.6}, {0, 0, -1}}, {method});
    CHECK_THAT(hit.distance, Near(1, 1e-4));
    CHECK(hit.entering);
  }
  // A ball that starts there is told the way out.
  CHECK_THAT(fused.raycast({p, {1, 0, 0}}, {.radius = 0.1}).normal.z, Near(-1, accuracy));
}

TEST_CASE("a gap of half a millimetre stays open") {
  const Scene fused =
      scene_of({cuboid({0, 0, 0}, {1, 1, 1}), cuboid({1.0005, 0, 0}, {2, 1, 1})}).fused();
  CHECK_THAT(fused.signed_distance({1.00025, 0.5, 0.5}), Near(0.00025));
  CHECK_THAT(fused.signed_distance({0.99, 0.5, 0.5}), Near(-0.01));
  CHECK(label_at(fused, {1.00025, 0.5, 0.5}, {.max_distance = 1e-4}).state == State::far);
}

TEST_CASE("nothing is exposed where gaps meet, or at the bottom of one") {
  constexpr double gap = 2e-4;
  const Solid slab = cuboid({-2, -2, -1}, {2, 2, 0});
  const double raised = GENERATE(0.0, 2e-4);
  SECTION("between four blocks") {
    std::vector<Solid> solids{slab};
    for (const glm::dvec2 corner : {glm::dvec2{-1, -1}, {gap, -1}, {-1, gap}, {gap, gap}})
      solids.push_back(cuboid({corner, raised}, {corner + 1.0, 1}));
    const Scene plain = scene_from(solids);
    for (const double z : {-0.1, raised / 2, 0.1})
      CHECK_THAT(plain.fused().signed_distance({gap / 2, gap / 2, z}), Near(std::abs(z) - 1, 5e-4));
    CHECK(broken_union_laws(plain, 90).empty());
  }
  SECTION("round a column") {
    const Solid finish =
        cuboid({-2, -2, raised}, {2, 2, 0.5}) - rod({0, 0, -1}, {0, 0, 1}, 0.2 + gap);
    const Scene fused = scene_of({slab, finish, rod({0, 0, raised}, {0, 0, 3}, 0.2)}).fused();
    CHECK_THAT(fused.signed_distance({0.2, 0, -0.01}), Near(-0.51, 5e-4));
  }
  SECTION("within one element") {
    const Solid slotted = cuboid({0, 0, 0}, {2, 2, 2}) - cuboid({1, -1, 0.8}, {1 + gap, 3, 3});
    CHECK_THAT(scene_of({slotted}).fused().signed_distance({1.001, 1, 0.9}), Near(-0.9, accuracy));
  }
}

TEST_CASE("a wedge stays open to its tip, and the cusp under a pipe is filled") {
  const Solid slab = cuboid({-2, -2, -1}, {2, 2, 0});
  const Solid leaning = Solid::extrusion(Profile::rectangle(1, 1), {2, 0, 1});
  CHECK_THAT(scene_of({slab, leaning}).fused().signed_distance({0.45, 0, 0}),
             Near(-0.05, accuracy));

  // The gap is 0.49 mm wide at 9.9 mm from the middle, and a little sooner if the pipe hovers.
  const double hover = GENERATE(0.0, 2e-4);
  const Scene fused = scene_of({slab, rod({0, -1, 0.1 + hover}, {0, 1, 0.1 + hover}, 0.1)}).fused();
  CHECK_THAT(fused.signed_distance({0, 0, 0}), Near(-std::sqrt(0.2 * (4.9e-4 - hover)), 5e-4));
}

TEST_CASE("round solids have the areas and the volume of their union") {
  SECTION("a column and a ball in a slab") {
    const Scene fused = scene_of({cuboid({-2, -2, -1}, {2, 2, 0}),
                                  rod({1, 1, -0.5}, {1, 1, 2}, 0.2), ball({-1, -1, 0}, 0.5)})
                            .fused();
    CHECK_THAT(fused.area(0), Near(48 - half_turn * (0.04 + 0.25), accuracy));
    CHECK_THAT(fused.area(1), Near(half_turn * (0.04 + 0.8), accuracy));
    CHECK_THAT(fused.area(2), Near(half_turn * 0.5, accuracy));
    CHECK_THAT(fused.volume(), Near(16 + half_turn * (0.08 + 0.25 / 3), accuracy));
    CHECK_THAT(fused.signed_distance({1, 1, -0.15}), Near(-0.25, accuracy));
  }
  SECTION("two pipes through each other, which share a Steinmetz solid") {
    const Scene plain =
        scene_of({rod({-2, 0, 0}, {2, 0, 0}, 0.5), rod({0, -2, 0}, {0, 2, 0}, 0.5)});
    CHECK_THAT(plain.volume(), Near(2 * half_turn - 16 * 0.125 / 3, 1e-4));
    CHECK_THAT(total_area(plain.fused()), Near(9 * half_turn - 16 * 0.25, 1e-3));
  }
}

TEST_CASE("of solids that are there twice, the first is exposed") {
  for (const Solid& solid : assortment()) {
    const Scene plain = scene_of({solid, solid, solid.placed({{0, 0, 1e-7}})});
    const Scene fused = plain.fused();
    CHECK_THAT(fused.area(0), Near(plain.area(0), 1e-4));
    CHECK_THAT(fused.area(1) + fused.area(2), Near(0, 1e-4));
    CHECK_THAT(fused.volume(), Near(plain.volume(0).value_or(0), accuracy));
  }
}

TEST_CASE("a sheet is exposed where it is outside every solid") {
  const Solid sheet = square_sheet({-1, 0, 0.5}, {3, 0, 0}, {0, 1, 0});
  const Scene fused = scene_of({sheet, cuboid({0, 0, 0}, {1, 1, 1}), sheet}).fused();
  CHECK_THAT(fused.area(0), Near(2, accuracy));
  CHECK_THAT(fused.area(1), Near(6));
  CHECK_THAT(fused.area(2), Near(0));
  CHECK_THAT(fused.volume(), Near(1));
  CHECK_THAT(fused.signed_distance({0.5, 0.5, 0.45}), Near(-0.45));
  CHECK_THAT(fused.signed_distance({1.5, 0.5, 0.45}), Near(0.05));
  CHECK(crossings_of(fused, {{0.5, 0.5, 2}, {0, 0, -1}}).size() == 2);
  CHECK(crossings_of(fused, {{1.5, 0.5, 2}, {0, 0, -1}}).size() == 1);

  const Scene membrane =
      scene_of({cuboid({-1, 0, 0}, {2, 1, 0.5}), sheet, cuboid({-1, 0, 0.5}, {2, 1, 1})});
  CHECK_THAT(membrane.fused().signed_distance({0.5, 0.5, 0.5}), Near(-0.5));
}

TEST_CASE("blocks on a coarse grid fuse as their boolean union") {
  Random random{GENERATE(range<std::uint64_t>(0, tree_count()))};
  std::vector<Solid> solids;
  const Placement turned = random.placement(3);
  for (int i = 0; i < 7; ++i) {
    const glm::dvec3 low = glm::round(random.point(1.5)) / 2.0;
    const glm::dvec3 high = low + glm::ceil(random.point({{0, 0, 0}, {3, 3, 3}})) / 2.0;
    const Solid solid = i % 3 == 0   ? mesh_box(low, high)
                        : i % 3 == 1 ? cuboid(low, high)
                                     : cuboid(low, high + 0.5) - cuboid(high, high + 1.0);
    solids.push_back(solid.placed(turned));
  }
  check_against_boolean_union(solids, random);
}

TEST_CASE("solids of every kind fuse as their boolean union") {
  const std::vector<Solid> kinds = assortment();
  Random random{GENERATE(range<std::uint64_t>(0, tree_count() / 4))};
  std::vector<Solid> solids;
  for (int i = 0; i < 3; ++i) {
    const Solid& solid = kinds[random.below(static_cast<int>(kinds.size()))];
    solids.push_back(
        solid.placed({-scene_of({solid}).bounds().centre()}).placed(random.placement(0.2)));
  }
  check_against_boolean_union(solids, random);
}

TEST_CASE("fusing keeps the normals and the texture coordinates of what is exposed") {
  const Scene plain = assorted_scene();
  const Scene fused = plain.fused();
  Random random{3};
  // So many that they take the flat BVH.
  std::vector<glm::dvec3> origins(20'000);
  std::vector<glm::dvec3> directions;
  for (glm::dvec3& p : origins) {
    p = 10.0 * random.direction();
    directions.push_back(random.point(2) - p);
  }
  const std::vector<Hit> expected = plain.raycast(origins, directions);
  const std::vector<Hit> hits = fused.raycast(origins, directions);
  int alike = 0;
  for (std::size_t i = 0; i < hits.size(); ++i) {
    alike += int{hits[i].element == expected[i].element &&
                 glm::distance(hits[i].normal, expected[i].normal) < 1e-6 &&
                 glm::distance(hits[i].uv, expected[i].uv) < 1e-6};
  }
  CHECK(alike >= 19'995);  // A ray within a seam's width of an edge may meet either face.
  CHECK(std::ranges::count(hits, no_element, &Hit::element) < 15'000);
}

TEST_CASE("a fused scene gives the same answers in any number of threads") {
  Random random{5};
  std::vector<glm::dvec3> points(20'000);
  for (glm::dvec3& p : points) p = random.point(2);
  const std::vector<double> parallel = assorted_scene().fused().signed_distance(points);
  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  CHECK(assorted_scene().fused().signed_distance(points) == parallel);
}

TEST_CASE("an element whose joints are past the work limit keeps its surface, and says so") {
  // Each long face of one comes near every one of the other.
  std::vector<glm::dvec2> corners(1300);
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const double angle =
        2 * half_turn * static_cast<double>(i) / static_cast<double>(corners.size());
    corners[i] = 0.02 * glm::dvec2{std::cos(angle), std::sin(angle)};
  }
  const Profile round = Profile::polygon(corners);
  const Scene plain =
      scene_of({Solid::extrusion(round, {4, 4, 4}), Solid::extrusion(round, {4, 4.01, 4})});
  const Scene fused = plain.fused();
  CHECK(fused.updated().elements()[0].status == Status::exact);  // Nothing is built yet.
  CHECK(fused.area(0) == plain.area(0));
  const Element element = fused.updated().elements()[0];
  CHECK(element.status == Status::approximate);
  REQUIRE(element.problems.size() == 1);
  CHECK_THAT(element.problems[0], Says("joints") && Says("keeps its buried surface"));
  CHECK(plain.updated().elements()[0].status == Status::exact);
}

}  // namespace ifcsdf::test
