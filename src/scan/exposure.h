// The surface of an element that is open to the air in the design, and so to a scanner.
#pragma once

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// In metres. Surface is hidden from every scanner if a point this far in front of it is inside an
/// element. It is well above the model's precision, and below any gap that a scanner sees into.
inline constexpr double hidden_surface_gap = 1e-3;

/// Those of `count` evenly spread samples that lie against or inside no element. Unlike in a fused
/// scene, faces that are flush with one another are all exposed.
[[nodiscard]] inline std::vector<SurfacePoint> exposed_samples(const Scene& scene,
                                                               std::int32_t element,
                                                               std::size_t count) {
  std::vector<SurfacePoint> samples = scene.sample(element, count);
  std::vector<glm::dvec3> lifted;
  lifted.reserve(samples.size());
  for (const SurfacePoint& sample : samples)
    lifted.push_back(sample.point + hidden_surface_gap * sample.normal);
  const std::vector<std::uint8_t> buried = scene.contains(lifted);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (buried[i] == 0) samples[kept++] = samples[i];
  }
  samples.resize(kept);
  return samples;
}

}  // namespace ifcsdf
