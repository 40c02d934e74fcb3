// Finds the pose of a scan in a model, or says why it cannot.
//
//   patches -> surfels -> rough poses -> settled poses -> the best few, polished -> a verdict
//            surfels.h   pose_voting.h        pose_refinement.h                    pose_fit.h
#pragma once

#include "ifcsdf/align.h"
#include "scan/surfels.h"

namespace ifcsdf::survey {

struct PatchAlignOptions {
  std::vector<glm::dvec3> stations{};  ///< In the frame of the patches.
  int dof = 4;

  /// Whether the patches are meant to lie near their place already. If so, a pose that is near
  /// wins over others that fit alike.
  bool has_start = false;
};

struct PatchAlignment {
  enum class Outcome : std::uint8_t { fits, none_fits, two_fit_alike };

  Outcome outcome = Outcome::none_fits;

  /// The best pose that was found, whatever the outcome. The start is the patches as they lie.
  Alignment best{};

  double distance = 0;  ///< How far that pose moves the scan, as an RMS.
  std::string cause{};  ///< Unless it fits: one line that names the likely cause.
};

[[nodiscard]] PatchAlignment align_patches(const Scene& scene, const ScanPatches& patches,
                                           const PatchAlignOptions& options = {});

/// The patches of the points around the median, wherever that is. The points must be finite.
[[nodiscard]] ScanPatches patches_of(std::span<const glm::dvec3> points);

}  // namespace ifcsdf::survey
