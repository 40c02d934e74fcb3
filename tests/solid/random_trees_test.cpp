#include "solid/random_tree.h"

namespace ifcsdf::test {

namespace {

constexpr double accuracy = 1e-5;

/// Looks with rays rather than points, which also find a knife's edge or a cusp.
bool is_on_boundary(const Tree& tree, glm::dvec3 p, Random& random) {
  for (int i = 0; i < 4000; ++i) {
    const double radius = i < 500 ? 1e-4 : 4e-3;
    const glm::dvec3 direction = random.direction();
    const std::vector<double> found =
        tree.crossings({p + radius * (random.in_ball() - direction), direction});
    if (!found.empty() && found[0] < 2 * radius) return true;
  }
  return false;
}

/// Whether the ray passes within the accuracy of an edge or a silhouette, where either answer is
/// right.
bool is_marginal(const Tree& tree, const Ray& ray, std::size_t crossings) {
  const glm::dmat3 axes = Placement::from_axis(ray.origin, ray.direction).axes;
  return std::ranges::any_of(
      std::array{axes[0], -axes[0], axes[1], -axes[1]}, [&](glm::dvec3 aside) {
        return tree.crossings({ray.origin + accuracy * aside, ray.direction}).size() != crossings;
      });
}

void check_point(const Tree& tree, glm::dvec3 p, const SurfacePoint& found, Random& random) {
  CAPTURE(p.x, p.y, p.z, found.distance, found.point.x, found.point.y, found.point.z);
  const double radius = std::min(std::abs(found.distance), 10.0) - accuracy;
  for (int i = 0; i < 12 && radius > 0; ++i) {
    const glm::dvec3 start = p + std::min(radius / 2, 1e-6) * random.in_ball();
    const std::vector<double> crossings = tree.crossings({start, random.direction()});
    if (tree.contains(start) != (found.distance < 0)) FAIL("the sign is wrong");
    if (!crossings.empty() && crossings[0] < radius) {
      FAIL("the boundary is only " << crossings[0] << " away");
    }
  }
  if (found.element == no_element) return;
  REQUIRE_THAT(glm::distance(found.point, p), Near(std::abs(found.distance), accuracy));
  REQUIRE(is_on_boundary(tree, found.point, random));
}

}  // namespace

TEST_CASE("the ball of the distance lies on one side, and its nearest point on the boundary") {
  const Layout layout = GENERATE(Layout::general, Layout::grid, Layout::non_rigid);
  // 189 and 222 have a face that runs on, past where its leaf matters, along that of another leaf.
  // In 263 a ray passes through a cusp that is 8 µm thick.
  const int seed = GENERATE(range(0, tree_count()), 110, 189, 222, 242, 263, 296);
  CAPTURE(layout, seed);
  const Tree tree = TreeMaker{static_cast<std::uint64_t>(seed), layout}.tree(2 + seed % 5);
  const Scene scene = scene_of({tree.solid});
  Random random{99};
  std::vector<glm::dvec3> points(60);
  for (int i = 0; i < 60; ++i) {
    points[i] = i % 2 == 0 ? random.point(1.5) : glm::round(random.point(8)) / 8.0;
  }
  for (const SurfacePoint& on : scene.sample(0, 60)) {
    points.push_back(on.point + 0.05 * random.in_ball());
  }
  std::vector<SurfacePoint> found = scene.nearest(points);
  for (std::size_t i = 0; i < points.size(); ++i) check_point(tree, points[i], found[i], random);

  // Each point of the boundary is a bound on the distance of the points near it, edges included.
  for (int i = 0; i < 150; ++i) {
    const glm::dvec3 origin = random.point(2);
    const Ray ray{origin, glm::normalize(random.point(0.7) - origin)};
    const std::vector<double> expected = tree.crossings(ray);
    if (is_marginal(tree, ray, expected.size())) continue;
    const std::vector<Hit> hits = crossings_of(scene, ray);
    CAPTURE(i, expected);
    REQUIRE(hits.size() == expected.size());
    for (std::size_t k = 0; k < hits.size(); ++k) {
      REQUIRE_THAT(hits[k].distance, Near(expected[k], accuracy));
      REQUIRE(hits[k].entering == ((k % 2 == 0) != tree.contains(origin)));
      const glm::dvec3 p = ray.at(expected[k]) + 0.2 * random.in_ball();
      const double distance = scene.signed_distance(p);
      REQUIRE(std::abs(distance) <= glm::distance(p, ray.at(expected[k])) + accuracy);
      // The field changes no faster than the point moves, so a missing edge shows as a jump.
      const glm::dvec3 step = 0.01 * random.in_ball();
      REQUIRE(std::abs(scene.signed_distance(p + step) - distance) <= glm::length(step) + accuracy);
    }
  }
}

TEST_CASE("no ray leaks out of a closed room through an edge or a corner") {
  const Layout layout = GENERATE(Layout::general, Layout::grid);
  const int seed = GENERATE(range(0, tree_count() / 2));
  CAPTURE(layout, seed);
  const Solid room = TreeMaker{static_cast<std::uint64_t>(seed), layout}.tree(2 + seed % 4).solid;
  const Scene hollow = scene_of({room});
  const Scene walls = scene_of({cuboid({-4, -4, -4}, {4, 4, 4}) - room});
  Random random{5};
  std::vector<glm::dvec3> outside(150);
  for (glm::dvec3& p : outside) p = 3.0 * random.direction();
  const std::vector<SurfacePoint> inner = hollow.sample(0, outside.size());
  // Seen from afar, the nearest point is mostly on an edge or at a corner.
  const std::vector<SurfacePoint> targets = hollow.nearest(outside);
  for (std::size_t i = 0; i < inner.size(); ++i) {
    const glm::dvec3 origin = inner[i].point - 0.01 * inner[i].normal;
    if (walls.signed_distance(origin) < 1e-3) continue;
    for (const RayMethod method : {RayMethod::exact, RayMethod::march}) {
      const Hit hit = walls.raycast({origin, targets[i].point - origin}, {method});
      CAPTURE(i, hit.distance);
      REQUIRE(hit.distance < glm::distance(targets[i].point, origin) + 1e-2);
    }
  }
}

}  // namespace ifcsdf::test
