#include "solid/evaluation/trimming.h"

#include <algorithm>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/elementary.h"
#include "geometry/surfaces/partition.h"
#include "solid/evaluation/edges.h"

namespace ifcsdf {
namespace {

/// A slope. A cut that strays less from a line of constant u or v is that line.
constexpr double upright_cut_tolerance = 1e-5;

/// A face's (u, v), scaled so that lengths in it are about those in space, and never less.
class Chart {
 public:
  Chart(const Face& face, double tolerance)
      : face_{face}, scale_{face.scale()}, centre_{face.centre()}, tolerance_{tolerance} {}

  [[nodiscard]] Cell to_chart(Cell cell) const {
    for (glm::dvec2& uv : cell) uv *= scale_;
    return cell;
  }

  [[nodiscard]] Cell from_chart(const Cell& cell) const {
    if (face_.surface.is_plane()) return cell;
    const Box box = bounds_of(cell);
    return rectangle({box.min.x / scale_.x, box.max.x / scale_.x},
                     {box.min.y / scale_.y, box.max.y / scale_.y});
  }

  /// Adds cuts that cover the segment, and returns whether any is curved.
  bool add_cuts(const Segment& segment, std::vector<Cut>& cuts) const {
    if (face_.surface.is_plane() && segment.is_line()) {
      cuts.push_back({face_.surface.local(segment.start()), face_.surface.local(segment.end())});
      return false;
    }
    const std::size_t first = cuts.size();
    const int pieces = 1 + static_cast<int>(segment.sweep() / 0.4);
    for (int i = 0; i < pieces; ++i) {
      add_piece(segment, {static_cast<double>(i) / pieces, (i + 1.0) / pieces}, 0, cuts);
    }
    return std::ranges::any_of(std::span{cuts}.subspan(first),
                               [](const Cut& cut) { return cut.bulge > 0; });
  }

 private:
  void add_piece(const Segment& segment, Interval range, int depth, std::vector<Cut>& cuts) const {
    const Surface& surface = face_.surface;
    const glm::dvec2 middle = surface.parameters(segment.point(range.middle()), centre_);
    const glm::dvec2 start = surface.parameters(segment.point(range.min), middle);
    const glm::dvec2 end = surface.parameters(segment.point(range.max), middle);
    const bool swings =
        !surface.is_plane() && std::abs(start.x - middle.x) + std::abs(end.x - middle.x) > 0.6;
    if (swings && depth < 8) {
      add_piece(segment, {range.min, range.middle()}, depth + 1, cuts);
      add_piece(segment, {range.middle(), range.max}, depth + 1, cuts);
      return;
    }
    Cut cut{start * scale_, end * scale_};
    const glm::dvec2 through = middle * scale_;
    const double length = glm::distance(cut.a, through) + glm::distance(through, cut.b);
    cut.bulge = swings ? length
                       : 1.3 * glm::distance(through, nearest_on_segment(through, cut.a, cut.b)) +
                             0.01 * length + 2 * tolerance_;
    if (surface.is_plane()) return cuts.push_back(cut);
    for (int axis = 0; axis < 2; ++axis) {
      const double drift =
          std::max(std::abs(cut.a[axis] - through[axis]), std::abs(cut.b[axis] - through[axis]));
      if (drift < std::min(tolerance_, upright_cut_tolerance * length)) {
        cut.a[axis] = cut.b[axis] = through[axis];
        cut.bulge = 0;
        break;
      }
    }
    const int turns_in_v = surface.kind == Surface::Kind::toroidal ? 1 : 0;
    for (int u = -1; u <= 1; ++u) {
      for (int v = -turns_in_v; v <= turns_in_v; ++v) {
        const glm::dvec2 shift = full_turn * scale_ * glm::dvec2{u, v};
        cuts.push_back({cut.a + shift, cut.b + shift, cut.bulge});
      }
    }
  }

  const Face& face_;
  glm::dvec2 scale_;
  glm::dvec2 centre_;
  double tolerance_;
};

/// Without the segments that lie on an earlier one. Equal operands give each curve many times, and
/// while copies of a straight cut fall on one line of the partition, those of a curved one do not.
Curve without_repeats(const Curve& curves, double tolerance) {
  if (std::ranges::all_of(curves, &Segment::is_line)) return curves;
  std::vector<Box> boxes;
  boxes.reserve(curves.size());
  for (const Segment& segment : curves) boxes.push_back(segment.bounds().padded(tolerance));
  const Bvh index{boxes};
  Curve distinct;
  std::vector<bool> kept(curves.size());
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const glm::dvec3 start = curves[i].start();
    bool repeats = false;
    const auto compare = [&](std::uint32_t other) {
      const auto is_on_other = [&](double t) {
        const glm::dvec3 p = curves[i].point(t);
        return boxes[other].contains(p) && curves[other].distance(p) <= tolerance;
      };
      repeats =
          repeats || (kept[other] && curves[i].length() <= curves[other].length() + tolerance &&
                      std::ranges::all_of(std::array{1.0, 0.43, 0.0, 0.19, 0.71}, is_on_other));
    };
    index.for_each_overlap({start, start}, compare, repeats);
    kept[i] = !repeats;
    if (!repeats) distinct.push_back(curves[i]);
  }
  return distinct;
}

}  // namespace

FaceFragments trim(const TrimmedFace& trimmed, const Curve& curves, double precision,
                   LimitsReached& reached) {
  const Face& face = trimmed.face;
  FaceFragments fragments;
  if (curves.empty() && !face.is_trimmed()) {
    if (trimmed.survives(witness(face.cell))) fragments.whole.push_back(face.cell);
    return fragments;
  }
  const Chart chart{face, precision};
  std::vector<Cut> cuts;
  std::vector<TentativeEdge> tentative_edges;
  for (const Segment& segment : without_repeats(curves, precision / 2)) {
    tentative_edges.push_back({segment, chart.add_cuts(segment, cuts)});
  }
  for (const Segment& segment : face.border()) {
    tentative_edges.push_back({segment, face.is_trimmed() && chart.add_cuts(segment, cuts)});
  }

  bool all_survives = !face.is_trimmed();
  const auto classify = [&](const Cell& cell) {
    poll_interrupt();
    if (trimmed.survives(witness(cell))) return fragments.whole.push_back(cell);
    all_survives = false;
  };
  std::vector<Cell> crossed;
  partition(chart.to_chart(face.cell), std::move(cuts), precision,
            [&](const Cell& cell, bool is_crossed) {
              is_crossed ? crossed.push_back(chart.from_chart(cell))
                         : classify(chart.from_chart(cell));
            });

  if (!crossed.empty()) {
    std::vector<Box> boxes;
    boxes.reserve(crossed.size());
    for (const Cell& cell : crossed) boxes.push_back(Face{face.surface, cell, {}}.bounds());
    const Bvh index{boxes, 2 * tolerance::probe_distance(precision)};
    const std::vector<TentativeEdge> edges =
        surviving_edges(trimmed, precision, tentative_edges, index, reached);
    // A cell that no curved edge enters was crossed only by curves at which nothing changes.
    std::vector<bool> entered(crossed.size());
    for (const TentativeEdge& edge : edges) {
      if (edge.curved) {
        index.for_each_overlap(edge.segment.bounds(),
                               [&](std::uint32_t cell) { entered[cell] = true; });
      }
    }
    for (std::size_t i = 0; i < crossed.size(); ++i) {
      entered[i] ? fragments.trimmed.push_back(crossed[i]) : classify(crossed[i]);
    }
    for (const TentativeEdge& edge : edges) {
      bool needed = false;
      index.for_each_overlap(edge.segment.bounds(),
                             [&](std::uint32_t cell) { needed = needed || entered[cell]; });
      if (needed) fragments.edges.push_back(edge.segment);
    }
  }
  if (all_survives && fragments.trimmed.empty()) fragments.whole = {face.cell};
  return fragments;
}

}  // namespace ifcsdf
