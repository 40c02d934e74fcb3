// Sweeps of a profile along a curve, which is called the directrix.
//
// The profile stays square to the directrix, with its x axis turned towards a reference direction.
// At a corner, the two pieces meet in the mitre plane, which halves the angle between them. Where
// the sweep is made of extrusions and revolutions, solid/construction builds it exactly.
#pragma once

#include <functional>
#include <optional>

#include "geometry/tessellation/faceting.h"
#include "ifcsdf/curve.h"
#include "ifcsdf/mesh.h"
#include "ifcsdf/placement.h"

namespace ifcsdf {

/// Where the profile's x axis should point, at a point of the directrix.
using ReferenceDirection = std::function<glm::dvec3(glm::dvec3)>;

struct MitredDirectrix {
  Curve segments;
  bool closed;

  /// The unit normal of the plane in which each segment starts, and of that in which the last ends.
  std::vector<glm::dvec3> mitre_normals;

  /// Throws Error if the curve doubles back.
  MitredDirectrix(Curve curve, double precision);

  /// Whether segment `i` has a corner at its start (0) or its end (1).
  [[nodiscard]] bool is_mitred(std::size_t i, int end) const;
};

/// The profile's frame at the start of a segment, if the segment only slides the profile along a
/// line or turns it about an axis. There is none if the reference direction also twists it.
[[nodiscard]] std::optional<Placement> rigid_sweep_frame(const Segment& segment,
                                                         const ReferenceDirection& reference);

/// The sweep as a loft, whatever the directrix and the reference are.
[[nodiscard]] Mesh facet_directrix_sweep(const Profile& profile, const MitredDirectrix& curved,
                                         const ReferenceDirection& reference,
                                         const Faceting& faceting);

}  // namespace ifcsdf
