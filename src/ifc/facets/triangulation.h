#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>
#include <span>
#include <vector>

namespace ifcsdf::ifc {

/// A constrained Delaunay triangulation within the unit square. Points are snapped to a fine grid,
/// on which its predicates are exact.
class Triangulation {
 public:
  using Vertex = std::uint32_t;
  using Loop = std::vector<glm::dvec2>;

  /// Triangulates what an odd number of the loops enclose. Throws Error if they cross.
  explicit Triangulation(std::span<const Loop> loops);

  /// The vertex of each of the loops' points, all loops in turn.
  [[nodiscard]] std::span<const Vertex> loop_vertices() const { return loop_vertices_; }
  [[nodiscard]] std::size_t vertex_count() const { return points_.size(); }
  [[nodiscard]] glm::dvec2 point(Vertex vertex) const;

  /// Adds a vertex, unless the point is outside or on a loop.
  void add(glm::dvec2 point);

  /// Halves the edges for which `too_long` holds, but not the loops' own, until there are none.
  void refine(const std::function<bool(Vertex, Vertex)>& too_long);

  /// Counter-clockwise.
  [[nodiscard]] std::vector<std::array<Vertex, 3>> triangles() const;

 private:
  using Point = glm::vec<2, std::int64_t>;
  using Index = std::uint32_t;  ///< Of a half-edge. Triangle t has 3t, 3t + 1 and 3t + 2.
  static constexpr Index none = ~Index{0};

  struct HalfEdge {
    Vertex from = 0;
    Index twin = none;
    std::uint32_t loops = 0;  ///< How many run along it.
  };

  static Index next(Index e) { return e % 3 == 2 ? e - 2 : e + 1; }
  static Index previous(Index e) { return e % 3 == 0 ? e + 2 : e - 1; }
  [[nodiscard]] Vertex from(Index e) const { return edges_[e].from; }
  [[nodiscard]] Vertex to(Index e) const { return edges_[next(e)].from; }
  [[nodiscard]] std::int64_t side(Vertex a, Vertex b, Point p) const;
  [[nodiscard]] bool is_delaunay(Index e) const;
  [[nodiscard]] Index find_edge(Vertex a, Vertex b) const;
  [[nodiscard]] Index locate(Point p, Index start) const;

  void set(Index e, HalfEdge edge);
  void flip(Index e);
  void legalise(std::vector<Index> suspects);
  Vertex insert(Point p, Index near);
  Vertex constrain_towards(Vertex a, Vertex b);
  void mark_inside();

  std::vector<Point> points_;
  std::vector<Index> edge_from_;  ///< For each vertex, a half-edge that leaves it.
  std::vector<HalfEdge> edges_;
  std::vector<bool> inside_;  ///< For each triangle.
  std::vector<Vertex> loop_vertices_;
};

}  // namespace ifcsdf::ifc
