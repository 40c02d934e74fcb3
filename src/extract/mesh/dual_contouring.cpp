#include "extract/mesh/dual_contouring.h"

#include <algorithm>
#include <bit>

#include "base/assert.h"
#include "extract/mesh/hermite_data.h"
#include "geometry/disjoint_sets.h"

namespace ifcsdf {
namespace {

/// In cells. A fitted vertex that is farther from the surface gives way to a point on it.
constexpr double max_vertex_error = 0.1;

glm::ivec3 unit(int axis) { return {axis % 3 == 0, axis % 3 == 1, axis % 3 == 2}; }

/// A cell's corner has bit k of its number set if it is high on axis k. Its edge along `axis` has
/// the number 4 · axis + u + 2v, where u and v are its coordinates on the next two axes.
int edge_number(int axis, int corner) {
  return 4 * axis + (corner >> (axis + 1) % 3 & 1) + 2 * (corner >> (axis + 2) % 3 & 1);
}

glm::ivec3 edge_start(int edge) {
  return (edge & 1) * unit(edge / 4 + 1) + (edge >> 1 & 1) * unit(edge / 4 + 2);
}

/// The corners of a cell's face, in their order round it.
std::array<int, 4> face_corners(int axis, int high) {
  const int base = high << axis;
  const int u = 1 << (axis + 1) % 3;
  const int v = 1 << (axis + 2) % 3;
  return {base, base | u, base | u | v, base | v};
}

/// How the surface passes through a cell with certain corners inside.
struct CellCase {
  int pieces = 0;
  std::array<int, 12> piece_of_edge{};  ///< -1 for an edge that it does not cross.
  std::array<bool, 3> alternates{};     ///< Round the low face on each axis.

  /// On each face, the two edges that enclose a run of corners outside belong together. So material
  /// stays connected across a diagonal, which keeps more of what is thin.
  explicit CellCase(int inside = 0) {
    const auto is_inside = [&](int corner) { return (inside >> corner & 1) != 0; };
    DisjointSets sets{12};
    std::array<bool, 12> crossed{};
    for (int face = 0; face < 6; ++face) {
      const std::array corners = face_corners(face / 2, face % 2);
      const auto at = [&](int i) { return corners.at(i % 4); };
      const auto edge_after = [&](int i) {
        return edge_number(std::countr_zero(static_cast<unsigned>(at(i) ^ at(i + 1))), at(i));
      };
      int runs = 0;
      for (int first = 0; first < 4; ++first) {
        if (!is_inside(at(first)) || is_inside(at(first + 1))) continue;
        int last = first + 1;
        while (!is_inside(at(last + 1))) ++last;
        sets.join(edge_after(first), edge_after(last));
        crossed.at(edge_after(first)) = crossed.at(edge_after(last)) = true;
        ++runs;
      }
      if (face % 2 == 0) alternates.at(face / 2) = runs == 2;
    }
    piece_of_edge.fill(-1);
    for (int edge = 0; edge < 12; ++edge) {
      if (!crossed.at(edge)) continue;
      int& piece = piece_of_edge.at(sets.find(edge));
      if (piece < 0) piece = pieces++;
      piece_of_edge.at(edge) = piece;
    }
  }
};

const CellCase& cell_case(int inside) {
  static const auto all = [] {
    std::array<CellCase, 256> cases;
    for (int i = 0; i < 256; ++i) cases.at(i) = CellCase{i};
    return cases;
  }();
  return all.at(inside);
}

/// The number within its cell of the vertex on a low face, for the passage that cuts off the corner
/// with this coordinate on the next axis. Those below it are the cell's pieces.
int passage_number(int axis, int coordinate) { return 4 + 2 * axis + coordinate; }

/// Points and cells are counted from the brick's corner.
class BrickContourer {
 public:
  BrickContourer(const LatticeField& field, const SignLattice& signs, glm::ivec3 brick)
      : field_{field}, corner_{brick_side * brick} {
    for (int z = -1; z <= brick_side; ++z) {
      for (int y = -1; y <= brick_side; ++y) {
        const auto part = [&](int step) -> std::uint64_t {
          return signs.row(brick.x + step, corner_.y + y, corner_.z + z);
        };
        rows_[z + 1][y + 1] =
            part(-1) >> (brick_side - 1) | part(0) << 1 | (part(1) & 1) << (brick_side + 1);
      }
    }
  }

  MeshPiece run() && {
    find_edges();
    if (edges_.empty()) return {};
    crossings_ = hermite_points(field_, edges_);
    for (int z = 0; z < brick_side; ++z) {
      for (int y = 0; y < brick_side; ++y) {
        first_vertex_[z][y] = static_cast<std::uint32_t>(piece_.vertices.size());
        const std::uint64_t own = row(y, z);
        const std::uint64_t differs =
            (own ^ row(y + 1, z)) | (own ^ row(y, z + 1)) | (own ^ row(y + 1, z + 1));
        for_each_bit((differs | differs >> 1 | (own ^ own >> 1)) & 0xffffffff, [&](int x) {
          add_vertices({x, y, z});
        });
      }
    }
    check_vertices();
    for (std::size_t i = 0; i < edges_.size(); ++i) add_polygon(edges_[i], crossings_[i].normal);
    return std::move(piece_);
  }

 private:
  template <class Visit>
  static void for_each_bit(std::uint64_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
  }

  /// Bit x is that of the point at x, from 0 to `brick_side`.
  [[nodiscard]] std::uint64_t row(int y, int z) const { return rows_[z + 1][y + 1] >> 1; }

  [[nodiscard]] int corners_inside(glm::ivec3 cell) const {
    int inside = 0;
    for (int i = 0; i < 4; ++i)
      inside |= static_cast<int>(rows_[cell.z + 1 + i / 2][cell.y + 1 + i % 2] >> (cell.x + 1) & 3)
                << 2 * i;
    return inside;
  }

  /// Of the edges along an axis that start in a row, those whose ends differ.
  [[nodiscard]] std::uint64_t crossed(int axis, int y, int z) const {
    if (axis == 0) return (row(y, z) ^ row(y, z) >> 1) & 0xffffffff;
    if ((axis == 1 ? y : z) == brick_side) return 0;
    return row(y, z) ^ (axis == 1 ? row(y + 1, z) : row(y, z + 1));
  }

  void find_edges() {
    for (int z = 0; z <= brick_side; ++z) {
      for (int y = 0; y <= brick_side; ++y) {
        for (int axis = 0; axis < 3; ++axis) {
          first_edge_[z][y][axis] = static_cast<std::uint32_t>(edges_.size());
          for_each_bit(crossed(axis, y, z), [&](int x) {
            const glm::dvec3 start = corner_ + glm::ivec3{x, y, z};
            const glm::dvec3 step = unit(axis);
            edges_.push_back((row(y, z) >> x & 1) != 0 ? Ray{start + step, -step}
                                                       : Ray{start, step});
          });
        }
      }
    }
  }

  [[nodiscard]] const HermitePoint& crossing(glm::ivec3 cell, int edge) const {
    const glm::ivec3 p = cell + edge_start(edge);
    const std::uint64_t before = crossed(edge / 4, p.y, p.z) & ((std::uint64_t{1} << p.x) - 1);
    return crossings_[first_edge_[p.z][p.y][edge / 4] + std::popcount(before)];
  }

  void add_vertex(glm::ivec3 cell, int number, std::span<const HermitePoint> planes) {
    const FittedVertex fitted = fit_vertex(planes);
    if (fitted.point != fitted.fallback)
      doubtful_.emplace_back(piece_.vertices.size(), fitted.fallback);
    piece_.vertices.push_back({fitted.point, VertexKey::of(corner_ + cell, number)});
  }

  void add_vertices(glm::ivec3 cell) {
    const int inside = corners_inside(cell);
    const CellCase& found = cell_case(inside);
    for (int piece = 0; piece < found.pieces; ++piece) {
      std::array<HermitePoint, 12> planes;
      std::size_t count = 0;
      for (int edge = 0; edge < 12; ++edge) {
        if (found.piece_of_edge[edge] == piece) planes[count++] = crossing(cell, edge);
      }
      add_vertex(cell, piece, std::span{planes}.first(count));
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (!found.alternates.at(axis)) continue;
      const int u = (axis + 1) % 3;
      for (int coordinate = 0; coordinate < 2; ++coordinate) {
        int corner = coordinate << u;
        if ((inside >> corner & 1) != 0) corner |= 1 << (axis + 2) % 3;
        add_vertex(cell, passage_number(axis, coordinate),
                   std::array{crossing(cell, edge_number(u, corner)),
                              crossing(cell, edge_number((axis + 2) % 3, corner))});
      }
    }
  }

  void check_vertices() {
    std::vector<glm::dvec3> points;
    points.reserve(doubtful_.size());
    for (const auto& [vertex, fallback] : doubtful_)
      points.push_back(piece_.vertices[vertex].point);
    const std::vector<double> values = field_.values(std::move(points));
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (!(std::abs(values[i]) <= max_vertex_error))
        piece_.vertices[doubtful_[i].first].point = doubtful_[i].second;
    }
  }

  /// Vertices are in the order of their keys.
  [[nodiscard]] std::uint32_t find_vertex(VertexKey key) const {
    const glm::ivec3 cell = key.cell() - corner_;
    std::uint32_t vertex = first_vertex_[cell.z][cell.y];
    while (piece_.vertices[vertex].key.bits < key.bits) ++vertex;
    IFCSDF_ASSERT(piece_.vertices[vertex].key.bits == key.bits);
    return vertex;
  }

  void add_polygon(const Ray& edge, glm::dvec3 normal) {
    const int axis = edge.direction.x != 0 ? 0 : edge.direction.y != 0 ? 1 : 2;
    const glm::ivec3 outside = glm::ivec3{edge.origin} - corner_;
    const glm::ivec3 start = edge.direction[axis] > 0 ? outside : outside - unit(axis);
    if (std::max({start.x, start.y, start.z}) == brick_side) return;
    const glm::ivec3 u = unit(axis + 1);
    const glm::ivec3 v = unit(axis + 2);
    // Counter-clockwise about the axis, each with the edge's number there.
    const std::array cells{start - u - v, start - v, start, start - u};
    constexpr std::array places{3, 2, 0, 1};
    MeshPiece::Polygon<VertexKey> polygon{{}, 0, normal};
    int passage = 0;
    for (int i = 0; i < 4; ++i) {
      const int piece = cell_case(corners_inside(cells[i])).piece_of_edge[4 * axis + places[i]];
      polygon.corners[polygon.count++] = VertexKey::of(corner_ + cells[i], piece);
      const glm::ivec3 upper = glm::max(cells[i], cells[(i + 1) % 4]);
      const int across = (axis + 1 + i % 2) % 3;
      if (!cell_case(corners_inside(upper)).alternates[across]) continue;
      passage = polygon.count;
      polygon.corners[polygon.count++] = VertexKey::of(
          corner_ + upper, passage_number(across, (outside - upper)[(across + 1) % 3]));
    }
    // Diagonals from a passage's vertex are shared with no other polygon.
    const std::span corners = std::span{polygon.corners}.first(polygon.count);
    std::rotate(corners.begin(), corners.begin() + passage, corners.end());
    if (edge.direction[axis] > 0) std::reverse(corners.begin() + 1, corners.end());
    if (std::min({cells[0].x, cells[0].y, cells[0].z}) < 0)
      return piece_.pending.push_back(polygon);
    MeshPiece::Polygon<std::uint32_t> own{{}, polygon.count, normal};
    for (int i = 0; i < own.count; ++i) own.corners[i] = find_vertex(corners[i]);
    piece_.add(own);
  }

  template <class Item, int Count>
  using Square = std::array<std::array<Item, Count>, Count>;

  const LatticeField& field_;
  glm::ivec3 corner_;
  Square<std::uint64_t, brick_side + 2>
      rows_{};  ///< By z and then y, with each coordinate from -1.
  Square<std::array<std::uint32_t, 3>, brick_side + 1> first_edge_{};
  Square<std::uint32_t, brick_side> first_vertex_{};
  std::vector<Ray>
      edges_;  ///< Those of the brick's cells that are crossed, from outside to inside.
  std::vector<HermitePoint> crossings_;
  std::vector<std::pair<std::size_t, glm::dvec3>> doubtful_;  ///< Vertices, with their fallbacks.
  MeshPiece piece_;
};

}  // namespace

MeshPiece contour_brick(const LatticeField& field, const SignLattice& signs, glm::ivec3 brick) {
  return BrickContourer{field, signs, brick}.run();
}

}  // namespace ifcsdf
