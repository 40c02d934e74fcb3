#pragma once

#include "ifc/notes.h"
#include "ifcsdf/model.h"

namespace ifcsdf::ifc {

/// Sets the model's `to_map` and `map_unit` if the file is georeferenced. `typical` is where its
/// elements stand in the project frame.
void read_georeference(const Document& document, glm::dvec3 typical, Model& model, Notes& warnings);

}  // namespace ifcsdf::ifc
