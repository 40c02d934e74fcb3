#include "scene/pairs/crossing_facets.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/convex/closest_points.h"

namespace ifcsdf {
namespace {

/// How far beyond a plane a facet may lie and still count as behind it. A solid's face that lies
/// in a cell's side does not cross the cell, but a sheet's does: it is all that there is.
double reach(const Facet& facet, glm::dvec3 normal) {
  return facet.sagitta_along(normal) +
         (facet.patch->has(Patch::sheet) ? tolerance::flat_facet / 2 : -tolerance::flat_facet);
}

bool crosses(const Facet& facet, const Polytope& cell) {
  if (facet.normal != glm::dvec3{0}) {
    const Interval range =
        heights(cell.vertices(), ClipPlane::through(facet.corners[0], facet.normal));
    if (std::max(range.min, -range.max) >= reach(facet, facet.normal)) return false;
  }
  thread_local std::vector<glm::dvec3> polygon;
  polygon.assign(facet.corners.begin(), facet.corners.end());
  for (ClipPlane plane : cell.planes()) {
    plane.offset += reach(facet, plane.normal);
    clip_polygon(polygon, plane);
    if (polygon.empty()) return false;
  }
  return true;
}

}  // namespace

CrossingFacets CrossingFacets::of(Facets& facets, const Polytope& cell, bool sheets) {
  Box box;
  for (const glm::dvec3& vertex : cell.vertices()) box.add(facets.to_local()(vertex));
  CrossingFacets crossing;
  const int unwanted = Patch::edge | (sheets ? 0 : Patch::sheet);
  facets.boundary().index.for_each_overlap(box, [&](std::uint32_t index) {
    const Patch& patch = facets.boundary().patches[index];
    if (!patch.has(unwanted)) crossing.add(facets.of(patch), cell);
  });
  return crossing;
}

void CrossingFacets::add(std::span<const Facet> facets, const Polytope& cell) {
  for (const Facet& facet : facets) {
    if (facet.curve == nullptr && crosses(facet, cell)) facets_.push_back(&facet);
  }
}

CrossingFacets CrossingFacets::behind(const ClipPlane& plane, const Polytope& child) const {
  CrossingFacets rest;
  rest.facets_.reserve(size());
  for (const Facet* facet : facets_) {
    const Interval range = heights(facet->corners, plane);
    const double margin = reach(*facet, plane.normal);
    if (range.min >= margin) continue;
    if (range.max < -std::abs(margin) || crosses(*facet, child)) rest.facets_.push_back(facet);
  }
  return rest;
}

std::optional<ClipPlane> CrossingFacets::cutting_plane(Facets& maker, const Polytope& cell,
                                                       glm::dvec3 outside) {
  std::vector<glm::dvec3> feet;  // On each facet.
  while (!empty()) {
    while (feet.size() < size())
      feet.push_back(closest_point_on_polygon(facets_[feet.size()]->corners,
                                              facets_[feet.size()]->normal, outside));
    const auto clearance = [&](std::size_t i) {
      return glm::distance(feet[i], outside) - facets_[i]->sagitta();
    };
    std::size_t nearest = 0;
    for (std::size_t i = 1; i < size(); ++i)
      nearest = clearance(i) < clearance(nearest) ? i : nearest;
    const Facet& facet = *facets_[nearest];
    const glm::dvec3 foot = feet[nearest];
    const auto drop = [&] {
      facets_.erase(facets_.begin() + static_cast<std::ptrdiff_t>(nearest));
      feet.erase(feet.begin() + static_cast<std::ptrdiff_t>(nearest));
    };
    const bool is_sheet = facet.patch->has(Patch::sheet);
    const bool has_plane = facet.normal != glm::dvec3{0};
    if (!is_sheet && has_plane && facet.sagitta_along(facet.normal) < tolerance::flat_facet / 2)
      return ClipPlane::through(foot, facet.normal);
    if (clearance(nearest) < 2 * facet.sagitta() && !facet.is_flat()) {
      drop();
      add(maker.halves(facet), cell);
      continue;
    }
    const double gap = is_sheet ? 1.5 * tolerance::flat_facet : 0;
    const double height = glm::dot(outside - foot, facet.normal);
    if (clearance(nearest) <= gap) return std::nullopt;
    const glm::dvec3 normal = std::abs(height) > 2 * (facet.sagitta_along(facet.normal) + gap)
                                  ? std::copysign(1.0, height) * facet.normal
                                  : glm::normalize(outside - foot);
    const ClipPlane plane{normal, glm::dot(normal, foot) + facet.sagitta_along(normal) + gap};
    if (heights(cell.vertices(), plane).min < -tolerance::flat_facet / 2) return plane;
    drop();  // It only came near to a sharp corner of the cell.
  }
  return std::nullopt;
}

std::optional<ClipPlane> CrossingFacets::balanced_plane(const Polytope& cell,
                                                        std::span<const glm::dvec3> axes) const {
  // A sample of the facets tells well enough.
  const std::size_t stride = 1 + size() / 32;
  std::optional<ClipPlane> best;
  double least = 1.2;  // The sum of the squares of the shares on each side. It is 2 if all cross.
  for (const glm::dvec3& axis : axes) {
    const Interval extent = heights(cell.vertices(), {axis, 0});
    if (extent.length() < 4 * tolerance::depth_search) continue;
    const ClipPlane plane{axis, extent.middle()};
    glm::dvec3 counts{0};  // Behind, in front, and all.
    for (std::size_t i = 0; i < size(); i += stride) {
      const Interval range = heights(facets_[i]->corners, plane);
      counts += glm::dvec3{range.min<0, range.max> 0, 1};
    }
    const double cost = (square(counts.x) + square(counts.y)) / square(counts.z);
    if (cost >= least) continue;
    least = cost;
    best = plane;
  }
  return best;
}

}  // namespace ifcsdf
