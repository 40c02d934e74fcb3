// From a rough pose to an exact one, and how well a scan fits under a pose.
//
// A rough pose is off by more than a wall is thick, so the nearest face is often the wrong one. So
// each surfel is matched with every face that its normal's line crosses, and the score decides.
#pragma once

#include "align/solver.h"
#include "align/surfel_sample.h"

namespace ifcsdf {

/// In metres. Surface that is scanned this near to the model fits it. Buildings are built, and
/// models drawn from them, to a centimetre or two.
inline constexpr double aligned_surface = 0.03;

class PoseFitter {
 public:
  /// It works on the first `count` of the sample.
  PoseFitter(const Scene& scene, const SurfelSample& scan, std::size_t count);

  struct Rated {
    Motion motion;
    double score;  ///< In nats for each surfel.
  };

  /// Brings a pose that is off by up to `reach` to within a centimetre or so.
  [[nodiscard]] Rated settle(const Motion& motion, double reach, Freedom freedom) const;

  /// For each dominant normal, the pose shifted along it to the best few places within reach.
  [[nodiscard]] std::vector<Motion> neighbours(const Motion& motion, double reach) const;

  /// Deterministic annealing, from a deviation of `from` down to the likeliest one. So elements
  /// that are out of place have no say at the end.
  [[nodiscard]] Motion polish(const Motion& motion, double from, Freedom freedom) const;

  /// How many more of the scan's planes are parallel to their faces under one motion than under the
  /// other. A turn of the scan shows in this even where each element has a shift of its own.
  [[nodiscard]] double planes_gained(const Motion& motion, const Motion& other,
                                     double tolerance) const;

  /// How far apart two motions put the surfels, as an RMS, but for a shift along `loose`.
  [[nodiscard]] double distance(const Motion& a, const Motion& b,
                                std::span<const glm::dvec3> loose = {}) const;

 private:
  friend struct PoseFit;

  [[nodiscard]] Fit match(const Motion& motion, double reach) const;
  [[nodiscard]] Fit match_exposed(const Motion& motion, double reach) const;

  /// The shifts along a direction in the scan at which the score has a peak, best first.
  [[nodiscard]] std::vector<glm::dvec3> peaks(const Fit& fit, glm::dvec3 direction, double reach,
                                              const Sensor& sensor) const;
  void slide_to_peaks(Fit& fit, double reach, const Sensor& sensor) const;

  const Scene& scene_;
  SurfelSpan surfels_;
  double noise_;
  std::vector<glm::dvec3> normals_;
};

struct PoseFit {
  PoseFit(const PoseFitter& fitter, const Motion& given, double tolerance = aligned_surface);

  Motion motion;
  double share = 0;  ///< Of the area, that fits.
  double rms = 0;
  double score = 0;

  /// The least share that fits of the area that faces any one way, within the model's box and with
  /// loose directions aside. Floors fit in any building, so this tells more than `share`.
  double weakest_share = 0;

  std::vector<glm::dvec3> loose;

  /// For each surfel, its element and its score.
  std::vector<std::pair<std::int32_t, float>> owners;

  /// Two poses of a regular building agree on nearly all of the scan, so as in McNemar's test, only
  /// the surfels on which they disagree are counted. They count by element, with diminishing
  /// returns, since one large wall may well be out of place, and many seldom are.
  [[nodiscard]] bool clearly_beats(const PoseFit& other) const;

  /// How many more elements lie on the scan under this pose than under the other. One that does in
  /// part counts in part.
  [[nodiscard]] double elements_gained(const PoseFit& other) const;
};

}  // namespace ifcsdf
