// A few thousand of a scan's surfels, as points with normals. Alignment works on these alone.
//
// They are drawn from the flat surfels by area times leverage, n·C⁻¹n, where C is the mean of nnᵀ.
// That gives each principal direction an equal part of them, so that floors do not drown the walls.
// It is a form of normal-space sampling (Rusinkiewicz and Levoy, 2001).
#pragma once

#include <span>

#include "scan/sensor_model.h"

namespace ifcsdf {

using SurfelSpan = std::span<const Surfel>;

struct SurfelSample {
  glm::dvec3 centre{0};  ///< The surfels are measured from here.

  /// Shuffled, so that the first so many are a fair sample too. Each has the area that it stands
  /// for.
  std::vector<Surfel> all{};
  double noise = 0;

  [[nodiscard]] SurfelSpan first(std::size_t count) const {
    return SurfelSpan{all}.first(std::min(count, all.size()));
  }
};

/// At most `count`, and none if no surfel is flat.
[[nodiscard]] SurfelSample sample_surfels(const Surfels& surfels, std::size_t count);

/// Up to four directions that many normals share, up to sign, the most common first.
[[nodiscard]] std::vector<glm::dvec3> dominant_normals(SurfelSpan surfels);

}  // namespace ifcsdf
