#include "solid/evaluation/face_intersection.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"
#include "solid/evaluation/surface_intersection.h"

namespace ifcsdf {
namespace {

/// A slope. Planes that part more slowly have no line in common that doubles can place.
constexpr double parallel_slope = 1e-11;

/// The height of one plane's points over another plane, as a function of their (u, v).
struct Height {
  glm::dvec2 slope;
  double offset;

  Height(const Surface& of, const Surface& over)
      : slope{over.to_parent.linear[2] * of.to_parent.linear},
        offset{over.local(of.to_parent.origin).z} {}

  double operator()(glm::dvec2 uv) const { return glm::dot(slope, uv) + offset; }
};

/// Whether two nearly parallel polygons are within the precision of each other where they overlap.
/// The verdict is the same with the two swapped, so both faces agree on it.
bool coincide(const Face& face, const Face& other, double precision) {
  const Height height{other.surface, face.surface};
  if (glm::length(height.slope) > tolerance::coincident_slope) return false;
  Cell overlap = other.cell;
  const bool same_way =
      glm::dot(face.surface.to_parent.linear[2], other.surface.to_parent.linear[2]) > 0;
  for (std::size_t i = 0, last = face.cell.size() - 1; i < face.cell.size() && !overlap.empty();
       last = i++) {
    const glm::dvec2 a = other.surface.local(face.surface.point(face.cell[last]));
    const glm::dvec2 b = other.surface.local(face.surface.point(face.cell[i]));
    if (a == b) continue;
    const glm::dvec2 outward = left_of(glm::normalize(same_way ? a - b : b - a));
    overlap = clipped(overlap, outward, glm::dot(outward, a), precision / 2);
  }
  return !overlap.empty() && std::abs(height(centroid(overlap))) <= precision &&
         std::ranges::all_of(overlap,
                             [&](glm::dvec2 uv) { return std::abs(height(uv)) <= 3 * precision; });
}

FaceIntersection intersect_polygons(const Face& face, const Face& other, double precision) {
  const Height height{other.surface, face.surface};
  const auto [lowest, highest] = std::ranges::minmax(other.cell, {}, height);
  if (height(lowest) > precision || height(highest) < -precision) return {};
  if (coincide(face, other, precision)) return {0, other.border()};
  const double steepness = glm::length(height.slope);
  if (steepness < parallel_slope) return {};
  // The line in which the planes cross, as far as the other polygon reaches it.
  const glm::dvec2 along = left_of(height.slope) / steepness;
  Interval span;
  const auto cover = [&](glm::dvec2 uv) {
    span = {std::min(span.min, glm::dot(along, uv)), std::max(span.max, glm::dot(along, uv))};
  };
  for (std::size_t i = 0, last = other.cell.size() - 1; i < other.cell.size(); last = i++) {
    const double a = height(other.cell[last]);
    const double b = height(other.cell[i]);
    if (std::abs(b) <= precision) cover(other.cell[i]);
    if (a * b < 0) cover(glm::mix(other.cell[last], other.cell[i], a / (a - b)));
  }
  if (!(span.max - span.min > precision)) return {};
  const glm::dvec2 base = -height.offset / square(steepness) * height.slope;
  return {std::nullopt,
          {Segment::line(other.surface.point(base + span.min * along),
                         other.surface.point(base + span.max * along))}};
}

/// By samples at uneven places, which no symmetry puts on the other surface by chance.
bool lies_on(const Face& face, const Surface& surface, double precision) {
  for (const double u : {0.0, 0.21, 0.47, 0.73, 1.0}) {
    for (const double v : {0.03, 0.38, 0.64, 0.97}) {
      const glm::dvec3 p =
          face.surface.point(glm::mix(face.cell[0], face.cell[2], glm::dvec2{u, v}));
      if (std::abs(surface.project(p).distance) > precision) return false;
    }
  }
  return true;
}

/// The farthest points of a curved face behind and in front of a plane, and their heights.
struct PlaneExtent {
  std::array<glm::dvec3, 2> point;
  Interval height;

  PlaneExtent(const Face& curved, const Surface& plane)
      : point{curved.support_point(-plane.to_parent.linear[2]),
              curved.support_point(plane.to_parent.linear[2])},
        height{plane.local(point[0]).z, plane.local(point[1]).z} {}

  [[nodiscard]] bool crosses(double precision) const {
    return height.min < -precision && height.max > precision;
  }
  [[nodiscard]] int side() const { return height.middle() > 0 ? 1 : -1; }
};

FaceIntersection intersect_curved(const BoxedFace& first, const BoxedFace& second, double precision,
                                  LimitsReached& reached) {
  const Face& face = first.face;
  const Face& other = second.face;
  if (face.surface.is_plane()) {
    const PlaneExtent extent{other, face.surface};
    if (extent.crosses(precision)) {
      return {std::nullopt, intersection_curves(other, face, first.box, precision, reached)};
    }
    const glm::dvec3 normal = other.surface.project(extent.point[extent.side() > 0 ? 0 : 1]).normal;
    return {extent.side() * glm::dot(normal, face.surface.to_parent.linear[2]) < 0 ? 1 : -1, {}};
  }
  if (other.surface.is_plane()) {
    const PlaneExtent extent{face, other.surface};
    if (!extent.crosses(precision)) return {extent.side(), {}};
  } else {
    if (lies_on(face, other.surface, precision) && lies_on(other, face.surface, precision)) {
      return {0, {}};
    }
    if (!protrudes(face, other, second.box, -1, precision, reached)) return {1, {}};
    if (!protrudes(face, other, second.box, 1, precision, reached)) return {-1, {}};
  }
  return {std::nullopt, intersection_curves(face, other, second.box, precision, reached)};
}

/// Adds the parts of an arc that are within the precision of a plane to which it is nearly
/// parallel. The search for curves keeps clear of a face's border, and would miss a long stretch
/// there.
void add_parts_on_plane(const Segment& arc, const Surface& plane, double precision, Curve& curves) {
  const Segment local = arc.transformed(plane.to_parent.inverse().matrix());
  const double rise = std::hypot(local.x_axis().z, local.y_axis().z);
  if (!(rise > 0 && rise < tolerance::coincident_slope * glm::length(arc.x_axis()))) return;
  // The height is centre + rise · cos(angle − peak).
  const double peak = std::atan2(local.y_axis().z, local.x_axis().z);
  std::vector<double> stops{0, 1};
  for (const double level : {-precision, precision}) {
    const double cosine = (level - local.centre().z) / rise;
    if (std::abs(cosine) >= 1) continue;
    for (const double side : {-1.0, 1.0})
      stops.push_back(std::min(unwrap(peak + side * std::acos(cosine), pi) / arc.sweep(), 1.0));
  }
  std::ranges::sort(stops);
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if (stops[i - 1] < stops[i] &&
        std::abs(local.point((stops[i - 1] + stops[i]) / 2).z) <= precision)
      curves.push_back(arc.part(stops[i - 1], stops[i]));
  }
}

}  // namespace

FaceIntersection intersect(const BoxedFace& first, const BoxedFace& second, double precision,
                           LimitsReached& reached) {
  const Surface& surface = first.face.surface;
  if (surface.is_plane() && second.face.surface.is_plane()) {
    return intersect_polygons(first.face, second.face, precision);
  }
  FaceIntersection found = intersect_curved(first, second, precision, reached);
  // The other face may end on this one without crossing it.
  for (const Segment& segment : second.face.border()) {
    if (std::ranges::all_of(std::array{0.0, 0.19, 0.43, 0.71, 1.0}, [&](double t) {
          return std::abs(surface.project(segment.point(t)).distance) <= precision;
        })) {
      found.curves.push_back(segment);
    } else if (surface.is_plane() && !segment.is_line()) {
      add_parts_on_plane(segment, surface, precision, found.curves);
    }
  }
  return found;
}

}  // namespace ifcsdf
