// A fair sample of any number of points, by reservoir sampling (Vitter's algorithm R). More points
// would give no better pose, and with a bound on them memory is bounded whatever their unit.
#pragma once

#include <random>

#include "ifcsdf/align.h"

namespace ifcsdf {

/// Throws Error if one makes no sense.
void check_align_options(const AlignOptions& options);

class PointReservoir {
 public:
  void add(glm::dvec3 point);

  /// In the frame of the points that were added. `name` goes in front of an error.
  [[nodiscard]] Alignment align(const Scene& scene, const AlignOptions& options,
                                std::vector<glm::dvec3> stations, const std::string& name);

 private:
  static constexpr std::uint64_t capacity = 5'000'000;

  std::vector<glm::dvec3> points_;
  std::uint64_t seen_ = 0;
  std::uint64_t unusable_ = 0;
  std::mt19937_64 random_{capacity};
};

}  // namespace ifcsdf
