// Affine maps, and small helpers for vectors, angles, boxes and frames.
#pragma once

#include <glm/matrix.hpp>

#include "base/maths.h"
#include "ifcsdf/placement.h"

namespace ifcsdf {

/// No unit. How far from 1 the length of a unit vector may be in a contract.
inline constexpr double unit_length_tolerance = 1e-9;

/// No unit. How far the Gram matrix of a map may be from the identity for it to count as keeping
/// lengths: a micrometre in 10 km.
inline constexpr double rigid_map_tolerance = 1e-10;

[[nodiscard]] inline double min_component(glm::dvec3 v) {
  return std::min(v.x, std::min(v.y, v.z));
}
[[nodiscard]] inline double max_component(glm::dvec3 v) {
  return std::max(v.x, std::max(v.y, v.z));
}

[[nodiscard]] inline bool is_unit(glm::dvec3 v) {
  return std::abs(glm::length(v) - 1) <= unit_length_tolerance;
}

/// The angle that equals `angle` up to whole turns and is nearest to `centre`.
[[nodiscard]] inline double unwrap(double angle, double centre) {
  return angle - full_turn * std::floor((angle - centre) / full_turn + 0.5);
}

[[nodiscard]] inline Box intersection(const Box& a, const Box& b) {
  return {glm::max(a.min, b.min), glm::min(a.max, b.max)};
}

/// Zero if they overlap.
[[nodiscard]] inline double gap_between(const Box& a, const Box& b) {
  return glm::length(glm::max(glm::max(a.min - b.max, b.min - a.max), 0.0));
}

/// Bit k of `index` picks the upper end of axis k.
[[nodiscard]] inline glm::dvec3 corner(const Box& box, int index) {
  return glm::mix(box.min, box.max, glm::bvec3{index & 1, index & 2, index & 4});
}

/// The parent's frame in the coordinates of `placement`.
[[nodiscard]] inline Placement inverse(const Placement& placement) {
  return {-placement.origin * placement.axes, glm::transpose(placement.axes)};
}

/// A map that may shear, scale and mirror.
struct Affine {
  glm::dmat3 linear{1};
  glm::dvec3 origin{0};

  /// From the placement's local frame to its parent's.
  [[nodiscard]] static Affine of(const Placement& placement) {
    return {placement.axes, placement.origin};
  }

  /// From the parent's frame to the placement's local one.
  [[nodiscard]] static Affine into(const Placement& placement) {
    return {glm::transpose(placement.axes), -(placement.origin * placement.axes)};
  }

  [[nodiscard]] glm::dvec3 operator()(glm::dvec3 p) const { return origin + linear * p; }

  /// The box around the image of a box.
  [[nodiscard]] Box operator()(const Box& box) const {
    if (box.empty()) return {};
    const glm::dvec3 centre = (*this)(box.centre());
    const glm::dvec3 half =
        glm::dmat3{glm::abs(linear[0]), glm::abs(linear[1]), glm::abs(linear[2])} *
        (box.size() / 2.0);
    return {centre - half, centre + half};
  }

  [[nodiscard]] Affine operator*(const Affine& inner) const {
    return {linear * inner.linear, (*this)(inner.origin)};
  }

  [[nodiscard]] Affine inverse() const {
    const glm::dmat3 back = glm::inverse(linear);
    return {back, -(back * origin)};
  }

  [[nodiscard]] glm::dmat4 matrix() const { return Placement{origin, linear}.matrix(); }

  /// Whether it keeps lengths. A mirror does.
  [[nodiscard]] bool is_rigid(double within = rigid_map_tolerance) const {
    const glm::dmat3 error = glm::transpose(linear) * linear - glm::dmat3{1};
    return max_component(glm::abs(error[0]) + glm::abs(error[1]) + glm::abs(error[2])) < within;
  }

  /// No length grows by more than this factor. It is Gershgorin's bound on the Gram matrix.
  [[nodiscard]] double max_scale() const {
    const glm::dmat3 gram = glm::transpose(linear) * linear;
    return std::sqrt(max_component(glm::abs(gram[0]) + glm::abs(gram[1]) + glm::abs(gram[2])));
  }
};

}  // namespace ifcsdf
