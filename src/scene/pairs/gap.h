// The least distance between the surfaces of two parts.
#pragma once

#include "scene/index/instance.h"
#include "scene/pairs/search_result.h"

namespace ifcsdf {

/// Improves `result` if the surfaces come nearer. It stops at any distance that is `near_enough`.
void search_gap(const Instance& a, const Instance& b, double near_enough, SearchResult& result);

}  // namespace ifcsdf
