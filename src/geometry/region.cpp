#include "geometry/region.h"

#include <algorithm>

#include "geometry/affine.h"

namespace ifcsdf {
namespace {

/// The parameters between which the segment is monotone in x and in y.
std::vector<double> monotone_stops(const Segment& arc) {
  std::vector<double> stops{0, 1};
  for (int axis = 0; axis < 2; ++axis) {
    const double peak = std::atan2(arc.y_axis()[axis], arc.x_axis()[axis]);
    for (const double angle : {unwrap(peak, pi), unwrap(peak + pi, pi)}) {
      if (angle < arc.sweep()) stops.push_back(angle / arc.sweep());
    }
  }
  std::ranges::sort(stops);
  return stops;
}

}  // namespace

Region::Region(Curve border) : border_{std::move(border)} {
  pieces_.reserve(border_.size());
  const auto add = [&](glm::dvec2 a, glm::dvec2 b, int turn, glm::dvec2 centre,
                       const glm::dmat2& to_unit_circle) {
    bounds_.add({a, 0});
    bounds_.add({b, 0});
    if (a.y < b.y) pieces_.push_back({a, b, -turn, centre, to_unit_circle});
    if (b.y < a.y) pieces_.push_back({b, a, turn, centre, to_unit_circle});
  };
  for (const Segment& segment : border_) {
    if (segment.is_line()) {
      add(segment.start(), segment.end(), 0, {}, {});
      continue;
    }
    const glm::dmat2 axes{glm::dvec2{segment.x_axis()}, glm::dvec2{segment.y_axis()}};
    const std::vector<double> stops = monotone_stops(segment);
    for (std::size_t i = 1; i < stops.size(); ++i) {
      add(segment.point(stops[i - 1]), segment.point(stops[i]), glm::determinant(axes) > 0 ? 1 : -1,
          segment.centre(), glm::inverse(axes));
    }
  }
}

bool Region::contains(glm::dvec2 p) const {
  bool inside = false;
  for (const Piece& piece : pieces_) {
    if (p.y < piece.low.y || p.y >= piece.high.y) continue;
    bool to_the_left = wedge(piece.high - piece.low, p - piece.low) > 0;
    if (piece.bulge == (to_the_left ? 1 : -1) &&
        glm::length(piece.to_unit_circle * (p - piece.centre)) < 1) {
      to_the_left = !to_the_left;
    }
    inside ^= to_the_left;
  }
  return inside;
}

double signed_area(std::span<const Segment> loop) {
  double twice = 0;
  for (const Segment& segment : loop) {
    twice += wedge(segment.start() - loop[0].start(), segment.end() - loop[0].start());
    if (!segment.is_line())
      twice +=
          wedge(segment.x_axis(), segment.y_axis()) * (segment.sweep() - std::sin(segment.sweep()));
  }
  return twice / 2;
}

}  // namespace ifcsdf
