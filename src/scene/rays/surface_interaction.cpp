#include "scene/rays/surface_interaction.h"

namespace ifcsdf {

SurfaceInteraction::SurfaceInteraction(const Instance& instance, glm::dvec3 p, double distance)
    : instance_{instance}, point_{p} {
  const std::optional<Part::Nearest> nearest = instance.part->nearest(instance.local(p), distance);
  if (!nearest) return;
  patch_ = nearest->patch;
  normal_ = nearest->gradient * instance.to_local;
  to_surface_ = instance.placement().to_world(nearest->point) - p;
}

glm::dvec3 SurfaceInteraction::closed_form_normal(glm::dvec3 p, glm::dvec3 direction) const {
  const Field& field = instance_.part->field();
  const glm::dvec3 normal = field.at(p).gradient;
  if (glm::dot(normal, direction) < -tolerance::parallel_ray) return normal;
  // A ray that runs along one face, and comes to an edge, has met the other.
  const Field::Value before = field.at(p - tolerance::edge_look_back * direction);
  const bool at_edge =
      before.distance > 0 && glm::dot(before.gradient, normal) < tolerance::tangent_cosine;
  return at_edge ? before.gradient : normal;
}

const Patch* SurfaceInteraction::patch() const {
  const Field& field = instance_.part->field();
  if (patch_ != nullptr || field.boundary == nullptr) return patch_;
  const glm::dvec3 local = instance_.to_local * normal_;
  const glm::dvec3 size = glm::abs(local);
  const int axis = size.x == max_component(size) ? 0 : size.y >= size.z ? 1 : 2;
  return &field.boundary->patches[2 * axis + (local[axis] > 0 ? 1 : 0)];
}

bool SurfaceInteraction::is_flat() const {
  if (const Patch* face = patch()) return face->is_flat() && !face->has(Patch::edge);
  // A closed form is flat where its normal stays the same in every direction along the surface.
  const Field& field = instance_.part->field();
  const glm::dvec3 p = instance_.local(point_ + to_surface_);
  const glm::dmat3 axes = Placement::from_axis(p, field.at(p).gradient).axes;
  const glm::dvec3 aside = tolerance::edge_look_back * (0.6 * axes[0] + 0.8 * axes[1]);
  return glm::distance(field.at(p + aside).gradient, axes[2]) < tolerance::flat_normal ||
         glm::distance(field.at(p - aside).gradient, axes[2]) < tolerance::flat_normal;
}

bool SurfaceInteraction::is_transparent() const {
  return patch() != nullptr ? instance_.is_transparent(*patch()) : instance_.transparent;
}

glm::dvec2 SurfaceInteraction::texture_coordinates(glm::dvec3 p) const {
  const Part& part = *instance_.part;
  const Patch* const face = patch();
  const Affine to_shape =
      face != nullptr ? leaf_of(*face).to_local : Affine::of(part.bounds().frame);
  const glm::dvec3 local = to_shape(instance_.local(p + to_surface_));
  const auto uv = face != nullptr
                      ? ifcsdf::texture_coordinates(*leaf_of(*face).shape, local,
                                                    part.boundary().sources[face->source].tag)
                      : ifcsdf::texture_coordinates(*part.shape(), local, 0);
  if (uv) return *uv;
  const Box box = to_shape(part.shape() != nullptr ? part.bounds().box : part.boundary().box);
  return glm::dvec2{local - box.min} / glm::max(glm::dvec2{box.size()}, tolerance::zero_length);
}

bool SurfaceInteraction::has_native_mapping() const {
  if (patch() == nullptr) return is_primitive(*instance_.part->shape());
  const Csg::Leaf& leaf = leaf_of(*patch());
  if (const Shell* shell = leaf.shell())
    return shell->source && !shell->source->texture_coordinates.empty();
  return is_primitive(*leaf.shape);
}

const Style& SurfaceInteraction::style() const {
  const Patch* const face = patch();
  const Style* style = face != nullptr && face->has(Patch::styled) ? leaf_of(*face).style : nullptr;
  return style != nullptr ? *style : *instance_.style;
}

std::optional<glm::vec4> SurfaceInteraction::face_colour() const {
  const Patch* const face = patch();
  const Shell* shell =
      face != nullptr && face->has(Patch::styled) ? leaf_of(*face).shell() : nullptr;
  if (shell == nullptr || !shell->source || shell->source->colours.empty()) return std::nullopt;
  return shell->source->colours[instance_.part->boundary().sources[face->source].tag];
}

}  // namespace ifcsdf
