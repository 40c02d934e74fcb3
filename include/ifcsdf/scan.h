#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf {

struct ScanOptions {
  /// Where a scanner stands. With none, the points are spread evenly over all surfaces instead.
  std::vector<glm::dvec3> stations{};
  std::uint64_t points = 1'000'000;  ///< In all. Rays that hit nothing do not count.
  double noise = 0;  ///< The standard deviation along the ray, or with no station along the normal.
  std::uint64_t seed = 0;
};

struct Scan {
  std::vector<glm::dvec3> points;

  /// The truth: the element that each point is of, and how far noise moved it out of the surface.
  std::vector<Label> labels;
};

/// Simulates a laser scan, which depends on the seed but not on the number of threads.
/// Throws Error if an option makes no sense, or if there is nothing to see.
[[nodiscard]] Scan scan(const Scene& scene, const ScanOptions& options = {});

/// The same points a part at a time, for a scan that is too large to keep.
void scan(const Scene& scene, const ScanOptions& options, const std::function<void(Scan)>& take);

}  // namespace ifcsdf
