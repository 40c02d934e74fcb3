#include "geometry/shells/holes.h"

#include <algorithm>
#include <unordered_map>

#include "base/assert.h"
#include "geometry/bvh.h"
#include "geometry/surfaces/face.h"

namespace ifcsdf {
namespace {

/// In metres. A narrower hole in a shell is a crack, and no missing face. Some exporters round
/// coordinates to the millimetre.
constexpr double crack_width = 2e-3;

/// In metres. A hole whose border is this near to a plane lacks a flat face. It is the default
/// facet tolerance.
constexpr double flat_hole_tolerance = 1e-4;

/// The search for the least area takes cubic time, and ear clipping quadratic time or more.
constexpr std::size_t max_least_area_corners = 64;
constexpr std::size_t max_hole_corners = 1000;

struct BorderEdge {
  std::uint32_t from;
  std::uint32_t to;
  std::uint32_t face;
};

/// Removes each pair of edges that run between the same vertices in opposite directions.
void cancel_pairs(std::vector<BorderEdge>& edges) {
  std::ranges::sort(edges, {}, [](const BorderEdge& edge) {
    return std::tuple{std::min(edge.from, edge.to), std::max(edge.from, edge.to), edge.face};
  });
  std::size_t kept = 0;
  for (const BorderEdge& edge : edges) {
    if (kept > 0 && edges[kept - 1].from == edge.to && edges[kept - 1].to == edge.from) {
      --kept;
    } else {
      edges[kept++] = edge;
    }
  }
  edges.resize(kept);
}

/// The edges, each split at the ends of others that lie on it.
std::vector<BorderEdge> split_at_junctions(const std::vector<BorderEdge>& edges,
                                           std::span<const glm::dvec3> vertices, double precision) {
  const glm::dvec3 origin = vertices[edges[0].from];
  std::vector<Box> starts;
  starts.reserve(edges.size());
  for (const BorderEdge& edge : edges)
    starts.push_back({vertices[edge.from] - origin, vertices[edge.from] - origin});
  const Bvh index{starts, precision};
  std::vector<BorderEdge> pieces;
  std::vector<std::pair<double, std::uint32_t>> stops;
  for (BorderEdge edge : edges) {
    const Segment line = Segment::line(vertices[edge.from] - origin, vertices[edge.to] - origin);
    stops.clear();
    index.for_each_overlap(line.bounds(), [&](std::uint32_t other) {
      const double t = line.parameter(starts[other].min);
      if (t > 0 && t < 1 && edges[other].from != edge.to &&
          glm::distance(line.point(t), starts[other].min) <= precision) {
        stops.emplace_back(t, edges[other].from);
      }
    });
    std::ranges::sort(stops);
    for (const auto& [t, vertex] : stops) {
      if (vertex != edge.from) pieces.push_back({edge.from, vertex, edge.face});
      edge.from = vertex;
    }
    pieces.push_back(edge);
  }
  return pieces;
}

/// By dynamic programming over the loop's spans.
void triangulate_with_least_area(const Loop& loop, const PolygonVisitor& visit) {
  const std::size_t count = loop.size();
  std::vector<double> least(count * count);
  std::vector<std::size_t> apex(count * count);
  for (std::size_t span = 2; span < count; ++span) {
    for (std::size_t a = 0, c = span; c < count; ++a, ++c) {
      least[a * count + c] = infinity;
      apex[a * count + c] = a + 1;
      for (std::size_t b = a + 1; b < c; ++b) {
        const double sum = least[a * count + b] + least[b * count + c] +
                           glm::length(glm::cross(loop[b] - loop[a], loop[c] - loop[a]));
        if (!(sum < least[a * count + c])) continue;
        least[a * count + c] = sum;
        apex[a * count + c] = b;
      }
    }
  }
  for (std::vector<std::pair<std::size_t, std::size_t>> spans{{0, count - 1}}; !spans.empty();) {
    const auto [a, c] = spans.back();
    spans.pop_back();
    if (c - a < 2) continue;
    const std::size_t b = apex[a * count + c];
    visit(std::array{loop[a], loop[b], loop[c]});
    spans.insert(spans.end(), {{a, b}, {b, c}});
  }
}

double perimeter(const Loop& loop) {
  double sum = 0;
  for (std::size_t i = 0, last = loop.size() - 1; i < loop.size(); last = i++)
    sum += glm::distance(loop[last], loop[i]);
  return sum;
}

}  // namespace

Holes::Holes(const MeshTopology& mesh, std::span<const std::uint32_t> faces, double precision) {
  std::vector<BorderEdge> edges;
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t from, std::uint32_t to) {
      // Reversed, as a cap would run. The edge of two regular faces is sure to cancel.
      const std::uint32_t other = mesh.neighbours[corner];
      if (mesh.irregular[face] && mesh.irregular[other == MeshTopology::none ? face : other])
        edges.push_back({to, from, mesh.faces[face].source});
    });
  }
  cancel_pairs(edges);
  if (edges.empty()) return;
  edges = split_at_junctions(edges, mesh.vertices, precision);
  cancel_pairs(edges);
  only_by_orientation_ = !edges.empty() && edges.size() % 2 == 0;
  for (std::size_t i = 1; i < edges.size(); i += 2) {
    if (edges[i].from != edges[i - 1].from || edges[i].to != edges[i - 1].to)
      only_by_orientation_ = false;
  }

  // As many edges enter each vertex as leave it, so a walk goes on until it meets itself.
  std::unordered_map<std::uint32_t, std::vector<BorderEdge>> leaving;
  for (const BorderEdge& edge : edges) leaving[edge.from].push_back(edge);
  std::unordered_map<std::uint32_t, std::size_t> place;
  std::vector<std::uint32_t> path;
  for (const BorderEdge& first : edges) {
    for (std::uint32_t at = first.from; !leaving[at].empty();) {
      const BorderEdge edge = leaving[at].back();
      leaving[at].pop_back();
      place[at] = path.size();
      path.push_back(at);
      at = edge.to;
      if (!place.contains(at)) continue;
      Loop loop;
      const std::size_t start = place[at];
      for (const std::uint32_t vertex : std::span{path}.subspan(start)) {
        loop.push_back(mesh.vertices[vertex]);
        place.erase(vertex);
      }
      path.resize(start);
      length_ += perimeter(loop);
      area_ += glm::length(area_vector(loop)) / 2;
      loops_.push_back(std::move(loop));
      faces_.push_back(edge.face);
    }
    IFCSDF_ASSERT(path.empty());
  }
}

bool Holes::has_crack_between_loops() const {
  if (loops_.size() < 2) return false;
  const glm::dvec3 origin = loops_[0][0];
  std::vector<std::pair<Segment, std::size_t>> sides;
  std::vector<Box> boxes;
  for (std::size_t hole = 0; hole < loops_.size(); ++hole) {
    const Loop& loop = loops_[hole];
    for (std::size_t i = 0, last = loop.size() - 1; i < loop.size(); last = i++) {
      sides.emplace_back(Segment::line(loop[last] - origin, loop[i] - origin), hole);
      boxes.push_back(sides.back().first.bounds());
    }
  }
  const Bvh index{boxes, crack_width};
  std::vector<double> beside(loops_.size());
  for (const auto& side : sides) {
    const glm::dvec3 middle = side.first.point(0.5);
    bool found = false;
    index.for_each_overlap(
        {middle, middle},
        [&](std::uint32_t other) {
          found = found || (sides[other].second != side.second &&
                            sides[other].first.distance(middle) <= crack_width);
        },
        found);
    if (found) beside[side.second] += side.first.length();
  }
  for (std::size_t hole = 0; hole < loops_.size(); ++hole) {
    const double length = perimeter(loops_[hole]);
    const bool is_wide = glm::length(area_vector(loops_[hole])) > crack_width * length;
    if (is_wide && beside[hole] > length / 2) return true;
  }
  return false;
}

std::optional<Holes::Caps> Holes::caps() const {
  if (has_crack_between_loops()) return std::nullopt;
  Caps caps;
  for (std::size_t hole = 0; hole < loops_.size(); ++hole) {
    const Loop& loop = loops_[hole];
    const Face outline = Face::polygon(loop);
    double twice_area = 0;
    const auto add = [&](std::span<const glm::dvec3> triangle) {
      caps.triangles.push_back({{triangle[0], triangle[1], triangle[2]}, faces_[hole]});
      twice_area += glm::length(area_vector(triangle));
    };
    if (loop.size() <= max_least_area_corners) {
      triangulate_with_least_area(loop, add);
    } else if (loop.size() <= max_hole_corners && !outline.cell.empty()) {
      clip_ears({&loop, 1}, outline.surface, add);
    } else {
      return std::nullopt;
    }
    caps.area += twice_area / 2;
    if (twice_area <= crack_width * perimeter(loop)) continue;
    caps.wide = true;
    caps.warped = caps.warped || std::ranges::any_of(loop, [&](glm::dvec3 p) {
                    return std::abs(outline.surface.local(p).z) > flat_hole_tolerance;
                  });
  }
  return caps;
}

}  // namespace ifcsdf
