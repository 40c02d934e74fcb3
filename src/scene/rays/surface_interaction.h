// The place where a ray met a part, as in pbrt. Tracing finds only a distance and perhaps a patch;
// the normal, the texture coordinates and the style are worked out here, for the winning hit alone.
#pragma once

#include "scene/rays/ray_packet.h"

namespace ifcsdf {

class SurfaceInteraction {
 public:
  /// The ray is measured from the index's origin.
  SurfaceInteraction(const SceneIndex& index, const Ray& ray, const Crossing& crossing)
      : instance_{index.instances[crossing.instance]}, point_{ray.at(crossing.distance)} {
    if (crossing.patch == no_patch) {
      normal_ = closed_form_normal(instance_.local(point_), instance_.to_local * ray.direction) *
                instance_.to_local;
      return;
    }
    const Boundary& boundary = instance_.part->boundary();
    patch_ = &boundary.patches[crossing.patch];
    const glm::dmat3& axes = patch_->to_local;
    const glm::dvec3 local = patch_->is_flat() ? glm::dvec3{axes[0].z, axes[1].z, axes[2].z}
                                               : boundary.normal(*patch_, instance_.local(point_));
    normal_ = local * instance_.to_local;
    if (patch_->has(Patch::sheet) && glm::dot(normal_, ray.direction) > 0) normal_ = -normal_;
  }

  /// For a point at about this signed distance from the instance: the normal is the field's
  /// gradient there, and all else is that of the nearest surface.
  SurfaceInteraction(const Instance& instance, glm::dvec3 p, double distance);

  [[nodiscard]] glm::dvec3 point() const { return point_; }
  [[nodiscard]] std::int32_t element() const { return instance_.element; }

  /// Outward; on a sheet, against the ray.
  [[nodiscard]] glm::dvec3 normal() const { return normal_; }

  [[nodiscard]] bool is_flat() const;
  [[nodiscard]] bool is_transparent() const;

  /// Those of the shape that the face comes from, at a point near this one. A shape with no mapping
  /// has its x and y, from 0 to 1 over its box.
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p) const;

  /// Whether the shape's mapping is made for it as a whole: that of a primitive, or a mesh's own.
  [[nodiscard]] bool has_native_mapping() const;

  [[nodiscard]] const Style& style() const;

  /// sRGB and opacity, if the face is that of a mesh with colours.
  [[nodiscard]] std::optional<glm::vec4> face_colour() const;

 private:
  /// In the part's frame.
  [[nodiscard]] glm::dvec3 closed_form_normal(glm::dvec3 p, glm::dvec3 direction) const;

  /// Null if the part is a single shape that was met as a closed form.
  [[nodiscard]] const Patch* patch() const;

  /// The operand that the patch comes from.
  [[nodiscard]] const Csg::Leaf& leaf_of(const Patch& patch) const {
    return instance_.part->boundary().leaf_of(patch);
  }

  const Instance& instance_;
  const Patch* patch_ = nullptr;
  glm::dvec3 point_;
  glm::dvec3 normal_{0, 0, 1};
  glm::dvec3 to_surface_{0};  ///< From the point.
};

}  // namespace ifcsdf
