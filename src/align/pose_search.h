// Finds the pose of a scan in a model.
//
//   a sample of surfels -> rough poses -> settled poses -> the best few, polished -> a verdict
//     surfel_sample.h     pose_voting.h                   pose_fit.h
#pragma once

#include "align/pose_fit.h"
#include "align/pose_voting.h"

namespace ifcsdf {

/// A level scan may be tilted by this much.
inline constexpr double max_level_tilt = 2 * degree;

/// Poses are compared on so many surfels, and none is looked for with fewer than the second.
inline constexpr std::size_t surfels_in_verdict = 20'000;
inline constexpr std::size_t min_surfels = 100;

struct PoseSearchOptions {
  int dof = 4;

  /// Whether the surfels are meant to lie near their place already. If so, a pose that is near
  /// wins over others that fit alike.
  bool has_start = false;
};

struct FoundPoses {
  /// The best first, then those that fit alike, and then the others.
  std::vector<PoseFit> fits{};
  std::size_t alike = 0;  ///< With the best.

  /// Whether the best has most of the scan's walls, and not only its floor, on the model.
  [[nodiscard]] bool is_good() const { return !fits.empty() && fits[0].weakest_share >= 0.6; }

  /// Poses that fit alike and poorly are all wrong.
  [[nodiscard]] bool any_fits() const;
};

[[nodiscard]] FoundPoses find_poses(const Scene& scene, const FaceGrid& grid,
                                    const SurfelSample& scan, const PoseSearchOptions& options);

/// The angle between a scan's z and the design's.
[[nodiscard]] inline double tilt_of(const Motion& motion) {
  return std::asin(std::min(glm::length(glm::dvec2{motion.rotation[2]}), 1.0));
}

}  // namespace ifcsdf
