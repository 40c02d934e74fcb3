#include "solid/evaluation/edges.h"

#include <algorithm>

#include "base/assert.h"
#include "base/interruption.h"
#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/elementary.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// A line, or a circular arc of less than a half turn, made ready for many distances.
struct EdgePiece {
  Segment segment;
  bool curved;
  double length;
  glm::dvec3 normal{0};  ///< Of an arc's plane.

  explicit EdgePiece(const TentativeEdge& tentative)
      : segment{tentative.segment},
        curved{tentative.curved},
        length{glm::length(segment.derivative(0))} {
    IFCSDF_EXPECT(segment.sweep() < pi);
    if (!segment.is_line()) normal = glm::normalize(glm::cross(segment.x_axis(), segment.y_axis()));
  }

  /// From its nearest point to `p`.
  [[nodiscard]] glm::dvec3 vector_to(glm::dvec3 p) const {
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
void for_each_junction(const EdgePiece& shorter, const EdgePiece& longer, double tolerance,
                       const Visit& visit) {
  const Segment& path = shorter.segment;
  const auto gap = [&](double t) { return glm::length(longer.vector_to(path.point(t))); };
  const double middle = gap(0.5);
  if (middle > shorter.length / 2 + tolerance) return;
  for (const auto& [from, to] : {std::pair{&shorter, &longer}, {&longer, &shorter}}) {
    for (const glm::dvec3& end : {from->segment.start(), from->segment.end()}) {
      if (glm::length(to->vector_to(end)) <= tolerance) visit(end);
    }
  }
  if (middle <= tolerance && std::max(gap(0.2), gap(0.8)) <= tolerance) return;
  const double turning = path.sweep() + longer.segment.sweep() * shorter.length / longer.length;
  for_each_minimum(
      [&](double t) { return glm::dot(longer.vector_to(path.point(t)), path.derivative(t)); }, 0, 1,
      turning == 0 ? 1 : std::min(3 + static_cast<int>(6 * turning), 8),
      [&](double t) {
        if (t > 0 && t < 1 && gap(t) <= tolerance) visit(path.point(t));
      });
}

class EdgeTest {
 public:
  EdgeTest(const TrimmedFace& trimmed, double precision)
      : trimmed_{trimmed},
        probe_distance_{tolerance::probe_distance(precision)},
        centre_{trimmed.face.centre()} {}

  /// Adds the ranges within `range` along which the segment is an edge. That changes only at
  /// junctions, so samples agree; if one was missed they do not, and halving finds it.
  void add_ranges(const Segment& segment, Interval range, std::vector<Interval>& ranges) const {
    poll_interrupt();
    int votes = 0;
    for (const double share : {0.13, 0.47, 0.89}) {
      votes += is_edge(segment, glm::mix(range.min, range.max, share)) ? 1 : 0;
    }
    if (votes % 3 != 0 && (range.max - range.min) * segment.length() > 8 * probe_distance_ &&
        --budget_ > 0) {
      add_ranges(segment, {range.min, range.middle()}, ranges);
      add_ranges(segment, {range.middle(), range.max}, ranges);
    } else if (votes >= 2 && !ranges.empty() && ranges.back().max == range.min) {
      ranges.back().max = range.max;
    } else if (votes >= 2) {
      ranges.push_back(range);
    }
  }

  [[nodiscard]] bool is_spent() const { return budget_ <= 0; }

 private:
  [[nodiscard]] bool is_edge(const Segment& segment, double t) const {
    const Surface& surface = trimmed_.face.surface;
    const glm::dvec3 p = segment.point(t);
    const glm::dvec3 aside = probe_distance_ * glm::normalize(glm::cross(surface.project(p).normal,
                                                                         segment.derivative(t)));
    const auto survives = [&](glm::dvec3 probe) {
      const glm::dvec2 uv = surface.parameters(probe, centre_);
      return trimmed_.face.contains(uv) &&
             trimmed_.classifier(surface.point(uv), surface.normal(uv));
    };
    return is_finite(aside) && survives(p + aside) != survives(p - aside);
  }

  const TrimmedFace& trimmed_;
  double probe_distance_;
  glm::dvec2 centre_;
  mutable int budget_ = 20'000;  ///< Halvings, so that noise cannot go on for ever.
};

}  // namespace

std::vector<TentativeEdge> surviving_edges(const TrimmedFace& trimmed, double precision,
                                           std::span<const TentativeEdge> tentative_edges,
                                           const Bvh& wanted, LimitsReached& reached) {
  const double tolerance = 2 * tolerance::probe_distance(precision);
  std::vector<EdgePiece> pieces;
  std::vector<Box> boxes;
  for (const TentativeEdge& tentative : tentative_edges) {
    for (const Segment& segment :
         with_short_arcs(without_ellipses({tentative.segment}, &reached.fitting), 2.1)) {
      const Box box = segment.bounds();
      if (segment.length() < tolerance::zero_length) continue;
      pieces.emplace_back(TentativeEdge{segment, tentative.curved});
      boxes.push_back(box);
    }
  }
  const Bvh index{boxes, tolerance};
  const EdgeTest test{trimmed, precision};
  std::vector<TentativeEdge> edges;
  for (std::uint32_t i = 0; i < pieces.size(); ++i) {
    bool is_wanted = false;
    wanted.for_each_overlap(
        boxes[i], [&](std::uint32_t) { is_wanted = true; }, is_wanted);
    if (!is_wanted) continue;
    const Segment& segment = pieces[i].segment;
    std::vector<double> splits{0, 1};
    index.for_each_overlap(boxes[i], [&](std::uint32_t j) {
      if (j == i) return;
      const bool is_shorter = pieces[i].length < pieces[j].length;
      for_each_junction(pieces[is_shorter ? i : j], pieces[is_shorter ? j : i], tolerance,
                        [&](glm::dvec3 p) { splits.push_back(segment.parameter(p)); });
    });
    std::ranges::sort(splits);
    const double step = std::min(tolerance / segment.length(), 0.5);
    splits.erase(
        std::unique(splits.begin(), splits.end(), [&](double a, double b) { return b - a < step; }),
        splits.end());
    splits.back() = 1;
    std::vector<Interval> ranges;
    for (std::size_t k = 1; k < splits.size(); ++k) {
      test.add_ranges(segment, {splits[k - 1], splits[k]}, ranges);
    }
    for (const Interval& range : ranges) {
      edges.push_back({segment.part(range.min, range.max), pieces[i].curved});
    }
  }
  reached.splitting = reached.splitting || test.is_spent();
  return edges;
}

}  // namespace ifcsdf
