// From a rough pose to an exact one, by robust Gauss–Newton on the surfels' distances to the model.
//
// A rough pose is off by more than a wall is thick, so the nearest face is often the wrong one. So
// at first each surfel keeps all the faces that its normal's line crosses, and the shift that most
// of them agree on is taken. Only a pose that is close is refined on the distance field itself.
#pragma once

#include "align/surfel_sample.h"
#include "ifcsdf/scene.h"

namespace ifcsdf {

class PoseRefiner {
 public:
  struct Rated {
    Placement pose;
    double support;  ///< About the share of the surfels that fit.
  };

  /// `normals` are the scan's dominant ones, and `reach` is how far a rough pose may be off.
  PoseRefiner(const Scene& scene, std::vector<glm::dvec3> normals, double reach, int dof)
      : scene_{scene}, normals_{std::move(normals)}, reach_{reach}, dof_{dof} {}

  /// Brings a rough pose to within a centimetre or so.
  [[nodiscard]] Rated settle(SurfelSpan surfels, Placement pose) const;

  /// For each dominant normal, the pose shifted along it to the best few places within reach. One
  /// of them is often the far face of a wall or a slab.
  [[nodiscard]] std::vector<Placement> neighbours(SurfelSpan surfels, const Placement& pose) const;

  /// Refines a settled pose. Only what lies about as near as most surfels do has a say at the end,
  /// so elements that are out of place do not drag it.
  [[nodiscard]] Placement polish(SurfelSpan surfels, Placement pose) const;

 private:
  const Scene& scene_;
  std::vector<glm::dvec3> normals_;
  double reach_;
  int dof_;
};

/// For each surfel under a pose, the model's nearest point. Its distance is infinite if the two
/// surfaces are not parallel.
[[nodiscard]] std::vector<SurfacePoint> nearest_parallel(const Scene& scene, SurfelSpan surfels,
                                                         const Placement& pose);

}  // namespace ifcsdf
