#include "solid/boundary.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// In metres. Membership is asked at most this far from a point, so that few operands are near.
constexpr double membership_step = 1e-3;

/// A point of a flat patch, moved to lie `margin` inside its sides if there is room.
glm::dvec3 inset(const Patch& patch, std::span<const Side> sides, glm::dvec3 p, double margin) {
  glm::dvec2 uv = patch.to_local * (p - patch.origin);
  if (patch.kind == Patch::Kind::rectangle) {
    const glm::dvec2 room = glm::max(patch.half - margin, 0.0);
    uv = glm::clamp(uv, -room, room);
  }
  for (const Side& side : sides)
    uv -= side.normal * std::max(glm::dot(side.normal, uv) - side.offset + margin, 0.0);
  return patch.origin + glm::dvec3{uv, 0} * patch.to_local;
}

/// The point of a flat patch that is nearest to `p`.
glm::dvec3 flat_foot(const Patch& patch, std::span<const Side> sides, glm::dvec3 p) {
  if (patch.kind == Patch::Kind::rectangle) return inset(patch, {}, p, 0);
  const glm::dvec2 uv = patch.to_local * (p - patch.origin);
  glm::dvec2 foot = uv;
  double shortest = infinity;
  for (const Side& side : sides) {
    if (glm::dot(side.normal, uv) <= side.offset) continue;
    const glm::dvec2 along = left_of(side.normal);
    const glm::dvec2 on_side =
        side.offset * side.normal + glm::clamp(glm::dot(along, uv), side.middle - side.half_length,
                                               side.middle + side.half_length) *
                                        along;
    if (glm::distance(on_side, uv) < shortest) {
      shortest = glm::distance(on_side, uv);
      foot = on_side;
    }
  }
  return patch.origin + glm::dvec3{foot, 0} * patch.to_local;
}

std::span<const Side> sides_of(const Boundary& boundary, const Patch& patch) {
  IFCSDF_EXPECT(patch.is_flat());
  return std::span{boundary.sides}.subspan(patch.first_side, patch.side_count);
}

bool keeps_curved(const Boundary& boundary, const Patch& patch, glm::dvec2 uv) {
  const Face& face = boundary.curved_faces[patch.curved_face];
  const glm::dvec2 middle = (face.cell[0] + face.cell[2]) / 2.0;
  const glm::dvec2 scale{std::max(face.surface.meridian(uv.y).x, tolerance::zero_length),
                         face.surface.kind == Surface::Kind::ruled ? 1 : face.surface.radius};
  const glm::dvec2 room = glm::max(
      face.cell[2] - middle - tolerance::probe_distance(boundary.csg->precision()) / scale, 0.0);
  return boundary.trimmed_faces[boundary.sources[patch.source].trimmed_face].survives(
      glm::clamp(uv, middle - room, middle + room));
}

/// The nearest point of a rigid curved patch, untrimmed, with no trigonometry. On a toroidal one it
/// is that of the whole circle which is its meridian.
glm::dvec3 curved_foot(const Patch& patch, const Meridian& meridian, glm::dvec3 p) {
  const glm::dvec3 q = patch.to_local * (p - patch.origin);
  const auto unit = [](glm::dvec2 v) {
    const double length = glm::length(v);
    return length > 0 ? v / length : glm::dvec2{1, 0};
  };
  const bool is_past_end = wedge(patch.half, {q.x, std::abs(q.y)}) > 0;
  const glm::dvec2 radial = is_past_end ? glm::dvec2{patch.half.x, std::copysign(patch.half.y, q.y)}
                                        : unit(glm::dvec2{q});
  const glm::dvec2 m = glm::dvec2{glm::dot(glm::dvec2{q}, radial), q.z} - meridian.centre;
  const glm::dvec2 foot = meridian.centre + (patch.kind == Patch::Kind::ruled
                                                 ? std::clamp(glm::dot(m, meridian.direction),
                                                              -meridian.half.x, meridian.half.x) *
                                                       meridian.direction
                                                 : meridian.radius * unit(m));
  return patch.origin + glm::dvec3{foot.x * radial, foot.y} * patch.to_local;
}

}  // namespace

glm::dvec2 Boundary::corner(const Patch& patch, std::size_t place) const {
  if (patch.kind == Patch::Kind::rectangle)
    return patch.half * glm::dvec2{place == 1 || place == 2 ? 1 : -1, place >= 2 ? 1 : -1};
  const Side& side = sides_of(*this, patch)[place];
  return side.offset * side.normal + (side.middle - side.half_length) * left_of(side.normal);
}

Face Boundary::face_of(const Patch& patch) const {
  IFCSDF_EXPECT(!patch.has(Patch::edge));
  if (!patch.is_flat()) return curved_faces[patch.curved_face];
  Face face;
  face.surface = {.to_parent = {glm::transpose(patch.to_local), patch.origin},
                  .to_local = patch.to_local};
  face.cell.resize(corner_count(patch));
  for (std::size_t i = 0; i < face.cell.size(); ++i) face.cell[i] = corner(patch, i);
  return face;
}

glm::dvec3 Boundary::normal(const Patch& patch, glm::dvec3 p) const {
  if (patch.has(Patch::edge)) {
    return trimmed_faces[sources[patch.source].trimmed_face].face.surface.project(p).normal *
           (sources[patch.source].reversed ? -1.0 : 1.0);
  }
  return patch.is_flat() ? glm::dvec3{0, 0, 1} * patch.to_local
                         : curved_faces[patch.curved_face].surface.project(p).normal;
}

int Boundary::orientation(const Patch& patch) const {
  if (patch.has(Patch::sheet)) return 0;
  if (normals_give_sign || !patch.is_flat() || patch.has(Patch::trimmed | Patch::infill)) return 1;
  const Face face = face_of(patch);
  const glm::dvec3 p = face.surface.point(witness(face.cell));
  const glm::dvec3 step = seam_width * face.surface.normal({});
  return (csg->contains(p - step) ? 1 : 0) - (csg->contains(p + step) ? 1 : 0);
}

bool Boundary::keeps(const Patch& patch, glm::dvec3 p) const {
  if (patch.has(Patch::mitred))
    return curved_faces[patch.curved_face].keeps(
        curved_faces[patch.curved_face].local_closest_uv(p));
  if (!patch.has(Patch::trimmed)) return true;
  if (!patch.is_flat()) {
    const Face& face = curved_faces[patch.curved_face];
    return keeps_curved(*this, patch,
                        face.surface.parameters(p, (face.cell[0] + face.cell[2]) / 2.0));
  }
  const TrimmedFace& trimmed = trimmed_faces[sources[patch.source].trimmed_face];
  return trimmed.survives(trimmed.face.surface.local(
      inset(patch, sides_of(*this, patch), p, tolerance::probe_distance(csg->precision()))));
}

bool Boundary::stops_ray(const Patch& patch, glm::dvec3 p) const {
  if (keeps(patch, p)) return true;
  bool on_edge = false;
  for_each_edge_of(patch, {p, p}, [&](const Segment& edge) {
    on_edge = on_edge || edge.distance(p) <= seam_width;
  });
  return on_edge;
}

std::optional<glm::dvec3> Boundary::nearest(const Patch& patch, glm::dvec3 p, double radius) const {
  if (patch.has(Patch::edge)) {
    const Segment& edge = edges[patch.edge_curve];
    return edge.is_line() ? edge.point(edge.parameter(p))
                          : curved_foot(patch, meridians[patch.meridian], p);
  }
  if (patch.is_flat()) {
    const glm::dvec3 foot = flat_foot(patch, sides_of(*this, patch), p);
    return glm::distance(foot, p) <= radius && keeps(patch, foot) ? std::optional{foot}
                                                                  : std::nullopt;
  }
  if (!patch.has(Patch::non_rigid | Patch::mitred)) {
    const glm::dvec3 foot = curved_foot(patch, meridians[patch.meridian], p);
    if (patch.kind == Patch::Kind::ruled && !patch.has(Patch::trimmed)) return foot;
    if (glm::distance(foot, p) > radius + tolerance::zero_length) return std::nullopt;
  }
  const Face& face = curved_faces[patch.curved_face];
  if (face.mitres && !face.keeps(face.local_closest_uv(p))) {
    const Curve ends = face.border();
    const Segment& end = ends[ends[0].distance(p) <= ends[1].distance(p) ? 0 : 1];
    return end.point(end.parameter(p));
  }
  thread_local std::vector<glm::dvec2> feet;
  feet.clear();
  face.add_closest_uvs(p, feet);
  std::optional<glm::dvec3> best;
  for (const glm::dvec2& uv : feet) {
    const glm::dvec3 foot = face.surface.point(uv);
    if (glm::distance(foot, p) > radius ||
        (best && glm::distance(*best, p) <= glm::distance(foot, p)))
      continue;
    if (!patch.has(Patch::trimmed) || keeps_curved(*this, patch, uv)) best = foot;
  }
  return best;
}

glm::dvec3 Boundary::inset_foot(const Patch& patch, glm::dvec3 p, double margin) const {
  const std::span<const Side> own = sides_of(*this, patch);
  return inset(patch, own, flat_foot(patch, own, p), margin);
}

bool Boundary::contains(glm::dvec3 p, const Foot& foot) const {
  const Patch& patch = *foot.patch;
  const double distance = glm::distance(p, foot.point);
  if (normals_give_sign && patch.is_flat() && !patch.has(Patch::edge | Patch::trimmed)) {
    // Well within a polygon, no other face is as near.
    const glm::dvec3 deep = inset(patch, sides_of(*this, patch), p, 2 * seam_width);
    const double height = glm::dot(p - foot.point, normal(patch, foot.point));
    if (distance > seam_width && glm::distance(deep, foot.point) < tolerance::zero_length &&
        square(height) > tolerance::interior_foot * square(distance)) {
      return height < 0 && !patch.has(Patch::sheet);
    }
  }
  return contains(p, distance);
}

bool Boundary::contains(glm::dvec3 p, double distance) const {
  IFCSDF_EXPECT(distance >= 0);
  if (!normals_give_sign && csg->leaves().size() == 1) return csg->contains(p);
  // All of the ball is on one side. Asking elsewhere in it avoids films and buried faces, which
  // points on a grid would otherwise lie in; a second and third point settle a chance hit.
  const double step = std::min(distance / 2, membership_step);
  const bool first = csg->contains(p + step * glm::dvec3{0.5377, 0.3188, -0.7254});
  if (csg->leaves().size() == 1 ||
      first == csg->contains(p + step * glm::dvec3{-0.6715, 0.4889, 0.2939}))
    return first;
  return csg->contains(p + step * glm::dvec3{0.1825, -0.8095, 0.4336});
}

}  // namespace ifcsdf
