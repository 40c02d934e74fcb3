#pragma once

#include <functional>

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// An IfcSurface over two parameters, which need not be those of the specification. Its normal is
/// that of the specification: the derivative along the first crossed with that along the second.
struct Surface {
  std::function<glm::dvec3(glm::dvec2)> point;
  std::function<glm::dvec2(glm::dvec3)> parameters;  ///< Of the nearest point.
  glm::dvec2 min{-infinity};
  glm::dvec2 max{infinity};
  glm::bvec2 closed{false};  ///< Whether each parameter wraps round from `max` to `min`.
  glm::ivec2 detail{8};      ///< A grid of this many cells misses none of its bends.

  /// The two derivatives, by differences.
  [[nodiscard]] std::array<glm::dvec3, 2> tangents(glm::dvec2 uv) const;

  /// Of unit length, or zero at a pole.
  [[nodiscard]] glm::dvec3 normal(glm::dvec2 uv) const;
};

/// The basis of a trimmed or bounded surface, and any other surface itself.
[[nodiscard]] Entity basis_surface(Entity surface);

[[nodiscard]] Surface read_surface(Entity surface, Context& context);

}  // namespace ifcsdf::ifc
