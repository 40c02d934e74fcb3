#include "ifc/solids/curved_breps.h"

#include <algorithm>
#include <map>

#include "geometry/breps/brep.h"
#include "ifc/axes.h"
#include "ifc/curves/edges.h"
#include "ifc/curves/surfaces.h"
#include "ifc/solids/face_styles.h"
#include "ifc/solids/shell_flaws.h"
#include "solid/construction/shell_solids.h"

namespace ifcsdf::ifc {
namespace {

class CurvedBrepReader {
 public:
  CurvedBrepReader(std::span<const ShellFace> faces, Entity item, ItemContext& context)
      : faces_{faces}, item_{item}, context_{context} {}

  /// Reads the loops of all faces. Returns whether any face or edge is curved.
  bool read_loops() {
    for (const ShellFace& each : faces_) {
      is_curved_ = is_curved_ || has_curved_surface(each.face);
      Brep::BoundedFace& face = brep_.faces.emplace_back();
      for (const Attribute item : each.face[0]) {
        const Entity bound = item.entity(IfcFaceBound);
        face.loops.push_back(read_loop(bound));
        face.has_outer_loop =
            face.has_outer_loop || (bound.is(IfcFaceOuterBound) && !face.loops.back().empty());
      }
    }
    return is_curved_;
  }

  /// Throws BrepError if there is no exact one.
  Solid solid() {
    FaceStyles styles{item_, context_};
    for (std::uint32_t i = 0; i < faces_.size(); ++i) {
      read_surfaces(i);
      styles.add(faces_[i].face, faces_[i].shell_style, i + 1);
    }
    Mesh looks;
    const SharedStyle style = styles.finish(looks);
    const ExactShells shells = exact_shells(
        std::move(brep_), looks.styles.empty() ? nullptr : std::make_shared<Mesh>(std::move(looks)),
        context_.faceting(item_));
    for (const std::string& remark : shells.remarks) context_.diagnostics.add(item_, remark);
    for (const std::uint32_t edge : shells.free_edges) {
      if (chorded_[edge]) context_.note_approximation(item_);
    }
    const Solid solid = solid_of(shells.bodies).placed({shells.origin});
    note_flaws(item_, solid, context_.diagnostics);
    return style ? solid.styled(*style) : solid;
  }

 private:
  void read_surfaces(std::uint32_t index) {
    const Entity entity = faces_[index].face;
    if (context_.model.styles.face_map(entity)) throw BrepError{index, "it has a texture map"};
    if (!entity.is(IfcFaceSurface)) return;
    Brep::BoundedFace& face = brep_.faces[index];
    std::vector<glm::dvec3> corners;
    for (const std::vector<Brep::OrientedEdge>& loop : face.loops) {
      for (const Brep::OrientedEdge& oriented : loop) {
        for (const Segment& segment : brep_.edges[oriented.edge].curve) {
          corners.insert(corners.end(), {segment.start(), segment.end()});
          if (!segment.is_line()) corners.push_back(segment.point(0.4));
        }
      }
    }
    face.same_sense = entity[2].flag();
    blaming(index,
            [&] { face.surfaces = read_exact_surfaces(entity[1].entity(), corners, context_); });
  }

  std::vector<Brep::OrientedEdge> read_loop(Entity bound) {
    const Entity loop = bound[0].entity(IfcLoop);
    std::vector<Brep::OrientedEdge> edges;
    if (loop.is(IfcPolyLoop)) {
      std::vector<std::uint32_t> corners;
      for (const Attribute point : loop[0]) corners.push_back(vertex_at(point));
      for (std::size_t i = 0; i < corners.size(); ++i) {
        edges.push_back({add_line(corners[i], corners[(i + 1) % corners.size()]), true});
      }
    } else if (loop.is(IfcEdgeLoop)) {
      for (const Attribute item : loop[0]) {
        const Entity oriented = item.entity(IfcOrientedEdge);
        edges.push_back({edge_of(oriented[2].entity(IfcEdge)), oriented[3].flag()});
      }
    }
    context_.spend(item_, static_cast<double>(edges.size()));
    if (bound[1].flag()) return edges;
    std::ranges::reverse(edges);
    for (Brep::OrientedEdge& edge : edges) edge.forward = !edge.forward;
    return edges;
  }

  std::uint32_t vertex_at(Attribute reference) {
    const glm::dvec3 p = read_point(reference);
    const auto [known, is_new] =
        vertices_.try_emplace({p.x, p.y, p.z}, static_cast<std::uint32_t>(brep_.vertices.size()));
    if (is_new) brep_.vertices.push_back(p);
    return known->second;
  }

  std::uint32_t add_edge(std::uint32_t start, std::uint32_t end, Curve curve, bool is_chorded) {
    if (curve_length(curve) <= context_.precision()) curve.clear();
    is_curved_ = is_curved_ || is_chorded || !std::ranges::all_of(curve, &Segment::is_line);
    brep_.edges.push_back({{start, end}, std::move(curve)});
    chorded_.push_back(is_chorded);
    return static_cast<std::uint32_t>(brep_.edges.size() - 1);
  }

  std::uint32_t add_line(std::uint32_t start, std::uint32_t end) {
    return add_edge(start, end, {Segment::line(brep_.vertices[start], brep_.vertices[end])}, false);
  }

  std::uint32_t edge_of(Entity edge) {
    if (const auto known = edges_.find(edge.id()); known != edges_.end()) return known->second;
    const std::uint32_t start = vertex_at(edge[0].entity(IfcVertexPoint)[0]);
    const std::uint32_t end = vertex_at(edge[1].entity(IfcVertexPoint)[0]);
    if (!edge.is(IfcEdgeCurve)) return edges_[edge.id()] = add_line(start, end);
    // Chords only show the way, so they make the item approximate only if they are kept.
    ItemContext apart{context_.model};
    Curve curve = read_edge_curve(edge, brep_.vertices[start], brep_.vertices[end], apart);
    context_.spend(edge, static_cast<double>(curve.size()));
    const bool is_chorded = apart.diagnostics.status() == Status::approximate;
    apart.diagnostics.withdraw(apart.faceting_remark());
    context_.diagnostics.add(apart.diagnostics);
    return edges_[edge.id()] = add_edge(start, end, std::move(curve), is_chorded);
  }

  std::span<const ShellFace> faces_;
  Entity item_;
  ItemContext& context_;
  Brep brep_;
  bool is_curved_ = false;
  std::vector<bool> chorded_;  ///< For each edge, whether its curve is chords of the true one.
  std::map<std::array<double, 3>, std::uint32_t> vertices_;
  std::unordered_map<std::uint64_t, std::uint32_t> edges_;
};

}  // namespace

std::optional<Solid> curved_brep(std::span<const ShellFace> faces, Entity item,
                                 ItemContext& context) {
  if (std::ranges::none_of(faces,
                           [](const ShellFace& each) { return each.face.is(IfcFaceSurface); }))
    return std::nullopt;
  // What an attempt that fails has found or spent does not count.
  ItemContext attempt{context.model};
  CurvedBrepReader reader{faces, item, attempt};
  try {
    if (!reader.read_loops()) return std::nullopt;
    Solid solid = reader.solid();
    context.diagnostics.add(attempt.diagnostics);
    return solid;
  } catch (const BrepError& error) {
    context.diagnostics.add(faces[error.face].face,
                            std::string{"it has no exact form: "} + error.what(),
                            Status::approximate);
  } catch (const EntityError&) {
    // Faceting meets the same broken record, names it, and reads what it can.
  }
  return std::nullopt;
}

}  // namespace ifcsdf::ifc
