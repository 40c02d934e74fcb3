// Turns the faces of a brep into exact faces, and finds which of them are connected.
#pragma once

#include "geometry/breps/brep.h"

namespace ifcsdf {

/// Faces of a brep that are connected through their edges.
struct BrepComponent {
  std::vector<Face> faces;  ///< Facing as the brep says, and in the order of their tags.
  std::vector<std::uint32_t> free_edges;
  double hole_area = 0;  ///< About that which the free edges enclose.
};

/// Throws BrepError.
[[nodiscard]] std::vector<BrepComponent> components_of(Brep brep, const Faceting& faceting);

}  // namespace ifcsdf
