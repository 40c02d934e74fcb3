// How well a scan fits under a pose, and whether that is clearly better than under another.
//
// Two poses of a regular building agree on nearly all of the scan, so their totals say little. As in
// McNemar's test, only the surfels on which they disagree are counted.
#pragma once

#include "ifcsdf/scene.h"
#include "survey/alignment/surfels.h"

namespace ifcsdf::survey {

struct PoseFit {
  PoseFit(const Scene& scene, Surfels surfels, const Placement& given);

  Placement pose;
  double share = 0;  ///< Of the area, that fits.
  double rms = 0;

  /// The least share that fits of the area that faces any one way, loose directions aside. Floors
  /// fit in any building, so this tells more than `share`.
  double weakest_share = 1;

  std::vector<glm::dvec3> loose;

  /// For each surfel: up to 1 for lying on the model, and less if the model hides it from its
  /// station.
  std::vector<float> merits;
  double merit = 0;  ///< Their mean.

  [[nodiscard]] bool clearly_beats(const PoseFit& other) const;
};

/// How far apart two poses put the surfels, as an RMS, but for a shift along the loose directions.
[[nodiscard]] double pose_distance(Surfels surfels, const Placement& a, const Placement& b,
                                   std::span<const glm::dvec3> loose = {});

}  // namespace ifcsdf::survey
