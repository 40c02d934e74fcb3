// Turns the flaws of shells into an element's problems and status.
#pragma once

#include "ifc/diagnostics.h"

namespace ifcsdf::ifc {

/// Notes the flaws of the shells in an entity's solid. Those that leave its inside uncertain make
/// it approximate.
void note_flaws(Entity entity, const Solid& solid, Diagnostics& diagnostics);

/// Takes back all that `note_flaws` has noted.
void withdraw_flaws(Diagnostics& diagnostics);

/// A solid that cuts another and lacks faces may not cut what was meant, so the result is partial.
void check_cutter(Entity entity, const Solid& cutter, Diagnostics& diagnostics);

}  // namespace ifcsdf::ifc
