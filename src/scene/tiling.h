#pragma once

#include <functional>

#include "scene/kernels.h"

namespace ifcsdf {

struct Measurement {
  double distance;  ///< Infinite if past the query's limit, and NaN if the point is not usable.
  std::int32_t instance;
};

/// Takes the measurements of the points from `first` on. It is called from many threads.
using Delivery = std::function<void(std::size_t first, std::span<const Measurement>)>;

/// Sorts a batch along a space-filling curve, and measures it in tiles, which depend on the points
/// alone and not on the threads.
void measure_batch(const SceneIndex& index, Vectors points, const DistanceQuery& query,
                   const Delivery& deliver);

}  // namespace ifcsdf
