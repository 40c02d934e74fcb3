// The surfaces that exact faces of a brep lie on: a plane, or a curve of lines and arcs, the
// generatrix, that is revolved or extruded. A cylinder is an extruded circle, and a sphere or a
// torus a revolved one.
//
// The parameters are lengths: (a, s), with a along the sweep and s along the generatrix. The normal
// is the derivative along a crossed with that along s. Each segment of the generatrix sweeps a band
// that lies on one Surface.
#pragma once

#include "geometry/curves/path.h"
#include "geometry/surfaces/face.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

class SweptSurface {
 public:
  /// Its normal is the frame's z.
  explicit SweptSurface(const Placement& plane) : frame_{plane} {}

  /// A curve moved without end along a unit vector. Throws Error if that sweeps no area.
  [[nodiscard]] static SweptSurface extrusion(const Curve& curve, glm::dvec3 along,
                                              double precision);

  /// A curve turned about the z axis of `axis`. It gives one surface for each stretch between its
  /// crossings of the axis. Throws Error unless the two lie in one plane.
  [[nodiscard]] static std::vector<SweptSurface> revolutions(const Curve& curve, Placement axis,
                                                             double precision);

  [[nodiscard]] bool is_plane() const { return generatrix_.empty(); }
  [[nodiscard]] bool is_revolved() const { return radius_ > 0; }
  [[nodiscard]] bool is_sphere() const { return is_pole(0) && is_pole(1); }
  [[nodiscard]] const Placement& frame() const { return frame_; }

  /// The values of s at which the bands start, and the last.
  [[nodiscard]] std::span<const double> knots() const { return generatrix_.knots(); }

  /// Of a and of s. Zero for a parameter that does not wrap round.
  [[nodiscard]] glm::dvec2 periods() const;

  /// Whether the start (0) or the end (1) of the generatrix lies on the axis.
  [[nodiscard]] bool is_pole(int end) const { return poles_[end]; }

  /// The metres for each unit of a at a point. It is at most about 1, and 0 on the axis.
  [[nodiscard]] double sweep_scale(glm::dvec3 p) const;

  /// Of a point on or near the surface, or on that band. Not for a plane.
  [[nodiscard]] glm::dvec2 parameters(glm::dvec3 p) const { return parameters(p, nearest_band(p)); }
  [[nodiscard]] glm::dvec2 parameters(glm::dvec3 p, std::size_t band) const;

  /// Onto the nearest band, prolonged.
  [[nodiscard]] Surface::Projection project(glm::dvec3 p) const;

  /// To the surface as far as its generatrix goes. From an ellipse it may be too great.
  [[nodiscard]] double distance(glm::dvec3 p) const;

  /// The part of a band within these ranges.
  [[nodiscard]] Face face(std::size_t band, Interval a, Interval s) const;

  void translate(glm::dvec3 by) { frame_.origin += by; }

 private:
  SweptSurface(const Placement& frame, const Curve& generatrix, double radius, double precision);

  /// The point in the plane of the generatrix: (rho, z) or (x, y).
  [[nodiscard]] glm::dvec2 in_section(glm::dvec3 p) const;
  [[nodiscard]] std::size_t nearest_band(glm::dvec3 p) const;

  Placement frame_;
  Path generatrix_;    ///< In z = 0, with the front of the surface to its right.
  double radius_ = 0;  ///< That at which a is a length. Zero unless it is revolved.
  bool closed_ = false;
  std::array<bool, 2> poles_{};
};

}  // namespace ifcsdf
