// What the tests of distances and of clashes share.
#pragma once

#include "solid/random_tree.h"

namespace ifcsdf::test {

inline constexpr double gap_accuracy = 2e-5;
inline constexpr double depth_accuracy = 1e-4;

/// The twin: the least of the other's field over many points of one solid, and then a random walk
/// downhill from the best. Every value that it takes is a true one, so it can only be too high.
inline double least_by_sampling(const Solid& of, const Solid& in, Random& random) {
  const Scene own = scene_of({of});
  const Scene other = scene_of({in});
  if (own.bounds().empty() || other.bounds().empty()) return infinity;
  std::vector<glm::dvec3> points;
  for (const SurfacePoint& sample : own.sample(0, 2000)) points.push_back(sample.point);
  for (int i = 0; i < 2000; ++i) points.push_back(random.point(own.bounds()));
  double least = infinity;
  glm::dvec3 best{0};
  for (int round = 0; round < 24; ++round) {
    const std::vector<SurfacePoint> feet = own.nearest(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (feet[i].distance > 0) points[i] = feet[i].point;
    }
    const std::vector<double> distances = other.signed_distance(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (distances[i] >= least) continue;
      least = distances[i];
      best = points[i];
    }
    points.resize(60);
    for (glm::dvec3& p : points) p = best + 0.1 * std::pow(0.7, round) * random.in_ball();
  }
  return least;
}

inline Solid square_sheet(double z) {
  Mesh mesh{{{-1, -1, z}, {1, -1, z}, {1, 1, z}, {-1, 1, z}}};
  mesh.add_face(std::vector<std::uint32_t>{0, 1, 2, 3});
  return Solid::shell(mesh);
}

}  // namespace ifcsdf::test
