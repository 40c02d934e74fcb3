#include <algorithm>

#include "support/field_laws.h"
#include "support/scenes.h"

namespace ifcsdf::test {

namespace {

Mesh cube_mesh() {
  Mesh mesh;
  add_box(mesh, {0, 0, 0}, {2, 2, 2});
  return mesh;
}

void turn_over(Mesh& mesh, std::size_t first_loop, std::size_t count) {
  for (const Mesh::Loop& loop : std::span{mesh.loops}.subspan(first_loop, count)) {
    std::ranges::reverse(std::span{mesh.corners}.subspan(loop.first, loop.count));
  }
}

/// Holds the mesh against the cube, on a grid that lines up with its faces, edges and corners.
std::string remarks_on_cube(const Mesh& mesh, double margin = 1e-9) {
  std::vector<std::string> remarks;
  const Scene scene = scene_of({Solid::shell(mesh, &remarks)});
  for (int i = 0; i < 343; ++i) {
    const glm::dvec3 p = glm::dvec3{glm::ivec3{i, i / 7, i / 49} % 7} / 2.0 - 0.5;
    REQUIRE_THAT(scene.signed_distance(p), Near(Block{{2, 2, 2}}.distance(p), margin));
  }
  CHECK(scene.raycast({{0.7, 0.9, -1}, {0, 0, 1}}).normal.z < -0.999);
  return remarks.empty() ? "" : remarks[0];
}

/// A bar of height 1, whose two sides run through these corners.
Mesh bar_between(const std::vector<glm::dvec2>& right, const std::vector<glm::dvec2>& left) {
  Mesh mesh;
  for (std::size_t i = 0; i < right.size(); ++i)
    mesh.vertices.insert(mesh.vertices.end(),
                         {{right[i], 0}, {left[i], 0}, {left[i], 1}, {right[i], 1}});
  const auto last = static_cast<std::uint32_t>(mesh.vertices.size() - 4);
  for (std::uint32_t i = 0; i < last; ++i) {
    const std::uint32_t next = i - i % 4 + (i + 1) % 4;
    mesh.add_face(std::array{i, next, next + 4, i + 4});
  }
  mesh.add_face(std::array{3U, 2U, 1U, 0U});
  mesh.add_face(std::array{last, last + 1, last + 2, last + 3});
  return mesh;
}

}  // namespace

TEST_CASE("a sound shell needs no remark") { CHECK(remarks_on_cube(cube_mesh()).empty()); }

TEST_CASE("a shell keeps its inside however its faces turn") {
  Mesh mesh = cube_mesh();
  turn_over(mesh, 4, 1);
  CHECK_THAT(remarks_on_cube(mesh), Says("turned the wrong way"));
  mesh = cube_mesh();
  turn_over(mesh, 0, 6);
  CHECK_THAT(remarks_on_cube(mesh), Says("inside out"));
}

TEST_CASE("repeated faces and faces of no area change nothing") {
  Mesh mesh = cube_mesh();
  mesh.add_face(std::vector<std::uint32_t>{0, 1, 2, 3});
  mesh.add_face(std::vector<std::uint32_t>{7, 6, 5, 4});
  mesh.add_face(std::vector<std::uint32_t>{0, 0, 1});
  CHECK_THAT(remarks_on_cube(mesh), Says("repeats 2"));
  mesh = cube_mesh();
  add_box(mesh, {0, 0, 0}, {2, 2, 2});
  turn_over(mesh, 6, 6);
  CHECK_THAT(remarks_on_cube(mesh), Says("repeats 6"));
}

TEST_CASE("a shell with cracks between all its faces has an inside") {
  Mesh mesh = cube_mesh();
  Random random{5};
  for (glm::dvec3& vertex : mesh.vertices) vertex += random.point(1e-4);
  turn_over(mesh, 4, 1);
  CHECK_THAT(remarks_on_cube(mesh, 3e-4), Says("cracks"));
}

TEST_CASE("a missing face is added") {
  Mesh mesh = cube_mesh();
  mesh.loops.pop_back();
  CHECK_THAT(remarks_on_cube(mesh), Says("missing faces"));
}

TEST_CASE("a cutter with a hole takes nothing beyond its own box") {
  Mesh mesh;
  add_box(mesh, {1, 1, -0.1}, {3, 2, 0.6});
  mesh.loops.erase(mesh.loops.begin() + 1);
  Random random{5};
  const double cracks = GENERATE(0.0, 1e-4);
  for (glm::dvec3& vertex : mesh.vertices) vertex += random.point(cracks);
  const Solid slab = cuboid({0, 0, 0}, {4, 3, 0.5}) - Solid::shell(mesh);
  CHECK_THAT(distance_to(slab, {3.6, 1.5, 0.7}), Near(0.2));
  CHECK_THAT(distance_to(slab, {3.6, 1.5, 0.1}), Near(-0.1));
}

TEST_CASE("faces that cover others again change nothing, however they are divided") {
  Mesh mesh = cube_mesh();
  const bool turned = GENERATE(false, true);
  for (const std::uint32_t first : {0U, 8U}) {
    mesh.add_face(std::array{first, first + 1, first + 2});
    mesh.add_face(std::array{first, first + 2, first + 3});
  }
  if (turned) turn_over(mesh, 6, 4);
  CHECK_THAT(remarks_on_cube(mesh), Says("lie within others"));
  mesh.vertices.emplace_back(1, 1, 2);
  for (std::uint32_t i = 0; i < 4; ++i) mesh.add_face(std::array{20 + i, 20 + (i + 1) % 4, 24U});
  CHECK_THAT(remarks_on_cube(mesh), Says("lie within others"));
  CHECK_THAT(scene_of({Solid::shell(mesh)}).area(0), Near(24));
}

TEST_CASE("a shell that passes through itself has no surface where it is buried") {
  Mesh mesh = bar_between({{0, 1}, {4, 1}, {4, 5}, {1, 5}, {1, 0}},
                          {{0, 2}, {3, 2}, {3, 4}, {2, 4}, {2, 0}});
  if (GENERATE(false, true)) turn_over(mesh, 0, mesh.loops.size());
  const Placement placement = GENERATE(Placement{}, Random{1}.placement(1));
  for (glm::dvec3& vertex : mesh.vertices) vertex = placement.to_world(vertex);
  const Scene scene = scene_of({Solid::shell(mesh)});
  CHECK_THAT(scene.signed_distance(placement.to_world({1.02, 1.5, 0.5})), Near(-0.5));
  CHECK_THAT(scene.signed_distance(placement.to_world({1.5, 1.5, 0.9})), Near(-0.1));
  CHECK_THAT(scene.area(0), Near(2 * 12 + 24, 1e-6));
  CHECK_THAT(broken_laws(scene, 300), Catch::Matchers::Equals(""));
}

TEST_CASE("a part of a shell that is inside out is material too") {
  // The bar's sides cross, so that it winds once around one half and back around the other.
  const double end = GENERATE(4.0, 3.0);
  const Mesh mesh = bar_between({{0, -1}, {end, end / 2 - 1}}, {{0, 1}, {end, 1 - end / 2}});
  const Mesh split =
      bar_between({{0, -1}, {2, 0}, {end, end / 2 - 1}}, {{0, 1}, {2, 0}, {end, 1 - end / 2}});
  for (const Mesh& each : {split, mesh}) {
    const Scene scene = scene_of({Solid::shell(each)});
    CHECK_THAT(scene.signed_distance({0.1, 0, 0.5}), Near(-0.1));
    CHECK_THAT(scene.signed_distance({end - 0.1, 0, 0.5}), Near(-0.1));
    CHECK_THAT(scene.signed_distance({2, 0.5, 0.5}), Near(1 / std::sqrt(5)));
    CHECK_THAT(broken_laws(scene, 300), Catch::Matchers::Equals(""));
  }
}

TEST_CASE("a tube that is slit from end to end is not taken for watertight") {
  // The border of its two ends and its slit is one loop, whose areas cancel.
  Mesh mesh = bar_between({{0, 0}, {9, 0}}, {{0, 1}, {9, 1}});
  mesh.loops.resize(4);
  mesh.vertices.insert(mesh.vertices.end(), {{0, 1e-5, 0}, {9, 1e-5, 0}});
  mesh.corners[0] = 8;
  mesh.corners[3] = 9;
  const Scene scene = scene_of({Solid::shell(mesh)});
  CHECK_THAT(scene.signed_distance({0.1, 0.5, 0.5}), Near(-0.1));
  CHECK_THAT(broken_laws(scene, 300), Catch::Matchers::Equals(""));
}

TEST_CASE("a shell that is too tangled to resolve says so") {
  std::vector<glm::dvec2> right(250);
  std::vector<glm::dvec2> left(250);
  Random random{2};
  for (glm::dvec2& corner : right) corner = random.point(1);
  for (std::size_t i = 0; i < left.size(); ++i) left[i] = right[i] + glm::dvec2{0.1, 0};
  const Boundary boundary{Solid::shell(bar_between(right, left)), default_precision};
  CHECK(boundary.limits_reached.overlaps);
  CHECK_FALSE(Boundary{Solid::shell(cube_mesh()), default_precision}.limits_reached.overlaps);
}

TEST_CASE("a fin of no thickness on a shell is a sheet") {
  const Mesh mesh = bar_between({{0, -1}, {2, 0}, {4, 0}}, {{0, 1}, {2, 0}, {4, 0}});
  for (const double y : {-0.2, 0.2})
    CHECK_THAT(distance_to(Solid::shell(mesh), {3, y, 0.5}), Near(0.2));
}

TEST_CASE("two boxes in one mesh have no wall between them") {
  Mesh mesh;
  add_box(mesh, {0, 0, 0}, {1, 2, 2});
  add_box(mesh, {1, 0, 0}, {2, 2, 2});
  remarks_on_cube(mesh);
  mesh = {};
  add_box(mesh, {0, 0, 0}, {1.5, 2, 2});
  add_box(mesh, {0.5, 0, 0}, {2, 2, 2});
  remarks_on_cube(mesh);
}

TEST_CASE("boxes that touch in one mesh keep their insides however their faces turn") {
  const int seed = GENERATE(range(0, 1000));
  CAPTURE(seed);
  Random random{static_cast<std::uint64_t>(seed)};
  Mesh mesh;
  std::vector<Box> boxes;
  double volume = 0;
  for (int attempt = 0; attempt < 5; ++attempt) {
    const glm::dvec3 low{random.below(2), random.below(2), random.below(2)};
    const glm::dvec3 size{1 + random.below(2), 1 + random.below(2), 1};
    const Box box{low, low + size};
    if (std::ranges::any_of(boxes, [&](const Box& other) {
          return !intersection(other, box.padded(-0.1)).empty();
        })) {
      continue;
    }
    boxes.push_back(box);
    add_box(mesh, box.min, box.max);
    volume += size.x * size.y;
  }
  for (std::size_t face = 0; face < mesh.loops.size(); ++face)
    turn_over(mesh, face, random.below(2));
  // Half of the meshes have their faces in no order.
  for (int face = 1; face < std::ssize(mesh.loops) && seed % 2 == 1; ++face)
    std::swap(mesh.loops[face].first, mesh.loops[random.below(face + 1)].first);
  const Scene scene = scene_of({Solid::shell(mesh)});
  CHECK_THAT(scene.volume(0).value_or(0), Near(volume));
  int wrong = 0;
  for (int i = 0; i < 200; ++i) {
    const glm::dvec3 p = random.point(Box{{0, 0, 0}, {3, 3, 2}});
    const bool inside = std::ranges::any_of(boxes, [&](const Box& box) { return box.contains(p); });
    wrong += (scene.signed_distance(p) < 0) != inside ? 1 : 0;
  }
  CHECK(wrong == 0);
}

TEST_CASE("bodies that overlap and share an edge are united, however their faces turn") {
  Mesh mesh = cube_mesh();
  add_box(mesh, {0, 0, 0}, {2, 1, 3});
  const int turned = GENERATE(range(0, 64));
  CAPTURE(turned);
  for (int face = 0; face < 6; ++face) turn_over(mesh, 6 + face, turned >> face & 1);
  CHECK_THAT(scene_of({Solid::shell(mesh)}).volume(0).value_or(0), Near(10));
}

TEST_CASE("an inner shell that faces inward is a void") {
  Mesh mesh = cube_mesh();
  add_box(mesh, {0.5, 0.5, 0.5}, {1.5, 1.5, 1.5});
  turn_over(mesh, 6, 6);
  CHECK_THAT(distance_to(Solid::shell(mesh), {1, 1, 1}), Near(0.5));
  CHECK_THAT(distance_to(Solid::shell(mesh), {0.4, 1, 1}), Near(-0.1));
}

TEST_CASE("a hole that is written as a face, turned the other way, is open") {
  // The bore is a box that faces inward. One of its ends may be a proper inner loop instead.
  const double floor = GENERATE(0.0, 0.5);
  const bool has_inner_loop = GENERATE(false, true);
  Mesh mesh = cube_mesh();
  add_box(mesh, {0.5, 0.5, floor}, {1.5, 1.5, 2});
  turn_over(mesh, 6, 6);
  if (has_inner_loop && floor == 0) {
    Mesh ringed;
    ringed.vertices = mesh.vertices;
    const auto loop = [&](std::size_t i) {
      return std::span{mesh.corners}.subspan(mesh.loops[i].first, mesh.loops[i].count);
    };
    for (const std::size_t face : {0, 1, 2, 3, 5, 6, 7, 8, 9, 11, 4}) ringed.add_face(loop(face));
    ringed.add_hole(loop(10));
    mesh = ringed;
  }
  const Placement placement = Random{4}.placement(1);
  for (glm::dvec3& vertex : mesh.vertices) vertex = placement.to_world(vertex);
  const Scene scene = scene_of({Solid::shell(mesh)});
  CHECK_THAT(scene.volume(0).value_or(0), Near(6 + floor, 1e-6));
  CHECK_THAT(scene.signed_distance(placement.to_world({1, 1, 2})), Near(0.5));
  const Hit hit = scene.raycast({placement.to_world({0.9, 1.2, 3}), -placement.axes[2]});
  CHECK((floor == 0 ? hit.element == no_element : std::abs(hit.distance - 2.5) < 1e-9));
}

TEST_CASE("an inner shell is no void where faces turn at random") {
  Mesh mesh = cube_mesh();
  add_box(mesh, {0.5, 0.5, 0.5}, {1.5, 1.5, 1.5});
  turn_over(mesh, 6, 5);
  CHECK_THAT(scene_of({Solid::shell(mesh)}).volume(0).value_or(0), Near(7));
  turn_over(mesh, 4, 3);
  CHECK_THAT(scene_of({Solid::shell(mesh)}).volume(0).value_or(0), Near(8));
}

TEST_CASE("a surface that encloses nothing has an unsigned distance, and can be cut") {
  Mesh mesh;
  mesh.vertices = {{0, 0, 0}, {4, 0, 0}, {4, 4, 0}, {0, 4, 0},
                   {1, 1, 0}, {2, 1, 0}, {2, 2, 0}, {1, 2, 0}};
  mesh.add_face(std::vector<std::uint32_t>{4, 5, 6, 7});
  mesh.add_hole(std::vector<std::uint32_t>{0, 1, 2, 3});
  std::vector<std::string> remarks;
  const Solid sheet = Solid::shell(mesh, &remarks);
  CHECK_THAT(remarks.at(0), Says("unsigned"));
  CHECK_THAT(distance_to(sheet, {3, 3, -1}), Near(1));
  CHECK_THAT(distance_to(sheet, {3, 3, 1}), Near(1));
  CHECK_THAT(distance_to(sheet, {1.5, 1.5, 0}), Near(0.5));
  CHECK_THAT(distance_to(sheet - ball({3, 3, 0}, 0.5), {3, 3, 0}), Near(0.5, 1e-6));
  CHECK_THAT(scene_of({sheet}).raycast({{3, 3, -1}, {0, 0, 1}}).normal.z, Near(-1));
}

TEST_CASE("a face that is not flat keeps its hole and its vertices") {
  Mesh mesh;
  mesh.vertices = {{0, 0, 0}, {4, 0, 0}, {4, 4, 1e-3}, {0, 4, 0},
                   {1, 1, 0}, {2, 1, 0}, {2, 2, 0},    {1, 2, 0}};
  mesh.add_face(std::vector<std::uint32_t>{0, 1, 2, 3});
  mesh.add_hole(std::vector<std::uint32_t>{4, 5, 6, 7});
  const Scene scene = scene_of({Solid::shell(mesh)});
  CHECK_THAT(scene.area(0), Near(15, 1e-4));
  for (const glm::dvec3& vertex : mesh.vertices) CHECK_THAT(scene.signed_distance(vertex), Near(0));
}

TEST_CASE("a mesh with a bad index is refused") {
  Mesh mesh = cube_mesh();
  mesh.corners[3] = 99;
  CHECK_THROWS_WITH(Solid::shell(mesh), Says("no vertex 99"));
}

}  // namespace ifcsdf::test
