#include "ifc/facets/loft.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "ifc/curves/outlines.h"

namespace ifcsdf::ifc {
namespace {

using Points = Slices::Points;

/// How far the twisted strip a, b, c, d is from two triangles.
double twist(glm::dvec3 a, glm::dvec3 b, glm::dvec3 c, glm::dvec3 d) {
  const glm::dvec3 normal = glm::cross(c - a, d - b);
  const double length = glm::length(normal);
  return length > 1e-18 ? std::abs(glm::dot(b - a, normal)) / length / 2 : 0;
}

/// Calls `visit` with the two ends of each edge of each loop.
template <class Visit>
void for_each_edge(std::span<const std::uint32_t> loop_ends, const Visit& visit) {
  std::uint32_t first = 0;
  for (const std::uint32_t end : loop_ends) {
    for (std::uint32_t i = first; i < end; ++i) visit(i, i + 1 < end ? i + 1 : first);
    first = end;
  }
}

/// How far flat faces between two slices are from the surface through `middle`.
double flat_error(std::span<const std::uint32_t> loop_ends, const Points& a, const Points& middle,
                  const Points& b) {
  double most = 0;
  for_each_edge(loop_ends, [&](std::uint32_t i, std::uint32_t j) {
    most = std::max(most,
                    glm::distance(middle[i], (a[i] + b[i]) / 2.0) + twist(a[i], a[j], b[j], b[i]));
  });
  return most;
}

void add_sides(Mesh& mesh, std::span<const std::uint32_t> loop_ends, std::uint32_t from,
               std::uint32_t to) {
  for_each_edge(loop_ends, [&](std::uint32_t i, std::uint32_t j) {
    const std::array quad{from + i, from + j, to + j, to + i};
    const auto corner = [&](int k) { return mesh.vertices[quad[k]]; };
    if (twist(corner(0), corner(1), corner(2), corner(3)) < 1e-9) return mesh.add_face(quad);
    mesh.add_face(std::array{quad[0], quad[1], quad[2]});
    mesh.add_face(std::array{quad[0], quad[2], quad[3]});
  });
}

/// The curve with a line across each gap.
Curve closed(const Curve& curve, double precision) {
  Curve result;
  for (std::size_t i = 0; i < curve.size(); ++i) {
    result.push_back(curve[i]);
    const glm::dvec3 next = curve[(i + 1) % curve.size()].start();
    if (glm::distance(curve[i].end(), next) > 10 * precision) {
      result.push_back(Segment::line(curve[i].end(), next));
    }
  }
  return result;
}

}  // namespace

Slices match_areas(Entity item, std::span<const Profile> areas, Context& context) {
  Slices slices{std::vector<Points>(areas.size()), {}};
  for (std::size_t loop = 0; loop <= areas[0].voids.size(); ++loop) {
    std::vector<Curve> curves;
    for (const Profile& area : areas) {
      if (area.voids.size() != areas[0].voids.size()) {
        item.fail("its profiles differ in their voids");
      }
      curves.push_back(
          closed(loop == 0 ? area.outline : area.voids[loop - 1], context.precision()));
      if (curves.back().size() != curves[0].size()) {
        item.fail("its profiles differ in their numbers of edges");
      }
    }
    for (std::size_t edge = 0; edge < curves[0].size(); ++edge) {
      double count = 1;
      for (const Curve& curve : curves) {
        if (!curve[edge].is_line()) context.faceted(item);
        count = std::max(count, chord_count(curve[edge], context.tolerance() / 2));
      }
      context.spend(item, count * static_cast<double>(curves.size()));
      for (std::size_t k = 0; k < curves.size(); ++k) {
        for (int i = 0; i < count; ++i) {
          slices.points[k].push_back(curves[k][edge].point(i / count));
        }
      }
    }
    slices.loop_ends.push_back(static_cast<std::uint32_t>(slices.points[0].size()));
  }
  return slices;
}

Solid loft(Entity item, std::span<const std::uint32_t> loop_ends,
           const std::function<Points(double)>& slice, std::span<const double> stations,
           Context& context) {
  const std::uint32_t width = loop_ends.back();
  double from = stations.front();
  Points start = slice(from);
  Mesh mesh;
  mesh.vertices = start;
  std::vector<double> ahead{stations.rbegin(), stations.rend() - 1};
  while (!ahead.empty()) {
    context.spend(item, width);
    const double to = ahead.back();
    Points end = slice(to);
    const double error = flat_error(loop_ends, start, slice((from + to) / 2), end);
    if (error > 1e-7) context.faceted(item);
    if (error > context.tolerance() / 2 &&
        to - from > 1e-6 * (stations.back() - stations.front())) {
      ahead.push_back((from + to) / 2);
      continue;
    }
    const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
    mesh.vertices.insert(mesh.vertices.end(), end.begin(), end.end());
    add_sides(mesh, loop_ends, first - width, first);
    start = std::move(end);
    from = to;
    ahead.pop_back();
  }
  const auto coincide = [&](glm::dvec3 a, glm::dvec3 b) {
    return glm::distance(a, b) < context.precision();
  };
  if (!std::ranges::equal(start, std::span{mesh.vertices}.first(width), coincide)) {
    add_slice(mesh, loop_ends, 0);
    add_slice(mesh, loop_ends, static_cast<std::uint32_t>(mesh.vertices.size() - width));
  }
  return context.shell(item, std::move(mesh));
}

void add_slice(Mesh& mesh, std::span<const std::uint32_t> loop_ends, std::uint32_t slice) {
  std::uint32_t first = 0;
  for (const std::uint32_t end : loop_ends) {
    std::vector<std::uint32_t> loop(end - first);
    std::iota(loop.begin(), loop.end(), slice + first);
    if (slice == 0) std::ranges::reverse(loop);
    first == 0 ? mesh.add_face(loop) : mesh.add_hole(loop);
    first = end;
  }
}

Points blend(const Points& a, const Points& b, double t) {
  Points result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = glm::mix(a[i], b[i], t);
  return result;
}

}  // namespace ifcsdf::ifc
