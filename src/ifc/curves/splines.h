#pragma once

#include <array>
#include <glm/vec4.hpp>
#include <vector>

#include "ifc/context.h"
#include "ifc/curves/path.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {

/// The B-spline basis functions over one parameter.
class SplineBasis {
 public:
  /// For `count` control points. With no knots, the curve is a chain of Bézier pieces.
  SplineBasis(Attribute degree, std::size_t count, Attribute multiplicities, Attribute knots);

  [[nodiscard]] int degree() const { return degree_; }
  [[nodiscard]] std::size_t count() const { return knots_.size() - degree_ - 1; }
  [[nodiscard]] double first() const { return knots_[degree_]; }
  [[nodiscard]] double last() const { return knots_[count()]; }

  /// The distinct knots from `first` to `last`, with each span cut into `parts`.
  [[nodiscard]] std::vector<double> stations(int parts) const;

  /// The weights of the `degree() + 1` control points that count at some parameter.
  struct Blend {
    std::size_t first;
    std::array<double, limits::spline_degree + 1> weights;
  };

  /// `u` is clamped.
  [[nodiscard]] Blend blend(double u) const;

 private:
  int degree_;
  std::vector<double> knots_;
};

/// Appends points in homogeneous form. `weights` may be unset.
void append_control_points(std::vector<glm::dvec4>& points, Attribute list, Attribute weights);

/// An IfcBSplineCurve as chords, with its own parameters.
[[nodiscard]] Path read_spline_path(Entity curve, Context& context);

}  // namespace ifcsdf::ifc
