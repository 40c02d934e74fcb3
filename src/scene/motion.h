// Rigid motions of elements.
#pragma once

#include "ifcsdf/element.h"

namespace ifcsdf {

/// The rigid motion that a matrix stands for, whose entries may be rounded. It agrees with the
/// matrix exactly at `near`, which matters far from the origin. Throws Error if the matrix scales,
/// shears or mirrors.
[[nodiscard]] Placement rigid_motion(const glm::dmat4& matrix, glm::dvec3 near);

/// Moves its solid, and its layers with that.
void move_element(Element& element, const Placement& motion);

}  // namespace ifcsdf
