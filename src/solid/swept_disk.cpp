#include <algorithm>

#include "geometry/arc_fit.h"
#include "geometry/profile.h"
#include "ifcsdf/error.h"
#include "solid/node.h"

namespace ifcsdf {
namespace {

glm::dvec3 tangent(const Segment& segment, double t) {
  return glm::normalize(segment.derivative(t));
}

/// Gaps shorter than this in a directrix come from rounding, and are no corners.
constexpr double rounding_gap = 1e-4;

Curve cleaned_directrix(const Curve& given, bool& closed) {
  Curve curve = without_ellipses(joined(given, false));
  std::erase_if(curve, [](const Segment& segment) {
    return segment.is_line() && segment.length() < rounding_gap;
  });
  if (curve.empty()) throw Error{"the directrix has no length"};
  closed = glm::distance(curve.back().end(), curve.front().start()) < rounding_gap &&
           (curve.size() > 1 || curve[0].sweep() > pi);
  curve = with_short_arcs(curve, pi);
  for (std::size_t i = closed ? 0 : 1; i < curve.size(); ++i) {
    Segment& last = curve[(i + curve.size() - 1) % curve.size()];
    Segment& next = curve[i];
    if (glm::distance(last.end(), next.start()) < 1e-9) continue;
    if (last.is_line()) {
      last = Segment::line(last.start(), next.start());
    } else {
      next = next.is_line() ? Segment::line(last.end(), next.end())
                            : Segment::arc(last.end(), next.point(0.5), next.end());
    }
  }
  return curve;
}

/// Whether the tube comes back to itself: two places are nearer than its diameter, though farther
/// apart along the directrix than the tightest half turn.
bool meets_itself(const Curve& directrix, double radius, bool closed) {
  std::vector<Box> boxes;
  std::vector<double> start{0};
  for (const Segment& segment : directrix) {
    if (!segment.is_line() && glm::length(segment.x_axis()) < radius - Tube::joint_tolerance)
      return true;
    const Box box = segment.bounds().padded(radius);
    boxes.push_back({box.min - directrix[0].start(), box.max - directrix[0].start()});
    start.push_back(start.back() + segment.length());
  }
  const auto meet = [&](std::size_t i, std::size_t j) {
    const double length = start[i + 1] - start[i];
    // The distance changes no faster than the point moves, so a wide gap allows a long step.
    for (double along = 0;;) {
      const glm::dvec3 p = directrix[i].point(along / length);
      const double t = directrix[j].parameter(p);
      const double gap = glm::distance(p, directrix[j].point(t)) - 2 * radius;
      const double apart = std::abs(glm::mix(start[j], start[j + 1], t) - start[i] - along);
      if (gap < -Tube::joint_tolerance &&
          std::min(apart, closed ? start.back() - apart : infinity) > pi * radius)
        return true;
      if (along == length) return false;
      along = std::min(length, along + std::max({gap, radius / 8, length / 4096}));
    }
  };
  bool found = false;
  const Bvh bvh{boxes};
  for (std::size_t i = 0; i < boxes.size() && !found; ++i) {
    bvh.for_each_overlap(boxes[i], [&](std::size_t j) { found = found || (i < j && meet(i, j)); });
  }
  return found;
}

class SweptDisk {
 public:
  SweptDisk(const Curve& directrix, double radius, double inner_radius)
      : radius_{radius}, inner_radius_{inner_radius} {
    directrix_ = cleaned_directrix(directrix, closed_);
  }

  Solid solid() {
    bool smooth = true;
    for (std::size_t i = 0; i < directrix_.size(); ++i) smooth = smooth && !corner_before(i);
    if (smooth && !meets_itself(directrix_, radius_, closed_))
      return SolidNode::make(Tube{directrix_, radius_, inner_radius_, closed_});
    directrix_ = with_short_arcs(directrix_, pi / 2);
    std::vector<Solid> pieces;
    for (std::size_t i = 0; i < directrix_.size(); ++i) pieces.push_back(piece(i));
    return Solid::union_of(pieces);
  }

 private:
  struct Corner {
    glm::dvec3 normal;  ///< Of the plane that halves it, pointing along the directrix.
    double reach;       ///< How far past the corner that plane leaves the tube.
  };

  /// The corner at the start of segment `i`, which may be one past the last.
  [[nodiscard]] std::optional<Corner> corner_before(std::size_t i) const {
    const std::size_t count = directrix_.size();
    if (!closed_ && i % count == 0) return std::nullopt;
    const glm::dvec3 in = tangent(directrix_[(i + count - 1) % count], 1);
    const glm::dvec3 out = tangent(directrix_[i % count], 0);
    if (radius_ * glm::distance(in, out) <= Tube::joint_tolerance) return std::nullopt;
    const double reach = radius_ * glm::distance(in, out) / glm::length(in + out);
    // A path that doubles back has no mitre to speak of: both ends stay flat.
    return reach < 20 * radius_ ? Corner{glm::normalize(in + out), reach} : Corner{{0, 0, 0}, 0};
  }

  /// One segment's tube, drawn out past each corner and cut back to the mitre.
  [[nodiscard]] Solid piece(std::size_t i) const {
    const Segment& segment = directrix_[i];
    const std::optional<Corner> first = corner_before(i);
    const std::optional<Corner> last = corner_before(i + 1);
    const auto extra = [&](const std::optional<Corner>& corner) {
      if (!corner || corner->reach == 0) return 0.0;
      const double share = (1.5 * corner->reach + 1e-4) / segment.length();
      return segment.is_line() ? share : std::min(2 * share, pi / 4 / segment.sweep());
    };
    Solid solid = SolidNode::make(
        Tube{{segment.part(-extra(first), 1 + extra(last))}, radius_, inner_radius_, false});
    if (extra(first) > 0) solid = solid & Solid::half_space(segment.start(), -first->normal);
    if (extra(last) > 0) solid = solid & Solid::half_space(segment.end(), last->normal);
    return solid;
  }

  Curve directrix_;
  double radius_;
  double inner_radius_;
  bool closed_ = false;
};

}  // namespace

Solid Solid::swept_disk(const Curve& directrix, double radius, double inner_radius) {
  if (!(radius >= 1e-9 && radius < infinity))
    throw Error{"a swept disk's radius must be positive and finite"};
  if (!(inner_radius >= 0 && inner_radius < radius))
    throw Error{"a swept disk's inner radius must be less than its radius, and not negative"};
  return SweptDisk{directrix, radius, inner_radius}.solid();
}

}  // namespace ifcsdf
