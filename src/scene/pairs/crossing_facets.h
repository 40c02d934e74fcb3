// The facets of a solid that cross a convex cell, and the planes that part the cell from them. A
// cell that none crosses lies all inside the solid, or all outside.
#pragma once

#include "geometry/convex/polytope.h"
#include "solid/facets.h"

namespace ifcsdf {

class CrossingFacets {
 public:
  /// Those of a whole boundary, with or without its sheets.
  [[nodiscard]] static CrossingFacets of(Facets& facets, const Polytope& cell, bool sheets);

  [[nodiscard]] bool empty() const { return facets_.empty(); }
  [[nodiscard]] std::size_t size() const { return facets_.size(); }

  /// Those that cross `child`, which is what lies behind the plane.
  [[nodiscard]] CrossingFacets behind(const ClipPlane& plane, const Polytope& child) const;

  /// A plane that parts a point outside the solid from the nearest facet, which is first halved
  /// until the point is clear of it. None if that leaves no facet, or the point lies on it.
  [[nodiscard]] std::optional<ClipPlane> cutting_plane(Facets& maker, const Polytope& cell,
                                                       glm::dvec3 outside);

  /// Of the planes that halve the cell across these axes, the one that parts the facets best.
  [[nodiscard]] std::optional<ClipPlane> balanced_plane(const Polytope& cell,
                                                        std::span<const glm::dvec3> axes) const;

 private:
  void add(std::span<const Facet> facets, const Polytope& cell);

  std::vector<const Facet*> facets_;
};

}  // namespace ifcsdf
