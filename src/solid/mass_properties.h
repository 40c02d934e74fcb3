// Area, volume and centroid, as integrals over the patches that survive. By the divergence theorem
// the volume is the integral of (p · n) / 3, and its first moment that of p (p · n) / 4.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

struct MassProperties {
  double area = 0;
  double volume = 0;
  double closed_area = 0;  ///< The part of the area that has an inside behind it.
  glm::dvec3 area_moment{0};
  glm::dvec3 volume_moment{0};
  glm::dvec3 vector_area{0};  ///< The integral of the normal, which is zero over a closed surface.

  MassProperties& operator+=(const MassProperties& other) {
    area += other.area;
    volume += other.volume;
    closed_area += other.closed_area;
    area_moment += other.area_moment;
    volume_moment += other.volume_moment;
    vector_area += other.vector_area;
    return *this;
  }

  [[nodiscard]] MassProperties operator+(MassProperties other) const { return other += *this; }

  [[nodiscard]] MassProperties operator*(double factor) const {
    return {area * factor,        volume * factor,        closed_area * factor,
            area_moment * factor, volume_moment * factor, vector_area * factor};
  }

  /// In the placement's parent frame.
  [[nodiscard]] MassProperties placed(const Placement& placement) const {
    return {area,
            volume,
            closed_area,
            placement.axes * area_moment + area * placement.origin,
            placement.axes * volume_moment + volume * placement.origin,
            placement.axes * vector_area};
  }
};

/// In the boundary's local frame: of the patches that are chosen, or with an empty list of all.
[[nodiscard]] MassProperties mass_properties(const Boundary& boundary,
                                             const std::vector<bool>& chosen = {});

/// The area of the surface that faces a unit direction, as projected along it. A sheet faces both
/// ways.
[[nodiscard]] double projected_area(const Boundary& boundary, glm::dvec3 direction);

}  // namespace ifcsdf
