// A few thousand of a scan's surfels, as points with normals. Alignment works on these alone.
//
// They are drawn from the flat surfels by area times leverage, n·C⁻¹n, where C is the mean of nnᵀ.
// That gives each principal direction an equal part of them, so that floors do not drown the walls.
// It is a form of normal-space sampling (Rusinkiewicz and Levoy, 2001).
#pragma once

#include <span>
#include <string>

#include "scan/surfels.h"

namespace ifcsdf {

struct SampledSurfel {
  glm::dvec3 point;
  glm::dvec3 normal;                    ///< Towards its station, or of either sign if it has none.
  double area = 1;                      ///< What it stands for, relative to the others.
  std::optional<glm::dvec3> station{};  ///< The nearest that saw it.
};

using SurfelSpan = std::span<const SampledSurfel>;

struct SurfelSample {
  glm::dvec3 centre{0};              ///< Points and stations are measured from here.
  std::vector<SampledSurfel> all{};  ///< Shuffled, so that the first so many are a fair sample too.
  std::vector<std::string> warnings{};

  [[nodiscard]] SurfelSpan first(std::size_t count) const {
    return SurfelSpan{all}.first(std::min(count, all.size()));
  }
};

/// At most `count`, and none if no surfel is flat.
[[nodiscard]] SurfelSample sample_surfels(const Surfels& surfels,
                                          std::span<const glm::dvec3> stations, std::size_t count);

/// Up to four directions that many normals share, up to sign, the most common first.
[[nodiscard]] std::vector<glm::dvec3> dominant_normals(SurfelSpan surfels);

}  // namespace ifcsdf
