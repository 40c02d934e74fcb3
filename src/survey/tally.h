#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "ifcsdf/report.h"

namespace ifcsdf::survey {

__extension__ using Wide = __int128;

/// Distances are summed as whole numbers of this, in metres, so that their order cannot matter.
inline constexpr double quantum = 1e-7;

[[nodiscard]] std::int64_t in_quanta(double distance);

/// Sums over the distances of some points.
struct Tally {
  std::uint64_t points = 0;
  std::uint64_t within_tolerance = 0;
  std::uint64_t largest = 0;
  Wide sum = 0;
  Wide sum_of_squares = 0;
  std::vector<std::uint64_t> within_bands;
  std::vector<std::uint64_t> bins;  ///< Of unsigned distances: 64 of 0.05 mm, then 64 to an octave.

  void add(double distance, const ReportOptions& options);
  void merge(const Tally& other);
  [[nodiscard]] Deviations deviations(std::size_t bands) const;
};

}  // namespace ifcsdf::survey
