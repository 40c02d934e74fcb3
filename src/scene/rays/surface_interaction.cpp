#include "scene/rays/surface_interaction.h"

namespace ifcsdf {

glm::dvec2 SurfaceInteraction::texture_coordinates(glm::dvec3 p) const {
  const Csg::Leaf& leaf = boundary_.leaf_of(patch_);
  const glm::dvec3 local = leaf.to_local(instance_.local(p));
  if (const auto uv =
          ifcsdf::texture_coordinates(*leaf.shape, local, boundary_.sources[patch_.source].tag))
    return *uv;
  const Box box = leaf.to_local(boundary_.box);
  return glm::dvec2{local - box.min} / glm::max(glm::dvec2{box.size()}, tolerance::zero_length);
}

bool SurfaceInteraction::has_native_mapping() const {
  const Csg::Leaf& leaf = boundary_.leaf_of(patch_);
  if (const Shell* shell = leaf.shell())
    return shell->source && !shell->source->texture_coordinates.empty();
  return is_primitive(*leaf.shape);
}

const Style& SurfaceInteraction::style() const {
  const Style* style = patch_.has(Patch::styled) ? boundary_.leaf_of(patch_).style : nullptr;
  return style != nullptr ? *style : *instance_.style;
}

std::optional<glm::vec4> SurfaceInteraction::face_colour() const {
  const Shell* shell = patch_.has(Patch::styled) ? boundary_.leaf_of(patch_).shell() : nullptr;
  if (shell == nullptr || !shell->source || shell->source->colours.empty()) return std::nullopt;
  return shell->source->colours[boundary_.sources[patch_.source].tag];
}

}  // namespace ifcsdf
