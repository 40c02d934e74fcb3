#include "scene/pairs/depth_bound.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/convex/closest_points.h"

namespace ifcsdf {
namespace {

/// `measure` gives a vertex's bound.
template <class Measure>
DepthBound greatest(std::span<const glm::dvec3> vertices, const Measure& measure) {
  DepthBound bound = measure(vertices[0]);
  for (const glm::dvec3& vertex : vertices.subspan(1)) {
    if (const DepthBound next = measure(vertex); next.depth > bound.depth) bound = next;
  }
  return bound;
}

DepthBound from_point(glm::dvec3 vertex, glm::dvec3 foot) {
  return {glm::distance(vertex, foot), vertex, foot};
}

/// Whether no trimming takes anything from a facet's piece of its patch.
bool is_whole(Facets& host, const Facet& facet) {
  const Boundary& boundary = host.boundary();
  const Patch& patch = *facet.patch;
  if (!patch.has(Patch::trimmed | Patch::mitred)) return true;
  const auto is_kept = [&](glm::dvec3 p) { return boundary.keeps(patch, p); };
  if (patch.has(Patch::mitred)) {
    const Face& face = boundary.curved_faces[patch.curved_face];
    return facet.u.length() < pi / 4 && std::ranges::all_of(facet.corners, is_kept) &&
           face.keeps({facet.u.middle(), facet.v.min}) &&
           face.keeps({facet.u.middle(), facet.v.max});
  }
  Box box;
  for (const glm::dvec3& corner : facet.corners) box.add(corner);
  bool is_crossed = false;
  boundary.index.for_each_overlap(
      box.padded(facet.sagitta()),
      [&](std::uint32_t index) {
        const Patch& other = boundary.patches[index];
        if (is_crossed || !other.has(Patch::edge) || other.source != patch.source) return;
        const Segment& curve = boundary.edges[other.edge_curve];
        // Halves the edge until it is clear of the facet, or surely not.
        const auto meets = [&](const auto& self, const Facet& edge) -> bool {
          const PointPair closest = closest_points(edge.corners, facet.corners);
          if (const double gap = closest.distance(); gap > boundary.seam_width) {
            const glm::dvec3 across = (closest.b - closest.a) / gap;
            if (gap >
                edge.sagitta_along(across) + facet.sagitta_along(across) + boundary.seam_width)
              return false;
          }
          if (edge.is_flat() || edge.sagitta() < facet.sagitta() ||
              curve.length() * edge.u.length() < max_component(box.size()) / 4) {
            return true;
          }
          const std::span<const Facet> halves = host.halves(edge);
          return self(self, halves[0]) || self(self, halves[1]);
        };
        is_crossed = meets(meets, host.of(other)[0]);
      },
      is_crossed);
  return !is_crossed && is_kept(facet.corners[0]);
}

std::optional<ClipPlane> halving_plane(const Facet& facet) {
  if (facet.is_flat()) return std::nullopt;
  const std::span<const glm::dvec3> c = facet.corners;
  glm::dvec3 from = c[0];
  glm::dvec3 to = c[1];
  if (facet.curve == nullptr) {
    const bool in_u = facet.sagitta_u >= facet.sagitta_v;
    from = (c[0] + c[in_u ? 3 : 1]) / 2.0;
    to = (c[2] + c[in_u ? 1 : 3]) / 2.0;
  }
  if (glm::distance(from, to) < tolerance::flat_facet) return std::nullopt;
  return ClipPlane::through((from + to) / 2.0, glm::normalize(to - from));
}

/// A flat disc, which is convex.
bool is_disc(const Boundary& boundary, const Patch& patch) {
  if (patch.kind != Patch::Kind::ruled || patch.has(Patch::edge)) return false;
  const Face& face = boundary.curved_faces[patch.curved_face];
  return face.surface.direction.y == 0 &&
         face.surface.meridian(face.v().max).x < tolerance::zero_length;
}

}  // namespace

DepthBound bound_depth(Facets& host, const Foot& foot, std::span<const glm::dvec3> vertices) {
  const Boundary& boundary = host.boundary();
  const Patch& patch = *foot.patch;
  const bool is_convex = patch.is_flat() || is_disc(boundary, patch);
  if (is_convex && !patch.has(Patch::trimmed)) {
    DepthBound bound = greatest(vertices, [&](glm::dvec3 vertex) {
      return from_point(vertex, boundary.nearest(patch, vertex).value_or(foot.point));
    });
    if (!patch.has(Patch::edge)) bound.normal = boundary.normal(patch, foot.point);
    return bound;
  }
  const DepthBound by_point =
      greatest(vertices, [&](glm::dvec3 vertex) { return from_point(vertex, foot.point); });
  const Facet facet = host.under(patch, vertices);
  if (!is_whole(host, facet)) return by_point;
  DepthBound by_facet = greatest(vertices, [&](glm::dvec3 vertex) {
    // The facet under a flat patch that is trimmed is the hull of points in no order.
    const glm::dvec3 nearest = patch.is_flat()
                                   ? closest_points(facet.corners, {&vertex, 1}).a
                                   : closest_point_on_polygon(facet.corners, facet.normal, vertex);
    const double along = glm::dot(vertex - nearest, facet.axis);
    const double across = glm::length(vertex - nearest - along * facet.axis) + facet.sagitta_u;
    return DepthBound{std::sqrt(square(along) + square(across)) + facet.sagitta_v, vertex, nearest,
                      facet.normal};
  });
  if (by_point.depth < by_facet.depth) by_facet = by_point;
  by_facet.sagitta = facet.sagitta();
  by_facet.halving = halving_plane(facet);
  return by_facet;
}

}  // namespace ifcsdf
