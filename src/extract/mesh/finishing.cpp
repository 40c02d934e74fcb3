#include "extract/mesh/finishing.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

#include "geometry/weld.h"

namespace ifcsdf {
namespace {

using Corners = std::array<std::uint32_t, 3>;
using Edge = std::pair<std::uint32_t, std::uint32_t>;

/// In cells. A triangle with a sample that is farther from the surface is split. It leaves room for
/// the points between the samples to stay within half a cell.
constexpr double max_sample_error = 0.35;

/// In cells. Farther from any surface the sign has only jumped, as it does beside a cracked shell.
constexpr double max_projection = 1.5;

/// In cells. A triangle that is no higher has no area.
constexpr double degenerate_height = 1e-6;

Edge edge_of(const Corners& corners, int k) { return {corners.at(k), corners.at((k + 1) % 3)}; }

Edge undirected(Edge edge) { return std::minmax(edge.first, edge.second); }

/// Adds the triangle, halved at each of its edges that has a new vertex.
void add_split(const Corners& corners, const std::map<Edge, std::uint32_t>& middles,
               std::vector<Corners>& into) {
  for (int k = 0; k < 3; ++k) {
    const auto middle = middles.find(undirected(edge_of(corners, k)));
    if (middle == middles.end()) continue;
    add_split({corners.at(k), middle->second, corners.at((k + 2) % 3)}, middles, into);
    add_split({middle->second, corners.at((k + 1) % 3), corners.at((k + 2) % 3)}, middles, into);
    return;
  }
  into.push_back(corners);
}

/// Tries the triangles that have a vertex from `first_new` on. Returns whether it split any.
bool refine_once(TriangleMesh& mesh, const LatticeField& field, std::uint32_t first_new) {
  constexpr int centre = 3;
  std::vector<std::pair<std::size_t, int>> samples;  // A triangle, and an edge of it or its centre.
  std::vector<glm::dvec3> points;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const Corners& corners = mesh.triangles[i];
    if (std::ranges::max(corners) < first_new) continue;
    glm::dvec3 sum{0};
    for (int k = 0; k < 3; ++k) {
      const auto [from, to] = edge_of(corners, k);
      sum += mesh.vertices[from];
      if (from > to) continue;
      samples.emplace_back(i, k);
      points.push_back((mesh.vertices[from] + mesh.vertices[to]) / 2.0);
    }
    samples.emplace_back(i, centre);
    points.push_back(sum / 3.0);
  }
  const std::vector<SurfacePoint> values = field.values_and_gradients(points);
  std::map<Edge, std::uint32_t> middles;
  std::map<std::size_t, glm::dvec3> centres;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const double error = std::abs(values[i].distance);
    if (!(error > max_sample_error && error < max_projection)) continue;
    const glm::dvec3 foot = points[i] - values[i].distance * values[i].normal;
    const auto [triangle, place] = samples[i];
    if (place == centre) {
      centres.emplace(triangle, foot);
    } else {
      middles.emplace(edge_of(mesh.triangles[triangle], place), mesh.vertices.size());
      mesh.vertices.push_back(foot);
    }
  }
  std::vector<Corners> split;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    const std::size_t before = split.size();
    add_split(mesh.triangles[i], middles, split);
    if (split.size() > before + 1 || !centres.contains(i)) continue;
    const auto [a, b, c] = mesh.triangles[i];
    const auto middle = static_cast<std::uint32_t>(mesh.vertices.size());
    mesh.vertices.push_back(centres[i]);
    split.back() = {a, b, middle};
    split.insert(split.end(), {{b, c, middle}, {c, a, middle}});
  }
  mesh.triangles = std::move(split);
  return !middles.empty() || !centres.empty();
}

}  // namespace

void refine_to_surface(TriangleMesh& mesh, const LatticeField& field) {
  // What bridges a gap between two surfaces would be split without end.
  constexpr int max_rounds = 2;
  std::uint32_t first_new = 0;
  for (int round = 0; round < max_rounds; ++round) {
    const auto count = static_cast<std::uint32_t>(mesh.vertices.size());
    if (!refine_once(mesh, field, first_new)) return;
    first_new = count;
  }
}

void flip_degenerate_triangles(TriangleMesh& mesh) {
  const auto length_of = [&](Edge edge) {
    return glm::distance(mesh.vertices[edge.first], mesh.vertices[edge.second]);
  };
  // Turned so that the long edge comes first.
  std::vector<std::size_t> degenerate;
  std::set<std::uint32_t> involved;
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    Corners& corners = mesh.triangles[i];
    const int longest = std::ranges::max(std::array{0, 1, 2}, {},
                                         [&](int k) { return length_of(edge_of(corners, k)); });
    const glm::dvec3 a = mesh.vertices[corners[0]];
    if (glm::length(glm::cross(mesh.vertices[corners[1]] - a, mesh.vertices[corners[2]] - a)) >
        degenerate_height * length_of(edge_of(corners, longest)))
      continue;
    std::rotate(corners.begin(), corners.begin() + longest, corners.end());
    degenerate.push_back(i);
    involved.insert(corners.begin(), corners.end());
  }
  std::map<Edge, std::size_t> left_of_edge;
  const auto enter = [&](std::size_t triangle) {
    for (int k = 0; k < 3; ++k) left_of_edge[edge_of(mesh.triangles[triangle], k)] = triangle;
  };
  for (std::size_t i = 0; i < mesh.triangles.size(); ++i) {
    if (std::ranges::any_of(mesh.triangles[i],
                            [&](std::uint32_t v) { return involved.contains(v); }))
      enter(i);
  }
  std::set<std::size_t> flipped;
  for (const std::size_t triangle : degenerate) {
    if (flipped.contains(triangle)) continue;
    const auto [a, b, between] = mesh.triangles[triangle];
    const std::size_t other = left_of_edge.at({b, a});
    const Corners& beyond = mesh.triangles[other];
    const std::uint32_t apex = beyond[0] ^ beyond[1] ^ beyond[2] ^ a ^ b;
    if (apex == between || left_of_edge.contains({between, apex})) continue;
    mesh.triangles[triangle] = {a, apex, between};
    mesh.triangles[other] = {apex, b, between};
    left_of_edge.erase({a, b});
    left_of_edge.erase({b, a});
    enter(triangle);
    enter(other);
    flipped.insert(other);
  }
}

void separate_vertices(TriangleMesh& mesh) {
  constexpr int max_rounds = 8;
  constexpr double apart = 1.0 / 200;  // In cells. Files of floats keep a fifth of it.
  std::vector<std::uint32_t> all(mesh.vertices.size());
  std::iota(all.begin(), all.end(), 0);
  for (int round = 1; round <= max_rounds; ++round) {
    std::vector<glm::dvec3> places;
    const std::vector<std::uint32_t> place_of = weld(mesh.vertices, all, apart, places);
    if (places.size() == all.size()) return;
    std::vector<bool> is_taken(places.size());
    std::vector<bool> must_move(all.size());
    for (const std::uint32_t vertex : all) {
      must_move[vertex] = is_taken[place_of[vertex]];
      is_taken[place_of[vertex]] = true;
    }
    for (const auto& corners : mesh.triangles) {
      for (int k = 0; k < 3; ++k) {
        glm::dvec3& p = mesh.vertices[corners.at(k)];
        const glm::dvec3 way =
            (mesh.vertices[corners.at((k + 1) % 3)] + mesh.vertices[corners.at((k + 2) % 3)]) /
                2.0 -
            p;
        if (!must_move[corners.at(k)] || glm::length(way) <= apart) continue;
        p += 2 * apart * glm::normalize(way);
        must_move[corners.at(k)] = false;
      }
    }
    // What is left belongs to a speck, which has no room within itself.
    for (const std::uint32_t vertex : all) {
      if (must_move[vertex]) mesh.vertices[vertex][static_cast<int>(vertex % 3)] += 2 * apart;
    }
  }
}

}  // namespace ifcsdf
