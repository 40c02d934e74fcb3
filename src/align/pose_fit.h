// How well a scan fits under a pose, and whether that is clearly better than under another.
//
// Two poses of a regular building agree on nearly all of the scan, so their totals say little. As
// in McNemar's test, only the surfels on which they disagree are counted. They are counted by
// element, with diminishing returns, since one large wall may well be out of place, and many seldom
// are.
#pragma once

#include "align/surfel_sample.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

struct PoseFit {
  PoseFit(const Scene& scene, SurfelSpan surfels, const Placement& given);

  Placement pose;
  double share = 0;  ///< Of the area, that fits.
  double rms = 0;

  /// The least share that fits of the area that faces any one way, loose directions aside. Floors
  /// fit in any building, so this tells more than `share`.
  double weakest_share = 1;

  std::vector<glm::dvec3> loose;

  /// What the model is to one surfel.
  struct Match {
    float distance;          ///< To a face that it may be of, or infinite.
    std::int32_t element;    ///< That has that face.
    std::int32_t hidden_by;  ///< The element that its station must have seen through, if any.
  };

  std::vector<Match> matches;
  double merit = 0;  ///< For ranking: the share of the surfels that fit, less some for hidden ones.

  /// Whether most of what faces each way fits.
  [[nodiscard]] bool is_good() const;

  [[nodiscard]] bool clearly_beats(const PoseFit& other) const;
};

/// How far apart two poses put the surfels, as an RMS, but for a shift along the loose directions.
[[nodiscard]] double pose_distance(SurfelSpan surfels, const Placement& a, const Placement& b,
                                   std::span<const glm::dvec3> loose = {});

}  // namespace ifcsdf
