#include "ifc/solids/face_styles.h"

#include <algorithm>

namespace ifcsdf::ifc {
namespace {

constexpr glm::dvec2 unmapped{std::numeric_limits<double>::quiet_NaN()};

glm::dvec2 read_texture_vertex(Attribute reference) {
  const Attribute coordinates = reference.entity(IfcTextureVertex)[0];
  return {coordinates[0].number(), coordinates[1].number()};
}

/// IFC2X3 pairs each texture vertex with a point. Empty unless the map has every point of the
/// polygon.
std::vector<glm::dvec2> by_points(Entity map, Attribute polygon) {
  std::unordered_map<std::uint64_t, glm::dvec2> of_point;
  Attribute::Iterator vertex = map[0].begin();
  for (const Attribute point : map[1]) {
    of_point.emplace(point.entity().id(), read_texture_vertex(*vertex));
    ++vertex;
  }
  std::vector<glm::dvec2> coordinates;
  for (const Attribute point : polygon) {
    const auto found = of_point.find(point.entity().id());
    if (found == of_point.end()) return {};
    coordinates.push_back(found->second);
  }
  return coordinates;
}

}  // namespace

void FaceStyles::add(Entity face, const SharedStyle& shell_style, std::size_t count) {
  const Styles& styles = context_.model.styles;
  SharedStyle style = styles.of(face);
  if (!style) style = shell_style;
  const std::optional<Entity> map = styles.face_map(face);
  const std::shared_ptr<const Texture> texture = map ? styles.texture_of(*map) : nullptr;
  const SharedStyle& base = style ? style : item_style_;
  if (texture && (!base || base->texture != texture)) {
    SharedStyle& known = retextured_[{base.get(), texture.get()}];
    Style changed = base ? *base : Style{glm::dvec3{1}};
    changed.texture = texture;
    if (!known) known = std::make_shared<const Style>(std::move(changed));
    style = known;
  }
  styles_.resize(count, style);
}

void FaceStyles::map_outline(Entity face, Entity bound, Mesh& mesh) {
  const Styles& styles = context_.model.styles;
  const Entity loop = bound[0].entity();
  std::vector<glm::dvec2> coordinates;
  // A broken map costs the look of the face, not its shape.
  try {
    if (const std::optional<Entity> map = styles.face_map(face)) {
      for (const Attribute vertex : (*map)[1]) coordinates.push_back(read_texture_vertex(vertex));
      if (coordinates.size() != mesh.loops.back().count)
        map->fail("it does not have one vertex for each corner of its face");
    } else if (face.document().is_ifc2x3() && loop.is(IfcPolyLoop)) {
      for (const Entity candidate : styles.point_maps(loop[0][0].entity())) {
        context_.spend(candidate, static_cast<double>(candidate[1].size()) / 16);
        if (coordinates.empty()) coordinates = by_points(candidate, loop[0]);
      }
    }
  } catch (const EntityError& error) {
    return context_.diagnostics.add(error.what());
  }
  if (coordinates.empty()) return;
  if (!bound[1].flag()) std::ranges::reverse(coordinates);
  mesh.texture_coordinates.resize(mesh.loops.back().first, unmapped);
  mesh.texture_coordinates.insert(mesh.texture_coordinates.end(), coordinates.begin(),
                                  coordinates.end());
}

SharedStyle FaceStyles::finish(Mesh& mesh) {
  if (!mesh.texture_coordinates.empty())
    mesh.texture_coordinates.resize(mesh.corners.size(), unmapped);
  if (std::ranges::adjacent_find(styles_, std::not_equal_to{}) == styles_.end())
    return styles_.empty() ? nullptr : styles_.front();
  mesh.styles = std::move(styles_);
  return nullptr;
}

}  // namespace ifcsdf::ifc
