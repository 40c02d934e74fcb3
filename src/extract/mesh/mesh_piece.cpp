#include "extract/mesh/mesh_piece.h"

#include <algorithm>
#include <glm/matrix.hpp>
#include <unordered_map>

namespace ifcsdf {
namespace {

/// In square cells. The normal of a triangle with less than half this area is uncertain, so its
/// plane counts for less.
constexpr double reliable_twice_area = 0.1;

}  // namespace

void MeshPiece::add(const Polygon<std::uint32_t>& polygon) {
  const auto corners_of = [&](int first, int i) {
    const auto at = [&](int step) { return polygon.corners.at((first + step) % polygon.count); };
    return std::array{at(0), at(i + 1), at(i + 2)};
  };
  const auto twice_area = [&](const std::array<std::uint32_t, 3>& corners) {
    const glm::dvec3 a = vertices[corners[0]].point;
    return glm::cross(vertices[corners[1]].point - a, vertices[corners[2]].point - a);
  };
  // A quadrilateral may take the other diagonal, so that it does not fold over if it is concave.
  const auto least_area = [&](int first) {
    return std::min(glm::dot(twice_area(corners_of(first, 0)), glm::dvec3{polygon.normal}),
                    glm::dot(twice_area(corners_of(first, 1)), glm::dvec3{polygon.normal}));
  };
  const int first = polygon.count == 4 && least_area(1) > least_area(0) ? 1 : 0;
  for (int i = 0; i + 2 < polygon.count; ++i) {
    const std::array corners = corners_of(first, i);
    triangles.push_back({corners, polygon.normal});
    const glm::dvec3 area = twice_area(corners);
    const glm::dvec3 normal = area / std::max(glm::length(area), reliable_twice_area);
    const glm::dmat3 plane = glm::outerProduct(normal, normal);
    for (const std::uint32_t corner : corners) vertices[corner].quadric.a += plane;
  }
}

void MeshPiece::append(const MeshPiece& other) {
  const auto shift = static_cast<std::uint32_t>(vertices.size());
  vertices.insert(vertices.end(), other.vertices.begin(), other.vertices.end());
  pending.insert(pending.end(), other.pending.begin(), other.pending.end());
  for (Triangle triangle : other.triangles) {
    for (std::uint32_t& corner : triangle.corners) corner += shift;
    triangles.push_back(triangle);
  }
}

void MeshPiece::stitch() {
  std::unordered_map<std::uint64_t, std::uint32_t> named(vertices.size());
  for (std::uint32_t i = 0; i < vertices.size(); ++i) named.emplace(vertices[i].key.bits, i);
  std::erase_if(pending, [&](const Polygon<VertexKey>& polygon) {
    Polygon<std::uint32_t> found{{}, polygon.count, polygon.normal};
    for (int i = 0; i < polygon.count; ++i) {
      const auto place = named.find(polygon.corners.at(i).bits);
      if (place == named.end()) return false;
      found.corners.at(i) = place->second;
    }
    add(found);
    return true;
  });
}

}  // namespace ifcsdf
