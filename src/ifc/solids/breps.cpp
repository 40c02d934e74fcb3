// Reads boundary representations (breps) and surface models: shapes that are given by their faces,
// edges and vertices.

#include <algorithm>
#include <memory_resource>
#include <unordered_map>

#include "geometry/curves/chords.h"
#include "geometry/tessellation/trimmed_surface.h"
#include "ifc/axes.h"
#include "ifc/curves/edges.h"
#include "ifc/curves/surfaces.h"
#include "ifc/solids/curved_breps.h"
#include "ifc/solids/face_styles.h"
#include "ifc/solids/items.h"
#include "solid/node.h"

namespace ifcsdf::ifc {
namespace {

/// Gathers faces into a mesh, unless they are curved and can be exact. Each edge is faceted once,
/// for both of its faces.
class BrepReader {
 public:
  BrepReader(Entity item, ItemContext& context)
      : item_{item}, context_{context}, styles_{item, context} {}

  void add_shell(Entity shell, const SharedStyle& item_style = nullptr) {
    const SharedStyle style = context_.model.styles.of(shell);
    for (const Attribute face : shell[0])
      faces_.push_back({face.entity(IfcFace), style ? style : item_style});
  }

  /// A face, a shell, a surface model, or the outer shell of a brep.
  void add_item(Entity item, const SharedStyle& style = nullptr) {
    if (item.is(IfcFace)) {
      faces_.push_back({item, style});
    } else if (item.is(IfcConnectedFaceSet)) {
      add_shell(item, style);
    } else if (item.is(IfcManifoldSolidBrep)) {
      add_shell(item[0].entity(IfcConnectedFaceSet), style);
    } else {
      for (const Attribute shell : item[0]) add_shell(shell.entity(IfcConnectedFaceSet), style);
    }
  }

  std::optional<Solid> curved_solid() { return curved_brep(faces_, item_, context_); }

  Solid solid() {
    if (std::optional<Solid> exact = curved_solid()) return *std::move(exact);
    for (const auto& [face, shell_style] : faces_) {
      add_geometry(face);
      styles_.add(face, shell_style, mesh_.face_count());
    }
    const SharedStyle style = styles_.finish(mesh_);
    const Solid solid = context_.shell(item_, std::move(mesh_));
    return style ? solid.styled(*style) : solid;
  }

 private:
  void add_geometry(Entity face) {
    const bool curved = has_curved_surface(face);
    const std::uint32_t index = mesh_.face_count();
    std::vector<VertexLoop> loops;
    for (const Entity bound : bounds_of(face)) {
      read_bound(bound);
      if (loop_.size() < 3) continue;
      if (curved) {
        loops.push_back(loop_);
      } else if (mesh_.face_count() == index) {
        mesh_.add_face(loop_);
        styles_.map_outline(face, bound, mesh_);
      } else {
        mesh_.add_hole(loop_);
      }
    }
    if (!curved) return;
    context_.note_approximation(item_);
    std::vector<glm::dvec3> corners;
    for (const VertexLoop& loop : loops) {
      for (const std::uint32_t vertex : loop) corners.push_back(mesh_.vertices[vertex]);
    }
    // A shell that lacks one face still has an inside.
    context_.diagnostics.attempt([&] {
      with_error_context(face, [&] {
        add_trimmed_surface(mesh_, read_surface(face[1].entity(), context_, corners),
                            std::move(loops), face[2].flag(), context_.faceting(face));
      });
    });
  }

  /// A texture map is for the outer bound, so with one, that comes first.
  const std::vector<Entity>& bounds_of(Entity face) {
    bounds_.clear();
    for (const Attribute bound : face[0]) bounds_.push_back(bound.entity(IfcFaceBound));
    if (bounds_.size() > 1 && context_.model.styles.face_map(face))
      std::stable_partition(bounds_.begin(), bounds_.end(),
                            [](Entity bound) { return bound.is(IfcFaceOuterBound); });
    return bounds_;
  }

  void read_bound(Entity bound) {
    const Entity loop = bound[0].entity(IfcLoop);
    loop_.clear();
    if (loop.is(IfcPolyLoop)) {
      for (const Attribute point : loop[0]) loop_.push_back(vertex_at(point));
    } else if (loop.is(IfcEdgeLoop)) {
      for (const Attribute edge : loop[0]) append_edge(edge.entity(IfcOrientedEdge));
      if (!loop_.empty() && coincide(loop_.front(), loop_.back())) loop_.pop_back();
    }
    context_.spend(item_, static_cast<double>(loop_.size()) / 16);
    if (!bound[1].flag()) std::ranges::reverse(loop_);
  }

  [[nodiscard]] bool coincide(std::uint32_t a, std::uint32_t b) const {
    return glm::distance(mesh_.vertices[a], mesh_.vertices[b]) < context_.precision();
  }

  std::uint32_t vertex_at(Attribute point) {
    const std::optional<std::uint64_t> id = point.value().reference();
    if (const auto known = id ? vertices_.find(*id) : vertices_.end(); known != vertices_.end()) {
      return known->second;
    }
    return vertices_[id.value_or(0)] = new_vertex(read_point(point));
  }

  std::uint32_t new_vertex(glm::dvec3 point) {
    mesh_.vertices.push_back(point);
    return static_cast<std::uint32_t>(mesh_.vertices.size() - 1);
  }

  void append_edge(Entity oriented) {
    const Entity edge = oriented[2].entity(IfcEdge);
    auto known = edges_.find(edge.id());
    if (known == edges_.end()) known = edges_.emplace(edge.id(), facet_edge(edge)).first;
    VertexLoop run = known->second;
    if (!oriented[3].flag()) std::ranges::reverse(run);
    const bool joins = !loop_.empty() && coincide(loop_.back(), run[0]);
    loop_.insert(loop_.end(), run.begin() + (joins ? 1 : 0), run.end());
  }

  VertexLoop facet_edge(Entity edge) {
    VertexLoop run{vertex_at(edge[0].entity(IfcVertexPoint)[0])};
    const std::uint32_t last = vertex_at(edge[1].entity(IfcVertexPoint)[0]);
    if (edge.is(IfcEdgeCurve)) {
      const Curve curve =
          read_edge_curve(edge, mesh_.vertices[run[0]], mesh_.vertices[last], context_);
      for (const glm::dvec3& corner :
           edge_corners(curve, mesh_.vertices[run[0]], mesh_.vertices[last],
                        EntityFaceting{context_, edge, item_})) {
        run.push_back(new_vertex(corner));
      }
    }
    if (run.size() > 1 || !coincide(run[0], last)) run.push_back(last);
    return run;
  }

  Entity item_;
  ItemContext& context_;
  std::vector<ShellFace> faces_;
  FaceStyles styles_;
  Mesh mesh_;
  std::vector<Entity> bounds_;
  VertexLoop loop_;
  std::pmr::monotonic_buffer_resource arena_;
  std::pmr::unordered_map<std::uint64_t, std::uint32_t> vertices_{&arena_};  ///< By point.
  std::unordered_map<std::uint64_t, VertexLoop> edges_;
};

Solid enclosed_by(Attribute shell, Entity item, ItemContext& context) {
  BrepReader faces{item, context};
  faces.add_shell(shell.entity(IfcConnectedFaceSet));
  return faces.solid();
}

}  // namespace

Solid brep(Entity item, ItemContext& context) {
  Solid outer = enclosed_by(item[0], item, context);
  std::vector<Solid> voids;
  for (const Attribute shell : item[1]) voids.push_back(enclosed_by(shell, item, context));
  return voids.empty() ? outer : outer - Solid::union_of(voids);
}

Solid surface_model(Entity item, ItemContext& context) {
  BrepReader faces{item, context};
  faces.add_item(item);
  return faces.solid();
}

std::optional<Solid> joined_curved_items(Entity representation, ItemContext& context) {
  if (std::ranges::count_if(context.operands,
                            [](const Solid& each) { return flaws_of(each) != 0; }) < 2)
    return std::nullopt;
  ItemContext attempt{context.model};
  BrepReader faces{representation, attempt};
  std::vector<Solid> kept;
  auto operand = context.operands.begin();
  for (const Attribute reference : representation[3]) {
    const Solid& solid = *operand++;
    const auto build = flaws_of(solid) != 0 ? builder_for(reference.entity()).build : nullptr;
    if (build == surface_model || (build == brep && !reference.entity()[1])) {
      faces.add_item(reference.entity(), context.model.styles.of(reference.entity()));
    } else {
      kept.push_back(solid);
    }
  }
  const std::optional<Solid> joined = faces.curved_solid();
  if (!joined || flaws_of(*joined) != 0) return std::nullopt;
  context.diagnostics.add(attempt.diagnostics);
  kept.push_back(*joined);
  return Solid::union_of(kept);
}

}  // namespace ifcsdf::ifc
