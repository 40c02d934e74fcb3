// Facets: flat convex stand-ins for pieces of patches, each with a bound on how far it strays. A
// search halves them only where it needs to, so its answers are those of the true surfaces.
//
//        .--'''--.     the patch
//      /     | sagitta
//     +------+------+  its facet
#pragma once

#include <memory_resource>

#include "base/tolerances.h"
#include "solid/boundary.h"

namespace ifcsdf {

/// A flat patch is its own facet. A window of a curved one has four corners, which always lie in a
/// plane, and a piece of a curve has two. Trimming is not applied.
struct Facet {
  const Patch* patch;
  const Segment* curve;  ///< In the boundary's frame. Null for a piece of a surface.
  std::span<const glm::dvec3> corners;
  Interval u{};  ///< The window, or the range of the curve's parameter.
  Interval v{};
  glm::dvec3 normal{0};  ///< Of unit length, on either side. Zero for a curve.
  glm::dvec3 axis{0};    ///< The normal of the circles along which u runs.
  double sagitta_u = 0;  ///< At right angles to the axis.
  double sagitta_v = 0;

  /// The facet and its piece of the patch are everywhere this near to each other.
  [[nodiscard]] double sagitta() const { return sagitta_u + sagitta_v; }

  /// The same, as measured along a unit direction.
  [[nodiscard]] double sagitta_along(glm::dvec3 direction) const {
    return sagitta_u == 0 ? sagitta_v
                          : sagitta_u * glm::length(glm::cross(direction, axis)) + sagitta_v;
  }

  [[nodiscard]] bool is_flat() const { return sagitta() < tolerance::flat_facet / 2; }
};

/// Makes the facets of one boundary in another frame, and owns them.
class Facets {
 public:
  /// The map must keep lengths.
  Facets(const Boundary& boundary, const Affine& to_frame);

  [[nodiscard]] const Boundary& boundary() const { return boundary_; }
  [[nodiscard]] const Affine& to_frame() const { return to_frame_; }
  [[nodiscard]] const Affine& to_local() const { return to_local_; }

  /// Facets that cover a patch, none for more than a quarter turn. Mitred ends get their own.
  [[nodiscard]] std::span<const Facet> of(const Patch& patch);

  /// Split so as to lessen the sagitta most.
  [[nodiscard]] std::span<const Facet> halves(const Facet& facet);

  /// The facet for the part of a patch that is nearest to some points. It keeps a little clear of a
  /// trimmed patch's border, along which edges may run that take nothing from it.
  [[nodiscard]] Facet under(const Patch& patch, std::span<const glm::dvec3> points);

  /// The nearest point of the facet's whole patch or curve, unless trimming has taken it away. On
  /// a patch that is not rigid, it is the nearest as measured in the patch's own frame.
  [[nodiscard]] std::optional<glm::dvec3> nearest(const Facet& facet, glm::dvec3 p) const;

 private:
  template <class Type>
  [[nodiscard]] std::span<Type> allocate(std::size_t count) {
    return {std::pmr::polymorphic_allocator<Type>{&memory_}.allocate(count), count};
  }

  [[nodiscard]] Facet of_polygon(const Patch& patch);
  [[nodiscard]] Facet of_window(const Patch& patch, Interval u, Interval v);
  [[nodiscard]] Facet of_curve(const Patch& patch, const Segment& curve, Interval range);

  const Boundary& boundary_;
  Affine to_frame_;
  Affine to_local_;
  std::pmr::monotonic_buffer_resource memory_;
};

}  // namespace ifcsdf
