#include "geometry/shells/mesh_topology.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "base/assert.h"
#include "geometry/affine.h"
#include "geometry/polygon.h"
#include "geometry/weld.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In radians. Faces around an edge are turned by this much into their material before they are
/// sorted, so that two that touch get a definite order.
constexpr double radial_bias = 1e-4;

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
  if (!mesh.styles.empty() && mesh.styles.size() <= face)
    throw Error{"a mesh needs a style for each face, or none"};
  if (!mesh.colours.empty() && mesh.colours.size() <= face) {
    throw Error{"a mesh needs a colour for each face, or none"};
  }
}

void reverse(MeshTopology& mesh, const Mesh::Loop& loop) {
  IFCSDF_EXPECT(loop.count >= 3);
  std::ranges::reverse(std::span{mesh.corners}.subspan(loop.first, loop.count));
  if (!mesh.neighbours.empty()) {
    std::ranges::reverse(std::span{mesh.neighbours}.subspan(loop.first, loop.count - 1));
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

void copy_faces(const Mesh& given, const std::vector<std::uint32_t>& welded_index,
                MeshTopology& mesh) {
  mesh.corners.reserve(given.corners.size());
  for (const Mesh::Loop& loop : given.loops) {
    const auto first = static_cast<std::uint32_t>(mesh.corners.size());
    for (const std::uint32_t index : std::span{given.corners}.subspan(loop.first, loop.count)) {
      if (mesh.corners.size() == first || mesh.corners.back() != welded_index[index]) {
        mesh.corners.push_back(welded_index[index]);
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

struct HalfEdge {
  std::uint64_t ends;  ///< The lower vertex, then the higher.
  std::uint32_t corner;
  std::uint32_t face;
  bool rises;  ///< Whether it runs from the lower to the higher.
};

/// Calls `visit` once for each pair of joined vertices, with the half-edges of `faces` between
/// them. A counting sort by the lower vertex brings those together.
template <class Visit>
void for_each_shared_edge(const MeshTopology& mesh, const std::vector<std::uint32_t>& faces,
                          const Visit& visit) {
  std::vector<std::uint32_t> next(mesh.vertices.size() + 1);
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t, std::uint32_t from, std::uint32_t to) {
      ++next[std::min(from, to) + 1];
    });
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<HalfEdge> edges(next.back());
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t from, std::uint32_t to) {
      edges[next[std::min(from, to)]++] = {
          std::uint64_t{std::min(from, to)} << 32 | std::max(from, to), corner, face, from < to};
    });
  }
  for (std::uint32_t vertex = 0, first = 0; vertex < mesh.vertices.size(); first = next[vertex++]) {
    std::ranges::sort(std::span{edges}.subspan(first, next[vertex] - first), {},
                      [](const HalfEdge& edge) {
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
  for_each_shared_edge(mesh, faces,
                       [&](std::span<HalfEdge> incident) { count += incident.size() % 2; });
  return count;
}

/// The faces without repeats. Two copies that face each other are either one face seen from both
/// sides or the wall between two bodies. So are two that face one way, if faces turn at random.
/// The reading that leaves the fewest unpaired edges wins.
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
  std::vector<std::uint32_t> reversed_copies;
  std::vector<std::uint32_t> second_copies;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i][0] != keys[i - 1][0]) {
      single.push_back(keys[i][2]);
      continue;
    }
    const std::uint32_t copy = std::max<std::uint32_t>(single.back(), keys[i][2]);
    single.back() = std::min<std::uint32_t>(single.back(), keys[i][2]);
    if (keys[i][1] != keys[i - 1][1]) reversed_copies.push_back(copy);
    if (i == 1 || keys[i][0] != keys[i - 2][0]) second_copies.push_back(copy);
  }
  std::ranges::sort(single);
  std::vector<std::uint32_t> best = single;
  for (std::vector<std::uint32_t>* reading : {&reversed_copies, &second_copies}) {
    if (reading->empty() || reading->size() == single.size()) continue;
    reading->insert(reading->end(), single.begin(), single.end());
    std::ranges::sort(*reading);
    if (count_odd_edges(mesh, *reading) < count_odd_edges(mesh, best)) best = *reading;
  }
  return best;
}

/// Sorts the faces around a non-manifold edge by angle, so that each is followed by the one across
/// its material.
void sort_radially(const MeshTopology& mesh, std::span<HalfEdge> incident) {
  IFCSDF_EXPECT(incident.size() > 2 && incident.front().ends == incident.back().ends);
  const glm::dvec3 along = glm::normalize(mesh.vertices[incident[0].ends & none] -
                                          mesh.vertices[incident[0].ends >> 32]);
  const glm::dvec3 x = glm::cross(along, {0.3187, 0.8211, 0.4736});
  const glm::dvec3 y = glm::cross(along, x);
  std::vector<std::pair<double, HalfEdge>> angles;
  for (const HalfEdge& edge : incident) {
    const glm::dvec3 inward =
        glm::cross(mesh.area_vector(mesh.loops_of(edge.face)[0]), edge.rises ? along : -along);
    // Material lies counter-clockwise of a falling edge's face. The bias parts faces that touch.
    angles.emplace_back(std::atan2(glm::dot(inward, y), glm::dot(inward, x)) +
                            (edge.rises ? -radial_bias : radial_bias),
                        edge);
  }
  std::ranges::stable_sort(angles, {}, &std::pair<double, HalfEdge>::first);
  for (std::size_t i = 0; i < incident.size(); ++i) incident[i] = angles[i].second;
}

/// Fills `neighbours`, and returns for each corner whether the face across runs the same way there.
std::vector<bool> pair_edges(MeshTopology& mesh, const std::vector<std::uint32_t>& faces) {
  std::vector<bool> inconsistent(mesh.corners.size());
  mesh.neighbours.assign(mesh.corners.size(), none);
  mesh.irregular.assign(mesh.faces.size(), false);
  mesh.has_branches = false;
  const auto pair = [&](const HalfEdge& a, const HalfEdge& b) {
    mesh.neighbours[a.corner] = b.face;
    mesh.neighbours[b.corner] = a.face;
    inconsistent[a.corner] = inconsistent[b.corner] = a.rises == b.rises;
  };
  for_each_shared_edge(mesh, faces, [&](std::span<HalfEdge> incident) {
    if (incident.size() == 2) return pair(incident[0], incident[1]);
    for (const HalfEdge& edge : incident) mesh.irregular[edge.face] = true;
    if (incident.size() == 1) return;
    mesh.has_branches = true;
    sort_radially(mesh, incident);
    for (std::size_t i = 0, last = incident.size() - 1; i < incident.size(); last = i++) {
      if (!incident[last].rises && incident[i].rises) pair(incident[last], incident[i]);
    }
  });
  return inconsistent;
}

/// Gathers the components, and turns each one's faces the way that most of them turn.
std::size_t orient(MeshTopology& mesh, const std::vector<std::uint32_t>& faces,
                   const std::vector<bool>& inconsistent) {
  std::vector<int> sense(mesh.faces.size());
  std::size_t flipped = 0;
  for (const std::uint32_t seed : faces) {
    if (sense[seed] != 0) continue;
    std::vector<std::uint32_t>& component = mesh.components.emplace_back(1, seed);
    int majority = sense[seed] = 1;
    for (std::size_t i = 0; i < component.size(); ++i) {
      const std::uint32_t face = component[i];
      mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t, std::uint32_t) {
        const std::uint32_t other = mesh.neighbours[corner];
        if (other == none) return;
        const int wanted = inconsistent[corner] ? -sense[face] : sense[face];
        if (sense[other] == -wanted) mesh.irregular[face] = true;
        if (sense[other] != 0) return;
        majority += sense[other] = wanted;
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

/// Whether each edge has a partner that runs against it.
bool is_paired_well(const MeshTopology& mesh, const std::vector<std::uint32_t>& faces,
                    const std::vector<bool>& inconsistent) {
  bool well = true;
  for (const std::uint32_t face : faces) {
    mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t, std::uint32_t) {
      well = well && mesh.neighbours[corner] != none && !inconsistent[corner];
    });
  }
  return well;
}

/// If the faces, in their order, make one closed manifold after another, each gets vertices of its
/// own. Returns whether they did.
bool separate_bodies(MeshTopology& mesh) {
  std::vector<std::uint32_t> faces(mesh.faces.size());
  std::iota(faces.begin(), faces.end(), 0);
  std::vector<std::uint32_t> last_neighbour = faces;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> apart;  // They must be in two bodies.
  bool closed = true;
  for_each_shared_edge(mesh, faces, [&](std::span<HalfEdge> incident) {
    closed = closed && incident.size() % 2 == 0;
    for (std::size_t i = 1; i < incident.size(); ++i) {
      const std::uint32_t before = incident[i - 1].face;
      if (i % 2 == 0) apart.emplace_back(before, incident[i].face);
      if (i % 2 == 1) last_neighbour[before] = std::max(last_neighbour[before], incident[i].face);
    }
  });
  if (!closed) return false;
  constexpr std::uint32_t tetrahedron = 4;  // Fewer faces are one face and its back.
  std::vector<std::uint32_t> first_of_body(faces.size());
  for (std::uint32_t face = 0, first = 0, last = 0; face < faces.size(); ++face) {
    first_of_body[face] = first;
    last = std::max(last, last_neighbour[face]);
    if (last > face) continue;
    if (face + 1 - first < tetrahedron) return false;
    first = face + 1;
  }
  for (const auto& [a, b] : apart) {
    if (first_of_body[a] == first_of_body[b]) return false;
  }
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> numbers;  // By body and vertex.
  std::vector<glm::dvec3> vertices;
  for (const std::uint32_t face : faces) {
    for (const Mesh::Loop& loop : mesh.loops_of(face)) {
      for (std::uint32_t& vertex : std::span{mesh.corners}.subspan(loop.first, loop.count)) {
        const auto [known, is_new] = numbers.try_emplace(
            {first_of_body[face], vertex}, static_cast<std::uint32_t>(numbers.size()));
        if (is_new) vertices.push_back(mesh.vertices[vertex]);
        vertex = known->second;
      }
    }
  }
  mesh.vertices = std::move(vertices);
  return true;
}

}  // namespace

MeshTopology::MeshTopology(const Mesh& mesh, double precision, std::vector<std::string>& remarks) {
  validate(mesh);
  copy_faces(mesh, weld(mesh.vertices, mesh.corners, precision, vertices), *this);
  std::vector<std::uint32_t> kept = distinct_faces(*this);
  std::vector<bool> inconsistent = pair_edges(*this, kept);
  // Where bodies meet, the way that faces turn tells which belong together. If that cannot be
  // trusted, their order may tell.
  if ((has_branches || kept.size() < faces.size()) && !is_paired_well(*this, kept, inconsistent) &&
      separate_bodies(*this)) {
    kept = distinct_faces(*this);
    inconsistent = pair_edges(*this, kept);
  }
  if (kept.size() < faces.size()) {
    remarks.push_back("the shell repeats " + std::to_string(faces.size() - kept.size()) +
                      " of its faces");
  }
  if (const std::size_t flipped = orient(*this, kept, inconsistent); flipped > 0) {
    flipped_share = static_cast<double>(flipped) / static_cast<double>(kept.size());
    remarks.push_back("the shell has " + std::to_string(flipped) +
                      " of its faces turned the wrong way");
  }
}

glm::dvec3 MeshTopology::area_vector(const Mesh::Loop& loop) const {
  return ifcsdf::area_vector(std::span{corners}.subspan(loop.first, loop.count),
                             [&](std::uint32_t vertex) { return vertices[vertex]; });
}

void MeshTopology::read_loops(std::uint32_t face,
                              std::vector<std::vector<glm::dvec3>>& points) const {
  points.resize(faces[face].loop_count);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Mesh::Loop& loop = loops_of(face)[i];
    points[i].clear();
    for (const std::uint32_t vertex : std::span{corners}.subspan(loop.first, loop.count))
      points[i].push_back(vertices[vertex]);
  }
}

void MeshTopology::flip(std::uint32_t face) {
  for (const Mesh::Loop& loop : loops_of(face)) reverse(*this, loop);
}

}  // namespace ifcsdf
