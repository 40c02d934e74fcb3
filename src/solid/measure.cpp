#include "solid/measure.h"

#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// Maps the unit square onto the cell, keeping shares of area.
glm::dvec2 sample_cell(const Cell& cell, glm::dvec2 uniform) {
  double left = uniform.x * area(cell);
  for (std::size_t i = 2;; ++i) {
    const double triangle = wedge(cell[i - 1] - cell[0], cell[i] - cell[0]) / 2;
    if (left < triangle || i + 1 == cell.size()) {
      return glm::mix(
          cell[0],
          glm::mix(cell[i - 1], cell[i], triangle > 0 ? std::min(left / triangle, 1.0) : 0),
          std::sqrt(uniform.y));
    }
    left -= triangle;
  }
}

}  // namespace

std::optional<Foot> nearest_point(const Boundary& boundary, glm::dvec3 p, double radius) {
  std::optional<Foot> best;
  boundary.index.for_each_near(p, radius, [&](std::uint32_t index) {
    const Patch& patch = boundary.patches[index];
    const std::optional<glm::dvec3> foot = boundary.nearest(patch, p, radius);
    if (!foot || glm::distance(*foot, p) > radius) return;
    radius = glm::distance(*foot, p);
    best = {*foot, &patch};
  });
  return best;
}

Box tight_bounds(const Boundary& boundary, const Placement& placement) {
  const Affine rotation{placement.axes};
  Box box;
  const auto may_widen = [&](const Box& local) {
    return !box.contains(rotation(local).min) || !box.contains(rotation(local).max);
  };
  const auto widen = [&](std::uint32_t index) {
    const Patch& patch = boundary.patches[index];
    if (patch.has(Patch::edge)) {
      return box.add(boundary.edges[patch.edge_curve].transformed(rotation.matrix()).bounds());
    }
    const Face face = boundary.face_of(patch);
    if (face.mitres) {
      for (const Segment& end : face.border()) box.add(end.transformed(rotation.matrix()).bounds());
      return;
    }
    if (!patch.has(Patch::trimmed)) {
      if (!patch.is_flat()) return box.add(face.transformed(rotation).bounds());
      for (const glm::dvec2& uv : face.cell) box.add(rotation(face.surface.point(uv)));
      return;
    }
    for (int side = 0; side < 6; ++side) {
      const glm::dvec3 extreme =
          face.support_point(glm::dmat3{side < 3 ? 1.0 : -1.0}[side % 3] * placement.axes);
      if (boundary.keeps(patch, extreme)) box.add(rotation(extreme));
    }
  };
  boundary.index.search(may_widen, widen);
  return {box.min + placement.origin, box.max + placement.origin};
}

void raise_support(const Boundary& boundary, glm::dvec3 direction, double& height,
                   std::optional<glm::dvec3>& point) {
  const auto offer = [&](glm::dvec3 p, const Patch* unless_trimmed) {
    if (glm::dot(p, direction) <= height) return;
    if (unless_trimmed != nullptr && !boundary.keeps(*unless_trimmed, p)) return;
    height = glm::dot(p, direction);
    point = p;
  };
  const auto offer_curve = [&](const Segment& curve) {
    offer(curve.start(), nullptr);
    offer(curve.end(), nullptr);
    if (curve.is_line()) return;
    const double angle = unwrap(
        std::atan2(glm::dot(curve.y_axis(), direction), glm::dot(curve.x_axis(), direction)), pi);
    if (angle < curve.sweep()) offer(curve.point(angle / curve.sweep()), nullptr);
  };
  const auto reach = [&](const Box& box) {
    return glm::dot(glm::mix(box.min, box.max, glm::greaterThan(direction, glm::dvec3{0})),
                    direction);
  };
  boundary.index.for_each_highest(reach, height, [&](std::uint32_t index) {
    const Patch& patch = boundary.patches[index];
    if (patch.has(Patch::edge)) return offer_curve(boundary.edges[patch.edge_curve]);
    if (patch.is_flat()) {
      for (std::size_t i = 0; i < Boundary::corner_count(patch); ++i)
        offer(patch.origin + glm::dvec3{boundary.corner(patch, i), 0} * patch.to_local, &patch);
      return;
    }
    const Face& face = boundary.curved_faces[patch.curved_face];
    if (!face.mitres) return offer(face.support_point(direction), &patch);
    for (const Segment& end : face.border()) offer_curve(end);
  });
}

double area_bound(const Boundary& boundary, const Patch& patch) {
  if (patch.has(Patch::edge)) return 0;
  const Face face = boundary.face_of(patch);
  return area(face.cell) * face.scale().x * face.scale().y;
}

std::optional<glm::dvec3> try_sample(const Boundary& boundary, const Patch& patch,
                                     glm::dvec3 uniform) {
  const Face face = boundary.face_of(patch);
  const glm::dvec2 uv = sample_cell(face.cell, uniform);
  const glm::dvec3 p = face.surface.point(uv);
  if (uniform.z * face.scale().x * face.scale().y >= face.surface.area_element(uv) ||
      !boundary.keeps(patch, p)) {
    return std::nullopt;
  }
  return p;
}

}  // namespace ifcsdf
