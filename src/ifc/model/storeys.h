// Reads how high each storey lies. A file says that twice: by a placement, and by an Elevation over
// its building's datum. Where it says nothing, the storey's elements tell.
#pragma once

#include "ifc/facts/source_file.h"
#include "ifc/model/products.h"

namespace ifcsdf::ifc {

struct StoreyInFile : Storey {
  std::uint64_t entity;
  std::uint64_t building;  ///< With none, whatever else holds it, such as a site, or else 0.
  StoreyHeight height;
};

/// In the order given. The placement counts, with a warning if the Elevation contradicts it.
[[nodiscard]] std::vector<StoreyInFile> read_storeys(std::span<const Entity> entities,
                                                     const Relationships& relationships,
                                                     PlacementTree& placements,
                                                     ProductReader& reader, Diagnostics& warnings);

}  // namespace ifcsdf::ifc
