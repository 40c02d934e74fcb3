#include "scene/rays/surface_interaction.h"

#include "base/tolerances.h"
#include "field/closed_form-inl.h"
#include "scene/index/scene_index.h"
#include "scene/material_layers.h"

namespace ifcsdf {
namespace {

/// In metres. How far along a closed form's surface its normal is compared.
constexpr double flatness_step = 1e-6;

/// In radians. A normal that turns less over `flatness_step` is that of a flat face: the surface
/// has a radius of over 10 km.
constexpr double flat_normal_tolerance = 1e-10;

}  // namespace

SurfaceInteraction::SurfaceInteraction(const SceneIndex& index, const Instance& instance,
                                       glm::dvec3 p, double distance, std::int32_t known)
    : index_{index}, instance_{instance}, point_{p} {
  const std::optional<Part::Nearest> nearest = instance.part->nearest(
      instance.local(p), distance,
      known != no_patch ? &instance.part->boundary().patches[known] : nullptr);
  if (!nearest) return;
  if (nearest->patch != nullptr)
    patch_ = static_cast<std::int32_t>(nearest->patch - instance.part->boundary().patches.data());
  normal_ = nearest->gradient * instance.to_local;
  to_surface_ = instance.placement().to_world(nearest->point) - p;
}

const Patch* SurfaceInteraction::patch() const {
  if (patch_ != no_patch) return &instance_.part->boundary().patches[patch_];
  const Boundary* box = instance_.part->field().boundary;
  if (box == nullptr) return nullptr;
  namespace lanes = HWY_NAMESPACE;
  const double face = lanes::box_face(lanes::Vec3<double>::of(instance_.to_local * normal_));
  return &box->patches[static_cast<std::size_t>(face)];
}

bool SurfaceInteraction::is_flat() const {
  if (const Patch* face = patch()) return face->is_flat() && !face->has(Patch::edge);
  // A closed form is flat where its normal stays the same in every direction along the surface.
  const Field& field = instance_.part->field();
  const glm::dvec3 p = instance_.local(point_ + to_surface_);
  const glm::dmat3 axes = Placement::from_axis(p, field.at(p).gradient).axes;
  const glm::dvec3 aside = flatness_step * (0.6 * axes[0] + 0.8 * axes[1]);
  return glm::distance(field.at(p + aside).gradient, axes[2]) < flat_normal_tolerance ||
         glm::distance(field.at(p - aside).gradient, axes[2]) < flat_normal_tolerance;
}

bool SurfaceInteraction::is_transparent() const {
  return patch() != nullptr ? instance_.is_transparent(*patch()) : instance_.transparent;
}

glm::dvec2 SurfaceInteraction::texture_coordinates(glm::dvec3 p) const {
  const Part& part = *instance_.part;
  const Patch* const face = patch();
  return part.texture_mapping(face).at(instance_.local(p + to_surface_), part.tag_of(face));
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
            : boundary.csg->style_of_cut(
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
