// Constrained Delaunay triangulation of polygons with holes, which can be refined.
//
// It starts with two triangles around the unit square. Each point splits the triangle that holds
// it, and Lawson's edge flips then restore the Delaunay property: no vertex lies within the
// circumcircle of a neighbouring triangle. The edges of the loops are forced in by further flips
// (Sloan, "A fast algorithm for generating constrained Delaunay triangulations"), and are never
// flipped again.
//
// Points are snapped to a grid of integers, on which the orientation and in-circle tests are exact.
// So every triangle turns counter-clockwise, however degenerate the input is.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <glm/vec2.hpp>
#include <span>
#include <vector>

namespace ifcsdf {

/// Its points lie within the unit square.
class ConstrainedDelaunay {
 public:
  using Vertex = std::uint32_t;
  using Loop = std::vector<glm::dvec2>;

  /// Triangulates what an odd number of the loops enclose. Throws Error if they cross.
  explicit ConstrainedDelaunay(std::span<const Loop> loops);

  /// The vertex of each of the loops' points, all loops in turn.
  [[nodiscard]] std::span<const Vertex> loop_vertices() const { return loop_vertices_; }
  [[nodiscard]] std::size_t vertex_count() const { return points_.size(); }
  [[nodiscard]] glm::dvec2 point(Vertex vertex) const;

  /// Adds a vertex, unless the point is outside or on a loop.
  void add(glm::dvec2 point);

  /// Halves the edges for which `too_long` holds, but not those of the loops, until there are none.
  /// Returns false if some were left, because they are too short for the grid.
  bool refine(const std::function<bool(Vertex, Vertex)>& too_long);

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
    bool tested = false;      ///< Whether `refine` has asked about it.
  };

  static Index next(Index e) { return e % 3 == 2 ? e - 2 : e + 1; }
  static Index previous(Index e) { return e % 3 == 0 ? e + 2 : e - 1; }
  [[nodiscard]] Vertex from(Index e) const { return edges_[e].from; }
  [[nodiscard]] Vertex to(Index e) const { return edges_[next(e)].from; }
  [[nodiscard]] std::int64_t orientation(Vertex a, Vertex b, Point p) const;
  [[nodiscard]] bool is_delaunay(Index e) const;
  [[nodiscard]] Index find_edge(Vertex a, Vertex b) const;
  [[nodiscard]] Index locate(Point p, Index start) const;

  void set(Index e, HalfEdge edge);
  void flip(Index e);
  void legalise(std::vector<Index> unchecked);
  Vertex insert(Point p, Index near);
  Vertex constrain_towards(Vertex a, Vertex b);
  void mark_inside();

  std::vector<Point> points_;
  std::vector<Index> edge_from_;  ///< For each vertex, a half-edge that leaves it.
  std::vector<HalfEdge> edges_;
  std::vector<bool> inside_;  ///< For each triangle.
  std::vector<Vertex> loop_vertices_;
};

}  // namespace ifcsdf
