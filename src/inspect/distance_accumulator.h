// Statistics of a stream of distances, in constant memory. Every sum is of integers, whose addition
// is associative, so any order of adding and merging gives the same bits.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ifcsdf/report.h"

namespace ifcsdf {

__extension__ using Int128 = __int128;

/// Distances are summed as whole numbers of this, in metres, so that their order cannot matter.
/// It is part of the stored format of reports.
inline constexpr double fixed_point_step = 1e-7;

[[nodiscard]] std::int64_t to_fixed_point(double distance);

/// Sums over the distances of some points.
struct DistanceAccumulator {
  /// The squares of this many distances still sum within 128 bits.
  static constexpr std::uint64_t max_points = 1'000'000'000'000;

  std::uint64_t points = 0;
  std::uint64_t within_tolerance = 0;
  std::uint64_t largest = 0;  ///< Unsigned. This and the sums are in fixed point.
  Int128 sum = 0;
  Int128 sum_of_squares = 0;
  std::vector<std::uint64_t> within_bands;
  std::vector<std::uint64_t> bins;  ///< Of unsigned distances: 64 of 0.05 mm, then 64 to an octave.

  void add(double distance, const ReportOptions& options);
  void merge(const DistanceAccumulator& other);
  [[nodiscard]] Deviations deviations(std::size_t bands) const;

  /// Whether the counts and the sums keep the bounds that any distances would give them.
  [[nodiscard]] bool is_consistent() const;
};

}  // namespace ifcsdf
