#include "extract/section/chains.h"

#include <algorithm>
#include <optional>
#include <tuple>

#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/bvh.h"

namespace ifcsdf {
namespace {

constexpr std::uint32_t unjoined = ~0U;

/// In metres. A shorter piece, or a narrower gap between two, is no feature of the solid.
constexpr double seam = tolerance::probe_distance(tolerance::max_precision);

/// In metres. Pieces this near to one line or circle follow it.
constexpr double same_curve = 2e-6;

/// For each piece, the one that follows it.
std::vector<std::uint32_t> successors(const Curve& pieces, double widest_gap) {
  std::vector<std::uint32_t> next(pieces.size(), unjoined);
  std::vector<bool> follows(pieces.size());
  const glm::dvec3 origin = pieces[0].start();
  // Nearly all ends meet, so that the wider search has few to choose among.
  for (const double reach : {seam, widest_gap}) {
    std::vector<Box> starts(pieces.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      if (!follows[i]) starts[i].add(pieces[i].start() - origin);
    }
    const Bvh index{starts, reach};
    std::vector<std::tuple<double, std::uint32_t, std::uint32_t>> joins;
    for (std::uint32_t i = 0; i < pieces.size(); ++i) {
      if (next[i] != unjoined) continue;
      const glm::dvec3 end = pieces[i].end();
      index.for_each_overlap({end - origin, end - origin}, [&](std::uint32_t j) {
        const double gap = glm::distance(end, pieces[j].start());
        if (gap <= reach && j != i) joins.emplace_back(gap, i, j);
      });
    }
    std::ranges::sort(joins);
    for (const auto& [gap, i, j] : joins) {
      if (next[i] != unjoined || follows[j]) continue;
      next[i] = j;
      follows[j] = true;
    }
  }
  return next;
}

/// The one segment that a run of pieces follows, if there is one. An arc goes three quarters round
/// at most, so that its ends fix it well.
std::optional<Segment> as_one(std::span<const Segment> run) {
  const auto middle = run.begin() + std::ssize(run) / 2;
  const Segment whole = std::ranges::all_of(run, &Segment::is_line)
                            ? Segment::line(run.front().start(), run.back().end())
                            : Segment::arc(run.front().start(), middle->start(), run.back().end());
  const auto is_on_whole = [&](const Segment& piece) {
    return std::max(whole.distance(piece.point(0.5)), whole.distance(piece.end())) <= same_curve;
  };
  if (whole.sweep() > 1.5 * pi || !std::ranges::all_of(run, is_on_whole)) return std::nullopt;
  return whole;
}

Segment with_start(const Segment& segment, glm::dvec3 start) {
  return segment.is_line() ? Segment::line(start, segment.end())
                           : Segment::arc(start, segment.point(0.5), segment.end());
}

Curve simplified(Curve chain, bool closed) {
  std::erase_if(chain, [](const Segment& piece) { return piece.length() < seam; });
  if (chain.empty()) return {};
  Curve pieces;
  glm::dvec3 last = closed ? chain.back().end() : chain.front().start();
  for (const Segment& piece : chain) {
    if (glm::distance(last, piece.start()) > seam)
      pieces.push_back(Segment::line(last, piece.start()));
    pieces.push_back(piece);
    last = piece.end();
  }
  // A loop starts at a corner, so that no side is left in two.
  for (std::size_t i = 1; closed && i < pieces.size(); ++i) {
    if (as_one(std::span{pieces}.subspan(i - 1, 2))) continue;
    std::rotate(pieces.begin(), pieces.begin() + static_cast<std::ptrdiff_t>(i), pieces.end());
    break;
  }
  Curve curve;
  for (std::size_t first = 0, count = 1; first < pieces.size(); first += count) {
    curve.push_back(pieces[first]);
    for (count = 1; first + count < pieces.size(); ++count) {
      const std::optional<Segment> longer = as_one(std::span{pieces}.subspan(first, count + 1));
      if (!longer) break;
      curve.back() = *longer;
    }
  }
  for (std::size_t i = closed ? 0 : 1; i < curve.size(); ++i)
    curve[i] = with_start(curve[i], curve[(i + curve.size() - 1) % curve.size()].end());
  return curve;
}

}  // namespace

Chains chains_of(const Curve& pieces, double widest_gap) {
  if (pieces.empty()) return {};
  const std::vector<std::uint32_t> next = successors(pieces, widest_gap);
  std::vector<bool> is_first(pieces.size(), true);
  for (const std::uint32_t piece : next) {
    if (piece != unjoined) is_first[piece] = false;
  }
  Chains chains;
  std::vector<bool> used(pieces.size());
  for (const bool closed : {false, true}) {
    for (std::uint32_t first = 0; first < pieces.size(); ++first) {
      if (used[first] || !(closed || is_first[first])) continue;
      Curve chain;
      for (std::uint32_t i = first; i != unjoined && !used[i]; i = next[i]) {
        used[i] = true;
        chain.push_back(pieces[i]);
      }
      Curve curve = simplified(std::move(chain), closed);
      // A line there and back encloses nothing.
      const bool is_empty = curve.size() < (!closed                                         ? 1U
                                            : std::ranges::all_of(curve, &Segment::is_line) ? 3U
                                                                                            : 2U);
      if (!is_empty) (closed ? chains.closed : chains.open).push_back(std::move(curve));
    }
  }
  return chains;
}

}  // namespace ifcsdf
