// What a section plane does to rays: it shortens them, and starts some inside solids, where the cut
// shows as a cap.
#pragma once

#include "geometry/elementary.h"
#include "ifcsdf/render.h"
#include "scene/packet_queries.h"

namespace ifcsdf {

/// The part of a ray that the section leaves.
[[nodiscard]] inline Interval span_behind(const std::optional<Plane>& section, const Ray& ray) {
  if (!section) return {0, infinity};
  return clip_by_plane({0, infinity}, ray, section->normal,
                       glm::dot(section->normal, section->point));
}

/// Calls `visit(lane, point, instance)` for each ray that the section makes start inside a solid,
/// or within `offset` of one.
template <class Visit>
void for_each_cap(const PacketQueries& scene, const RayPacket& rays, double offset,
                  const Visit& visit) {
  PointTile tile;
  std::array<int, lane_capacity> lanes{};
  for (int lane = 0; lane < rays.count; ++lane) {
    if (rays.near[lane] <= 0 || rays.near[lane] > 1e12) continue;
    lanes[tile.count] = lane;
    tile.points.set(tile.count++, rays.ray(lane).at(rays.near[lane]));
  }
  if (tile.count > 0) scene.measure(tile, {.max_distance = offset});
  for (int i = 0; i < tile.count; ++i) {
    if (tile.distance[i] < offset) visit(lanes[i], tile.points[i], tile.instance[i]);
  }
}

}  // namespace ifcsdf
