// Finds the holes in a set of mesh faces, and spans them with triangles.
//
// Edges that run between the same points in opposite directions cancel, even across a T-junction.
// The rest form the loops around the holes. A loop gets the triangulation of least area (Barequet
// and Sharir, "Filling Gaps in the Boundary of a Polyhedron", 1995), which also zips up a crack.
#pragma once

#include <optional>

#include "geometry/shells/mesh_topology.h"
#include "geometry/tessellation/ear_clipping.h"

namespace ifcsdf {

class Holes {
 public:
  /// A triangle that faces as the faces around its hole do.
  struct Cap {
    std::array<glm::dvec3, 3> corners;
    std::uint32_t face;  ///< Beside the hole, as the given mesh numbers it.
  };

  struct Caps {
    std::vector<Cap> triangles;
    double area = 0;
    bool wide = false;    ///< Whether any hole is more than a crack.
    bool warped = false;  ///< Whether such a one is not flat, so that its cap is a guess.
  };

  Holes(const MeshTopology& mesh, std::span<const std::uint32_t> faces, double precision);

  /// Of all their borders.
  [[nodiscard]] double length() const { return length_; }

  /// As each is seen from where it looks largest. No caps have less.
  [[nodiscard]] double area() const { return area_; }

  /// Whether there would be none if the way that faces turn did not count.
  [[nodiscard]] bool only_by_orientation() const { return only_by_orientation_; }

  /// None if a loop is too long, or if two are the sides of one crack: a cap on each would put a
  /// gap right through the solid.
  [[nodiscard]] std::optional<Caps> caps() const;

  /// Whether most of some loop runs close beside another.
  [[nodiscard]] bool has_crack_between_loops() const;

 private:
  std::vector<Loop> loops_;
  std::vector<std::uint32_t> faces_;  ///< One beside each loop.
  double length_ = 0;
  double area_ = 0;
  bool only_by_orientation_ = false;
};

}  // namespace ifcsdf
