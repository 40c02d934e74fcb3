// The swept solids that have exact faces, each in its local frame. Other sweeps are faceted: see
// loft.h.
#pragma once

#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// A region of the plane z = 0, with its material to the left of its border, moved along `offset`.
struct Extrusion {
  std::shared_ptr<const Region> region;
  glm::dvec3 offset;

  [[nodiscard]] bool contains(glm::dvec3 p) const;

  /// A side's tag is the number of its segment of the border, and a cap's is one past the last.
  [[nodiscard]] std::vector<Face> sides() const;
  [[nodiscard]] std::vector<Face> faces() const;
};

/// A region of lines and circular arcs in (rho, z), turned about z from the x axis.
struct Revolution {
  std::shared_ptr<const Region> region;
  double sweep;

  [[nodiscard]] bool contains(glm::dvec3 p) const;
  [[nodiscard]] std::vector<Face> faces() const;
};

/// A disk or ring swept along lines and circular arcs, and never running into itself. Arcs join
/// smoothly; two lines may meet in a mitre that reaches less than halfway along either.
struct Tube {
  Curve directrix;
  double radius;
  double inner_radius;
  bool closed;

  [[nodiscard]] bool is_straight() const { return directrix.size() == 1 && directrix[0].is_line(); }

  /// The unit normal, along the directrix, of the plane in which segment `i` starts. With `i` one
  /// past the last, that in which the last ends.
  [[nodiscard]] glm::dvec3 joint(std::size_t i) const;

  [[nodiscard]] bool contains(glm::dvec3 p) const;
  [[nodiscard]] std::vector<Face> faces() const;
};

}  // namespace ifcsdf
