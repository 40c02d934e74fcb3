#include "scene/rays/surface_interaction.h"

#include "base/tolerances.h"
#include "scene/index/scene_index.h"
#include "scene/material_layers.h"

namespace ifcsdf {
namespace {

/// In metres. How far back along a ray to look for the face that it came to, where it hit an edge.
constexpr double edge_look_back = 1e-6;

/// In radians. A normal that turns less over `edge_look_back` is that of a flat face: the surface
/// has a radius of over 10 km.
constexpr double flat_normal_tolerance = 1e-10;

}  // namespace

SurfaceInteraction::SurfaceInteraction(const SceneIndex& index, const Instance& instance,
                                       glm::dvec3 p, double distance)
    : index_{index}, instance_{instance}, point_{p} {
  const std::optional<Part::Nearest> nearest = instance.part->nearest(instance.local(p), distance);
  if (!nearest) return;
  patch_ = nearest->patch;
  normal_ = nearest->gradient * instance.to_local;
  to_surface_ = instance.placement().to_world(nearest->point) - p;
}

void SurfaceInteraction::meet_from_behind(glm::dvec3 direction) {
  if (patch_ == nullptr) {
    // A ray that runs along one face of a closed form, and comes to an edge, has met the other.
    const Field::Value before =
        instance_.part->field().at(instance_.local(point_ - edge_look_back * direction));
    const glm::dvec3 normal = before.gradient * instance_.to_local;
    if (before.distance > 0 && glm::dot(normal, normal_) < tolerance::tangent_cosine)
      normal_ = normal;
  }
  from_behind_ = glm::dot(normal_, direction) > 0;
  if (from_behind_ && patch_ != nullptr && patch_->has(Patch::sheet)) normal_ = -normal_;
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
  const glm::dvec3 aside = edge_look_back * (0.6 * axes[0] + 0.8 * axes[1]);
  return glm::distance(field.at(p + aside).gradient, axes[2]) < flat_normal_tolerance ||
         glm::distance(field.at(p - aside).gradient, axes[2]) < flat_normal_tolerance;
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

const Style& SurfaceInteraction::front_style() const {
  const Patch* const face = patch();
  if (face != nullptr) {
    const Boundary& boundary = instance_.part->boundary();
    const Csg::Leaf& leaf = boundary.leaf_of(*face);
    const Style* style =
        leaf.adds_material
            ? leaf.style_of(boundary.sources[face->source].tag)
            : boundary.csg.style_of_cut(
                  leaf, instance_.local(point_ + to_surface_ - tolerance::layer_gap * normal_));
    if (style != nullptr) return *style;
  }
  const Element& element = index_.elements[instance_.element];
  if (instance_.style != &element.style || !element.layers) return *instance_.style;
  return element.layers->at(index_.origin + point_, normal_);
}

const Style& SurfaceInteraction::style() const {
  const Style& front = front_style();
  return from_behind_ && front.back ? *front.back : front;
}

std::optional<glm::vec4> SurfaceInteraction::face_colour() const {
  const Patch* const face = patch();
  const Mesh* mesh =
      face != nullptr && face->has(Patch::styled) ? leaf_of(*face).styled_mesh() : nullptr;
  if (mesh == nullptr || mesh->colours.empty()) return std::nullopt;
  return mesh->colours[instance_.part->boundary().sources[face->source].tag];
}

}  // namespace ifcsdf
