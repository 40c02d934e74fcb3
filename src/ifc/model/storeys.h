// Reads how high each storey lies. A file says that twice: by a placement, and by an Elevation over
// its building's datum.
#pragma once

#include "ifc/model/placements.h"
#include "ifc/model/relationships.h"

namespace ifcsdf::ifc {

/// In the order given. The placement counts, with a warning if the Elevation contradicts it.
[[nodiscard]] std::vector<Storey> read_storeys(std::span<const Entity> entities,
                                               const Relationships& relationships,
                                               PlacementTree& placements, Diagnostics& warnings);

}  // namespace ifcsdf::ifc
