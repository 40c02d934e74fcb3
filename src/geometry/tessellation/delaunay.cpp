#include "geometry/tessellation/delaunay.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>

#include "base/assert.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// Differences stay below 2^30, so the circle test fits in 128 bits.
constexpr std::int64_t grid = std::int64_t{1} << 28;

std::int64_t snap(double x) { return x > 0 ? std::llround(std::min(x, 1.0) * grid) : 0; }

}  // namespace

ConstrainedDelaunay::ConstrainedDelaunay(std::span<const Loop> loops)
    : points_{{-grid, -grid}, {2 * grid, -grid}, {2 * grid, 2 * grid}, {-grid, 2 * grid}},
      edge_from_{0, 1, 2, 5},
      edges_{{0}, {1}, {2, 3}, {0, 2}, {2}, {3}},
      inside_(2, true) {
  std::vector<Point> corners;
  for (const Loop& loop : loops) {
    for (const glm::dvec2 p : loop) corners.emplace_back(snap(p.x), snap(p.y));
  }
  // Coarse to fine, since adding a loop's points in order would take quadratic time.
  loop_vertices_.assign(corners.size(), none);
  Vertex latest = 0;
  for (std::size_t stride = std::size_t{1} << 30; stride > 0; stride /= 2) {
    for (std::size_t i = 0; i < corners.size(); i += stride) {
      if (loop_vertices_[i] == none) {
        latest = loop_vertices_[i] = insert(corners[i], edge_from_[latest]);
      }
    }
  }
  std::span<const Vertex> rest = loop_vertices_;
  for (const Loop& loop : loops) {
    for (std::size_t i = 0; i < loop.size(); ++i) {
      const Vertex b = rest[(i + 1) % loop.size()];
      for (Vertex a = rest[i]; a != b;) a = constrain_towards(a, b);
    }
    rest = rest.subspan(loop.size());
  }
  std::vector<Index> all(edges_.size());
  std::iota(all.begin(), all.end(), 0);
  legalise(std::move(all));
  mark_inside();
}

glm::dvec2 ConstrainedDelaunay::point(Vertex vertex) const {
  return glm::dvec2{points_[vertex]} / static_cast<double>(grid);
}

void ConstrainedDelaunay::add(glm::dvec2 point) {
  insert({snap(point.x), snap(point.y)}, edge_from_.back());
}

bool ConstrainedDelaunay::refine(const std::function<bool(Vertex, Vertex)>& too_long) {
  for (HalfEdge& edge : edges_) edge.tested = false;
  bool complete = true;
  for (std::size_t before = 0; before < points_.size();) {
    before = points_.size();
    const std::size_t count = edges_.size();
    for (Index e = 0; e < count; ++e) {
      const Vertex a = from(e);
      const Vertex b = to(e);
      if (edges_[e].tested || a > b || !inside_[e / 3] || edges_[e].loops > 0) continue;
      edges_[e].tested = true;
      if (!too_long(a, b)) continue;
      const Point along = points_[b] - points_[a];
      if (std::abs(along.x) + std::abs(along.y) < grid >> 16) {
        complete = false;
      } else {
        insert((points_[a] + points_[b]) / std::int64_t{2}, e);
      }
    }
  }
  return complete;
}

std::vector<std::array<ConstrainedDelaunay::Vertex, 3>> ConstrainedDelaunay::triangles() const {
  std::vector<std::array<Vertex, 3>> result;
  for (Index e = 0; e < edges_.size(); e += 3) {
    IFCSDF_ASSERT(orientation(from(e), to(e), points_[from(e + 2)]) > 0);
    if (inside_[e / 3]) result.push_back({from(e), from(e + 1), from(e + 2)});
  }
  return result;
}

/// Positive if `p` is left of the line from `a` to `b`.
std::int64_t ConstrainedDelaunay::orientation(Vertex a, Vertex b, Point p) const {
  const Point u = points_[b] - points_[a];
  const Point v = p - points_[a];
  return u.x * v.y - u.y * v.x;
}

bool ConstrainedDelaunay::is_delaunay(Index e) const {
  if (edges_[e].twin == none || edges_[e].loops > 0) return true;
  const Point opposite = points_[from(previous(edges_[e].twin))];
  __extension__ __int128 determinant = 0;
  for (const Index corner : {e, next(e), previous(e)}) {
    const Point p = points_[from(corner)] - opposite;
    determinant += static_cast<decltype(determinant)>(p.x * p.x + p.y * p.y) *
                   orientation(to(corner), from(previous(corner)), opposite);
  }
  return determinant <= 0;
}

/// The edge must be there, and one of its ends must not be a corner of the outer square.
ConstrainedDelaunay::Index ConstrainedDelaunay::find_edge(Vertex a, Vertex b) const {
  if (a < b) return edges_[find_edge(b, a)].twin;
  Index e = edge_from_[a];
  while (to(e) != b) e = edges_[previous(e)].twin;
  return e;
}

/// Walks to the triangle that holds `p`, trying edges in a random order. A walk with a fixed rule
/// could go in circles.
ConstrainedDelaunay::Index ConstrainedDelaunay::locate(Point p, Index start) const {
  Index first = start - start % 3;
  for (std::uint32_t random = 1;;) {
    random = random * 1664525 + 1013904223;
    Index e = first + (random >> 16) % 3;
    int passed = 0;
    for (; passed < 3 && orientation(from(e), to(e), p) >= 0; ++passed) e = next(e);
    if (passed == 3) return first;
    IFCSDF_ASSERT(edges_[e].twin != none);
    first = edges_[e].twin - edges_[e].twin % 3;
  }
}

void ConstrainedDelaunay::set(Index e, HalfEdge edge) {
  edges_[e] = edge;
  edge_from_[edge.from] = e;
  if (edge.twin != none) edges_[edge.twin].twin = e;
}

/// Turns the diagonal of the two triangles at `e`. It keeps its two indices.
void ConstrainedDelaunay::flip(Index e) {
  const Index f = edges_[e].twin;
  IFCSDF_EXPECT(f != none && edges_[e].loops == 0);
  const std::array<HalfEdge, 4> outer{edges_[next(e)], edges_[previous(e)], edges_[next(f)],
                                      edges_[previous(f)]};
  set(e, {outer[3].from, f});
  set(next(e), outer[1]);
  set(previous(e), outer[2]);
  set(f, {outer[1].from, e});
  set(next(f), outer[3]);
  set(previous(f), outer[0]);
}

void ConstrainedDelaunay::legalise(std::vector<Index> unchecked) {
  while (!unchecked.empty()) {
    const Index e = unchecked.back();
    unchecked.pop_back();
    if (is_delaunay(e)) continue;
    flip(e);
    const Index f = edges_[e].twin;
    unchecked.insert(unchecked.end(), {next(e), previous(e), next(f), previous(f)});
  }
}

/// A point on an edge makes one flat triangle, which the first flip removes.
ConstrainedDelaunay::Vertex ConstrainedDelaunay::insert(Point p, Index near) {
  const Index first = locate(p, near);
  for (Index e = first; e < first + 3; ++e) {
    if (points_[from(e)] == p) return from(e);
    if (edges_[e].loops > 0 && orientation(from(e), to(e), p) == 0) return none;
  }
  if (!inside_[first / 3]) return none;
  const auto vertex = static_cast<Vertex>(points_.size());
  const auto end = static_cast<Index>(edges_.size());
  const std::array<HalfEdge, 3> outer{edges_[first], edges_[first + 1], edges_[first + 2]};
  std::vector<Index> fan{first, end, end + 3};
  points_.push_back(p);
  edge_from_.push_back(none);
  edges_.resize(end + 6);
  inside_.resize(inside_.size() + 2, true);
  for (int i = 0; i < 3; ++i) {
    set(fan[i], outer[i]);
    set(fan[i] + 1, {outer[(i + 1) % 3].from, fan[(i + 1) % 3] + 2});
    set(fan[i] + 2, {vertex, fan[(i + 2) % 3] + 1});
  }
  std::partition(fan.begin(), fan.end(),
                 [&](Index e) { return orientation(from(e), to(e), p) != 0; });
  legalise(std::move(fan));
  return vertex;
}

/// Makes an edge from `a` to the next vertex on the way to `b`, and returns that vertex. This is
/// Sloan's method: flip the edges in the way, putting off those that cannot be flipped yet.
ConstrainedDelaunay::Vertex ConstrainedDelaunay::constrain_towards(Vertex a, Vertex b) {
  const auto side_of = [&](Vertex v) { return orientation(a, b, points_[v]); };
  Index e = edge_from_[a];
  while (side_of(to(e)) > 0 || side_of(from(previous(e))) <= 0) e = edges_[previous(e)].twin;

  Vertex reached = to(e);
  std::deque<std::pair<Vertex, Vertex>> crossed;
  for (e = next(e); side_of(reached) != 0; e = side_of(reached) > 0 ? next(e) : previous(e)) {
    if (edges_[e].loops > 0) throw Error{"its boundary crosses itself"};
    crossed.emplace_back(from(e), to(e));
    e = edges_[e].twin;
    reached = from(previous(e));
  }
  for (; !crossed.empty(); crossed.pop_front()) {
    e = find_edge(crossed[0].first, crossed[0].second);
    const Vertex c = from(previous(e));
    const Vertex d = from(previous(edges_[e].twin));
    if (orientation(c, d, points_[from(e)]) < 0 && orientation(c, d, points_[to(e)]) > 0) flip(e);
    const auto [least, most] = std::minmax({side_of(from(e)), side_of(to(e))});
    if (least < 0 && most > 0) crossed.emplace_back(from(e), to(e));
  }
  e = find_edge(a, reached);
  edges_[edges_[e].twin].loops = ++edges_[e].loops;
  return reached;
}

/// A flood fill from outside, which changes sides at each loop that it crosses.
void ConstrainedDelaunay::mark_inside() {
  std::vector<bool> seen(inside_.size());
  std::vector<std::pair<Index, bool>> stack{{edge_from_[0] / 3, false}};
  while (!stack.empty()) {
    const auto [triangle, inside] = stack.back();
    stack.pop_back();
    if (seen[triangle]) continue;
    seen[triangle] = true;
    inside_[triangle] = inside;
    for (Index e = 3 * triangle; e < 3 * triangle + 3; ++e) {
      if (edges_[e].twin != none) {
        stack.emplace_back(edges_[e].twin / 3, inside != (edges_[e].loops % 2 == 1));
      }
    }
  }
}

}  // namespace ifcsdf
