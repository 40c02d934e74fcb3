// The mesh within a box of cells, in the coordinates of the lattice. Pieces are made for bricks,
// and joined eight at a time up an octree. Each is decimated at once, so the mesh is never whole at
// the lattice's own resolution.
#pragma once

#include <array>
#include <cstdint>
#include <glm/mat3x3.hpp>
#include <vector>

namespace ifcsdf {

/// Names a vertex by its cell, and by its number among the 16 that a cell may have.
struct VertexKey {
  static constexpr int bits_for_axis = 20;

  std::uint64_t bits;

  [[nodiscard]] static VertexKey of(glm::ivec3 cell, int number) {
    const glm::vec<3, std::uint64_t> wide{cell};
    return {((wide.z << bits_for_axis | wide.y) << bits_for_axis | wide.x) << 4 | number};
  }

  [[nodiscard]] glm::ivec3 cell() const {
    const auto axis = [&](int i) {
      return bits >> (4 + i * bits_for_axis) & ((1 << bits_for_axis) - 1);
    };
    return {axis(0), axis(1), axis(2)};
  }
};

struct MeshPiece {
  /// A sum of squared distances from planes, xᵀ a x + 2 b · x + c, where x is measured from a
  /// vertex.
  struct Quadric {
    glm::dmat3 a{0};
    glm::dvec3 b{0};
    double c = 0;

    [[nodiscard]] double operator()(glm::dvec3 x) const { return glm::dot(x, a * x + 2.0 * b) + c; }
  };

  struct Vertex {
    glm::dvec3 point;
    VertexKey key;
    Quadric quadric{};
  };

  struct Triangle {
    std::array<std::uint32_t, 3> corners;
    glm::vec3 normal;  ///< Of the true surface, where the triangle began.
  };

  /// What goes round an edge of the lattice, counter-clockwise: a vertex in each of four cells, and
  /// perhaps one between two of them. It is split along diagonals from its first corner.
  template <class Name>
  struct Polygon {
    std::array<Name, 8> corners;
    int count;
    glm::vec3 normal;
  };

  std::vector<Vertex> vertices;
  std::vector<Triangle> triangles;
  std::vector<Polygon<VertexKey>> pending;  ///< Those with a corner outside the piece.

  /// Splits it into triangles, and adds their planes to the quadrics.
  void add(const Polygon<std::uint32_t>& polygon);

  /// Takes in a piece beside this one.
  void append(const MeshPiece& other);

  /// Adds the pending polygons whose corners are all here now.
  void stitch();
};

}  // namespace ifcsdf
