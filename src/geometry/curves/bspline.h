// B-splines, rational or not (Piegl and Tiller, "The NURBS Book").
//
// A point of the curve is a weighted sum of control points, and the weights are the basis
// functions. Control points are homogeneous, (w x, w y, w z, w), so that one sum serves both kinds.
#pragma once

#include <array>
#include <glm/vec4.hpp>
#include <vector>

#include "geometry/curves/path.h"
#include "geometry/tessellation/faceting.h"

namespace ifcsdf {

/// The B-spline basis functions over one parameter.
class BSplineBasis {
 public:
  static constexpr int max_degree = 25;

  /// The knots are sorted, with each repeated as often as its multiplicity. They are `degree() + 1`
  /// more than the control points, and `first()` must be below `last()`.
  BSplineBasis(int spline_degree, std::vector<double> knots);

  [[nodiscard]] int degree() const { return degree_; }

  /// Of the control points.
  [[nodiscard]] std::size_t count() const { return knots_.size() - degree_ - 1; }
  [[nodiscard]] double first() const { return knots_[degree_]; }
  [[nodiscard]] double last() const { return knots_[count()]; }

  /// The distinct knots from `first` to `last`, with each span cut into `parts`.
  [[nodiscard]] std::vector<double> breakpoints(int parts) const;

  /// The weights of the `degree() + 1` control points that count at some parameter.
  struct Values {
    std::size_t first;
    std::array<double, max_degree + 1> weights;
  };

  /// `u` is clamped.
  [[nodiscard]] Values values_at(double u) const;

 private:
  int degree_;
  std::vector<double> knots_;
};

/// The knots that make a chain of Bézier pieces of `count` control points.
[[nodiscard]] std::vector<double> bezier_knots(int spline_degree, std::size_t count);

[[nodiscard]] glm::dvec3 bspline_point(const BSplineBasis& basis,
                                       std::span<const glm::dvec4> points, double u);

/// The curve as `adaptive_chords`.
[[nodiscard]] Path bspline_chords(const BSplineBasis& basis, std::span<const glm::dvec4> points,
                                  const Faceting& faceting);

}  // namespace ifcsdf
