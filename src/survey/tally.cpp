#include "survey/tally.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace ifcsdf::survey {
namespace {

constexpr std::uint64_t finest_bin = 500;  // In quanta.
constexpr int octave_bits = 6;

std::size_t bin_of(std::uint64_t quanta) {
  const std::uint64_t steps = quanta / finest_bin;
  const int shift = std::max(static_cast<int>(std::bit_width(steps)) - octave_bits - 1, 0);
  return (static_cast<std::size_t>(shift) << octave_bits) + (steps >> shift);
}

/// The least number of quanta in a bin.
double bin_start(std::size_t bin) {
  const int shift = std::max(static_cast<int>(bin >> octave_bits) - 1, 0);
  return std::ldexp(static_cast<double>(bin - (static_cast<std::size_t>(shift) << octave_bits)),
                    shift) *
         finest_bin;
}

double percentile(const Tally& tally, double share) {
  double rank = std::ceil(share * static_cast<double>(tally.points));
  const auto largest = static_cast<double>(tally.largest);
  if (rank >= static_cast<double>(tally.points)) return largest;
  for (std::size_t bin = 0; bin < tally.bins.size(); ++bin) {
    const auto count = static_cast<double>(tally.bins[bin]);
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

std::int64_t in_quanta(double distance) {
  // At 1000 km, a million million squares still sum within 128 bits.
  constexpr double most = 1e6;
  return static_cast<std::int64_t>(std::rint(std::clamp(distance, -most, most) / quantum));
}

void Tally::add(double distance, const ReportOptions& options) {
  const std::int64_t quanta = in_quanta(distance);
  const auto size = static_cast<std::uint64_t>(std::abs(quanta));
  ++points;
  within_tolerance += std::abs(distance) <= options.tolerance ? 1 : 0;
  largest = std::max(largest, size);
  sum += quanta;
  sum_of_squares += Wide{quanta} * quanta;
  within_bands.resize(options.bands.size());
  for (std::size_t i = 0; i < options.bands.size(); ++i) {
    within_bands[i] += std::abs(distance) <= options.bands[i] ? 1 : 0;
  }
  const std::size_t bin = bin_of(size);
  if (bin >= bins.size()) bins.resize(bin + 1);
  ++bins[bin];
}

void Tally::merge(const Tally& other) {
  points += other.points;
  within_tolerance += other.within_tolerance;
  largest = std::max(largest, other.largest);
  sum += other.sum;
  sum_of_squares += other.sum_of_squares;
  add_counts(within_bands, other.within_bands);
  add_counts(bins, other.bins);
}

Deviations Tally::deviations(std::size_t bands) const {
  Deviations result{points, NAN, NAN, NAN, NAN, std::vector<double>(bands, NAN)};
  if (points == 0) return result;
  const auto count = static_cast<double>(points);
  result.mean = static_cast<double>(sum) / count * quantum;
  result.rms = std::sqrt(static_cast<double>(sum_of_squares) / count) * quantum;
  result.p95 = percentile(*this, 0.95) * quantum;
  result.max = static_cast<double>(largest) * quantum;
  for (std::size_t i = 0; i < std::min(bands, within_bands.size()); ++i) {
    result.within[i] = static_cast<double>(within_bands[i]) / count;
  }
  return result;
}

}  // namespace ifcsdf::survey
