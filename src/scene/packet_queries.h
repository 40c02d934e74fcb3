// What a renderer may ask of a scene: the kernels for one packet of rays or one tile of points, and
// the surface that they found. It runs on the calling thread, and sorts nothing.
#pragma once

#include "scene/points/point_kernels.h"
#include "scene/rays/ray_kernels.h"
#include "scene/rays/surface_interaction.h"

namespace ifcsdf {

/// All coordinates are measured from `origin()`. The scene must outlive it.
class PacketQueries {
 public:
  /// Builds all of the scene, since a picture would reach most of it.
  explicit PacketQueries(const Scene& scene);

  [[nodiscard]] glm::dvec3 origin() const;
  [[nodiscard]] std::span<const Element> elements() const;

  /// Holds every element, but need not be tight.
  [[nodiscard]] const Box& box() const;

  /// The query for first crossings that is quickest for about so many rays in all.
  [[nodiscard]] RayQuery query_for(std::size_t rays, RayMethod method) const;

  void trace(RayPacket& rays, const RayQuery& query) const {
    ray_kernels_.trace_packet(index_, rays, query);
  }

  void measure(PointTile& tile, const DistanceQuery& query) const {
    point_kernels_.measure(index_, tile, query);
  }

  [[nodiscard]] SurfaceInteraction surface_at(const Ray& ray, const Crossing& crossing) const {
    return {index_, instances_[crossing.instance], ray, crossing};
  }

  /// For a point at about this signed distance from an instance that a kernel named.
  [[nodiscard]] SurfaceInteraction surface_near(std::int32_t instance, glm::dvec3 p,
                                                double distance) const {
    return {index_, instances_[instance], p, distance};
  }

  /// For a point at any depth in such an instance.
  [[nodiscard]] SurfaceInteraction surface_around(std::int32_t instance, glm::dvec3 p) const {
    return surface_near(instance, p, -instances_[instance].part->field().thickness);
  }

  [[nodiscard]] std::int32_t element_of(std::int32_t instance) const {
    return instances_[instance].element;
  }

 private:
  const SceneIndex& index_;
  std::span<const Instance> instances_;
  PointKernels point_kernels_ = PointKernels::best();
  RayKernels ray_kernels_ = RayKernels::best();
};

}  // namespace ifcsdf
