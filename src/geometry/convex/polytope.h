// Convex polytopes that are cut by planes, by the double description method (Motzkin et al., 1953):
// each vertex knows the planes that it lies in, and two that share two planes span an edge.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "geometry/affine.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {

struct ClipPlane {
  glm::dvec3 normal;  ///< Of unit length. It points to the front.
  double offset;

  [[nodiscard]] static ClipPlane through(glm::dvec3 point, glm::dvec3 normal) {
    return {normal, glm::dot(normal, point)};
  }
  [[nodiscard]] double height(glm::dvec3 p) const { return glm::dot(normal, p) - offset; }
  [[nodiscard]] ClipPlane reversed() const { return {-normal, -offset}; }
};

/// The range of the points' heights above a plane.
[[nodiscard]] inline Interval heights(std::span<const glm::dvec3> points, const ClipPlane& plane) {
  Interval range;
  for (const glm::dvec3& p : points) {
    const double height = plane.height(p);
    range = {std::min(range.min, height), std::max(range.max, height)};
  }
  return range;
}

/// Leaves what lies of a convex polygon behind the plane, which may be nothing.
void clip_polygon(std::vector<glm::dvec3>& corners, const ClipPlane& plane);

/// All that lies behind some planes.
class Polytope {
 public:
  static constexpr std::size_t max_planes = 64;

  /// A box under a map that keeps lengths.
  Polytope(const Box& box, const Affine& map);

  [[nodiscard]] bool empty() const { return vertices_.empty(); }
  [[nodiscard]] std::span<const glm::dvec3> vertices() const { return vertices_; }
  [[nodiscard]] std::span<const ClipPlane> planes() const { return planes_; }

  /// The mean of the vertices.
  [[nodiscard]] glm::dvec3 centre() const;

  /// What lies behind the plane, which is empty if it has no volume. There must be room for one
  /// more plane.
  [[nodiscard]] Polytope clipped(const ClipPlane& plane) const;

 private:
  Polytope() = default;

  /// Where two planes all but coincide, a diagonal of their face passes for an edge. The vertex
  /// that it gives lies in no plane that another does not, and such vertices would multiply.
  void drop_repeats(std::uint64_t plane);
  void drop_unused_planes();

  std::vector<glm::dvec3> vertices_;
  std::vector<std::uint64_t> incidence_;  ///< For each vertex, a bit for each plane that it is in.
  std::vector<ClipPlane> planes_;
};

}  // namespace ifcsdf
