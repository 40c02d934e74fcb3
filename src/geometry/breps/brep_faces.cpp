#include "geometry/breps/brep_faces.h"

#include <algorithm>
#include <map>
#include <set>

#include "base/tolerances.h"
#include "geometry/breps/edge_fit.h"
#include "geometry/breps/hole_faces.h"
#include "geometry/disjoint_sets.h"

namespace ifcsdf {
namespace {

/// In metres. Two edges this near to each other are one edge, written twice and faceted apart.
constexpr double same_edge_tolerance = 1e-4;

/// Joins curves end to end into closed loops, turning one round only if it fits much better so.
std::vector<Curve> chained(std::vector<Curve> curves, const Faceting& faceting) {
  std::erase_if(curves, [](const Curve& curve) { return curve.empty(); });
  std::ranges::reverse(curves);
  std::vector<Curve> loops;
  while (!curves.empty()) {
    Curve& loop = loops.emplace_back(std::move(curves.back()));
    for (curves.pop_back();;) {
      const glm::dvec3 end = loop.back().end();
      double least = glm::distance(end, loop[0].start());
      std::size_t next = curves.size();
      bool forward = true;
      for (std::size_t i = curves.size(); i-- > 0 && least > faceting.precision();) {
        faceting.spend(1.0 / 64);
        const double ahead = glm::distance(end, curves[i][0].start());
        const double back = glm::distance(end, curves[i].back().end()) + same_edge_tolerance;
        if (std::min(ahead, back) < least) {
          std::tie(least, next, forward) = std::tuple{std::min(ahead, back), i, ahead <= back};
        }
      }
      if (least > same_edge_tolerance + (forward ? 0 : same_edge_tolerance)) {
        throw Error{"its edges do not form a loop"};
      }
      if (next == curves.size()) break;
      const Curve piece = forward ? curves[next] : reversed(curves[next]);
      loop.insert(loop.end(), piece.begin(), piece.end());
      curves.erase(curves.begin() + static_cast<std::ptrdiff_t>(next));
    }
  }
  return loops;
}

/// Whether the curve comes back along the line by which it went out, as the edge that stands for a
/// pole may. Such an edge bounds nothing.
bool doubles_back(const Curve& curve, double precision) {
  if (curve.empty() || !is_closed(curve, precision)) return false;
  const std::vector<glm::dvec3> points = samples_of(curve);
  const auto farthest_from = [&](glm::dvec3 from) {
    return *std::ranges::max_element(points, {},
                                     [&](glm::dvec3 p) { return glm::distance(p, from); });
  };
  const glm::dvec3 end = farthest_from(points[0]);
  const Segment line = Segment::line(end, farthest_from(end));
  return std::ranges::all_of(points, [&](glm::dvec3 p) { return line.distance(p) <= precision; });
}

class BrepFaces {
 public:
  BrepFaces(Brep brep, const Faceting& faceting)
      : brep_{std::move(brep)}, faceting_{faceting}, connected_{brep_.faces.size()} {}

  std::vector<BrepComponent> components(std::vector<std::string>& remarks) {
    for (Brep::Edge& edge : brep_.edges) {
      if (doubles_back(edge.curve, faceting_.precision())) edge.curve.clear();
    }
    for_each_face([&](std::uint32_t face) { choose_surface(face); });
    find_neighbours();
    settle_vertices();
    auto use = uses_.cbegin();
    for_each_face([&](std::uint32_t face) {
      const auto first = use;
      use = std::find_if(use, uses_.cend(), [&](const Use& each) { return each.face != face; });
      enclose(face, {first, use});
    });
    cut_holes(remarks);
    std::map<std::uint32_t, BrepComponent> found;
    for (FreeEdge& edge : free_edges_) {
      BrepComponent& component = found[connected_.find(edge.face)];
      component.free_edges.push_back(edge.edge);
      component.rims.push_back(std::move(edge.curve));
    }
    for (std::uint32_t face = 0; face < enclosed_.size(); ++face) {
      std::vector<Face>& bands = enclosed_[face].bands;
      for (Face& band : bands) {
        if (!enclosed_[face].same_sense) band = band.reversed();
        band.tag = face;
      }
      if (!bands.empty()) found[connected_.find(face)].faces.push_back(std::move(bands));
    }
    std::vector<BrepComponent> result;
    for (auto& [root, component] : found) {
      blaming(root, [this, &rims = component.rims] { rims = chained(rims, faceting_); });
      if (!component.faces.empty()) result.push_back(std::move(component));
    }
    return result;
  }

 private:
  /// An edge as one face has it.
  struct Use {
    Brep::OrientedEdge oriented;
    std::uint32_t face;
    std::vector<std::uint32_t> neighbours{};  ///< The faces across it. With none, it is free.
  };

  struct FreeEdge {
    std::uint32_t face;
    std::uint32_t edge;
    Curve curve;  ///< As the face's loop runs.
  };

  template <class Visit>
  void for_each_face(const Visit& visit) {
    for (std::uint32_t face = 0; face < brep_.faces.size(); ++face) {
      blaming(face, [&] { visit(face); });
    }
  }

  [[nodiscard]] const SweptSurface& surface_of(std::uint32_t face) const {
    return brep_.faces[face].surfaces[0];
  }
  [[nodiscard]] const Brep::Edge& edge_of(const Use& use) const {
    return brep_.edges[use.oriented.edge];
  }

  /// Puts the surface that the face lies on first, and lists the face's edges.
  void choose_surface(std::uint32_t index) {
    Brep::BoundedFace& face = brep_.faces[index];
    std::vector<glm::dvec3> points;
    glm::dvec3 normal{0};
    for (const std::vector<Brep::OrientedEdge>& loop : face.loops) {
      const std::size_t first = points.size();
      for (const Brep::OrientedEdge& oriented : loop) {
        const Curve& curve = brep_.edges[oriented.edge].curve;
        if (!curve.empty()) uses_.push_back({oriented, index});
        const std::vector<glm::dvec3> more = samples_of(oriented.forward ? curve : reversed(curve));
        points.insert(points.end(), more.begin(), more.end());
      }
      const glm::dvec3 twice = area_vector(std::span{points}.subspan(first));
      if (glm::length(twice) > glm::length(normal)) normal = twice;
    }
    faceting_.spend(static_cast<double>(points.size()) / 4);
    if (face.surfaces.empty()) {
      if (!(glm::length(normal) > 0)) throw Error{"it has no area"};
      face.surfaces.emplace_back(Placement::from_axis(points[0], glm::normalize(normal)));
    } else if (face.surfaces.size() > 1) {
      std::iter_swap(face.surfaces.begin(),
                     std::ranges::min_element(face.surfaces, {}, [&](const SweptSurface& surface) {
                       return misfit(points, surface);
                     }));
    }
  }

  /// Two faces are neighbours if they name the same edge, or else have edges in the same place.
  void find_neighbours() {
    std::vector<std::vector<std::uint32_t>> users(brep_.edges.size());
    for (std::uint32_t i = 0; i < uses_.size(); ++i) users[uses_[i].oriented.edge].push_back(i);
    std::vector<std::uint32_t> unpaired;
    for (const std::vector<std::uint32_t>& shared : users) {
      if (shared.size() > 2) {
        throw BrepError{uses_[shared[2]].face, "more than two faces meet along one of its edges"};
      }
      if (shared.size() == 1) unpaired.push_back(shared[0]);
      if (shared.size() != 2) continue;
      uses_[shared[0]].neighbours = {uses_[shared[1]].face};
      uses_[shared[1]].neighbours = {uses_[shared[0]].face};
    }
    pair_by_place(unpaired);
    for (const Use& use : uses_) {
      for (const std::uint32_t other : use.neighbours) connected_.join(use.face, other);
    }
  }

  void pair_by_place(std::span<const std::uint32_t> unpaired) {
    std::vector<std::pair<std::uint32_t, const Segment*>> pieces;
    std::vector<Box> boxes;
    for (const std::uint32_t i : unpaired) {
      for (const Segment& segment : edge_of(uses_[i]).curve) {
        pieces.emplace_back(i, &segment);
        boxes.push_back(segment.bounds());
      }
    }
    const Bvh index{boxes, same_edge_tolerance};
    for (const std::uint32_t i : unpaired) {
      blaming(uses_[i].face, [&] {
        const Path path = Path::by_length(edge_of(uses_[i]).curve);
        std::vector<std::uint32_t>& across = uses_[i].neighbours;
        const std::array shares{0.093, 0.289, 0.471, 0.683, 0.917};
        for (const double share : shares) {
          const glm::dvec3 p = path.point(share * path.last());
          // So that the edges before and after a very short one do not count.
          const double reach = std::min(same_edge_tolerance, path.last() / 16);
          std::vector<std::uint32_t> near;
          index.for_each_overlap({p, p}, [&](std::uint32_t piece) {
            faceting_.spend(1.0 / 16);
            const auto [other, segment] = pieces[piece];
            if (other != i && std::ranges::count(near, other) == 0 &&
                segment->distance(p) < reach) {
              near.push_back(other);
            }
          });
          if (near.size() > 1) throw Error{"more than two faces meet along one of its edges"};
          if (!near.empty()) across.push_back(uses_[near[0]].face);
        }
        if (across.size() < shares.size()) across.clear();
        across.erase(std::unique(across.begin(), across.end()), across.end());
      });
    }
  }

  /// Moves each vertex that is off its surfaces onto them.
  void settle_vertices() {
    std::vector<std::vector<std::uint32_t>> faces_at(brep_.vertices.size());
    for (const Use& use : uses_) {
      for (const int end : {0, 1}) {
        std::vector<std::uint32_t>& faces = faces_at[edge_of(use).ends[end]];
        faces.push_back(use.face);
        if (use.neighbours.size() == 1) faces.push_back(use.neighbours[0]);
      }
    }
    for (std::size_t i = 0; i < faces_at.size(); ++i) {
      glm::dvec3& vertex = brep_.vertices[i];
      std::vector<const SweptSurface*> surfaces;
      bool is_off = false;
      for (const std::uint32_t face : faces_at[i]) {
        const double gap = surface_of(face).distance(vertex);
        if (!(gap <= tolerance::vertex_gap)) throw BrepError{face, "a vertex is off its surface"};
        is_off = is_off || gap > tolerance::edge_on_surface(faceting_.precision());
        surfaces.push_back(&surface_of(face));
      }
      if (is_off) vertex = onto_surfaces(vertex, surfaces);
    }
  }

  void enclose(std::uint32_t index, std::span<const Use> uses) {
    const Brep::BoundedFace& given = brep_.faces[index];
    FaceLoops loops{.loops = {}, .has_outer_loop = given.has_outer_loop};
    std::vector<Curve> edges;
    for (const Use& use : uses) {
      const Brep::Edge& edge = edge_of(use);
      if (use.neighbours == std::vector{index}) {
        const Path seam = Path::by_length(edge.curve);
        loops.inner_point = seam.point(0.4713 * seam.last());
        continue;
      }
      const Curve curve = fitted_edge(
          edge.curve, {brep_.vertices[edge.ends[0]], brep_.vertices[edge.ends[1]]},
          surface_of(index), use.neighbours.size() == 1 ? &surface_of(use.neighbours[0]) : nullptr,
          faceting_);
      if (use.neighbours.size() > 1) check_sealed(curve, use.neighbours);
      edges.push_back(use.oriented.forward == given.same_sense ? curve : reversed(curve));
      if (!use.neighbours.empty()) continue;
      free_edges_.push_back(
          {index, use.oriented.edge, use.oriented.forward ? curve : reversed(curve)});
    }
    loops.loops = chained(std::move(edges), faceting_);
    std::vector<Face> bands = enclosed_faces(surface_of(index), loops, faceting_);
    enclosed_.push_back({&surface_of(index), given.same_sense, std::move(loops), std::move(bands),
                         !free_edges_.empty() && free_edges_.back().face == index});
  }

  /// Makes each hole that is written as a face an inner loop of the face around it.
  void cut_holes(std::vector<std::string>& remarks) {
    const std::vector<HoleFace> holes = find_hole_faces(enclosed_, faceting_);
    std::set<std::uint32_t> hosts;
    for (const auto& [face, host] : holes) {
      EnclosedFace& hole = enclosed_[face];
      FaceLoops& around = enclosed_[host].loops;
      for (const Curve& loop : hole.loops.loops) {
        around.loops.push_back(hole.same_sense == enclosed_[host].same_sense ? loop
                                                                             : reversed(loop));
      }
      hole.bands.clear();
      connected_.join(face, host);
      hosts.insert(host);
    }
    for (const std::uint32_t host : hosts) {
      blaming(host, [&] {
        enclosed_[host].bands = enclosed_faces(surface_of(host), enclosed_[host].loops, faceting_);
      });
    }
    if (holes.empty()) return;
    remarks.push_back("the shell has " + std::to_string(holes.size()) +
                      " of its faces back to back with larger ones, and they were read as holes");
  }

  /// For an edge that runs along several faces in turn.
  void check_sealed(const Curve& edge, std::span<const std::uint32_t> neighbours) const {
    for (const glm::dvec3& p : samples_of(edge)) {
      if (std::ranges::none_of(neighbours, [&](std::uint32_t face) {
            return surface_of(face).distance(p) <= tolerance::max_precision;
          })) {
        throw Error{"its surface does not meet those of its neighbours along their edge"};
      }
    }
  }

  Brep brep_;
  const Faceting& faceting_;
  std::vector<Use> uses_;  ///< In the order of their faces.
  std::vector<EnclosedFace> enclosed_;
  std::vector<FreeEdge> free_edges_;
  DisjointSets connected_;
};

}  // namespace

std::vector<BrepComponent> components_of(Brep brep, const Faceting& faceting,
                                         std::vector<std::string>& remarks) {
  return BrepFaces{std::move(brep), faceting}.components(remarks);
}

}  // namespace ifcsdf
