// Turns the faces of a brep into exact faces, and finds which of them are connected.
#pragma once

#include "geometry/breps/brep.h"

namespace ifcsdf {

/// Faces of a brep that are connected through their edges.
struct BrepComponent {
  std::vector<std::vector<Face>> faces;  ///< The bands of each, facing as the brep says.
  std::vector<std::uint32_t> free_edges;
  std::vector<Curve> rims;  ///< The loops that the free edges make.
};

/// Says in `remarks` what it mended. Throws BrepError.
[[nodiscard]] std::vector<BrepComponent> components_of(Brep brep, const Faceting& faceting,
                                                       std::vector<std::string>& remarks);

}  // namespace ifcsdf
