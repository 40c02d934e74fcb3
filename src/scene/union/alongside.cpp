#include "scene/union/alongside.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// If all of `face` is within a gap of the surface `base`, and parallel to it in its middle.
std::optional<Alongside> lying_along(const Surface& base, const Face& face) {
  Interval heights;
  const auto is_near = [&](glm::dvec2 uv) {
    const double height = base.project(face.surface.point(uv)).distance;
    heights = {std::min(heights.min, height), std::max(heights.max, height)};
    return std::abs(height) <= tolerance::filled_gap;
  };
  const glm::dvec2 centre = face.centre();
  // At uneven places too, which no symmetry puts on the other surface by chance.
  const auto are_near = [&](glm::dvec2 uv) {
    return is_near(uv) && is_near(glm::mix(centre, uv, 0.43));
  };
  if (!is_near(centre) || !std::ranges::all_of(face.cell, are_near)) return std::nullopt;
  const double agreement =
      glm::dot(base.project(face.surface.point(centre)).normal, face.surface.normal(centre));
  if (std::abs(agreement) < tolerance::tangent_cosine) return std::nullopt;
  // Where the heights vary, the samples may have missed the greatest.
  if (heights.length() > tolerance::general_position)
    heights = {heights.min - heights.length(), tolerance::filled_gap};
  return Alongside{heights, agreement < 0};
}

/// Whether a curved face comes within a gap of a flat one, and is parallel to it there. The gap
/// then widens without end. A face that only continues the flat one, as a fillet does, is not over
/// it.
bool hovers_over(const Face& flat, const Face& curved) {
  if (!flat.surface.is_plane()) return false;
  const glm::dvec3 up = flat.surface.to_parent.linear[2];
  const glm::dvec2 lowest = curved.local_closest_uv(curved.support_point(-up));
  const auto hovers_at = [&](double v) {
    const glm::dvec3 q = flat.surface.local(curved.surface.point({lowest.x, v}));
    return q.z > -tolerance::flush_distance && q.z < tolerance::filled_gap &&
           are_opposed(curved.surface.normal({lowest.x, v}), up) &&
           flat.contains(glm::dvec2{q} +
                         tolerance::flush_distance * glm::normalize(glm::dvec2{q} - flat.centre() +
                                                                    tolerance::general_position));
  };
  // A cylinder is lowest along a whole line.
  return hovers_at(lowest.y) || hovers_at(curved.v().middle()) ||
         hovers_at(curved.local_closest_uv(flat.surface.point(flat.centre())).y);
}

/// The heights of a polygon where it lies over a cell, and not only over its border.
Interval heights_over(const Cell& cell, std::span<const glm::dvec3> corners, glm::dvec3 normal) {
  Cell overlap{corners.begin(), corners.end()};
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    if (glm::distance(cell[i], cell[last]) <= tolerance::zero_length) continue;
    const glm::dvec2 outward = left_of(glm::normalize(cell[last] - cell[i]));
    overlap = clipped(overlap, outward, glm::dot(outward, cell[i]), tolerance::general_position);
  }
  Interval heights;
  for (const glm::dvec2& uv : overlap) {
    const double z = glm::dot(normal, corners[0] - glm::dvec3{uv, 0}) / normal.z;
    heights = {std::min(heights.min, z), std::max(heights.max, z)};
  }
  return heights;
}

}  // namespace

bool are_opposed(glm::dvec3 normal, glm::dvec3 other) {
  return glm::dot(normal, other) < -tolerance::tangent_cosine;
}

std::optional<Alongside> alongside(const Face& face, const Face& other) {
  if (other.cell.empty()) return std::nullopt;
  if (const std::optional<Alongside> found = lying_along(face.surface, other)) return found;
  if (const std::optional<Alongside> found = lying_along(other.surface, face))
    return found->opposed ? *found : Alongside{{-found->heights.max, -found->heights.min}, false};
  if (hovers_over(face, other) || hovers_over(other, face))
    return Alongside{{0, tolerance::filled_gap}, true};
  return std::nullopt;
}

std::optional<Alongside> alongside(const Cell& cell, const PlaneSection& other) {
  if (other.corners().empty()) return alongside(Face{{}, cell, {}}, other.face());
  const double agreement = other.normal({}).z;
  if (std::abs(agreement) < tolerance::tangent_cosine) return std::nullopt;
  const Interval heights{other.box().min.z, other.box().max.z};
  if (agreement > 0 || heights.max <= tolerance::general_position / 2)
    return Alongside{heights, agreement < 0};
  return Alongside{heights_over(cell, other.corners(), other.normal({})), true};
}

Face face_of(const PlaneSection& section) {
  if (section.corners().empty()) return section.face();
  const Face face = Face::polygon(section.corners());
  return glm::dot(face.surface.normal({}), section.normal({})) < 0 ? face.reversed() : face;
}

}  // namespace ifcsdf
