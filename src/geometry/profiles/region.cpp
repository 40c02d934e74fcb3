#include "geometry/profiles/region.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/operations.h"
#include "geometry/profiles/region-inl.h"

namespace ifcsdf {
namespace {

/// The parameters between which the segment is monotone in x and in y. None is at an end but for
/// rounding, since the piece beyond it could then seem to rise where the arc falls.
std::vector<double> monotone_breakpoints(const Segment& arc) {
  std::vector<double> breakpoints{0, 1};
  for (int axis = 0; axis < 2; ++axis) {
    for_each_extremum(arc, axis, [&](double t) {
      const glm::dvec3 p = arc.point(t);
      if (glm::distance(p, t < 0.5 ? arc.start() : arc.end()) > tolerance::zero_length)
        breakpoints.push_back(t);
    });
  }
  std::ranges::sort(breakpoints);
  return breakpoints;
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
    const std::vector<double> breakpoints = monotone_breakpoints(segment);
    for (std::size_t i = 1; i < breakpoints.size(); ++i) {
      add(segment.point(breakpoints[i - 1]), segment.point(breakpoints[i]),
          glm::determinant(axes) > 0 ? 1 : -1, segment.centre(), glm::inverse(axes));
    }
  }
  if (pieces_.size() > 64) make_slabs();
}

void Region::make_slabs() {
  // So few that a piece is in five on average, at most.
  double rise = 0;
  for (const MonotonePiece& piece : pieces_) rise += piece.high.y - piece.low.y;
  const double count = 3 * static_cast<double>(pieces_.size()) * (bounds_.size().y / rise);
  if (!(count >= 2)) return;
  slabs_.resize(static_cast<std::size_t>(std::min(count, static_cast<double>(pieces_.size()))));
  for (std::uint32_t i = 0; i < pieces_.size(); ++i) {
    for (std::size_t slab = slab_at(pieces_[i].low.y); slab <= slab_at(pieces_[i].high.y); ++slab) {
      slabs_[slab].push_back(i);
    }
  }
}

std::size_t Region::slab_at(double y) const {
  IFCSDF_EXPECT(!slabs_.empty());
  const auto count = static_cast<double>(slabs_.size());
  const double place = (y - bounds_.min.y) / bounds_.size().y * count;
  return place > 0 ? static_cast<std::size_t>(std::min(place, count - 1)) : 0;
}

bool Region::contains(glm::dvec2 p) const {
  if (slabs_.empty()) return HWY_NAMESPACE::contains(*this, p.x, p.y);
  bool inside = false;
  for (const std::uint32_t i : slabs_[slab_at(p.y)])
    inside ^= HWY_NAMESPACE::passes_right_of(pieces_[i], p.x, p.y);
  return inside;
}

std::optional<Annulus> as_annulus(const Region& region) {
  const Curve& border = region.border();
  Annulus annulus{border[0].centre(), 0, infinity};
  for (const Segment& arc : border) {
    if (!arc.is_circular() || glm::distance(arc.centre(), annulus.centre) > tolerance::zero_length)
      return std::nullopt;
    annulus.radius = std::max(annulus.radius, glm::length(arc.x_axis()));
    annulus.inner_radius = std::min(annulus.inner_radius, glm::length(arc.x_axis()));
  }
  const auto between = [&](const Segment& arc) {
    const double radius = glm::length(arc.x_axis());
    return std::min(radius - annulus.inner_radius, annulus.radius - radius) >
           tolerance::zero_length;
  };
  if (std::ranges::any_of(border, between)) return std::nullopt;
  if (annulus.radius - annulus.inner_radius <= tolerance::zero_length) annulus.inner_radius = 0;
  return annulus;
}

double signed_area(std::span<const Segment> loop) {
  double twice = 0;
  for (const Segment& segment : loop) {
    twice += wedge(segment.start() - loop[0].start(), segment.end() - loop[0].start());
    if (!segment.is_line()) {
      twice +=
          wedge(segment.x_axis(), segment.y_axis()) * (segment.sweep() - std::sin(segment.sweep()));
    }
  }
  return twice / 2;
}

}  // namespace ifcsdf
