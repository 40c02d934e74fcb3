#include "geometry/surfaces/partition.h"

#include <algorithm>
#include <optional>

#include "base/assert.h"
#include "base/interruption.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// A piece with curved cuts is slow to query, so it is halved down to this size, in metres.
constexpr double small_piece = 0.1;

struct Line {
  glm::dvec2 normal;
  double offset;

  [[nodiscard]] static Line through(glm::dvec2 a, glm::dvec2 b) {
    const glm::dvec2 right = left_of(glm::normalize(a - b));
    return {right, glm::dot(right, a)};
  }

  [[nodiscard]] double height(glm::dvec2 p) const { return glm::dot(normal, p) - offset; }
  [[nodiscard]] Line flipped() const { return {-normal, -offset}; }
};

struct Piece {
  Cell cell;
  std::vector<Cut> cuts;
};

/// What reaches more than `tolerance` below the line.
std::optional<Cut> below(Cut cut, const Line& line, double tolerance) {
  const double a = line.height(cut.a) - cut.bulge;
  const double b = line.height(cut.b) - cut.bulge;
  if (std::min(a, b) >= -tolerance) return std::nullopt;
  if (std::max(a, b) > 0) (a > 0 ? cut.a : cut.b) = cut.a + (cut.b - cut.a) * (a / (a - b));
  return cut;
}

std::vector<Cut> below(const std::vector<Cut>& cuts, const Line& line, double tolerance) {
  std::vector<Cut> kept;
  for (const Cut& cut : cuts) {
    if (const std::optional<Cut> part = below(cut, line, tolerance)) kept.push_back(*part);
  }
  return kept;
}

Line axis_aligned(int axis, double offset) { return {glm::dmat2{1}[axis], offset}; }

/// With many cuts, the straight one nearest to the median keeps the tree shallow and the pieces
/// compact; one that runs along an axis is preferred, and the median itself if none does.
Line balanced_line(const Piece& piece) {
  Cell middles;
  for (const Cut& cut : piece.cuts) middles.push_back((cut.a + cut.b) / 2.0);
  const glm::dvec3 spread = bounds_of(middles).size();
  const int axis = spread.x >= spread.y ? 0 : 1;
  const auto median = middles.begin() + static_cast<std::ptrdiff_t>(middles.size() / 2);
  std::ranges::nth_element(middles, median, {}, [&](glm::dvec2 p) { return p[axis]; });
  Line line = axis_aligned(axis, (*median)[axis]);
  double nearest = spread[axis] / 4;
  for (const Cut& cut : piece.cuts) {
    const double away = std::abs(cut.a[axis] - (*median)[axis]);
    if (cut.bulge == 0 && std::abs(cut.a[axis] - cut.b[axis]) < tolerance::zero_length &&
        away < nearest) {
      nearest = away;
      line.offset = cut.a[axis];
    }
  }
  return line;
}

/// A line that frees much of the piece from its curved cuts, or else halves it.
std::optional<Line> line_past_curves(const Piece& piece) {
  const Box cell = bounds_of(piece.cell);
  Box curves;
  for (const Cut& cut : piece.cuts) {
    curves.add(Box{{glm::min(cut.a, cut.b), 0}, {glm::max(cut.a, cut.b), 0}}.padded(cut.bulge));
  }
  for (int axis = 0; axis < 2; ++axis) {
    const double worthwhile = std::max(0.3 * cell.size()[axis], small_piece / 20);
    if (curves.min[axis] - cell.min[axis] > worthwhile) return axis_aligned(axis, curves.min[axis]);
    if (cell.max[axis] - curves.max[axis] > worthwhile) return axis_aligned(axis, curves.max[axis]);
  }
  const int axis = cell.size().x >= cell.size().y ? 0 : 1;
  double length = 0;
  for (const Cut& cut : piece.cuts) length = std::max(length, glm::distance(cut.a, cut.b));
  if (piece.cuts.size() <= 3 || cell.size()[axis] < std::max(small_piece, 1.5 * length)) {
    return std::nullopt;
  }
  return axis_aligned(axis, cell.centre()[axis]);
}

/// Pushes the two sides of the line, unless one is empty or, with `must_balance`, keeps most cuts.
bool split(const Piece& piece, const Line& line, double tolerance, bool must_balance,
           std::vector<Piece>& stack) {
  Piece low{clipped(piece.cell, line.normal, line.offset, tolerance),
            below(piece.cuts, line, tolerance)};
  Piece high{clipped(piece.cell, -line.normal, -line.offset, tolerance),
             below(piece.cuts, line.flipped(), tolerance)};
  if (low.cell.empty() || high.cell.empty()) return false;
  if (must_balance && std::max(low.cuts.size(), high.cuts.size()) * 5 > piece.cuts.size() * 4) {
    return false;
  }
  stack.push_back(std::move(low));
  stack.push_back(std::move(high));
  return true;
}

/// Splits along the longest straight cut that parts the piece, and drops those that do not.
bool split_along_a_cut(Piece& piece, double tolerance, std::vector<Piece>& stack) {
  const auto straight_length = [](const Cut& cut) {
    return cut.bulge == 0 ? glm::distance(cut.a, cut.b) : -1;
  };
  while (!piece.cuts.empty()) {
    const auto longest = std::ranges::max_element(piece.cuts, {}, straight_length);
    const Cut cut = *longest;
    if (cut.bulge != 0) break;
    piece.cuts.erase(longest);
    if (straight_length(cut) > tolerance &&
        split(piece, Line::through(cut.a, cut.b), tolerance, false, stack)) {
      return true;
    }
  }
  return false;
}

/// The union of two cells, if they share a side and it is convex.
std::optional<Cell> convex_union(const Cell& a, const Cell& b) {
  const auto coincide = [](glm::dvec2 p, glm::dvec2 q) {
    return glm::dot(p - q, p - q) <= tolerance::zero_length * tolerance::zero_length;
  };
  for (std::size_t i = 0, before = a.size() - 1; i < a.size(); before = i++) {
    for (std::size_t j = 0, last = b.size() - 1; j < b.size(); last = j++) {
      if (!coincide(a[i], b[last]) || !coincide(a[before], b[j])) continue;
      Cell outline;
      for (std::size_t k = 0; k + 1 < a.size(); ++k) outline.push_back(a[(i + k) % a.size()]);
      for (std::size_t k = 0; k + 1 < b.size(); ++k) outline.push_back(b[(j + k) % b.size()]);
      // Only the corners at the two ends of the shared side have changed.
      for (const std::size_t k : {a.size() - 1, std::size_t{0}}) {
        const glm::dvec2 from = outline[(k + outline.size() - 1) % outline.size()];
        const glm::dvec2 to = outline[(k + 1) % outline.size()];
        const double bulge = Line::through(from, to).height(outline[k]);
        if (!(bulge >= -tolerance::zero_length)) return std::nullopt;
        if (bulge <= tolerance::zero_length)
          outline.erase(outline.begin() + static_cast<std::ptrdiff_t>(k));
      }
      if (outline.size() < 3) return std::nullopt;
      return outline;
    }
  }
  return std::nullopt;
}

}  // namespace

// One step of Sutherland and Hodgman's polygon clipping.
Cell clipped(const Cell& cell, glm::dvec2 normal, double offset, double tolerance) {
  IFCSDF_EXPECT(!(tolerance < 0));
  const Line line{normal, offset};
  Cell kept;
  if (std::ranges::none_of(cell, [&](glm::dvec2 p) { return line.height(p) < -tolerance; })) {
    return kept;
  }
  kept.reserve(cell.size() + 1);
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size(); last = i++) {
    const double a = line.height(cell[last]);
    const double b = line.height(cell[i]);
    if (std::min(a, b) < -tolerance && std::max(a, b) > tolerance) {
      kept.push_back(cell[last] + (cell[i] - cell[last]) * (a / (a - b)));
    }
    if (b <= tolerance) kept.push_back(cell[i]);
  }
  if (kept.size() < 3) kept.clear();
  return kept;
}

void partition(const Cell& cell, std::vector<Cut> cuts, double tolerance,
               const std::function<void(const Cell&, bool)>& visit) {
  for (std::size_t i = 0, last = cell.size() - 1; i < cell.size() && !cuts.empty(); last = i++) {
    if (glm::distance(cell[last], cell[i]) > tolerance) {
      cuts = below(cuts, Line::through(cell[last], cell[i]), tolerance);
    }
  }
  std::vector<Piece> stack;
  stack.push_back({cell, std::move(cuts)});
  while (!stack.empty()) {
    poll_interrupt();
    Piece piece = std::move(stack.back());
    stack.pop_back();
    if (piece.cuts.size() > 12 && split(piece, balanced_line(piece), tolerance, true, stack)) {
      continue;
    }
    if (split_along_a_cut(piece, tolerance, stack)) continue;
    if (!piece.cuts.empty()) {
      const std::optional<Line> line = line_past_curves(piece);
      if (line && split(piece, *line, tolerance, false, stack)) continue;
    }
    visit(piece.cell, !piece.cuts.empty());
  }
}

std::vector<Cell> merged(std::vector<Cell> pieces) {
  // A partition is visited depth first, so the neighbours of a piece are among the last few.
  constexpr std::size_t look_back = 32;
  std::vector<Cell> kept;
  for (Cell& piece : pieces) {
    for (std::size_t back = 1; back <= std::min(look_back, kept.size()); ++back) {
      const auto other = kept.end() - static_cast<std::ptrdiff_t>(back);
      std::optional<Cell> both = convex_union(piece, *other);
      if (!both) continue;
      piece = std::move(*both);
      kept.erase(other);
      back = 0;
    }
    kept.push_back(std::move(piece));
  }
  return kept;
}

glm::dvec2 centroid(const Cell& cell) {
  IFCSDF_EXPECT(!cell.empty());
  glm::dvec2 moment{0};
  double weight = 0;
  for (std::size_t i = 2; i < cell.size(); ++i) {
    const double twice = std::abs(wedge(cell[i - 1] - cell[0], cell[i] - cell[0]));
    moment += twice * (cell[i - 1] - cell[0] + cell[i] - cell[0]);
    weight += 3 * twice;
  }
  return weight > 0 ? cell[0] + moment / weight : cell[0];
}

glm::dvec2 witness(const Cell& cell) {
  const glm::dvec2 centre = centroid(cell);
  return centre + 0.1173 * (cell[0] - centre) + 0.0419 * (cell[1] - centre);
}

}  // namespace ifcsdf
