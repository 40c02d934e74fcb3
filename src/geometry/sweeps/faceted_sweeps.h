// Sweeps and sheets whose faces lie on no analytic surface, or that have no inside, as meshes.
// Those with several profiles throw Error if the profiles do not match: see loft.h.
#pragma once

#include "geometry/tessellation/faceting.h"
#include "ifcsdf/curve.h"
#include "ifcsdf/mesh.h"

namespace ifcsdf {

/// A rotation, counter-clockwise about an axis in the plane z = 0.
struct AxisAngle {
  glm::dvec2 point;
  glm::dvec2 direction;  ///< Of unit length.
  double angle;          ///< From 0 to a full turn.
};

/// The first profile turns into the second as it moves along `offset`.
[[nodiscard]] Mesh facet_tapered_extrusion(std::span<const Profile, 2> profiles, glm::dvec3 offset,
                                           const Faceting& faceting);

/// The first profile turns into the second as it rotates.
[[nodiscard]] Mesh facet_tapered_revolution(std::span<const Profile, 2> profiles,
                                            const AxisAngle& rotation, const Faceting& faceting);

/// The profile as one flat face.
[[nodiscard]] Mesh facet_planar_sheet(const Profile& profile, const Faceting& faceting);

/// The strip that a curve sweeps along `offset`.
[[nodiscard]] Mesh facet_extruded_sheet(const Curve& curve, glm::dvec3 offset,
                                        const Faceting& faceting);

}  // namespace ifcsdf
