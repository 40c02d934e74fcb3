// Where the sun stands, and which surfaces it reaches.
#pragma once

#include "render/camera.h"
#include "render/occluders.h"
#include "render/sample.h"

namespace ifcsdf {

/// A share from 0 to 1 for each lane.
using Visibilities = std::array<double, lane_capacity>;

[[nodiscard]] glm::dvec3 direction_to(const Sun& sun);

/// The direction to a sun over the viewer's left shoulder, which lights every view from outside.
[[nodiscard]] glm::dvec3 sun_over_shoulder(const ProjectiveCamera& camera);

/// The same, or over the right shoulder if that lights far more of what the preview shows.
[[nodiscard]] glm::dvec3 sun_in_street(const Occluders& occluders, const ProjectiveCamera& camera,
                                       const Preview& preview);

/// The direction to the sun that lays the best patches of light in the room of the preview, if any
/// shines in.
[[nodiscard]] std::optional<glm::dvec3> sun_through_windows(const Occluders& occluders,
                                                            const Preview& preview);

/// Gives 0 to each place that faces the sun but is in shadow, and 1 to the others. It leaves their
/// shadow rays in `rays`.
void find_shadows(const Occluders& occluders, glm::dvec3 to_sun,
                  std::span<const ShadingPoint> places, RayPacket& rays, Visibilities& sun);

struct Penumbra {
  double spread;  ///< Its width for each metre from what casts it.
  double start;   ///< Occluders that are nearer cast none.
};

/// Adds penumbras to what `find_shadows` found.
void soften_shadows(const Occluders& occluders, glm::dvec3 to_sun, const Penumbra& penumbra,
                    const RayPacket& rays, Visibilities& sun);

}  // namespace ifcsdf
