#include "geometry/shells/convex_pieces.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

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
void split_flat_face(std::span<const Loop> face, const Surface& plane,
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
  partition(rectangle({box.min.x, box.max.x}, {box.min.y, box.max.y}), std::move(cuts),
            tolerance::face_partition, [&](const Cell& cell, bool) {
              if (!region.contains(centroid(cell))) return;
              piece.clear();
              for (const glm::dvec2& uv : cell) piece.push_back(plane.point(uv));
              visit_in_halves(piece, visit);
            });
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
        turn < -tolerance::reflex_sine * glm::length(in) * glm::length(out) ||
        fan < -tolerance::reflex_area) {
      return false;
    }
  }
  return true;
}

void for_each_convex_piece(std::span<const Loop> face, double tolerance,
                           const PolygonVisitor& visit) {
  IFCSDF_EXPECT(!face.empty());
  if (face.size() == 1 && is_flat_and_convex(face[0], tolerance)) {
    return visit_in_halves(face[0], visit);
  }
  const Face outline = Face::polygon(face[0]);
  if (outline.cell.empty()) return;
  const auto off_plane = [&](glm::dvec3 p) {
    return std::abs(outline.surface.local(p).z) > tolerance;
  };
  if (std::ranges::any_of(face,
                          [&](const Loop& loop) { return std::ranges::any_of(loop, off_plane); })) {
    clip_ears(face, outline.surface, visit);
  } else {
    split_flat_face(face, outline.surface, visit);
  }
}

}  // namespace ifcsdf
