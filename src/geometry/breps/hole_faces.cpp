#include "geometry/breps/hole_faces.h"

#include <algorithm>
#include <numeric>

#include "base/tolerances.h"
#include "geometry/bvh.h"

namespace ifcsdf {
namespace {

/// In metres. A point this far beside an edge is clear of it, however it was fitted.
constexpr double beside_edge = 5 * tolerance::max_precision;

bool covers(const EnclosedFace& face, glm::dvec3 p) {
  return std::ranges::any_of(face.bands, [&](const Face& band) {
    return std::abs(band.surface.project(p).distance) <= tolerance::max_precision &&
           band.contains(band.surface.parameters(p, band.centre()));
  });
}

/// The points to the left and to the right of an edge, seen against the surface's normal.
std::array<glm::dvec3, 2> beside(const Segment& edge, double t, const SweptSurface& surface) {
  const glm::dvec3 p = edge.point(t);
  const glm::dvec3 left =
      beside_edge * glm::normalize(glm::cross(surface.project(p).normal, edge.derivative(t)));
  return {p + left, p - left};
}

/// 1 if the face is to the left of its loops as they are written, seen against the normal of a
/// surface that it lies on, and -1 if it is to the right. It is 0 if it is too narrow to tell.
int turning(const EnclosedFace& face, const SweptSurface& surface) {
  const int sense = face.same_sense ? 1 : -1;
  if (face.loops.loops.empty()) return sense;
  const Segment& edge = *std::ranges::max_element(face.loops.loops[0], {}, &Segment::length);
  const auto [left, right] = beside(edge, 0.4713, surface);
  return sense * ((covers(face, left) ? 1 : 0) - (covers(face, right) ? 1 : 0));
}

bool lies_within(const EnclosedFace& face, const EnclosedFace& host, const Faceting& faceting) {
  for (const Face& band : face.bands) {
    const glm::dvec3 p = band.surface.point(glm::mix(band.centre(), band.cell[0], 0.1173));
    if (!(host.surface->distance(p) <= tolerance::max_precision)) return false;
  }
  for (const Curve& loop : face.loops.loops) {
    for (const Segment& edge : loop) {
      for (int step = 0; step < 8; ++step) {
        faceting.spend(static_cast<double>(host.bands.size()) / 16);
        const auto [left, right] = beside(edge, step / 8.0, *host.surface);
        if (!covers(host, left) || !covers(host, right)) return false;
      }
    }
  }
  faceting.spend(static_cast<double>(host.loops.loops.size()) / 16);
  return std::ranges::none_of(host.loops.loops,
                              [&](const Curve& loop) { return covers(face, loop[0].start()); });
}

}  // namespace

std::vector<HoleFace> find_hole_faces(std::span<const EnclosedFace> faces,
                                      const Faceting& faceting) {
  std::vector<Box> boxes(faces.size());
  for (std::size_t i = 0; i < faces.size(); ++i) {
    for (const Face& band : faces[i].bands) boxes[i].add(band.bounds());
  }
  const Bvh index{boxes, tolerance::max_precision};
  const auto size_of = [&](std::uint32_t face) {
    return boxes[face].empty() ? 0 : glm::length(boxes[face].size());
  };
  std::vector<std::uint32_t> largest_first(faces.size());
  std::iota(largest_first.begin(), largest_first.end(), 0);
  std::ranges::stable_sort(largest_first, std::greater{}, size_of);

  std::vector<HoleFace> holes;
  std::vector<bool> is_hole(faces.size());
  for (const std::uint32_t i : largest_first) {
    const EnclosedFace& face = faces[i];
    if (face.has_free_edges || face.bands.empty() || face.loops.loops.empty()) continue;
    std::optional<std::uint32_t> smallest;
    const glm::dvec3 corner = face.loops.loops[0][0].start();
    index.for_each_overlap({corner, corner}, [&](std::uint32_t other) {
      if (other != i && (!smallest || size_of(other) < size_of(*smallest)) &&
          lies_within(face, faces[other], faceting)) {
        smallest = other;
      }
    });
    // A face in a hole is an island.
    if (!smallest || is_hole[*smallest]) continue;
    const EnclosedFace& host = faces[*smallest];
    is_hole[i] = turning(face, *host.surface) * turning(host, *host.surface) < 0;
    if (is_hole[i]) holes.push_back({i, *smallest});
  }
  return holes;
}

}  // namespace ifcsdf
