// Measures a batch of points in any order, at the speed of a sorted one.
//
// To fetch a point from a random place in memory costs more than to measure it. So the batch is
// first scattered into bins along a Morton curve, by a counting sort, which makes a few hundred
// steady streams. Each bin is then cut into tiles and measured within one core's cache, and the
// answers are gathered back into the order of the batch.
//
//     batch ──scatter──▶ bins ──sort──▶ tiles ──kernel──▶ answers ──gather──▶ batch order
//
// The tiles depend on the points alone, so the answers are the same for any number of threads.
#pragma once

#include <functional>

#include "scene/kernels.h"

namespace ifcsdf {

struct Measurement {
  double distance;  ///< Infinite if past the query's limit, and NaN if the point is not usable.
  std::int32_t instance;
};

/// Takes the measurements of the points from `first` on. It is called from many threads.
using MeasurementSink = std::function<void(std::size_t first, std::span<const Measurement>)>;

/// Hands each point's measurement to the sink once.
void measure_batch(const SceneIndex& index, Vectors points, const DistanceQuery& query,
                   const MeasurementSink& sink);

}  // namespace ifcsdf
