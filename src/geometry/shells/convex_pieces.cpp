#include "geometry/shells/convex_pieces.h"

#include <algorithm>

#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

using Visit = std::function<void(std::span<const glm::dvec3>)>;

constexpr std::size_t most_corners = 8;

void visit_in_halves(std::span<const glm::dvec3> loop, const Visit& visit) {
  if (loop.size() <= most_corners) return visit(loop);
  const std::size_t middle = loop.size() / 2;
  Loop rest{loop.begin() + static_cast<std::ptrdiff_t>(middle), loop.end()};
  rest.push_back(loop[0]);
  visit_in_halves(loop.first(middle + 1), visit);
  visit_in_halves(rest, visit);
}

void split_flat_face(std::span<const Loop> face, const Surface& plane, const Visit& visit) {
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
  partition(rectangle({box.min.x, box.max.x}, {box.min.y, box.max.y}), std::move(cuts), 1e-8,
            [&](const Cell& cell, bool) {
              if (!region.contains(centroid(cell))) return;
              piece.clear();
              for (const glm::dvec2& uv : cell) piece.push_back(plane.point(uv));
              visit_in_halves(piece, visit);
            });
}

/// One loop that reaches each hole along a slit, by the shortest way that crosses no side.
Loop with_slits(std::span<const Loop> face, const Surface& plane) {
  Loop ring = face[0];
  const auto crosses = [&](const Loop& loop, glm::dvec2 a, glm::dvec2 b) {
    for (std::size_t i = 0, last = loop.size() - 1; i < loop.size(); last = i++) {
      const glm::dvec2 c = plane.local(loop[last]);
      const glm::dvec2 d = plane.local(loop[i]);
      if (wedge(b - a, c - a) * wedge(b - a, d - a) < 0 &&
          wedge(d - c, a - c) * wedge(d - c, b - c) < 0) {
        return true;
      }
    }
    return false;
  };
  std::vector<Loop> holes{face.begin() + 1, face.end()};
  const auto x = [&](glm::dvec3 p) { return plane.local(p).x; };
  for (Loop& hole : holes) {
    std::rotate(hole.begin(), std::ranges::max_element(hole, {}, x), hole.end());
  }
  // From right to left, so that no hole still to come is in the way.
  std::ranges::sort(holes, std::greater{}, [&](const Loop& hole) { return x(hole[0]); });
  for (Loop& hole : holes) {
    std::size_t best = 0;
    double shortest = infinity;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const double length = glm::distance(ring[i], hole[0]);
      const glm::dvec2 at = plane.local(ring[i]);
      const glm::dvec2 slit = glm::dvec2{plane.local(hole[0])} - at;
      const glm::dvec2 in = at - glm::dvec2{plane.local(ring[(i + ring.size() - 1) % ring.size()])};
      const glm::dvec2 out = glm::dvec2{plane.local(ring[(i + 1) % ring.size()])} - at;
      const int sides_seen = (wedge(in, slit) > 0 ? 1 : 0) + (wedge(out, slit) > 0 ? 1 : 0);
      if (length < shortest && slit.x <= 0 && sides_seen >= (wedge(in, out) > 0 ? 2 : 1) &&
          !crosses(ring, at, at + slit)) {
        shortest = length;
        best = i;
      }
    }
    hole.push_back(hole[0]);
    hole.push_back(ring[best]);
    ring.insert(ring.begin() + static_cast<std::ptrdiff_t>(best) + 1, hole.begin(), hole.end());
  }
  return ring;
}

/// Ear clipping, which keeps to the face's own vertices and so opens no crack beside it.
void triangulate(std::span<const Loop> face, const Surface& plane, const Visit& visit) {
  Loop ring = with_slits(face, plane);
  Cell flat;
  for (const glm::dvec3& p : ring) flat.emplace_back(plane.local(p));
  for (std::size_t tip = 1, refused = 0; ring.size() >= 3; ++tip) {
    tip %= ring.size();
    const std::size_t before = (tip + ring.size() - 1) % ring.size();
    const std::size_t after = (tip + 1) % ring.size();
    const glm::dvec2 a = flat[before];
    const glm::dvec2 b = flat[tip];
    const glm::dvec2 c = flat[after];
    const auto blocks = [&](glm::dvec2 p) {
      return p != a && p != b && p != c &&
             std::min({wedge(b - a, p - a), wedge(c - b, p - b), wedge(a - c, p - c)}) >= 0;
    };
    // A loop that crosses itself runs out of ears, and then any corner will do.
    if (refused++ < ring.size() &&
        (wedge(b - a, c - b) <= 0 || std::ranges::any_of(flat, blocks))) {
      continue;
    }
    visit(std::array{ring[before], ring[tip], ring[after]});
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
    flat.erase(flat.begin() + static_cast<std::ptrdiff_t>(tip));
    refused = 0;
  }
}

}  // namespace

bool is_flat_and_convex(std::span<const glm::dvec3> loop, double tolerance) {
  if (loop.size() == 3) return true;
  const glm::dvec3 normal = glm::normalize(area_vector(loop));
  for (std::size_t i = 0, last = loop.size() - 1, before = last - 1; i < loop.size();
       before = last, last = i++) {
    const glm::dvec3 in = loop[last] - loop[before];
    const glm::dvec3 out = loop[i] - loop[last];
    const double turn = glm::dot(glm::cross(in, out), normal);
    const double fan = glm::dot(glm::cross(loop[last] - loop[0], loop[i] - loop[0]), normal);
    if (!(std::abs(glm::dot(loop[i] - loop[0], normal)) <= tolerance) ||
        turn < -1e-10 * glm::length(in) * glm::length(out) || fan < -1e-14) {
      return false;
    }
  }
  return true;
}

void for_each_convex_piece(std::span<const Loop> face, double tolerance, const Visit& visit) {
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
    triangulate(face, outline.surface, visit);
  } else {
    split_flat_face(face, outline.surface, visit);
  }
}

}  // namespace ifcsdf
