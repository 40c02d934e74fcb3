// The camera and the section of a close-up, which a page and a BCF topic share.
#pragma once

#include "ifcsdf/render.h"

namespace ifcsdf::report {

inline constexpr glm::ivec2 close_up_size{640, 480};

/// With an eye, a target, an up and a field of view, as near as the whole box stays in the picture.
/// The direction is of unit length, and not upright.
[[nodiscard]] Camera camera_framing(const Box& box, glm::dvec3 towards_eye);

/// Just before the box, so that a BIM tool shows no wall between it and the camera.
[[nodiscard]] Plane section_before(const Box& box, const Camera& camera);

}  // namespace ifcsdf::report
