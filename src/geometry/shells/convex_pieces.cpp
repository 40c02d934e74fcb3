#include "geometry/shells/convex_pieces.h"

#include <algorithm>

#include "base/assert.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// In metres. When a flat face is cut into convex pieces, a corner this near to a cut lies on it,
/// so that no sliver is made.
constexpr double face_partition_tolerance = 1e-8;

/// The sine of an angle. A corner that turns inward by less is straight, and leaves its polygon
/// convex.
constexpr double reflex_sine = 1e-10;

/// In square metres. A triangle of a polygon's fan may have this much negative area, doubled, as
/// three points on a line do after rounding.
constexpr double reflex_area = 1e-14;

/// A share of a face's area. A smaller lobe that turns the other way comes from rounding, and so
/// few rays meet it that the others outvote them.
constexpr double crossed_face_share = 1e-3;

constexpr std::size_t max_piece_corners = 8;

/// Halves a convex polygon until each piece has few corners.
void visit_in_halves(std::span<const glm::dvec3> loop, const PolygonVisitor& visit) {
  if (loop.size() <= max_piece_corners) return visit(loop);
  const std::size_t middle = loop.size() / 2;
  Loop rest{loop.begin() + static_cast<std::ptrdiff_t>(middle), loop.end()};
  rest.push_back(loop[0]);
  visit_in_halves(loop.first(middle + 1), visit);
  visit_in_halves(rest, visit);
}

/// Cuts the face's box along all of its edges, and keeps the cells that lie inside the face.
/// Returns their area.
double split_flat_face(std::span<const Loop> face, const Surface& plane,
                       const PolygonVisitor& visit) {
  Curve border;
  std::vector<Cut> cuts;
  for (const Loop& loop : face) {
    for (std::size_t i = 0, last = loop.size() - 1; i < loop.size(); last = i++) {
      cuts.push_back({plane.local(loop[last]), plane.local(loop[i])});
      border.push_back(Segment::line({cuts.back().a, 0}, {cuts.back().b, 0}));
    }
  }
  const Region region{std::move(border)};
  const Box& box = region.bounds();
  Loop piece;
  double sum = 0;
  partition(rectangle({box.min.x, box.max.x}, {box.min.y, box.max.y}), std::move(cuts),
            face_partition_tolerance, [&](const Cell& cell, bool) {
              if (!region.contains(centroid(cell))) return;
              sum += area(cell);
              piece.clear();
              for (const glm::dvec2& uv : cell) piece.push_back(plane.point(uv));
              visit_in_halves(piece, visit);
            });
  return sum;
}

/// The loop's plane. If it has two lobes whose areas cancel, that of its largest corner.
Face plane_of_loop(const Loop& loop) {
  Face face = Face::polygon(loop);
  if (!face.cell.empty()) return face;
  std::array largest{loop[0], loop[1], loop[2]};
  for (std::size_t i = 3; i < loop.size(); ++i) {
    const std::array corner{loop[0], loop[i - 1], loop[i]};
    if (glm::length(area_vector(corner)) > glm::length(area_vector(largest))) largest = corner;
  }
  return Face::polygon(largest);
}

}  // namespace

bool is_flat_and_convex(std::span<const glm::dvec3> loop, double tolerance) {
  IFCSDF_EXPECT(loop.size() >= 3);
  if (loop.size() == 3) return true;
  const glm::dvec3 normal = glm::normalize(area_vector(loop));
  for (std::size_t i = 0, last = loop.size() - 1, before = last - 1; i < loop.size();
       before = last, last = i++) {
    const glm::dvec3 in = loop[last] - loop[before];
    const glm::dvec3 out = loop[i] - loop[last];
    const double turn = glm::dot(glm::cross(in, out), normal);
    const double fan = glm::dot(glm::cross(loop[last] - loop[0], loop[i] - loop[0]), normal);
    if (!(std::abs(glm::dot(loop[i] - loop[0], normal)) <= tolerance) ||
        turn < -reflex_sine * glm::length(in) * glm::length(out) || fan < -reflex_area) {
      return false;
    }
  }
  return true;
}

bool for_each_convex_piece(std::span<const Loop> face, double tolerance,
                           const PolygonVisitor& visit) {
  IFCSDF_EXPECT(!face.empty());
  if (face.size() == 1 && is_flat_and_convex(face[0], tolerance)) {
    visit_in_halves(face[0], visit);
    return true;
  }
  const Face outline = plane_of_loop(face[0]);
  if (outline.cell.empty()) return true;
  const auto off_plane = [&](glm::dvec3 p) {
    return std::abs(outline.surface.local(p).z) > tolerance;
  };
  if (std::ranges::any_of(face,
                          [&](const Loop& loop) { return std::ranges::any_of(loop, off_plane); })) {
    clip_ears(face, outline.surface, visit);
    return true;
  }
  glm::dvec3 twice_area{0};
  for (const Loop& loop : face) twice_area += area_vector(loop);
  const double covered = split_flat_face(face, outline.surface, visit);
  return std::abs(covered - glm::length(twice_area) / 2) <= crossed_face_share * covered;
}

}  // namespace ifcsdf
