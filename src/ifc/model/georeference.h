// Reads where the project stands on a map, and allows for the usual mistakes in its scale and
// offset.
#pragma once

#include "ifc/diagnostics.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// Sets the model's `to_map` and `map_unit` if the file is georeferenced. `typical` is where its
/// elements stand in the project frame.
void read_georeference(const Document& document, glm::dvec3 typical, Model& model,
                       Diagnostics& warnings);

}  // namespace ifcsdf::ifc
