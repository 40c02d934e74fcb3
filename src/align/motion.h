// How a scan, or an element as built, differs from the design: a shift, a turn, and perhaps a bend.
#pragma once

#include <array>
#include <glm/mat3x3.hpp>

#include "ifcsdf/placement.h"

namespace ifcsdf {

struct Motion {
  static constexpr std::size_t bend_terms = 10;

  glm::dvec3 centre{0};  ///< Of the turn, in the design.
  glm::dvec3 shift{0};
  glm::dmat3 rotation{1};

  /// The coefficients of a quadratic displacement, in the design's axes. Its variable is the offset
  /// from the centre, in multiples of `reach`.
  std::array<glm::dvec3, bend_terms> bend{};
  double reach = 1;
  bool is_bent = false;

  /// A pose takes a scan to the design.
  [[nodiscard]] static Motion of_pose(const Placement& pose) {
    return {pose.origin, -pose.origin, glm::transpose(pose.axes)};
  }

  [[nodiscard]] Placement pose() const {
    return {centre + arm(glm::dvec3{0}) * rotation, glm::transpose(rotation)};
  }

  [[nodiscard]] glm::dvec3 arm(glm::dvec3 built) const { return built - centre - shift; }

  [[nodiscard]] std::array<double, bend_terms> monomials(glm::dvec3 built) const {
    const glm::dvec3 p = arm(built) / reach;
    return {1, p.x, p.y, p.z, p.x * p.x, p.y * p.y, p.z * p.z, p.x * p.y, p.x * p.z, p.y * p.z};
  }

  [[nodiscard]] glm::dvec3 bend_at(glm::dvec3 built) const {
    glm::dvec3 sum{0};
    if (!is_bent) return sum;
    const std::array terms = monomials(built);
    for (std::size_t k = 0; k < bend_terms; ++k) sum += terms[k] * bend[k];
    return sum;
  }

  /// Where in the design a point of the built element belongs.
  [[nodiscard]] glm::dvec3 to_design(glm::dvec3 built) const {
    return centre + arm(built) * rotation - bend_at(built);
  }

  /// The inverse, to first order in the bend.
  [[nodiscard]] glm::dvec3 to_built(glm::dvec3 designed) const {
    const glm::dvec3 rigid = centre + shift + rotation * (designed - centre);
    return rigid + rotation * bend_at(rigid);
  }
};

}  // namespace ifcsdf
