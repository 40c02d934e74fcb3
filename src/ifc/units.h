// Reads the file's units of length and angle, and its precision.
#pragma once

#include "ifc/diagnostics.h"

namespace ifcsdf::ifc {

/// The size of an IfcNamedUnit in metres or radians.
[[nodiscard]] double unit_size(Entity unit);

/// The units of an IfcProject, or with none those of the file's first. Throws EntityError if one is
/// broken, since every answer would be wrong.
[[nodiscard]] Units read_units(const Document& document, Diagnostics& warnings,
                               std::optional<Entity> project = {});

/// The precision of the model's 3D context, in metres, from 1e-7 to 1e-5.
[[nodiscard]] double read_precision(const Document& document);

}  // namespace ifcsdf::ifc
