#include "geometry/shells/mesh_topology.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "geometry/affine.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

constexpr std::uint32_t none = MeshTopology::none;

void validate(const Mesh& mesh) {
  std::uint32_t face = 0;
  for (const Mesh::Loop& loop : mesh.loops) {
    if (std::size_t{loop.first} + loop.count > mesh.corners.size() || loop.face < face) {
      throw Error{"a mesh's loops are out of order, or run past its corners"};
    }
    face = loop.face;
  }
  for (const std::uint32_t index : mesh.corners) {
    if (index >= mesh.vertices.size()) throw Error{"a mesh has no vertex " + std::to_string(index)};
    if (!is_finite(mesh.vertices[index])) throw Error{"a mesh has a vertex that is not finite"};
  }
  if (!mesh.texture_coordinates.empty() && mesh.texture_coordinates.size() != mesh.corners.size()) {
    throw Error{"a mesh needs texture coordinates for each corner, or none"};
  }
  if (!mesh.colours.empty() && mesh.colours.size() <= face) {
    throw Error{"a mesh needs a colour for each face, or none"};
  }
}

/// For each vertex in use, its place in `welded`. Sorting along a skew line puts neighbours close.
std::vector<std::uint32_t> weld(const Mesh& mesh, double precision,
                                std::vector<glm::dvec3>& welded) {
  const glm::dvec3 skew = glm::normalize(glm::dvec3{0.7236, 0.5279, 0.4447});
  std::vector<std::uint32_t> place(mesh.vertices.size(), none);
  std::vector<std::pair<double, std::uint32_t>> order;
  for (const std::uint32_t index : mesh.corners) {
    if (std::exchange(place[index], 0) == none) {
      order.emplace_back(glm::dot(mesh.vertices[index], skew), index);
    }
  }
  std::ranges::sort(order);
  for (const auto& [along, index] : order) {
    const glm::dvec3 p = mesh.vertices[index];
    place[index] = static_cast<std::uint32_t>(welded.size());
    for (std::size_t i = welded.size();
         i-- > 0 && along - glm::dot(welded[i], skew) <= precision;) {
      if (glm::distance(welded[i], p) <= precision) place[index] = static_cast<std::uint32_t>(i);
    }
    if (place[index] == welded.size()) welded.push_back(p);
  }
  return place;
}

void reverse(MeshTopology& mesh, const Mesh::Loop& loop) {
  std::ranges::reverse(std::span{mesh.corners}.subspan(loop.first, loop.count));
  if (!mesh.across.empty()) {
    std::ranges::reverse(std::span{mesh.across}.subspan(loop.first, loop.count - 1));
  }
}

/// Puts the widest loop first, and turns the holes against it.
void order_loops(MeshTopology& mesh, std::span<Mesh::Loop> loops) {
  std::swap(loops[0], *std::ranges::max_element(loops, {}, [&](const Mesh::Loop& loop) {
              return glm::length(mesh.area_vector(loop));
            }));
  const glm::dvec3 normal = mesh.area_vector(loops[0]);
  for (const Mesh::Loop& hole : loops.subspan(1)) {
    if (glm::dot(mesh.area_vector(hole), normal) > 0) reverse(mesh, hole);
  }
}

void copy_faces(const Mesh& given, const std::vector<std::uint32_t>& place, MeshTopology& mesh) {
  mesh.corners.reserve(given.corners.size());
  for (const Mesh::Loop& loop : given.loops) {
    const auto first = static_cast<std::uint32_t>(mesh.corners.size());
    for (const std::uint32_t index : std::span{given.corners}.subspan(loop.first, loop.count)) {
      if (mesh.corners.size() == first || mesh.corners.back() != place[index]) {
        mesh.corners.push_back(place[index]);
      }
    }
    if (mesh.corners.size() > first + 1 && mesh.corners.back() == mesh.corners[first]) {
      mesh.corners.pop_back();
    }
    if (mesh.corners.size() < first + 3) {
      mesh.corners.resize(first);
      continue;
    }
    if (mesh.faces.empty() || mesh.faces.back().source != loop.face) {
      mesh.faces.push_back({static_cast<std::uint32_t>(mesh.loops.size()), 0, loop.face});
    }
    ++mesh.faces.back().loop_count;
    mesh.loops.push_back(
        {first, static_cast<std::uint32_t>(mesh.corners.size()) - first, loop.face});
  }
  for (const MeshTopology::Face& face : mesh.faces) {
    if (face.loop_count > 1) order_loops(mesh, {&mesh.loops[face.first_loop], face.loop_count});
  }
}

struct Edge {
  std::uint64_t ends;  ///< The lower vertex, then the higher.
  std::uint32_t corner;
  std::uint32_t face;
  bool rises;  ///< Whether it runs from the lower to the higher.
};

/// Calls `visit` with the edges of `faces` that join each pair of vertices.
template <class Visit>
void for_each_fan(const MeshTopology& mesh, const std::vector<std::uint32_t>& faces,
                  const Visit& visit) {
  std::vector<std::uint32_t> next(mesh.vertices.size() + 1);
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t, std::uint32_t from, std::uint32_t to) {
      ++next[std::min(from, to) + 1];
    });
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<Edge> edges(next.back());
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t from, std::uint32_t to) {
      edges[next[std::min(from, to)]++] = {
          std::uint64_t{std::min(from, to)} << 32 | std::max(from, to), corner, face, from < to};
    });
  }
  for (std::uint32_t vertex = 0, first = 0; vertex < mesh.vertices.size(); first = next[vertex++]) {
    std::ranges::sort(std::span{edges}.subspan(first, next[vertex] - first), {},
                      [](const Edge& edge) {
                        return std::pair{edge.ends, edge.corner};
                      });
  }
  for (std::size_t first = 0, last = 0; first < edges.size(); first = last) {
    while (last < edges.size() && edges[last].ends == edges[first].ends) ++last;
    visit(std::span{edges}.subspan(first, last - first));
  }
}

std::size_t count_odd_edges(const MeshTopology& mesh, const std::vector<std::uint32_t>& faces) {
  std::size_t count = 0;
  for_each_fan(mesh, faces, [&](std::span<Edge> fan) { count += fan.size() % 2; });
  return count;
}

/// The faces without repeats. Two copies that face each other are either one face seen from both
/// sides or the wall between two bodies; the reading that leaves fewer loose edges wins.
std::vector<std::uint32_t> distinct_faces(const MeshTopology& mesh) {
  const auto mix = [](std::uint64_t x) {
    x = (x ^ (x >> 31)) * 0x9e3779b97f4a7c15;
    x = (x ^ (x >> 29)) * 0xbf58476d1ce4e5b9;
    return x ^ (x >> 32);
  };
  std::vector<std::array<std::uint64_t, 3>> keys;  // Hashes of edges without and with their sense.
  for (std::uint32_t face = 0; face < mesh.faces.size(); ++face) {
    auto& key = keys.emplace_back(std::array<std::uint64_t, 3>{0, 0, face});
    mesh.for_each_edge(face, [&](std::uint32_t, std::uint64_t from, std::uint64_t to) {
      key[0] += mix(std::min(from, to) << 32 | std::max(from, to));
      key[1] += mix(from << 32 | to);
    });
  }
  std::ranges::sort(keys);
  std::vector<std::uint32_t> single;
  std::vector<std::uint32_t> backs;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i][0] != keys[i - 1][0]) {
      single.push_back(keys[i][2]);
    } else if (keys[i][1] != keys[i - 1][1]) {
      backs.push_back(std::max<std::uint32_t>(single.back(), keys[i][2]));
      single.back() = std::min<std::uint32_t>(single.back(), keys[i][2]);
    }
  }
  std::ranges::sort(single);
  if (backs.empty() || backs.size() == single.size()) return single;
  backs.insert(backs.end(), single.begin(), single.end());
  std::ranges::sort(backs);
  return count_odd_edges(mesh, backs) < count_odd_edges(mesh, single) ? backs : single;
}

/// Orders the faces around an edge so that each is followed by the one across its material.
void sort_around_edge(const MeshTopology& mesh, std::span<Edge> fan) {
  const glm::dvec3 along =
      glm::normalize(mesh.vertices[fan[0].ends & none] - mesh.vertices[fan[0].ends >> 32]);
  const glm::dvec3 x = glm::cross(along, {0.3187, 0.8211, 0.4736});
  const glm::dvec3 y = glm::cross(along, x);
  std::vector<std::pair<double, Edge>> angles;
  for (const Edge& edge : fan) {
    const glm::dvec3 inward =
        glm::cross(mesh.area_vector(mesh.loops_of(edge.face)[0]), edge.rises ? along : -along);
    // Material lies counter-clockwise of a falling edge's face. The bias parts faces that touch.
    angles.emplace_back(
        std::atan2(glm::dot(inward, y), glm::dot(inward, x)) + (edge.rises ? -1e-4 : 1e-4), edge);
  }
  std::ranges::stable_sort(angles, {}, &std::pair<double, Edge>::first);
  for (std::size_t i = 0; i < fan.size(); ++i) fan[i] = angles[i].second;
}

/// Fills `across`, and returns for each corner whether the face across runs the same way there.
std::vector<bool> pair_edges(MeshTopology& mesh, const std::vector<std::uint32_t>& faces) {
  std::vector<bool> clash(mesh.corners.size());
  mesh.across.assign(mesh.corners.size(), none);
  const auto pair = [&](const Edge& a, const Edge& b) {
    mesh.across[a.corner] = b.face;
    mesh.across[b.corner] = a.face;
    clash[a.corner] = clash[b.corner] = a.rises == b.rises;
  };
  for_each_fan(mesh, faces, [&](std::span<Edge> fan) {
    if (fan.size() == 2) pair(fan[0], fan[1]);
    if (fan.size() <= 2) return;
    sort_around_edge(mesh, fan);
    for (std::size_t i = 0, last = fan.size() - 1; i < fan.size(); last = i++) {
      if (!fan[last].rises && fan[i].rises) pair(fan[last], fan[i]);
    }
  });
  return clash;
}

/// Gathers the components, and turns each one's faces the way that most of them turn.
std::size_t orient(MeshTopology& mesh, const std::vector<std::uint32_t>& faces,
                   const std::vector<bool>& clash) {
  std::vector<int> sense(mesh.faces.size());
  std::size_t flipped = 0;
  for (const std::uint32_t seed : faces) {
    if (sense[seed] != 0) continue;
    std::vector<std::uint32_t>& component = mesh.components.emplace_back(1, seed);
    int majority = sense[seed] = 1;
    for (std::size_t i = 0; i < component.size(); ++i) {
      const std::uint32_t face = component[i];
      mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t, std::uint32_t) {
        const std::uint32_t other = mesh.across[corner];
        if (other == none || sense[other] != 0) return;
        majority += sense[other] = clash[corner] ? -sense[face] : sense[face];
        component.push_back(other);
      });
    }
    for (const std::uint32_t face : component) {
      if ((sense[face] > 0) == (majority >= 0)) continue;
      mesh.flip(face);
      ++flipped;
    }
  }
  return flipped;
}

}  // namespace

MeshTopology::MeshTopology(const Mesh& mesh, double precision, std::vector<std::string>& remarks) {
  validate(mesh);
  copy_faces(mesh, weld(mesh, precision, vertices), *this);
  const std::vector<std::uint32_t> kept = distinct_faces(*this);
  if (kept.size() < faces.size()) {
    remarks.push_back("the shell repeats " + std::to_string(faces.size() - kept.size()) +
                      " of its faces");
  }
  if (const std::size_t flipped = orient(*this, kept, pair_edges(*this, kept)); flipped > 0) {
    remarks.push_back("the shell has " + std::to_string(flipped) +
                      " of its faces turned the wrong way");
  }
}

glm::dvec3 MeshTopology::area_vector(const Mesh::Loop& loop) const {
  const glm::dvec3 origin = vertices[corners[loop.first]];
  glm::dvec3 sum{0};
  for (std::uint32_t i = loop.first + 2; i < loop.first + loop.count; ++i) {
    sum += glm::cross(vertices[corners[i - 1]] - origin, vertices[corners[i]] - origin);
  }
  return sum;
}

void MeshTopology::flip(std::uint32_t face) {
  for (const Mesh::Loop& loop : loops_of(face)) reverse(*this, loop);
}

}  // namespace ifcsdf
