// Two parts of two elements, and the distance of the elements from all such pairs.
#pragma once

#include "ifcsdf/pairs.h"
#include "scene/pairs/facet_pairs.h"
#include "scene/pairs/search_result.h"

namespace ifcsdf {

struct PartPair {
  PartPair(const Instance& first, const Instance& second);

  /// By elements, and within those the nearest first.
  bool operator<(const PartPair& other) const;

  const Instance* a;
  const Instance* b;
  double box_gap;      ///< At most the gap between the parts.
  double box_overlap;  ///< A translation of this length parts them.
};

/// The runs of sorted pairs of parts that belong to one pair of elements.
void add_runs(std::span<const PartPair> pairs, std::vector<std::span<const PartPair>>& runs);

/// Improves `result`, whose distance must not be positive, if a point of either part lies deeper
/// within the other.
void search_overlaps(const PartPair& pair, FacetTrees& trees, SearchResult& result);

/// Which distances are of interest.
struct Wanted {
  double deeper_than = 0;         ///< Of an overlap.
  double nearer_than = infinity;  ///< Of a gap. None is looked for unless this is positive.
  double near_enough = 0;         ///< All gaps up to this are alike.
  double exact_beyond = 0;        ///< As in SearchResult.
};

/// Of a run. None if the distance is not one that is wanted. Its points are from the index's
/// origin.
[[nodiscard]] std::optional<Proximity> measure_pair(std::span<const PartPair> pairs,
                                                    const Wanted& wanted, FacetTrees& trees);

}  // namespace ifcsdf
