// The point of one part that lies deepest within another.
#pragma once

#include "scene/index/instance.h"
#include "scene/pairs/search_result.h"

namespace ifcsdf {

/// Improves `result`, whose distance must not be positive, if a point of the intruder is deeper
/// within the host. That point is then `a`, and `b` is the nearest to it on the host's surface.
/// Returns whether it did.
bool search_overlap(const Instance& intruder, const Instance& host, SearchResult& result);

}  // namespace ifcsdf
