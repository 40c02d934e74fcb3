#pragma once

#include <glm/mat4x4.hpp>
#include <span>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

/// A straight line, or an arc of a circle or an ellipse, over a parameter t from 0 to 1.
class Segment {
 public:
  [[nodiscard]] static Segment line(glm::dvec3 start, glm::dvec3 end);

  /// The circular arc through three points, or a line if they are collinear.
  [[nodiscard]] static Segment arc(glm::dvec3 start, glm::dvec3 through, glm::dvec3 end);

  /// centre + x cos u + y sin u, for u from `from` to `from + sweep`. The sweep may be negative.
  [[nodiscard]] static Segment conic(glm::dvec3 centre, glm::dvec3 x, glm::dvec3 y, double from,
                                     double sweep);

  [[nodiscard]] glm::dvec3 start() const { return start_; }
  [[nodiscard]] glm::dvec3 end() const { return end_; }
  [[nodiscard]] bool is_line() const { return sweep_ == 0; }
  [[nodiscard]] bool is_circular() const;

  /// An arc is centre + x_axis cos u + y_axis sin u, for u from 0 to its sweep, which is positive.
  [[nodiscard]] glm::dvec3 centre() const { return centre_; }
  [[nodiscard]] glm::dvec3 x_axis() const { return start_ - centre_; }
  [[nodiscard]] glm::dvec3 y_axis() const { return y_axis_; }
  [[nodiscard]] double sweep() const { return sweep_; }

  [[nodiscard]] glm::dvec3 point(double t) const;

  /// The derivative of `point`: not of unit length.
  [[nodiscard]] glm::dvec3 derivative(double t) const;

  /// The parameter of the nearest point.
  [[nodiscard]] double parameter(glm::dvec3 p) const;
  [[nodiscard]] double distance(glm::dvec3 p) const;
  [[nodiscard]] double length() const;
  [[nodiscard]] Box bounds() const;

  /// The piece between two parameters; `part(1, 0)` is the segment reversed.
  [[nodiscard]] Segment part(double from, double to) const;
  [[nodiscard]] Segment transformed(const glm::dmat4& affine) const;

 private:
  glm::dvec3 start_{0};
  glm::dvec3 end_{0};
  glm::dvec3 centre_{0};
  glm::dvec3 y_axis_{0};
  double sweep_ = 0;
};

/// Segments that follow each other.
using Curve = std::vector<Segment>;

/// An area in the plane z = 0. Its curves may turn either way; gaps in them are closed by lines.
/// It is what the outline encloses by the even-odd rule, less what each void does.
struct Profile {
  Curve outline;
  std::vector<Curve> voids{};

  [[nodiscard]] static Profile polygon(std::span<const glm::dvec2> corners);

  /// Centred on the origin.
  [[nodiscard]] static Profile rectangle(double width, double depth);
  [[nodiscard]] static Profile circle(double radius);
};

}  // namespace ifcsdf
