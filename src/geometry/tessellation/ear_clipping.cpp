#include "geometry/tessellation/ear_clipping.h"

#include <algorithm>
#include <array>

#include "base/assert.h"

namespace ifcsdf {
namespace {

/// One loop that reaches each hole along a bridge, by the shortest way that crosses no side.
Loop with_bridges(std::span<const Loop> face, const Surface& plane) {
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
      const glm::dvec2 bridge = glm::dvec2{plane.local(hole[0])} - at;
      const glm::dvec2 in = at - glm::dvec2{plane.local(ring[(i + ring.size() - 1) % ring.size()])};
      const glm::dvec2 out = glm::dvec2{plane.local(ring[(i + 1) % ring.size()])} - at;
      const int sides_seen = (wedge(in, bridge) > 0 ? 1 : 0) + (wedge(out, bridge) > 0 ? 1 : 0);
      if (length < shortest && bridge.x <= 0 && sides_seen >= (wedge(in, out) > 0 ? 2 : 1) &&
          !crosses(ring, at, at + bridge)) {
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

}  // namespace

void clip_ears(std::span<const Loop> face, const Surface& plane, const PolygonVisitor& visit) {
  IFCSDF_EXPECT(plane.is_plane() && !face.empty());
  Loop ring = with_bridges(face, plane);
  std::vector<glm::dvec2> flat;
  for (const glm::dvec3& p : ring) flat.emplace_back(plane.local(p));
  for (std::size_t tip = 1, rejected = 0; ring.size() >= 3; ++tip) {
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
    if (rejected++ < ring.size() &&
        (wedge(b - a, c - b) <= 0 || std::ranges::any_of(flat, blocks))) {
      continue;
    }
    visit(std::array{ring[before], ring[tip], ring[after]});
    ring.erase(ring.begin() + static_cast<std::ptrdiff_t>(tip));
    flat.erase(flat.begin() + static_cast<std::ptrdiff_t>(tip));
    rejected = 0;
  }
}

}  // namespace ifcsdf
