// Finds the pose of a scan in a model, or says why it cannot.
//
//   a sample of surfels -> rough poses -> settled poses -> the best few, polished -> a verdict
//     surfel_sample.h     pose_voting.h        pose_refinement.h                    pose_fit.h
#pragma once

#include "ifcsdf/align.h"
#include "scan/surfels.h"

namespace ifcsdf {

struct PoseSearchOptions {
  std::vector<glm::dvec3> stations{};  ///< In the frame of the surfels.
  int dof = 4;

  /// Whether the surfels are meant to lie near their place already. If so, a pose that is near
  /// wins over others that fit alike.
  bool has_start = false;
};

struct FoundPose {
  enum class Outcome : std::uint8_t { fits, none_fits, two_fit_alike };

  Outcome outcome = Outcome::none_fits;

  /// The best pose that was found, whatever the outcome. The start is the surfels as they lie.
  Alignment best{};

  double distance = 0;  ///< How far that pose moves the scan, as an RMS.
  std::string cause{};  ///< Unless it fits: one line that names the likely cause.
};

[[nodiscard]] FoundPose find_pose(const Scene& scene, const Surfels& surfels,
                                  const PoseSearchOptions& options = {});

}  // namespace ifcsdf
