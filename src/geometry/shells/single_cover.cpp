#include "geometry/shells/single_cover.h"

#include <algorithm>
#include <numeric>

#include "geometry/shells/convex_pieces.h"
#include "geometry/shells/holes.h"
#include "geometry/shells/overlaps.h"

namespace ifcsdf {
namespace {

/// The area of the holes in each component.
std::vector<double> hole_areas(const MeshTopology& mesh, double precision) {
  std::vector<double> areas;
  for (const std::vector<std::uint32_t>& component : mesh.components) {
    const Holes holes{mesh, component, precision};
    areas.push_back(holes.area() > precision * holes.length() ? holes.area() : 0);
  }
  return areas;
}

/// Bodies that touch are so together, even if faces that turn the wrong way have put some of one
/// into the component of another.
bool is_watertight_as_a_whole(const MeshTopology& mesh, double precision) {
  std::vector<std::uint32_t> faces;
  for (const std::vector<std::uint32_t>& component : mesh.components)
    faces.insert(faces.end(), component.begin(), component.end());
  const Holes holes{mesh, faces, precision};
  return holes.only_by_orientation() || holes.length() == 0;
}

/// Faces, as the given mesh numbers them, that lie wholly within others which are not among them.
/// The search spreads from the irregular faces of the components with holes, the last first.
std::vector<std::uint32_t> covered_faces(const MeshTopology& mesh, std::span<const double> holes,
                                         double precision) {
  Shell all;
  all.precision = precision;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> polygons_of(mesh.faces.size());
  std::vector<Loop> loops;
  std::vector<std::uint32_t> suspects;
  for (std::size_t i = 0; i < holes.size(); ++i) {
    for (const std::uint32_t face : mesh.components[i]) {
      mesh.read_loops(face, loops);
      polygons_of[face].first = static_cast<std::uint32_t>(all.polygons.size());
      for_each_convex_piece(loops, precision / 2, [&](auto piece) { all.add(piece, face); });
      polygons_of[face].second = static_cast<std::uint32_t>(all.polygons.size());
      if (holes[i] > 0 && mesh.irregular[face]) suspects.push_back(face);
    }
  }
  std::ranges::sort(suspects);
  Overlaps overlaps{all};
  std::vector<bool> dropped(mesh.faces.size());
  std::vector<std::uint32_t> covered;
  while (!suspects.empty()) {
    const std::uint32_t face = suspects.back();
    suspects.pop_back();
    const auto is_covered = [&](const Overlaps::Fragment& fragment) {
      return std::ranges::any_of(fragment.covers, [&](std::uint32_t other) {
        return all.polygons[other].face != face && !dropped[all.polygons[other].face];
      });
    };
    const auto [first, last] = polygons_of[face];
    bool drops = !dropped[face] && first < last;
    for (std::uint32_t i = first; i < last && drops; ++i)
      drops = overlaps.is_met(i) && std::ranges::all_of(overlaps.fragments(i), is_covered);
    if (overlaps.is_spent()) return {};
    if (!drops) continue;
    dropped[face] = true;
    covered.push_back(mesh.faces[face].source);
    mesh.for_each_edge(face, [&](std::uint32_t corner, std::uint32_t, std::uint32_t) {
      const std::uint32_t other = mesh.neighbours[corner];
      if (other != MeshTopology::none && !mesh.irregular[other]) suspects.push_back(other);
    });
  }
  std::ranges::sort(covered);
  return covered;
}

}  // namespace

MeshTopology single_cover(const Mesh& mesh, double precision, std::vector<std::string>& remarks) {
  const auto sum = [](const std::vector<double>& areas) {
    return std::accumulate(areas.begin(), areas.end(), 0.0);
  };
  MeshTopology given{mesh, precision, remarks};
  // A second cover is a surface of its own, or branches off the first.
  if (given.components.size() == 1 && !given.has_branches) return given;
  const std::vector<double> holes = hole_areas(given, precision);
  const std::vector<std::uint32_t> covered =
      sum(holes) > 0 ? covered_faces(given, holes, precision) : std::vector<std::uint32_t>{};
  if (covered.empty()) return given;
  Mesh fewer{mesh.vertices, mesh.corners, mesh.loops};
  std::erase_if(fewer.loops, [&](const Mesh::Loop& loop) {
    return std::ranges::binary_search(covered, loop.face);
  });
  std::vector<std::string> found{"the shell has " + std::to_string(covered.size()) +
                                 " faces that lie within others"};
  MeshTopology mended{fewer, precision, found};
  const double left = sum(hole_areas(mended, precision));
  if (!(left < sum(holes)) || (left > 0 && is_watertight_as_a_whole(given, precision)))
    return given;
  remarks = std::move(found);
  return mended;
}

}  // namespace ifcsdf
