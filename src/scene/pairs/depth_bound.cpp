#include "scene/pairs/depth_bound.h"

#include <algorithm>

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
          const double gap = closest_points(edge.corners, facet.corners).distance();
          if (gap > edge.sagitta() + facet.sagitta() + boundary.seam_width) return false;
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
    return greatest(vertices, [&](glm::dvec3 vertex) {
      return from_point(vertex, boundary.nearest(patch, vertex).value_or(foot.point));
    });
  }
  const DepthBound by_point =
      greatest(vertices, [&](glm::dvec3 vertex) { return from_point(vertex, foot.point); });
  const Facet facet = host.under(patch, vertices);
  if (!is_whole(host, facet)) return by_point;
  const DepthBound by_facet = greatest(vertices, [&](glm::dvec3 vertex) {
    const glm::dvec3 nearest = closest_points(facet.corners, {&vertex, 1}).a;
    const double along = glm::dot(vertex - nearest, facet.axis);
    const double across = glm::length(vertex - nearest - along * facet.axis) + facet.sagitta_u;
    return DepthBound{std::sqrt(square(along) + square(across)) + facet.sagitta_v, vertex, nearest};
  });
  return by_facet.depth < by_point.depth ? by_facet : by_point;
}

}  // namespace ifcsdf
