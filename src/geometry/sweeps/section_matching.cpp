#include "geometry/sweeps/section_matching.h"

#include <algorithm>
#include <set>

#include "base/tolerances.h"
#include "geometry/curves/centre_line.h"
#include "geometry/profiles/profile.h"
#include "geometry/profiles/region.h"
#include "geometry/sweeps/loft.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// Some edges of a curve in a row, or only the corner where they would start.
Curve stretch_of(const Curve& curve, std::size_t from, std::size_t to) {
  if (from < to)
    return {curve.begin() + static_cast<std::ptrdiff_t>(from),
            curve.begin() + static_cast<std::ptrdiff_t>(to)};
  const glm::dvec3 corner = from < curve.size() ? curve[from].start() : curve.back().end();
  return {Segment::line(corner, corner)};
}

/// Appends two curves, cut into as many edges each.
void append_paired(const std::array<Curve, 2>& curves, std::array<Curve, 2>& into) {
  if (curves[0].size() == curves[1].size()) {
    for (const int k : {0, 1}) into[k].insert(into[k].end(), curves[k].begin(), curves[k].end());
    return;
  }
  const std::array paths{Path::by_length(curves[0]).rescaled(1),
                         Path::by_length(curves[1]).rescaled(1)};
  std::vector<double> shares{0, 1};
  for (const Path& path : paths)
    shares.insert(shares.end(), path.knots().begin(), path.knots().end());
  std::ranges::sort(shares);
  for (std::size_t i = 1; i < shares.size(); ++i) {
    if (shares[i] - shares[i - 1] < tolerance::relative_rounding) continue;
    for (const int k : {0, 1}) {
      const std::span<const double> knots = paths[k].knots();
      const std::size_t edge = interval_at(knots, (shares[i - 1] + shares[i]) / 2);
      const double span = knots[edge + 1] - knots[edge];
      const auto local = [&](double share) { return span > 0 ? (share - knots[edge]) / span : 0; };
      into[k].push_back(curves[k][edge].part(local(shares[i - 1]), local(shares[i])));
    }
  }
}

/// Makes the corner `first` the start of a loop.
void rotate_loop(Curve& loop, std::vector<std::string>& tags, std::ptrdiff_t first) {
  std::rotate(loop.begin(), loop.begin() + first, loop.end());
  tags.pop_back();
  std::rotate(tags.begin(), tags.begin() + first, tags.end());
  tags.push_back(tags.front());
}

/// Makes two loops start at the same tag, or else where they are nearest.
void align_starts(std::array<Curve, 2>& loops, std::array<std::vector<std::string>, 2>& tags) {
  for (std::ptrdiff_t i = 0; i < std::ssize(tags[0]) - 1 && !tags[1].empty(); ++i) {
    const std::ptrdiff_t j = std::ranges::find(tags[1], tags[0][i]) - tags[1].begin();
    if (tags[0][i].empty() || j >= std::ssize(loops[1])) continue;
    rotate_loop(loops[0], tags[0], i);
    return rotate_loop(loops[1], tags[1], j);
  }
  tags = {};
  if (loops[0].size() == loops[1].size()) return;
  // The loop with more corners keeps its start. Only shapes are compared, and not places.
  const int moved = loops[0].size() < loops[1].size() ? 0 : 1;
  const Curve& kept = loops[1 - moved];
  const Path path = Path::by_length(loops[moved]);
  const double u = path.parameter(kept[0].start() - curve_bounds(kept).centre() +
                                  curve_bounds(loops[moved]).centre());
  Path turned = path.part(u, path.last());
  turned.append(path.part(0, u));
  if (!turned.empty()) loops[moved] = turned.segments();
}

std::array<Curve, 2> paired_curves(std::array<Curve, 2> curves,
                                   std::array<std::vector<std::string>, 2> tags, bool closed) {
  if (closed) align_starts(curves, tags);
  std::array<Curve, 2> result;
  std::array<std::size_t, 2> done{0, 0};
  const auto advance_to = [&](std::size_t i, std::size_t j) {
    if (i < done[0] || j < done[1] || (i == done[0] && j == done[1])) return;
    append_paired({stretch_of(curves[0], done[0], i), stretch_of(curves[1], done[1], j)}, result);
    done = {i, j};
  };
  // The end of a loop repeats the tag of its start, and is left for last.
  const std::size_t repeated = closed ? 1 : 0;
  std::set<std::pair<std::string_view, std::size_t>> corners;
  for (std::size_t j = 0; j + repeated < tags[1].size(); ++j) {
    if (!tags[1][j].empty()) corners.emplace(tags[1][j], j);
  }
  for (std::size_t i = 0; i + repeated < tags[0].size(); ++i) {
    const std::string_view tag = tags[0][i];
    for (auto same = corners.lower_bound({tag, done[1]});
         same != corners.end() && same->first == tag; ++same) {
      advance_to(i, same->second);
    }
  }
  advance_to(curves[0].size(), curves[1].size());
  return result;
}

}  // namespace

TaggedProfile oriented(TaggedProfile section, double precision) {
  Curve& outline = section.profile.outline;
  outline = with_gaps_bridged(outline, precision);
  if (section.tags.size() == outline.size()) section.tags.push_back(section.tags.front());
  if (section.tags.size() != outline.size() + 1) section.tags.clear();
  if (signed_area(outline) < 0) {
    outline = reversed(std::move(outline));
    std::ranges::reverse(section.tags);
  }
  for (Curve& hole : section.profile.voids) {
    hole = with_gaps_bridged(hole, precision);
    if (signed_area(hole) > 0) hole = reversed(std::move(hole));
  }
  return section;
}

bool have_matching_edges(const TaggedProfile& a, const TaggedProfile& b) {
  return (a.tags.empty() || b.tags.empty() || a.tags == b.tags) &&
         a.profile.outline.size() == b.profile.outline.size() &&
         std::ranges::equal(a.profile.voids, b.profile.voids,
                            [](const Curve& p, const Curve& q) { return p.size() == q.size(); });
}

bool coincide(const Profile& a, const Profile& b, double precision) {
  return std::ranges::equal(border_of(a), border_of(b), [&](const Segment& p, const Segment& q) {
    return std::ranges::all_of(std::array{0.0, 0.3, 0.6, 1.0}, [&](double t) {
      return glm::distance(p.point(t), q.point(t)) < precision;
    });
  });
}

std::array<Profile, 2> with_matching_edges(const TaggedProfile& a, const TaggedProfile& b,
                                           bool closed) {
  if (have_matching_edges(a, b)) return {a.profile, b.profile};
  if (a.profile.voids.size() != b.profile.voids.size())
    throw Error{"its profiles differ in their voids"};
  const auto outlines =
      paired_curves({a.profile.outline, b.profile.outline}, {a.tags, b.tags}, closed);
  std::array result{Profile{outlines[0]}, Profile{outlines[1]}};
  for (std::size_t i = 0; i < a.profile.voids.size(); ++i) {
    const auto holes = paired_curves({a.profile.voids[i], b.profile.voids[i]}, {}, true);
    for (const int k : {0, 1}) result[k].voids.push_back(holes[k]);
  }
  return result;
}

}  // namespace ifcsdf
