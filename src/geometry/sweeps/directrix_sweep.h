// Sweeps of a profile along a curve, which is called the directrix.
//
// The profile stays square to the directrix, with its x axis turned towards a reference direction.
// At a corner, the two pieces meet in the mitre plane, which halves the angle between them. Where
// the sweep is made of extrusions and revolutions, solid/construction builds it exactly.
#pragma once

#include <functional>
#include <optional>

#include "geometry/sweeps/mitred_loft.h"

namespace ifcsdf {

/// Where the profile's x axis should point, by a segment of the directrix and its parameter.
using ReferenceDirection = std::function<glm::dvec3(std::size_t, double)>;

struct MitredDirectrix {
  Curve segments;
  bool closed;
  double precision;

  /// The unit normal of the plane in which each segment starts, and of that in which the last ends.
  std::vector<glm::dvec3> mitre_normals;

  /// Throws Error if the curve doubles back.
  MitredDirectrix(Curve curve, double model_precision);

  /// Whether segment `i` has a corner at its start (0) or its end (1).
  [[nodiscard]] bool is_mitred(std::size_t i, int end) const;
};

/// The profile's frame at the start of segment `i`, if the segment only slides the profile along a
/// line or turns it about an axis. There is none if the reference direction also twists it.
[[nodiscard]] std::optional<Placement> rigid_sweep_frame(const MitredDirectrix& directrix,
                                                         std::size_t i,
                                                         const ReferenceDirection& reference);

/// The sweep as lofts, whatever the directrix and the reference are. A directrix that `is_faceted`
/// has chords that stand for a smooth curve.
[[nodiscard]] std::vector<CutMesh> facet_directrix_sweep(const Profile& profile,
                                                         const MitredDirectrix& directrix,
                                                         bool is_faceted,
                                                         const ReferenceDirection& reference,
                                                         const Faceting& faceting);

}  // namespace ifcsdf
