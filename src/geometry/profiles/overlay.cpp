#include "geometry/profiles/overlay.h"

#include <algorithm>
#include <numeric>

#include "base/assert.h"
#include "base/tolerances.h"
#include "base/with_key.h"
#include "geometry/bvh.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/curves/operations.h"
#include "geometry/profiles/region.h"
#include "geometry/roots.h"
#include "geometry/weld.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

constexpr std::size_t max_meetings = 100'000;

/// Visits the points of `path`, a line or an arc of at most a quarter turn, that are on the whole
/// line or conic of `other`. The path is a rational quadratic, which is put into the other's
/// implicit equation.
template <class Visit>
void for_each_crossing(const Segment& path, const Segment& other, const Visit& visit) {
  // The path, from the origin of the other's equation, is (a + b s + c s²) / (1 + w s²).
  const glm::dvec2 origin = other.is_line() ? other.start() : other.centre();
  const double w = path.is_line() ? 0 : 1;
  const double last = path.is_line() ? 1 : std::tan(path.sweep() / 2);
  std::array<glm::dvec2, 3> p{glm::dvec2{path.start()} - origin,
                              path.is_line() ? path.derivative(0) : 2.0 * path.y_axis(),
                              w * (glm::dvec2{path.centre() - path.x_axis()} - origin)};
  std::array<double, 5> equation{};
  if (other.is_line()) {
    for (int i = 0; i < 3; ++i) equation[i] = wedge(other.derivative(0), p[i]);
  } else {
    const glm::dmat2 to_circle =
        glm::inverse(glm::dmat2{glm::dvec2{other.x_axis()}, glm::dvec2{other.y_axis()}});
    for (glm::dvec2& term : p) term = to_circle * term;
    equation = {-1, 0, -2 * w, 0, -w};
    for (int i = 0; i < 9; ++i) equation[i / 3 + i % 3] += glm::dot(p[i / 3], p[i % 3]);
  }
  // A little past both ends, so that no root is lost between two quarters.
  const double margin = tolerance::relative_rounding * last;
  for (const double s : polynomial_roots(equation, -margin, last + margin)) {
    visit(path.point(path.is_line() ? s : 2 * std::atan(s) / path.sweep()));
  }
}

class Arrangement {
 public:
  Arrangement(std::span<const Curve> areas, double gap) : gap_{gap}, area_count_{areas.size()} {
    for (std::uint32_t area = 0; area < areas.size(); ++area) {
      for (const Segment& segment : areas[area]) edges_.push_back({segment, area});
    }
    if (edges_.empty()) return;
    origin_ = edges_[0].segment.start();
    find_vertices();
    split_edges();
    merge_repeated_edges();
  }

  [[nodiscard]] Overlay overlay(std::size_t added) {
    orient_edges(added);
    return {chained_edges(), meetings_ > 0};
  }

 private:
  struct Edge {
    Segment segment;
    std::uint32_t area;
    std::uint32_t from = 0;  ///< Into `vertices_`, as is the next.
    std::uint32_t to = 0;
    bool kept = true;
  };

  [[nodiscard]] Box box_of(const Box& box) const {
    return Box{box.min - origin_, box.max - origin_}.padded(gap_);
  }

  void count_meeting() {
    if (++meetings_ > max_meetings) {
      throw Error{"a profile's curves meet at more than the limit of " +
                  std::to_string(max_meetings) + " places"};
    }
  }

  /// The ends of the edges, and the points at which they cross.
  void find_vertices() {
    std::vector<glm::dvec3> points;
    std::vector<Box> boxes;
    for (const Edge& edge : edges_) {
      points.insert(points.end(), {edge.segment.start(), edge.segment.end()});
      boxes.push_back(box_of(edge.segment.bounds()));
    }
    index_ = Bvh{boxes};
    for (std::uint32_t i = 0; i < edges_.size(); ++i) {
      const Segment& a = edges_[i].segment;
      const Curve quarters = with_short_arcs({a}, pi / 2);
      index_.for_each_overlap(boxes[i], [&](std::uint32_t j) {
        if (j <= i) return;
        const Segment& b = edges_[j].segment;
        const auto add = [&](glm::dvec3 p) {
          const auto is_near = [&](glm::dvec3 end) { return glm::distance(p, end) <= gap_; };
          if (std::ranges::any_of(std::array{a.start(), a.end(), b.start(), b.end()}, is_near) ||
              b.distance(p) > gap_ / 4) {
            return;
          }
          count_meeting();
          points.push_back(p);
        };
        for (const Segment& quarter : quarters) for_each_crossing(quarter, b, add);
      });
    }
    std::vector<std::uint32_t> all(points.size());
    std::iota(all.begin(), all.end(), 0);
    const std::vector<std::uint32_t> vertex_of = weld(points, all, gap_, vertices_);
    for (std::size_t i = 0; i < edges_.size(); ++i) {
      edges_[i].from = vertex_of[2 * i];
      edges_[i].to = vertex_of[2 * i + 1];
    }
  }

  /// Splits each edge at the vertices that it passes.
  void split_edges() {
    struct Stop {
      std::uint32_t edge;
      double t;
      std::uint32_t vertex;
    };
    std::vector<Stop> stops;
    for (std::uint32_t vertex = 0; vertex < vertices_.size(); ++vertex) {
      const glm::dvec3 p = vertices_[vertex];
      index_.for_each_overlap(box_of({p, p}), [&](std::uint32_t i) {
        const Edge& edge = edges_[i];
        if (vertex == edge.from || vertex == edge.to) return;
        const double t = edge.segment.parameter(p);
        if (t > 0 && t < 1 && glm::distance(edge.segment.point(t), p) <= gap_) {
          count_meeting();
          stops.push_back({i, t, vertex});
        }
      });
    }
    std::ranges::sort(stops, {}, [](const Stop& stop) { return std::pair{stop.edge, stop.t}; });
    std::vector<Edge> pieces;
    degrees_.resize(vertices_.size());
    for (std::uint32_t i = 0; i < edges_.size(); ++i) {
      const Edge& edge = edges_[i];
      Stop last{i, 0, edge.from};
      const auto reach = [&](const Stop& next) {
        const Segment piece =
            next.t - last.t == 1 ? edge.segment : edge.segment.part(last.t, next.t);
        if (last.vertex != next.vertex || (piece.sweep() > pi && piece.length() > 4 * gap_)) {
          pieces.push_back({piece, edge.area, last.vertex, next.vertex});
          if (++degrees_[last.vertex] == 2) meetings_ = std::max<std::size_t>(meetings_, 1);
        }
        last = next;
      };
      for (const Stop& stop : with_key<Stop>(stops, &Stop::edge, i)) reach(stop);
      reach({i, 1, edge.to});
    }
    edges_ = std::move(pieces);
  }

  /// Of edges that run along each other, keeps the first, and gives its shape to the others.
  void merge_repeated_edges() {
    const auto ends = [&](std::uint32_t i) {
      return std::pair{std::min(edges_[i].from, edges_[i].to),
                       std::max(edges_[i].from, edges_[i].to)};
    };
    std::vector<std::uint32_t> order(edges_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, ends);
    for (std::size_t i = 0; i < order.size(); ++i) {
      const Edge& first = edges_[order[i]];
      for (std::size_t j = i + 1;
           first.kept && j < order.size() && ends(order[j]) == ends(order[i]); ++j) {
        Edge& other = edges_[order[j]];
        if (other.kept && std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double t) {
              return first.segment.distance(other.segment.point(t)) <= 2 * gap_;
            })) {
          other = {first.segment, other.area, first.from, first.to, false};
        }
      }
    }
  }

  /// The edge, drawn from vertex to vertex.
  [[nodiscard]] Curve curve_of(const Edge& edge) const {
    Curve curve;
    append_with_ends(edge.segment, vertices_[edge.from], vertices_[edge.to], curve);
    return curve;
  }

  /// Keeps the edges that have material on one side alone, and turns them to have it on the left.
  void orient_edges(std::size_t added) {
    std::vector<Curve> borders(area_count_);
    for (const Edge& edge : edges_) {
      append_with_ends(edge.segment, vertices_[edge.from], vertices_[edge.to], borders[edge.area]);
    }
    std::vector<Region> regions;
    std::vector<Box> boxes;
    for (Curve& border : borders) {
      boxes.push_back(border.empty() ? Box{} : box_of(curve_bounds(border)));
      regions.emplace_back(std::move(border));
    }
    const Bvh index{boxes};
    const auto is_material = [&](glm::dvec3 p) {
      bool inside = false;
      bool removed = false;
      index.for_each_overlap(box_of({p, p}), [&](std::uint32_t area) {
        if (regions[area].contains(p)) (area < added ? inside : removed) = true;
      });
      return inside && !removed;
    };
    // Three votes, since another curve may be tangent to the edge at any one place.
    const auto side_of_material = [&](const Segment& segment) {
      std::array votes{0.31, 0.53, 0.77};
      for (double& t : votes) {
        const glm::dvec3 left{gap_ / 16 * left_of(tangent(segment, t)), 0};
        t = (is_material(segment.point(t) + left) ? 1 : 0) -
            (is_material(segment.point(t) - left) ? 1 : 0);
      }
      std::ranges::sort(votes);
      return votes[1];
    };
    // The side changes only where loops meet, so the longest edge decides for a run of them.
    for (auto first = edges_.begin(), last = first; first != edges_.end(); first = last) {
      for (++last; last != edges_.end() && last->from == last[-1].to && degrees_[last->from] == 1;)
        ++last;
      if (!first->kept) continue;
      const Edge& longest = *std::ranges::max_element(
          first, last, {}, [](const Edge& edge) { return edge.segment.length(); });
      const double side = side_of_material(curve_of(longest)[0]);
      for (Edge& edge : std::span{first, last}) {
        edge.kept = side != 0;
        if (side < 0) edge = {edge.segment.part(1, 0), edge.area, edge.to, edge.from};
      }
      if (side < 0) std::reverse(first, last);
    }
    std::erase_if(edges_, [](const Edge& edge) { return !edge.kept; });
  }

  [[nodiscard]] Curve chained_edges() {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> leaving;
    for (std::uint32_t i = 0; i < edges_.size(); ++i) leaving.emplace_back(edges_[i].from, i);
    std::ranges::sort(leaving);
    const auto next_from = [&](std::uint32_t vertex) -> Edge* {
      for (auto each = std::ranges::lower_bound(leaving, std::pair{vertex, 0U});
           each != leaving.end() && each->first == vertex; ++each) {
        if (edges_[each->second].kept) return &edges_[each->second];
      }
      return nullptr;
    };
    Curve border;
    for (Edge& first : edges_) {
      Curve loop;
      for (Edge* edge = &first; edge != nullptr && edge->kept;
           edge = edge->to == first.from ? nullptr : next_from(edge->to)) {
        edge->kept = false;
        append_with_ends(edge->segment, vertices_[edge->from], vertices_[edge->to], loop);
      }
      if (widest_gap(loop, true) > tolerance::open_gap_factor * gap_)
        throw Error{"a profile's curves run too near each other to tell what they enclose"};
      loop = joined(loop, true);
      if (std::abs(signed_area(loop)) > tolerance::profile_sliver * curve_length(loop)) {
        border.insert(border.end(), loop.begin(), loop.end());
      }
    }
    return border;
  }

  double gap_;
  std::size_t area_count_;
  glm::dvec3 origin_{0};  ///< Of the boxes, which are floats.
  std::vector<Edge> edges_;
  Bvh index_;  ///< Of the edges before they are split.
  std::vector<glm::dvec3> vertices_;
  std::vector<int> degrees_;  ///< How many edges leave each vertex.
  std::size_t meetings_ = 0;
};

}  // namespace

void append_with_ends(const Segment& segment, glm::dvec3 start, glm::dvec3 end, Curve& into) {
  if (segment.is_line()) return into.push_back(Segment::line(start, end));
  if (std::max(glm::distance(start, segment.start()), glm::distance(end, segment.end())) <=
      tolerance::zero_length) {
    return into.push_back(segment);
  }
  if (segment.sweep() > pi + tolerance::turn_excess) {
    append_with_ends(segment.part(0, 0.5), start, segment.point(0.5), into);
    return append_with_ends(segment.part(0.5, 1), segment.point(0.5), end, into);
  }
  // The similarity that takes one chord to the other keeps a circle round.
  const glm::dvec2 before = segment.end() - segment.start();
  const glm::dvec2 after = end - start;
  const glm::dvec2 x =
      glm::dvec2{glm::dot(before, after), wedge(before, after)} / glm::dot(before, before);
  if (!(glm::length(x) > 0 && glm::length(x) < infinity))
    return into.push_back(Segment::line(start, end));
  const glm::dmat3 linear{{x, 0}, {left_of(x), 0}, {0, 0, 1}};
  into.push_back(segment.transformed(Affine{linear, start - linear * segment.start()}.matrix()));
}

Overlay overlay(std::span<const Curve> areas, std::size_t added, double gap) {
  IFCSDF_EXPECT(added <= areas.size() && gap > 0);
  return Arrangement{areas, gap}.overlay(added);
}

}  // namespace ifcsdf
