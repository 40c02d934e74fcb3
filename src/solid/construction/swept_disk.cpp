// Solid::swept_disk. A Tube is a single shape with no booleans, but it has only smooth joints and
// short mitres between lines, and must not run into itself. So the path, called the directrix, is
// cut into runs that a Tube can make. At every other corner, the tubes on both sides are drawn out
// and cut back by the plane that bisects the corner. The solid is the union of all those pieces.
#include <algorithm>
#include <utility>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/profiles/profile.h"
#include "ifcsdf/error.h"
#include "solid/node.h"

namespace ifcsdf {
namespace {

/// In metres. A shorter gap or line in a swept disk's path comes from rounding, and is no corner.
constexpr double directrix_gap = 1e-4;

Curve cleaned_directrix(const Curve& given, bool& closed) {
  Curve curve = without_ellipses(joined(given, false));
  std::erase_if(curve, [](const Segment& segment) {
    return segment.is_line() && segment.length() < directrix_gap;
  });
  if (curve.empty()) throw Error{"the directrix has no length"};
  closed = glm::distance(curve.back().end(), curve.front().start()) < directrix_gap &&
           (curve.size() > 1 || curve[0].sweep() > pi);
  curve = with_short_arcs(curve, pi);
  for (std::size_t i = closed ? 0 : 1; i < curve.size(); ++i) {
    Segment& last = curve[(i + curve.size() - 1) % curve.size()];
    Segment& next = curve[i];
    if (glm::distance(last.end(), next.start()) < tolerance::zero_length) continue;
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
bool self_intersects(const Curve& directrix, double radius, bool closed) {
  std::vector<Box> boxes;
  std::vector<double> start{0};
  for (const Segment& segment : directrix) {
    if (!segment.is_line() && glm::length(segment.x_axis()) < radius - tolerance::tube_joint) {
      return true;
    }
    const Box box = segment.bounds().padded(radius);
    boxes.push_back({box.min - directrix[0].start(), box.max - directrix[0].start()});
    start.push_back(start.back() + segment.length());
  }
  const auto collide = [&](std::size_t i, std::size_t j) {
    const double length = start[i + 1] - start[i];
    // The distance changes no faster than the point moves, so a wide gap allows a long step.
    for (double along = 0;;) {
      const glm::dvec3 p = directrix[i].point(along / length);
      const double t = directrix[j].parameter(p);
      const double gap = glm::distance(p, directrix[j].point(t)) - 2 * radius;
      const double apart = std::abs(glm::mix(start[j], start[j + 1], t) - start[i] - along);
      if (gap < -tolerance::tube_joint &&
          std::min(apart, closed ? start.back() - apart : infinity) > pi * radius) {
        return true;
      }
      if (along == length) return false;
      along = std::min(length, along + std::max({gap, radius / 8, length / 4096}));
    }
  };
  bool found = false;
  const Bvh bvh{boxes};
  for (std::size_t i = 0; i < boxes.size() && !found; ++i) {
    bvh.for_each_overlap(boxes[i],
                         [&](std::size_t j) { found = found || (i < j && collide(i, j)); });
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
    // Start at a corner that a Tube cannot make, so that no run goes round the end.
    for (std::size_t i = 0; closed_ && i < directrix_.size(); ++i) {
      if (is_plain(corner_before(i))) continue;
      std::rotate(directrix_.begin(), directrix_.begin() + static_cast<std::ptrdiff_t>(i),
                  directrix_.end());
      break;
    }
    Curve run;
    for (std::size_t i = 0; i < directrix_.size(); ++i) {
      const Segment& segment = directrix_[i];
      const Corner first = corner_before(i);
      const Corner last = corner_before(i + 1);
      if (is_plain(first) && is_plain(last)) {
        run.push_back(segment);
      } else if (is_plain(last)) {
        add_cut_piece(segment.part(0, 0.5), first, {});
        run.push_back(segment.part(0.5, 1));
      } else if (is_plain(first)) {
        run.push_back(segment.part(0, 0.5));
        add_run(std::exchange(run, {}), false);
        add_cut_piece(segment.part(0.5, 1), {}, last);
      } else if (segment.is_line()) {
        add_cut_piece(segment, first, last);
      } else {
        add_cut_piece(segment.part(0, 0.5), first, {});
        add_cut_piece(segment.part(0.5, 1), {}, last);
      }
    }
    if (!run.empty()) add_run(run, closed_);
    return Solid::union_of(pieces_);
  }

 private:
  struct Corner {
    glm::dvec3 point{0};
    glm::dvec3 normal{0};     ///< Of the plane that halves it, pointing along the directrix.
    double mitre_length = 0;  ///< How far past the corner that plane leaves the tube.
    double max_mitre_length = infinity;  ///< The longest that a Tube can make there.
  };

  /// Whether a Tube can make it, with no boolean.
  [[nodiscard]] static bool is_plain(const Corner& corner) {
    return corner.mitre_length < corner.max_mitre_length;
  }

  /// The corner at the start of segment `i`, which may be one past the last.
  [[nodiscard]] Corner corner_before(std::size_t i) const {
    const std::size_t count = directrix_.size();
    if (!closed_ && i % count == 0) return {};
    const Segment& before = directrix_[(i + count - 1) % count];
    const Segment& after = directrix_[i % count];
    const glm::dvec3 in = tangent(before, 1);
    const glm::dvec3 out = tangent(after, 0);
    if (radius_ * glm::distance(in, out) <= tolerance::tube_joint) return {};
    const double mitre_length = radius_ * glm::distance(in, out) / glm::length(in + out);
    // A path that doubles back has no mitre to speak of: both ends stay flat.
    if (!(mitre_length < 20 * radius_)) return {.max_mitre_length = 0};
    const double max_mitre_length =
        std::min({0.49 * before.length(), 0.49 * after.length(), 1.75 * radius_});
    return {after.start(), glm::normalize(in + out), mitre_length,
            before.is_line() && after.is_line() ? max_mitre_length : 0};
  }

  /// Halves the run until no part of it runs into itself.
  void add_run(Curve run, bool closed) {
    const bool is_elbow = !closed && run.size() == 2 && run[0].is_line() && run[1].is_line();
    if (run.size() == 1 || is_elbow || !self_intersects(run, radius_, closed)) {
      pieces_.push_back(SolidNode::make(Tube{std::move(run), radius_, inner_radius_, closed}));
    } else if (closed) {
      run.push_back(run[0].part(0, 0.5));
      run[0] = run[0].part(0.5, 1);
      add_run(std::move(run), false);
    } else if (run.size() == 2) {
      add_run({run[0]}, false);
      add_run({run[1]}, false);
    } else {
      const auto middle = run.begin() + std::ssize(run) / 2;
      Curve first{run.begin(), middle + 1};
      Curve second{middle, run.end()};
      first.back() = middle->part(0, 0.5);
      second.front() = middle->part(0.5, 1);
      add_run(std::move(first), false);
      add_run(std::move(second), false);
    }
  }

  /// One segment's tube, drawn out past a corner at either end and cut back to the mitres.
  void add_cut_piece(const Segment& segment, const Corner& first, const Corner& last) {
    const auto extra = [&](const Corner& corner) {
      if (corner.mitre_length == 0) return 0.0;
      const double share =
          (1.5 * corner.mitre_length + tolerance::mitre_overrun) / segment.length();
      return segment.is_line() ? share : std::min(2 * share, pi / 4 / segment.sweep());
    };
    const Segment drawn_out = segment.part(-extra(first), 1 + extra(last));
    Solid solid = SolidNode::make(Tube{{drawn_out}, radius_, inner_radius_, false});
    if (first.mitre_length > 0) solid = solid & Solid::half_space(first.point, -first.normal);
    if (last.mitre_length > 0) solid = solid & Solid::half_space(last.point, last.normal);
    pieces_.push_back(solid);
  }

  std::vector<Solid> pieces_;
  Curve directrix_;
  double radius_;
  double inner_radius_;
  bool closed_ = false;
};

}  // namespace

Solid Solid::swept_disk(const Curve& directrix, double radius, double inner_radius) {
  if (!(radius >= tolerance::zero_length && radius < infinity)) {
    throw Error{"a swept disk's radius must be positive (at least 1e-9 m) and finite"};
  }
  if (!(inner_radius >= 0 && inner_radius < radius)) {
    throw Error{"a swept disk's inner radius must be less than its radius, and not negative"};
  }
  return SweptDisk{directrix, radius, inner_radius}.solid();
}

}  // namespace ifcsdf
