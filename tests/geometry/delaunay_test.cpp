#include "geometry/tessellation/delaunay.h"

#include <glm/geometric.hpp>
#include <random>

#include "geometry/polygon.h"
#include "support/catch.h"

namespace ifcsdf::test {
namespace {

double covered_area(const ConstrainedDelaunay& mesh) {
  double sum = 0;
  bool all_turn_left = true;
  for (const auto& [a, b, c] : mesh.triangles()) {
    const double triangle = wedge(mesh.point(b) - mesh.point(a), mesh.point(c) - mesh.point(a)) / 2;
    all_turn_left = all_turn_left && triangle > 0;
    sum += triangle;
  }
  CHECK(all_turn_left);
  return sum;
}

}  // namespace

TEST_CASE("a triangulation covers a jagged polygon less its hole, before and after refinement") {
  std::mt19937 random{7};
  for (int round = 0; round < 50; ++round) {
    const auto star = [&](int corners, double least, double most) {
      ConstrainedDelaunay::Loop loop;
      for (int i = 0; i < corners; ++i) {
        const double angle = 6.283185307 * i / corners;
        loop.push_back(0.5 + std::uniform_real_distribution{least, most}(random)*glm::dvec2{
                                 std::cos(angle), std::sin(angle)});
      }
      return loop;
    };
    const std::vector loops{star(8 + round, 0.2, 0.5), star(3 + round, 0.01, 0.15)};
    const double expected = area(loops[0]) - area(loops[1]);
    ConstrainedDelaunay mesh{loops};
    CHECK_THAT(covered_area(mesh), WithinAbs(expected, 1e-7));
    mesh.refine([&](auto a, auto b) { return glm::distance(mesh.point(a), mesh.point(b)) > 0.2; });
    CHECK_THAT(covered_area(mesh), WithinAbs(expected, 1e-7));
  }
}

TEST_CASE("refinement says whether it left an edge that it should have halved") {
  const std::vector<ConstrainedDelaunay::Loop> square{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (const double shortest : {1e-3, 0.0}) {
    ConstrainedDelaunay mesh{square};
    mesh.add({0.5, 0.5});
    const bool complete = mesh.refine([&](auto a, auto b) {
      return std::min(glm::distance(mesh.point(a), {0.5, 0.5}),
                      glm::distance(mesh.point(b), {0.5, 0.5})) == 0 &&
             glm::distance(mesh.point(a), mesh.point(b)) > shortest;
    });
    CHECK(complete == (shortest > 0));
  }
}

TEST_CASE("loops may be collinear and touch, but not cross") {
  const ConstrainedDelaunay::Loop square{{0, 0}, {0.5, 0}, {0.5, 0}, {1, 0}, {1, 1}, {0, 1}};
  const ConstrainedDelaunay::Loop notch{{0.25, 0}, {0.75, 0}, {0.5, 0.5}};
  CHECK(covered_area(ConstrainedDelaunay{std::vector{square, notch}}) == 0.875);
  const ConstrainedDelaunay::Loop bow{{0, 0}, {1, 1}, {1, 0}, {0, 0.9}};
  CHECK_THROWS_WITH(ConstrainedDelaunay{std::vector<ConstrainedDelaunay::Loop>{bow}},
                    Says("crosses"));
}

}  // namespace ifcsdf::test
