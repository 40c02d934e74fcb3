// Reads indexed meshes of triangles or polygons, with their texture coordinates and colours.

#include <algorithm>
#include <unordered_map>

#include "ifc/solids/items.h"
#include "ifc/styles.h"

namespace ifcsdf::ifc {
namespace {

/// Gathers the faces of an IfcTessellatedFaceSet, whose texture and colour maps it follows.
class FaceSetReader {
 public:
  FaceSetReader(Entity item, Attribute point_indices, ItemContext& context)
      : item_{item}, context_{context}, points_{context.points(item[0])} {
    for (const Attribute index : point_indices) {
      point_indices_.push_back(index.index(points_.size()));
    }
  }

  void add_face(Attribute indices) {
    mesh_.add_face(read_loop(indices));
    is_face_.push_back(true);
  }

  /// For a row that is no face. The maps have a row for it all the same.
  void skip_face() { is_face_.push_back(false); }

  void add_hole(Attribute indices) { mesh_.add_hole(read_loop(indices)); }

  Solid solid() {
    const Styles& styles = context_.model.styles;
    if (const std::optional<Entity> map = styles.texture_map(item_)) {
      read_appearance([&] { mesh_.texture_coordinates = texture_coordinates(*map); });
    }
    if (const std::optional<Entity> map = styles.colour_map(item_)) {
      read_appearance([&] { mesh_.colours = colours(*map); });
    }
    take_vertices();
    return context_.shell(item_, std::move(mesh_));
  }

 private:
  std::span<const std::uint32_t> read_loop(Attribute indices) {
    loop_.clear();
    for (const Attribute index : indices) {
      loop_.push_back(point_indices_.empty() ? index.index(points_.size())
                                             : point_indices_[index.index(point_indices_.size())]);
    }
    if (loop_.size() < 3) indices.fail("has a loop of fewer than three points");
    context_.spend(item_, loop_.size() > 64 ? static_cast<double>(loop_.size()) / 64 : 0);
    return loop_;
  }

  /// Some exporters give all of a model's face sets one list of points.
  void take_vertices() {
    if (points_.size() <= mesh_.corners.size()) {
      mesh_.vertices = points_;
      return;
    }
    std::unordered_map<std::uint32_t, std::uint32_t> taken;
    for (std::uint32_t& corner : mesh_.corners) {
      const auto [entry, is_new] = taken.try_emplace(corner, mesh_.vertices.size());
      if (is_new) mesh_.vertices.push_back(points_[corner]);
      corner = entry->second;
    }
  }

  /// The rows of a map that are for faces. Some writers leave out the others.
  [[nodiscard]] std::vector<Attribute> rows_of_faces(Attribute list) const {
    const bool has_all = list.size() != mesh_.face_count();
    std::vector<Attribute> rows;
    std::size_t row = 0;
    for (const Attribute item : list) {
      if (!has_all || row >= is_face_.size() || is_face_[row]) rows.push_back(item);
      ++row;
    }
    return rows;
  }

  /// A broken map costs the look of the item, not its shape.
  template <class Read>
  void read_appearance(const Read& read) {
    try {
      read();
    } catch (const EntityError& error) {
      context_.diagnostics.add(error.what());
    }
  }

  [[nodiscard]] std::vector<glm::dvec2> texture_coordinates(Entity map) const {
    std::vector<glm::dvec2> list;
    for (const Attribute pair : map[2].entity(IfcTextureVertexList)[0]) {
      list.emplace_back(pair[0].number(), pair[1].number());
    }
    std::vector<glm::dvec2> result;
    const auto add_loop = [&](Attribute indices) {
      for (const Attribute index : indices) result.push_back(list[index.index(list.size())]);
    };
    if (map.is(IfcIndexedPolygonalTextureMap)) {
      std::unordered_map<std::uint64_t, Entity> of_face;
      for (const Attribute item : map[3]) {
        of_face.emplace(item.entity()[1].entity().id(), item.entity());
      }
      for (const Attribute face : item_[2]) {
        const auto found = of_face.find(face.entity().id());
        if (found == of_face.end() || result.size() > mesh_.corners.size()) break;
        add_loop(found->second[0]);
        for (const Attribute hole : found->second[2]) add_loop(hole);
      }
    } else {
      for (const Attribute triangle : rows_of_faces(map[3] ? map[3] : item_[3])) add_loop(triangle);
    }
    if (result.size() != mesh_.corners.size()) map.fail("it does not match the faces");
    return result;
  }

  [[nodiscard]] std::vector<glm::vec4> colours(Entity map) const {
    const auto ratio = [](Attribute a) { return std::clamp(a.number_or(1), 0.0, 1.0); };
    const double opacity = ratio(map[1]);
    std::vector<glm::vec4> list;
    for (const Attribute rgb : map[2].entity(IfcColourRgbList)[0]) {
      list.emplace_back(ratio(rgb[0]), ratio(rgb[1]), ratio(rgb[2]), opacity);
    }
    std::vector<glm::vec4> result;
    for (const Attribute index : rows_of_faces(map[3]))
      result.push_back(list[index.index(list.size())]);
    if (result.empty()) map.fail("it has no colours");
    if (result.size() != mesh_.face_count()) {
      context_.diagnostics.add(map, "it does not have one colour for each face");
      result.resize(mesh_.face_count(), glm::vec4{result.back()});
    }
    return result;
  }

  Entity item_;
  ItemContext& context_;
  const std::vector<glm::dvec3>& points_;
  std::vector<std::uint32_t> point_indices_;  ///< PnIndex.
  std::vector<std::uint32_t> loop_;
  std::vector<bool> is_face_;  ///< For each row of the item.
  Mesh mesh_;
};

}  // namespace

Solid triangulated_face_set(Entity item, ItemContext& context) {
  const Attribute triangles = item[3];
  const Attribute fifth = item[4];
  // Before IFC4 Addendum 2, the fifth attribute was NormalIndex, a list of lists.
  const bool is_point_index = fifth && !fifth[0].value().is_list();
  FaceSetReader faces{item, is_point_index ? fifth : Attribute{item, 4, step::Value{";"}}, context};
  // In an irregular network, a negative flag marks a triangle as a hole or a void.
  Attribute::Iterator flag = item[5].begin();
  for (const Attribute triangle : triangles) {
    if ((*flag).number_or(0) >= 0) {
      faces.add_face(triangle);
    } else {
      faces.skip_face();
    }
    ++flag;
  }
  return faces.solid();
}

Solid polygonal_face_set(Entity item, ItemContext& context) {
  FaceSetReader faces{item, item[3], context};
  for (const Attribute reference : item[2]) {
    const Entity face = reference.entity(IfcIndexedPolygonalFace);
    faces.add_face(face[0]);
    if (!face.is(IfcIndexedPolygonalFaceWithVoids)) continue;
    for (const Attribute hole : face[1]) faces.add_hole(hole);
  }
  return faces.solid();
}

}  // namespace ifcsdf::ifc
