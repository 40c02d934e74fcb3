// Lofts along a centre line that may have corners.
//
// At a corner, the legs on both sides are continued to the mitre plane, which halves the angle
// between their cross-sections. Where they meet that plane in one polygon, and have room to, the
// mesh just runs through that polygon. At any other corner, each leg is made too long, and is left
// for a boolean to cut back.
#pragma once

#include "geometry/curves/centre_line.h"
#include "geometry/sweeps/loft.h"

namespace ifcsdf {

/// Where a cross-section stands. Its own x and y run along the y and z of these placements, which
/// are given in the centre line's frames just before and just after the chainage.
struct SectionPlace {
  double chainage;
  Placement before;
  Placement after;
};

/// The placement of a profile, with its axes in the order that SectionPlace has them.
[[nodiscard]] inline Placement with_normal_first(const Placement& placement) {
  return {placement.origin, {placement.axes[2], placement.axes[0], placement.axes[1]}};
}

/// A mesh, less all that lies in front of some planes.
struct CutMesh {
  struct Cut {
    glm::dvec3 point;
    glm::dvec3 normal;
  };

  Mesh mesh;
  std::vector<Cut> cuts;
};

/// The pieces whose union is the sweep in which each cross-section turns into the next. There is a
/// place for each, at two or more rising chainages. Throws Error if the centre line doubles back.
[[nodiscard]] std::vector<CutMesh> mitred_loft(const CentreLine& centre_line,
                                               const std::vector<SectionPlace>& places,
                                               const CrossSections& sections,
                                               const Faceting& faceting);

}  // namespace ifcsdf
