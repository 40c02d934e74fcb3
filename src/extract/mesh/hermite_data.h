// Where a level set crosses the edges of a lattice, with its normals there, and the vertex that
// those planes meet in (Ju et al., "Dual Contouring of Hermite Data", 2002).
#pragma once

#include "extract/mesh/sign_lattice.h"

namespace ifcsdf {

struct HermitePoint {
  glm::dvec3 point;
  glm::dvec3 normal;
};

/// Each edge is given from its end outside to its end inside, which is one cell on.
[[nodiscard]] std::vector<HermitePoint> hermite_points(const LatticeField& field,
                                                       std::span<const Ray> edges);

struct FittedVertex {
  glm::dvec3 point;

  /// One of the given points. Where it differs from `point`, that may be off the surface, since the
  /// planes of a feature that is smaller than a cell can meet anywhere.
  glm::dvec3 fallback;
};

/// Of the points nearest to all the planes, the one nearest to the mean of the given points.
[[nodiscard]] FittedVertex fit_vertex(std::span<const HermitePoint> planes);

}  // namespace ifcsdf
