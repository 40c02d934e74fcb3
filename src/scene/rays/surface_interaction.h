// The place where a ray met a part, as in pbrt. The kernels give a crossing its normal; which side
// shows, its style and the mapping around it are worked out here, on demand.
#pragma once

#include "scene/rays/ray_packet.h"

namespace ifcsdf {

class SurfaceInteraction {
 public:
  /// The ray is measured from the index's origin.
  SurfaceInteraction(const SceneIndex& index, const Instance& instance, const Ray& ray,
                     const Crossing& crossing)
      : index_{index},
        instance_{instance},
        point_{ray.at(crossing.distance)},
        normal_{crossing.normal},
        patch_{crossing.patch},
        from_behind_{glm::dot(normal_, ray.direction) > 0} {
    if (from_behind_ && patch_ != no_patch &&
        instance_.part->boundary().patches[patch_].has(Patch::sheet))
      normal_ = -normal_;
  }

  /// For a point at about this signed distance from the instance: the normal is the field's
  /// gradient there, and all else is that of the nearest surface, whose patch may be known.
  SurfaceInteraction(const SceneIndex& index, const Instance& instance, glm::dvec3 p,
                     double distance, std::int32_t known = no_patch);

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

  /// That of the side that the ray came from.
  [[nodiscard]] const Style& style() const;

  /// sRGB and opacity, if the face is that of a mesh with colours.
  [[nodiscard]] std::optional<glm::vec4> face_colour() const;

 private:
  [[nodiscard]] const Style& front_style() const;

  /// Null if the part is a single shape that was met as a closed form.
  [[nodiscard]] const Patch* patch() const;

  /// The operand that the patch comes from.
  [[nodiscard]] const Csg::Leaf& leaf_of(const Patch& patch) const {
    return instance_.part->boundary().leaf_of(patch);
  }

  const SceneIndex& index_;
  const Instance& instance_;
  glm::dvec3 point_;
  glm::dvec3 normal_{0, 0, 1};
  glm::dvec3 to_surface_{0};  ///< From the point.
  std::int32_t patch_ = no_patch;
  bool from_behind_ = false;
};

}  // namespace ifcsdf
