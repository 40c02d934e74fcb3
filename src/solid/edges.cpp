#include "solid/edges.h"

#include <algorithm>

#include "geometry/curves/arc_fit.h"
#include "geometry/primitives/convex.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// A line, or a circular arc of less than a half turn, made ready for many distances.
struct Trail {
  Segment segment;
  bool curved;
  double length;
  glm::dvec3 normal{0};  ///< Of an arc's plane.

  explicit Trail(const Candidate& candidate)
      : segment{candidate.segment},
        curved{candidate.curved},
        length{glm::length(segment.derivative(0))} {
    if (!segment.is_line()) normal = glm::normalize(glm::cross(segment.x_axis(), segment.y_axis()));
  }

  /// From its nearest point to `p`.
  [[nodiscard]] glm::dvec3 away(glm::dvec3 p) const {
    if (segment.is_line()) return p - nearest_on_segment(p, segment.start(), segment.end());
    const glm::dvec3 offset = p - segment.centre();
    const glm::dvec3 radial = offset - glm::dot(offset, normal) * normal;
    if (glm::dot(offset, segment.y_axis()) > 0 &&
        glm::dot(glm::cross(offset, segment.end() - segment.centre()), normal) > 0) {
      return offset - radial * (length / segment.sweep() / glm::length(radial));
    }
    return p - (glm::distance(p, segment.start()) < glm::distance(p, segment.end())
                    ? segment.start()
                    : segment.end());
  }
};

/// Visits the points of `shorter` at which it crosses, touches or ends on `longer`.
template <class Visit>
void for_each_junction(const Trail& shorter, const Trail& longer, double tolerance,
                       const Visit& visit) {
  const Segment& path = shorter.segment;
  const auto gap = [&](double t) { return glm::length(longer.away(path.point(t))); };
  const double middle = gap(0.5);
  if (middle > shorter.length / 2 + tolerance) return;
  for (const auto& [from, to] : {std::pair{&shorter, &longer}, {&longer, &shorter}}) {
    for (const glm::dvec3& end : {from->segment.start(), from->segment.end()}) {
      if (glm::length(to->away(end)) <= tolerance) visit(end);
    }
  }
  if (middle <= tolerance && std::max(gap(0.2), gap(0.8)) <= tolerance) return;
  const double turning = path.sweep() + longer.segment.sweep() * shorter.length / longer.length;
  for_each_minimum(
      [&](double t) { return glm::dot(longer.away(path.point(t)), path.derivative(t)); }, 0, 1,
      turning == 0 ? 1 : std::min(3 + static_cast<int>(6 * turning), 8),
      [&](double t) {
        if (t > 0 && t < 1 && gap(t) <= tolerance) visit(path.point(t));
      });
}

class EdgeTest {
 public:
  EdgeTest(const JudgedFace& judged, const Csg& csg)
      : judged_{judged}, csg_{csg}, centre_{judged.face.centre()} {}

  /// Adds the ranges within `range` along which the segment is an edge. That changes only at
  /// junctions, so samples agree; if one was missed they do not, and halving finds it.
  void add_ranges(const Segment& segment, Interval range, std::vector<Interval>& ranges) const {
    int votes = 0;
    for (const double share : {0.13, 0.47, 0.89}) {
      votes += is_edge(segment, glm::mix(range.min, range.max, share)) ? 1 : 0;
    }
    if (votes % 3 != 0 &&
        (range.max - range.min) * segment.length() > 8 * clearance(csg_.precision()) &&
        --budget_ > 0) {
      add_ranges(segment, {range.min, range.middle()}, ranges);
      add_ranges(segment, {range.middle(), range.max}, ranges);
    } else if (votes >= 2 && !ranges.empty() && ranges.back().max == range.min) {
      ranges.back().max = range.max;
    } else if (votes >= 2) {
      ranges.push_back(range);
    }
  }

 private:
  [[nodiscard]] bool is_edge(const Segment& segment, double t) const {
    const Surface& surface = judged_.face.surface;
    const glm::dvec3 p = segment.point(t);
    const glm::dvec3 aside =
        clearance(csg_.precision()) *
        glm::normalize(glm::cross(surface.project(p).normal, segment.derivative(t)));
    const auto survives = [&](glm::dvec3 probe) {
      const glm::dvec2 uv = surface.parameters(probe, centre_);
      return judged_.face.contains(uv) &&
             judged_.survival.holds(csg_, surface.point(uv), surface.normal(uv));
    };
    return is_finite(aside) && survives(p + aside) != survives(p - aside);
  }

  const JudgedFace& judged_;
  const Csg& csg_;
  glm::dvec2 centre_;
  mutable int budget_ = 20'000;  ///< Halvings, so that noise cannot go on for ever.
};

}  // namespace

std::vector<Candidate> surviving_edges(const JudgedFace& judged, const Csg& csg,
                                       std::span<const Candidate> candidates, const Bvh& wanted) {
  const double tolerance = 2 * clearance(csg.precision());
  std::vector<Trail> pieces;
  std::vector<Box> boxes;
  for (const Candidate& candidate : candidates) {
    for (const Segment& segment : with_short_arcs(without_ellipses({candidate.segment}), 2.1)) {
      const Box box = segment.bounds();
      if (segment.length() < 1e-9) continue;
      pieces.emplace_back(Candidate{segment, candidate.curved});
      boxes.push_back(box);
    }
  }
  const Bvh index{boxes, tolerance};
  const EdgeTest test{judged, csg};
  std::vector<Candidate> edges;
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    bool is_wanted = false;
    wanted.for_each_overlap(
        boxes[i], [&](std::uint32_t) { is_wanted = true; }, is_wanted);
    if (!is_wanted) continue;
    const Segment& segment = pieces[i].segment;
    std::vector<double> stops{0, 1};
    index.for_each_overlap(boxes[i], [&](std::uint32_t j) {
      if (j == i) return;
      const bool is_shorter = pieces[i].length < pieces[j].length;
      for_each_junction(pieces[is_shorter ? i : j], pieces[is_shorter ? j : i], tolerance,
                        [&](glm::dvec3 p) { stops.push_back(segment.parameter(p)); });
    });
    std::ranges::sort(stops);
    const double step = std::min(tolerance / segment.length(), 0.5);
    stops.erase(
        std::unique(stops.begin(), stops.end(), [&](double a, double b) { return b - a < step; }),
        stops.end());
    stops.back() = 1;
    std::vector<Interval> ranges;
    for (std::size_t k = 1; k < stops.size(); ++k) {
      test.add_ranges(segment, {stops[k - 1], stops[k]}, ranges);
    }
    for (const Interval& range : ranges) {
      edges.push_back({segment.part(range.min, range.max), pieces[i].curved});
    }
  }
  return edges;
}

}  // namespace ifcsdf
