// Which elements a file says are joined, or that one fills or covers another.
#pragma once

#include "ifc/document.h"
#include "scene/provenance.h"

namespace ifcsdf::ifc {

/// A relationship that is malformed joins nothing, so that its elements' clashes stay in sight.
[[nodiscard]] Provenance::Connections read_connections(const Document& document);

}  // namespace ifcsdf::ifc
