// What stands in the way of light: the opaque surfaces that the section leaves.
#pragma once

#include "render/section.h"

namespace ifcsdf {

/// All is measured from `PacketQueries::origin`.
class Occluders {
 public:
  Occluders(const PacketQueries& scene, const RayQuery& camera_query,
            const std::optional<Plane>& section)
      : scene_{scene},
        section_{section},
        query_{.method = camera_query.method,
               .any_hit = true,
               .opaque_only = camera_query.level == 0,
               .level = camera_query.level,
               .flat = camera_query.flat} {}

  [[nodiscard]] const Box& box() const { return scene_.box(); }
  [[nodiscard]] bool has_section() const { return section_.has_value(); }

  /// How far a point is on the side that the section cuts away; not positive on the other.
  [[nodiscard]] double past_section(glm::dvec3 p) const {
    return section_ ? glm::dot(p - section_->point, section_->normal) : 0;
  }

  /// Puts a shadow ray in a lane, and says whether it needs tracing.
  bool aim(RayPacket& rays, int lane, const Ray& ray) const {
    rays.set(lane, ray, span_behind(section_, ray));
    rays.distance[lane] = infinity;
    return !rays.is_idle(lane);
  }

  /// Afterwards a ray's distance is infinite unless something blocks it.
  void trace(RayPacket& rays) const { scene_.trace(rays, query_); }

  /// Gives each point its distance to the nearest occluder, up to `limit`.
  void measure_clearance(PointTile& tile, double limit) const {
    scene_.measure(tile, {DistanceQuery::Kind::clearance, limit + query_.level});
    for (int lane = 0; lane < tile.count; ++lane) {
      tile.distance[lane] = std::min(
          std::max(tile.distance[lane] - query_.level, past_section(tile.points[lane])), limit);
    }
  }

 private:
  const PacketQueries& scene_;
  std::optional<Plane> section_;
  RayQuery query_;
};

}  // namespace ifcsdf
