// The place where a ray crossed a boundary, as in pbrt. Tracing finds only a distance and a patch;
// the normal, the texture coordinates and the style are worked out here, for the winning hit alone.
#pragma once

#include "scene/rays/ray_packet.h"

namespace ifcsdf {

class SurfaceInteraction {
 public:
  /// The ray is measured from the index's origin.
  SurfaceInteraction(const SceneIndex& index, const Ray& ray, const Crossing& crossing)
      : instance_{index.instances[crossing.instance]},
        boundary_{instance_.part->boundary()},
        patch_{boundary_.patches[crossing.patch]},
        point_{ray.at(crossing.distance)},
        direction_{ray.direction} {}

  [[nodiscard]] glm::dvec3 point() const { return point_; }
  [[nodiscard]] std::int32_t element() const { return instance_.element; }
  [[nodiscard]] bool is_flat() const { return patch_.is_flat(); }
  [[nodiscard]] bool is_sheet() const { return patch_.has(Patch::sheet); }
  [[nodiscard]] bool is_transparent() const { return instance_.is_transparent(patch_); }

  /// Outward; on a sheet, against the ray.
  [[nodiscard]] glm::dvec3 normal() const {
    const glm::dvec3 local =
        patch_.is_flat()
            ? glm::dvec3{patch_.to_local[0].z, patch_.to_local[1].z, patch_.to_local[2].z}
            : boundary_.normal(patch_, instance_.local(point_));
    const glm::dvec3 normal = local * instance_.to_local;
    return is_sheet() && glm::dot(normal, direction_) > 0 ? -normal : normal;
  }

  /// Those of the shape that the face comes from, at a point near this one. A shape with no mapping
  /// has its x and y, from 0 to 1 over its box.
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p) const;

  /// Whether the shape's mapping is made for it as a whole: that of a primitive, or a mesh's own.
  [[nodiscard]] bool has_native_mapping() const;

  [[nodiscard]] const Style& style() const;

  /// sRGB and opacity, if the face is that of a mesh with colours.
  [[nodiscard]] std::optional<glm::vec4> face_colour() const;

 private:
  const Instance& instance_;
  const Boundary& boundary_;
  const Patch& patch_;
  glm::dvec3 point_;
  glm::dvec3 direction_;
};

}  // namespace ifcsdf
