#include "inspect/distance_accumulator.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/assert.h"

namespace ifcsdf {
namespace {

constexpr std::uint64_t finest_bin = 500;  // In fixed-point steps: 0.05 mm.
constexpr int octave_bits = 6;
constexpr double max_summed_distance = 1e6;  // In metres. A greater distance counts as this.

/// Log-linear bins, as in Gil Tene's HdrHistogram: like a small floating-point number, a bin is an
/// exponent and the six bits after the leading one. So no bin past the 64th is wider than 1/64 of
/// its start.
///
///   bin      0 ... 127    128 ... 191    192 ... 255    ...
///   width    0.05 mm      0.1 mm         0.2 mm
std::size_t bin_of(std::uint64_t fixed) {
  const std::uint64_t steps = fixed / finest_bin;
  const int shift = std::max(static_cast<int>(std::bit_width(steps)) - octave_bits - 1, 0);
  return (static_cast<std::size_t>(shift) << octave_bits) + (steps >> shift);
}

/// The least distance in a bin, in fixed-point steps.
double bin_start(std::size_t bin) {
  const int shift = std::max(static_cast<int>(bin >> octave_bits) - 1, 0);
  return std::ldexp(static_cast<double>(bin - (static_cast<std::size_t>(shift) << octave_bits)),
                    shift) *
         finest_bin;
}

/// By nearest rank, as if the distances in a bin were spread evenly over it.
double percentile(const DistanceAccumulator& distances, double share) {
  IFCSDF_EXPECT(distances.points > 0 && share > 0 && share <= 1);
  double rank = std::ceil(share * static_cast<double>(distances.points));
  const auto largest = static_cast<double>(distances.largest);
  if (rank >= static_cast<double>(distances.points)) return largest;
  for (std::size_t bin = 0; bin < distances.bins.size(); ++bin) {
    const auto count = static_cast<double>(distances.bins[bin]);
    if (rank <= count) {
      return std::lerp(bin_start(bin), std::min(bin_start(bin + 1), largest), (rank - 0.5) / count);
    }
    rank -= count;
  }
  return largest;
}

void add_counts(std::vector<std::uint64_t>& to, const std::vector<std::uint64_t>& counts) {
  to.resize(std::max(to.size(), counts.size()));
  for (std::size_t i = 0; i < counts.size(); ++i) to[i] += counts[i];
}

}  // namespace

std::int64_t to_fixed_point(double distance) {
  const double clamped = std::clamp(distance, -max_summed_distance, max_summed_distance);
  return static_cast<std::int64_t>(std::rint(clamped / fixed_point_step));
}

void DistanceAccumulator::add(double distance, const ReportOptions& options) {
  const std::int64_t fixed = to_fixed_point(distance);
  const auto size = static_cast<std::uint64_t>(std::abs(fixed));
  ++points;
  within_tolerance += std::abs(distance) <= options.tolerance ? 1 : 0;
  largest = std::max(largest, size);
  sum += fixed;
  sum_of_squares += Int128{fixed} * fixed;
  within_bands.resize(options.bands.size());
  for (std::size_t i = 0; i < options.bands.size(); ++i) {
    within_bands[i] += std::abs(distance) <= options.bands[i] ? 1 : 0;
  }
  const std::size_t bin = bin_of(size);
  IFCSDF_ASSERT(bin_start(bin) <= static_cast<double>(size) &&
                static_cast<double>(size) < bin_start(bin + 1));
  if (bin >= bins.size()) bins.resize(bin + 1);
  ++bins[bin];
}

void DistanceAccumulator::merge(const DistanceAccumulator& other) {
  points += other.points;
  within_tolerance += other.within_tolerance;
  largest = std::max(largest, other.largest);
  sum += other.sum;
  sum_of_squares += other.sum_of_squares;
  add_counts(within_bands, other.within_bands);
  add_counts(bins, other.bins);
}

Deviations DistanceAccumulator::deviations(std::size_t bands) const {
  Deviations result{points, NAN, NAN, NAN, NAN, std::vector<double>(bands, NAN)};
  if (points == 0) return result;
  const auto count = static_cast<double>(points);
  result.mean = static_cast<double>(sum) / count * fixed_point_step;
  result.rms = std::sqrt(static_cast<double>(sum_of_squares) / count) * fixed_point_step;
  result.p95 = percentile(*this, 0.95) * fixed_point_step;
  result.max = static_cast<double>(largest) * fixed_point_step;
  for (std::size_t i = 0; i < std::min(bands, within_bands.size()); ++i) {
    result.within[i] = static_cast<double>(within_bands[i]) / count;
  }
  return result;
}

bool DistanceAccumulator::is_consistent() const {
  if (points > max_points || std::cmp_greater(largest, to_fixed_point(max_summed_distance)))
    return false;
  const auto is_share = [&](std::uint64_t count) { return count <= points; };
  const Int128 max_sum = Int128{points} * largest;
  return is_share(within_tolerance) && std::ranges::all_of(within_bands, is_share) &&
         std::accumulate(bins.begin(), bins.end(), Int128{0}) == points && sum >= -max_sum &&
         sum <= max_sum && sum_of_squares >= Int128{largest} * largest &&
         sum_of_squares <= max_sum * largest;
}

}  // namespace ifcsdf
