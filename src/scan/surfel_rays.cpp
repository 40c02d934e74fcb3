// Rays against a scan. A flat surfel is its plane within its box, and any other is its box.

#include <algorithm>

#include "geometry/affine.h"
#include "scan/surfels.h"

namespace ifcsdf {
namespace {

constexpr float no_hit = std::numeric_limits<float>::infinity();

/// `offset` leads from the ray's origin to the surfel.
float distance_to(const Surfel& surfel, glm::vec3 offset, glm::vec3 direction, float radius) {
  const float t = surfel.is_flat()
                      ? glm::dot(offset, surfel.normal) / glm::dot(direction, surfel.normal)
                      : glm::dot(offset, direction);
  const glm::vec3 miss = glm::abs(t * direction - offset) - surfel.half_size;
  return t > 0 && std::max({miss.x, miss.y, miss.z}) <= radius ? t : no_hit;
}

}  // namespace

Surfels::Hit Surfels::cast(const Ray& ray, double radius, double max_distance) const {
  const glm::vec3 origin = ray.origin - origin_;
  const glm::vec3 direction = ray.direction;
  const auto pad = static_cast<float>(radius);
  glm::vec3 inverse;
  glm::vec3 near_origin;
  glm::vec3 far_origin;
  glm::ivec3 near;
  for (int axis = 0; axis < 3; ++axis) {
    inverse[axis] = 1 / std::copysign(std::max(std::abs(direction[axis]), 1e-9F), direction[axis]);
    near[axis] = axis + (inverse[axis] < 0 ? 3 : 0);
    near_origin[axis] = origin[axis] + std::copysign(pad, inverse[axis]);
    far_origin[axis] = origin[axis] - std::copysign(pad, inverse[axis]);
  }
  const glm::ivec3 far = glm::ivec3{3, 5, 7} - near;

  struct Entry {
    std::uint32_t child;
    float distance;
  };
  std::array<Entry, std::size_t{Bvh::max_depth} * Bvh::width> stack;
  int size = index_.empty() ? 0 : 1;
  stack[0] = {0, 0};
  Hit hit;
  auto limit = static_cast<float>(max_distance);
  while (size > 0) {
    const Entry next = stack[--size];
    if (next.distance > limit) continue;
    if ((next.child & Bvh::leaf_bit) != 0) {
      const Range& block = blocks_[next.child & ~Bvh::leaf_bit];
      for (std::uint32_t i = block.first; i < block.last; ++i) {
        const float t = distance_to(surfels_[i], surfels_[i].centre - ray.origin, direction, pad);
        if (t < limit) hit = {limit = t, &surfels_[i]};
      }
      continue;
    }
    const Bvh::Node& node = index_.nodes()[next.child];
    std::array<float, Bvh::width> enter{};
    std::array<float, Bvh::width> leave;
    leave.fill(limit);
    for (int axis = 0; axis < 3; ++axis) {
      for (int slot = 0; slot < Bvh::width; ++slot) {
        enter[slot] = std::max(enter[slot],
                               (node.planes[near[axis]][slot] - near_origin[axis]) * inverse[axis]);
        leave[slot] = std::min(leave[slot],
                               (node.planes[far[axis]][slot] - far_origin[axis]) * inverse[axis]);
      }
    }
    // Insertion sort, so that the nearest child is taken first.
    const int first = size;
    for (int slot = 0; slot < Bvh::width; ++slot) {
      if (enter[slot] > leave[slot]) continue;
      int at = size++;
      for (; at > first && stack[at - 1].distance < enter[slot]; --at) stack[at] = stack[at - 1];
      stack[at] = {node.child[slot], enter[slot]};
    }
  }
  return hit;
}

}  // namespace ifcsdf
