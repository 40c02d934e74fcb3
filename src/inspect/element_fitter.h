// Fits one element to the surfels near it, on the element's own distance field.
//
// A surfel is taken back to the design by a Motion, where the field gives its residual and the
// gradient gives the Jacobian. Robust Gauss-Newton steps then improve the motion, as in
// point-to-plane ICP, but only along the directions that the surfels fix. The surfels are matched
// again after each step, so a fit grows along a surface that leans or bends away from the design.
#pragma once

#include "inspect/motion.h"
#include "scan/visibility.h"

namespace ifcsdf {

/// In voxels. Fewer than this, about 300 cm² of surface, show neither a move nor a fault.
inline constexpr double min_evidence = 20;

/// In voxels. Fewer than this leave a direction loose.
inline constexpr double min_constraint = 6;

/// A surfel that lies on an element's surface.
struct Match {
  std::uint32_t surfel;
  float distance;    ///< Signed, from the surface as it is moved.
  glm::vec3 normal;  ///< Outward, in the design.
};

struct Fit {
  Motion motion;
  std::vector<Match> matches;  ///< In the order of their surfels.
};

enum class Freedom : std::uint8_t { shift, rigid, bend };

/// A shift, and the weight of the surfels that ask for it.
struct Vote {
  glm::dvec3 shift;
  double voxels;
};

class ElementFitter {
 public:
  using SurfelIndices = std::span<const std::uint32_t>;

  ElementFitter(const Scene& scene, std::int32_t element, const Surfels& surfels,
                const Visibility& visibility, double tolerance, double search);

  /// The element alone.
  [[nodiscard]] const Scene& field() const { return field_; }

  /// The surfels within the search distance of the design, in order, and their signed distances.
  [[nodiscard]] SurfelIndices near() const { return near_; }
  [[nodiscard]] std::span<const float> near_distances() const { return near_distances_; }

  /// How far from the surface a surfel may lie and be of it: the tolerance, or more for a surfel of
  /// so few points that noise is left in it.
  [[nodiscard]] double gate(const Surfel& surfel) const;

  /// Those that lie on the moved surface, in place and in direction. `slack` widens the gate.
  [[nodiscard]] std::vector<Match> match(const Motion& motion, SurfelIndices pool,
                                         double slack = 0) const;

  /// The signed distance of each from the moved surface.
  [[nodiscard]] std::vector<double> distances(const Motion& motion, SurfelIndices pool) const;

  /// Steps until the motion settles.
  void refine(Fit& fit, SurfelIndices pool, Freedom freedom) const;

  /// A fit from a rough shift, with a gate that narrows from `slack`.
  [[nodiscard]] Fit fit_from(glm::dvec3 shift, SurfelIndices pool, double slack) const;

  /// A surfel's centre lies inside a round surface, which would draw the element away from the
  /// scanner. This gives each match the mean distance of its points instead, and takes a last step.
  void allow_for_curvature(Fit& fit) const;

  /// Replaces the fit's bend by the rigid move that is nearest to it. Gives the rest of the bend at
  /// each match, along its normal.
  std::vector<double> straighten(Fit& fit) const;

  /// The shifts that would put most of these surfels on the surface, strongest first. It is a Hough
  /// transform: each surfel votes for the move of each face that is parallel to it.
  [[nodiscard]] std::vector<Vote> vote(SurfelIndices pool) const;

  [[nodiscard]] double voxels(std::span<const Match> matches) const;

 private:
  /// Changes the motion by the least-squares step, and the matches' distances to first order. Gives
  /// the greatest such change.
  double step(Fit& fit, Freedom freedom, bool robust) const;

  [[nodiscard]] std::vector<glm::dvec3> in_design(const Motion& motion, SurfelIndices pool) const;

  const Surfels& surfels_;
  const Visibility& visibility_;
  Scene field_;
  double tolerance_;
  double search_;
  std::vector<std::uint32_t> near_;
  std::vector<float> near_distances_;
};

}  // namespace ifcsdf
