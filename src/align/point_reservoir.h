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

  /// `name` goes in front of an error. `for_input` takes a pose of the points that were added to
  /// the matrix that the caller is given.
  [[nodiscard]] Alignment align(const Scene& scene, const AlignOptions& options,
                                const std::vector<glm::dvec3>& stations, const std::string& name,
                                const std::function<glm::dmat4(const glm::dmat4&)>& for_input);

 private:
  static constexpr std::uint64_t capacity = 5'000'000;

  std::vector<glm::dvec3> points_;
  std::uint64_t seen_ = 0;
  std::uint64_t unusable_ = 0;
  std::mt19937_64 random_{capacity};
};

}  // namespace ifcsdf
