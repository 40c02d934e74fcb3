#include "geometry/tessellation/trimmed_surface.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/tessellation/delaunay.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// Maps a face's parameters into the unit square, stretched so that facets of the right size are
/// about as wide as long. A cylinder then gets long strips, and not a fine grid.
struct Chart {
  glm::dvec2 origin{0};
  glm::dvec2 size{0};
  glm::dvec2 cells{0};  ///< How many facets each parameter needs, as a fraction.

  Chart(const ParametricSurface& surface, std::span<const UvLoop> loops, double tolerance) {
    Box box;
    for (const UvLoop& loop : loops) box.add(bounds_of(loop, &UvNode::uv));
    origin = box.min;
    size = box.size();
    // Second differences along the normal estimate the curvature in each parameter.
    constexpr int probes = 5;
    const glm::dvec2 step = size / (2.0 * probes);
    for (int i = 0; i < probes; ++i) {
      for (int j = 0; j < probes; ++j) {
        const glm::dvec2 uv = origin + step * glm::dvec2{2 * i + 1, 2 * j + 1};
        const glm::dvec3 normal = surface.normal(uv);
        const auto height = [&](double du, double dv) {
          return glm::dot(surface.point(uv + step * glm::dvec2{du, dv}) - surface.point(uv),
                          normal);
        };
        const double twist =
            std::abs(height(1, 1) + height(-1, -1) - height(1, -1) - height(-1, 1)) / 4;
        const glm::dvec2 bend{height(1, 0) + height(-1, 0), height(0, 1) + height(0, -1)};
        cells += glm::sqrt((glm::abs(bend) + twist) / (8 * tolerance)) * (2.0 / probes);
      }
    }
    cells += 0.1;
  }

  [[nodiscard]] glm::dvec2 extent() const { return cells / std::max(cells.x, cells.y); }
  [[nodiscard]] glm::dvec2 to_square(glm::dvec2 uv) const {
    return (uv - origin) / size * extent();
  }
  [[nodiscard]] glm::dvec2 to_surface(glm::dvec2 p) const { return origin + p / extent() * size; }
};

/// A vertex of the triangulation.
struct ChartPoint {
  glm::dvec2 in_square;
  glm::dvec3 in_space;
};

/// How far the surface is from the chord between two of its points, at a third and two thirds.
double deflection(const ParametricSurface& surface, const Chart& chart, const ChartPoint& a,
                  const ChartPoint& b) {
  const glm::dvec2 along = b.in_square - a.in_square;
  const auto at = [&](double t, double aside) {
    return surface.point(chart.to_surface(a.in_square + t * along + aside * left_of(along)));
  };
  const std::array probes{at(1.0 / 3, 0), at(2.0 / 3, 0)};
  const glm::dvec3 product = glm::cross(probes[1] - a.in_space, at(1.0 / 3, 1e-3) - probes[0]);
  const double length = glm::length(product);
  double most = 0;
  for (const int i : {0, 1}) {
    const glm::dvec3 gap = probes[i] - glm::mix(a.in_space, b.in_space, (i + 1.0) / 3);
    const double height = length > 0 ? std::abs(glm::dot(gap, product)) / length : 0;
    // Sliding along the surface is no error, as long as it is too short to feel the next bend.
    most = std::max({most, height, 0.02 * glm::length(gap)});
  }
  return most;
}

/// Tells if a face's edges are off its surface, so that the facets beside them are too.
void check_edges(const ParametricSurface& surface, std::span<const UvLoop> loops,
                 std::span<const glm::dvec3> vertices, const Faceting& faceting) {
  double most = 0;
  for (const UvLoop& loop : loops) {
    for (const UvNode& node : loop) {
      most = std::max(most, glm::distance(surface.point(node.uv), vertices[node.vertex]));
    }
  }
  if (most > faceting.tolerance()) {
    faceting.note_shortfall(
        fmt::format("its edges are up to {:.1f} mm off its surface", most * 1000));
  }
}

}  // namespace

void add_trimmed_surface(Mesh& mesh, const ParametricSurface& surface,
                         std::vector<VertexLoop> loops, bool same_sense, const Faceting& faceting) {
  for (VertexLoop& loop : loops) {
    if (!same_sense) std::ranges::reverse(loop);
  }
  const std::vector<UvLoop> polygons = map_to_parameters(surface, loops, mesh.vertices, faceting);
  check_edges(surface, polygons, mesh.vertices, faceting);
  const Chart chart{surface, polygons, faceting.tolerance()};
  if (!(chart.size.x > 0 && chart.size.y > 0)) return;
  if (!std::isfinite(chart.cells.x + chart.cells.y)) throw Error{"its surface is degenerate"};

  std::vector<ConstrainedDelaunay::Loop> outlines;
  for (const UvLoop& polygon : polygons) {
    outlines.emplace_back();
    for (const UvNode& node : polygon) outlines.back().push_back(chart.to_square(node.uv));
  }
  // Better to refuse now than after the work. Each cell takes more than one piece.
  double face_area = std::abs(parameter_area(polygons[0]));
  for (const UvLoop& hole : std::span{polygons}.subspan(1)) {
    face_area -= std::abs(parameter_area(hole));
  }
  faceting.check_budget(face_area * (chart.cells.x / chart.size.x) *
                        (chart.cells.y / chart.size.y));
  ConstrainedDelaunay triangulation{outlines};
  const glm::ivec2 seeds{glm::min(chart.cells, glm::dvec2{surface.resolution})};
  for (int i = 1; i < seeds.x; ++i) {
    for (int j = 1; j < seeds.y; ++j) {
      triangulation.add(glm::dvec2{i, j} / glm::dvec2{seeds} * chart.extent());
    }
  }
  std::vector<ChartPoint> points;
  const auto add_new_points = [&] {
    while (points.size() < triangulation.vertex_count()) {
      // The first are the corners of the outer square, which no facet has.
      const glm::dvec2 p =
          glm::clamp(triangulation.point(static_cast<std::uint32_t>(points.size())), 0.0, 1.0);
      points.push_back({p, surface.point(chart.to_surface(p))});
    }
  };
  // A triangle strays by up to 4/3 of what its edges do, and those by 9/8 of what the probes see.
  const double allowed = faceting.tolerance() * 2 / 3;
  const bool complete =
      triangulation.refine([&](ConstrainedDelaunay::Vertex a, ConstrainedDelaunay::Vertex b) {
        faceting.spend(1);
        add_new_points();
        return deflection(surface, chart, points[a], points[b]) > allowed;
      });
  if (!complete) faceting.note_shortfall("it reached the limit on halving facets");
  add_new_points();

  constexpr std::uint32_t unmade = ~std::uint32_t{0};
  std::vector<std::uint32_t> mesh_vertex(triangulation.vertex_count(), unmade);
  auto loop_vertex = triangulation.loop_vertices().begin();
  for (const UvLoop& polygon : polygons) {
    for (const UvNode& node : polygon) mesh_vertex[*loop_vertex++] = node.vertex;
  }
  for (std::array<std::uint32_t, 3> triangle : triangulation.triangles()) {
    for (std::uint32_t& corner : triangle) {
      if (mesh_vertex[corner] == unmade) {
        mesh_vertex[corner] = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(points[corner].in_space);
      }
      corner = mesh_vertex[corner];
    }
    if (!same_sense) std::ranges::reverse(triangle);
    const auto [a, b, c] = triangle;
    if (a != b && b != c && c != a) mesh.add_face(triangle);
  }
}

}  // namespace ifcsdf
