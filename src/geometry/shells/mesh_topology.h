// Repairs a mesh and finds which of its faces are neighbours.
//
// Vertices within the precision are welded, repeated faces are dropped, and faces that share an
// edge are paired. A breadth-first search over those pairs then finds the connected components, and
// orients the faces of each consistently.
#pragma once

#include <string>

#include "ifcsdf/mesh.h"

namespace ifcsdf {

/// A mesh with welded vertices and no repeated faces, whose neighbouring faces turn the same way.
struct MeshTopology {
  static constexpr std::uint32_t none = ~0U;

  struct Face {
    std::uint32_t first_loop;  ///< The outline. Its holes follow, and turn the other way.
    std::uint32_t loop_count;
    std::uint32_t source;  ///< Its number in the given mesh.
  };

  std::vector<glm::dvec3> vertices;
  std::vector<std::uint32_t> corners;
  std::vector<Mesh::Loop> loops;
  std::vector<Face> faces;

  /// For the edge that starts at each corner, the face across it, or `none`.
  std::vector<std::uint32_t> neighbours;

  /// For each face, whether one of its edges is not shared with just one face that turns its way.
  std::vector<bool> irregular;

  bool has_branches = false;  ///< Whether any edge has more than two faces.
  double flipped_share = 0;   ///< Of the faces, those that had to be turned over.

  /// Faces that are connected through edges.
  std::vector<std::vector<std::uint32_t>> components;

  /// Throws Error for a bad index or coordinate.
  MeshTopology(const Mesh& mesh, double precision, std::vector<std::string>& remarks);

  [[nodiscard]] std::span<const Mesh::Loop> loops_of(std::uint32_t face) const {
    return {&loops[faces[face].first_loop], faces[face].loop_count};
  }

  /// Twice the area, along the normal.
  [[nodiscard]] glm::dvec3 area_vector(const Mesh::Loop& loop) const;

  /// Calls `visit(corner, from, to)` for each edge, with the vertices at its ends.
  template <class Visit>
  void for_each_edge(std::uint32_t face, const Visit& visit) const {
    for (const Mesh::Loop& loop : loops_of(face)) {
      for (std::uint32_t i = 0, last = loop.count - 1; i < loop.count; last = i++) {
        visit(loop.first + last, corners[loop.first + last], corners[loop.first + i]);
      }
    }
  }

  /// Replaces `points` by those of the face's loops.
  void read_loops(std::uint32_t face, std::vector<std::vector<glm::dvec3>>& points) const;

  void flip(std::uint32_t face);
};

}  // namespace ifcsdf
