#include "geometry/weld.h"

#include <algorithm>
#include <glm/geometric.hpp>
#include <utility>

namespace ifcsdf {

// Sorting along a skew line puts neighbours close.
std::vector<std::uint32_t> weld(std::span<const glm::dvec3> points,
                                std::span<const std::uint32_t> used, double tolerance,
                                std::vector<glm::dvec3>& welded) {
  constexpr std::uint32_t unseen = ~0U;
  const glm::dvec3 skew = glm::normalize(glm::dvec3{0.7236, 0.5279, 0.4447});
  std::vector<std::uint32_t> welded_index(points.size(), unseen);
  std::vector<std::pair<double, std::uint32_t>> order;
  for (const std::uint32_t index : used) {
    if (std::exchange(welded_index[index], 0) == unseen) {
      order.emplace_back(glm::dot(points[index], skew), index);
    }
  }
  std::ranges::sort(order);
  for (const auto& [along, index] : order) {
    const glm::dvec3 p = points[index];
    welded_index[index] = static_cast<std::uint32_t>(welded.size());
    for (std::size_t i = welded.size();
         i-- > 0 && along - glm::dot(welded[i], skew) <= tolerance;) {
      if (glm::distance(welded[i], p) <= tolerance) {
        welded_index[index] = static_cast<std::uint32_t>(i);
      }
    }
    if (welded_index[index] == welded.size()) welded.push_back(p);
  }
  return welded_index;
}

}  // namespace ifcsdf
