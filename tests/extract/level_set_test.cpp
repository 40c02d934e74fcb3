#include "ifcsdf/level_set.h"

#include <oneapi/tbb/global_control.h>

#include <set>

#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

/// Each edge is used once each way, and no two vertices are at one place.
bool is_closed_manifold(const TriangleMesh& mesh) {
  std::set<std::pair<std::uint32_t, std::uint32_t>> edges;
  for (const auto& [a, b, c] : mesh.triangles) edges.insert({{a, b}, {b, c}, {c, a}});
  std::set<std::array<double, 3>> places;
  for (const glm::dvec3& p : mesh.vertices) places.insert({p.x, p.y, p.z});
  return edges.size() == 3 * mesh.triangles.size() && places.size() == mesh.vertices.size() &&
         std::ranges::all_of(edges, [&](auto edge) {
           return edges.contains({edge.second, edge.first});
         });
}

double volume_of(const TriangleMesh& mesh) {
  double sum = 0;
  const auto at = [&](std::uint32_t vertex) { return mesh.vertices[vertex] - mesh.vertices[0]; };
  for (const auto& [a, b, c] : mesh.triangles) sum += glm::dot(at(a), glm::cross(at(b), at(c))) / 6;
  return sum;
}

/// Of some points of each triangle from the level set.
template <class Distance>
double greatest_error(const TriangleMesh& mesh, const Distance& distance) {
  Random random{1};
  double worst = 0;
  for (const auto& [a, b, c] : mesh.triangles) {
    for (int i = 0; i < 4; ++i) {
      const glm::dvec3 side = glm::mix(mesh.vertices[a], mesh.vertices[b], random.between(0, 1));
      worst = std::max(worst,
                       std::abs(distance(glm::mix(side, mesh.vertices[c], random.between(0, 1)))));
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("two blocks that make a box have the twelve triangles of one") {
  const glm::dvec3 site{GENERATE(0.0, 5e6), 0, 0};
  const Scene scene =
      scene_of({cuboid(site, site + glm::dvec3{1, 1, 1}),
                cuboid(site + glm::dvec3{1.0002, 0, 0}, site + glm::dvec3{3, 1, 1})});
  const TriangleMesh mesh = level_set(scene.fused(), {.cell = 0.02});
  CHECK(is_closed_manifold(mesh));
  CHECK(mesh.triangles.size() == 12);
  CHECK_THAT(volume_of(mesh), Near(3, 1e-6));
  CHECK(mesh.losses.empty());
}

TEST_CASE("a turned box keeps its sharp edges, with few triangles") {
  const Placement placement = Random{GENERATE(range<std::uint64_t>(0, 4))}.placement(1);
  const Box box{{0, 0, 0}, {2, 1, 0.7}};
  const TriangleMesh mesh =
      level_set(scene_of({cuboid(box.min, box.max).placed(placement)}), {.cell = 0.03});
  CHECK(is_closed_manifold(mesh));
  CHECK(mesh.triangles.size() < 200);  // The lattice has 24,000.
  CHECK_THAT(volume_of(mesh), Near(1.4, 1e-3));
  CHECK(greatest_error(mesh, [&](glm::dvec3 p) {
          return distance_to_box(box, placement.to_local(p));
        }) < 0.015);
}

TEST_CASE("an offset gives the envelope, outside or inside") {
  const double offset = GENERATE(0.3, -0.2);
  const Box box{{0, 0, 0}, {2, 1, 1}};
  const Scene scene =
      scene_of({cuboid({0, 0, 0}, {1, 1, 1}), cuboid({1, 0, 0}, {2, 1, 1})}).fused();
  const TriangleMesh mesh = level_set(scene, {.cell = 0.02, .offset = offset});
  CHECK(is_closed_manifold(mesh));
  CHECK(greatest_error(mesh, [&](glm::dvec3 p) { return distance_to_box(box, p) - offset; }) <
        0.01);
  // By Steiner's formula.
  CHECK_THAT(volume_of(mesh),
             Near(offset > 0 ? 2 + 3 + half_turn * (4 * 0.09 + 4 * 0.027 / 3) : 1.6 * 0.36, 0.02));
}

TEST_CASE("the mesh is a closed manifold, whatever falls within a cell") {
  const double cell = GENERATE(0.04, 0.13, 0.3);
  CHECK(is_closed_manifold(level_set(assorted_scene().fused(), {.cell = cell})));
  std::vector<Element> chequer;  // Its blocks meet in edges alone.
  for (int i = 0; i < 27; i += 2) {
    const glm::dvec3 low = glm::ivec3{i % 3, i / 3 % 3, i / 9};
    chequer.push_back({cuboid(low, low + 1.0)});
  }
  const TriangleMesh mesh = level_set(Scene{chequer}.fused(), {.cell = cell});
  CHECK(is_closed_manifold(mesh));
  CHECK_THAT(volume_of(mesh), Near(14, 14 * cell * cell * 3));
}

TEST_CASE("a mesh says what it lost, and an offset keeps that") {
  const Scene scene = scene_of({cuboid({0, 0, 0}, {1, 1, 1}), cuboid({1, 0, 0.5}, {3, 1, 0.5001})});
  const TriangleMesh mesh = level_set(scene, {.cell = 0.02});
  REQUIRE(mesh.losses.size() == 1);
  CHECK(mesh.losses[0].element == 1);
  CHECK_THAT(mesh.losses[0].share, Near(1, 0.05));
  CHECK(level_set(scene, {.cell = 0.02, .offset = 0.02}).losses.empty());
}

TEST_CASE("a mesh is the same in any number of threads, and tells its progress") {
  std::vector<double> shares;
  const TriangleMesh parallel = level_set(
      assorted_scene(), {.cell = 0.04, .progress = [&](double share) { shares.push_back(share); }});
  CHECK(std::ranges::is_sorted(shares));
  CHECK(shares.back() == 1);
  const tbb::global_control one{tbb::global_control::max_allowed_parallelism, 1};
  const TriangleMesh serial = level_set(assorted_scene(), {.cell = 0.04});
  CHECK((serial.vertices == parallel.vertices && serial.triangles == parallel.triangles));
}

TEST_CASE("a mesh that makes no sense, or would not fit, is refused") {
  const Scene scene = scene_of({cuboid({0, 0, 0}, {100, 100, 10})});
  for (const double cell : {0.0, -1.0, infinity, std::nan("")})
    CHECK_THROWS_WITH(level_set(scene, {.cell = cell}), Says("cell"));
  for (const double cell : {2e-4, 1e-9, 1e-320})
    CHECK_THROWS_WITH(level_set(scene, {.cell = cell}), Says("m would fit"));
  CHECK_THROWS_WITH(level_set(scene, {.offset = std::nan("")}), Says("offset"));
  CHECK_THROWS_WITH(write_mesh({}, "mesh.step"), Says(".glb"));
  CHECK_THROWS_WITH(write_mesh({{}, {{0, 1, 2}}}, "mesh.obj"), Says("vertex"));
  CHECK(level_set(Scene{}).triangles.empty());
  CHECK(level_set(scene, {.cell = 1, .offset = -6}).triangles.empty());
}

}  // namespace ifcsdf::test
