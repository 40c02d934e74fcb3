// Finds the storey of a point that is in no room, among those of the building that it is in.
//
// Each file of a project has buildings of its own. Those of different files that stand on the same
// ground are one building, and share their storeys.
#pragma once

#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// For each point, the highest storey that is not above it by more than `tolerance`, or -1. Its
/// building is that of the nearest element that has one.
[[nodiscard]] std::vector<std::int32_t> storeys_under(const Scene& scene,
                                                      std::span<const Storey> storeys,
                                                      Vectors points, double tolerance);

}  // namespace ifcsdf::ifc
