#include "scene/points/morton_bins.h"

#include <algorithm>
#include <bit>
#include <span>
#include <utility>

#include "base/assert.h"
#include "scene/points/point_kernels.h"
#include "scene/usable_range.h"

namespace ifcsdf {
namespace {

constexpr std::size_t samples_per_bin = 16;

/// A bin should fit a core's private cache, but too many would each get too short a run of a slice.
std::size_t bins_for(std::size_t points) {
  constexpr std::size_t bin_size = 1 << 12;
  constexpr std::size_t max_bins = 1 << 10;
  return std::min(points / bin_size, max_bins);
}

/// Usable points from all over the batch, at uneven steps.
std::vector<glm::dvec3> sample_of(Vectors points, std::size_t count) {
  std::vector<glm::dvec3> sample;
  sample.reserve(count);
  for (std::size_t i = 0; i < count; ++i) {
    const glm::dvec3 p = points[(i * points.size() + i * i * 7919 % points.size()) / count];
    if (is_usable(p)) sample.push_back(p);
  }
  return sample;
}

/// Around the sample, but not stretched far by a few outliers.
Box box_for(std::vector<glm::dvec3> sample) {
  if (sample.empty()) return {glm::dvec3{0}, glm::dvec3{0}};
  Box all;
  for (const glm::dvec3& p : sample) all.add(p);
  const std::size_t outliers = sample.size() / 200;
  Box bulk = all;
  for (int axis = 0; axis < 3 && outliers > 0; ++axis) {
    const auto ranked = [&](std::size_t rank) {
      std::ranges::nth_element(sample, sample.begin() + static_cast<std::ptrdiff_t>(rank), {},
                               [&](glm::dvec3 p) { return p[axis]; });
      return sample[rank][axis];
    };
    bulk.min[axis] = ranked(outliers);
    bulk.max[axis] = ranked(sample.size() - 1 - outliers);
  }
  return intersection(all.padded(0.02 * max_component(bulk.size())),
                      bulk.padded(max_component(bulk.size())));
}

}  // namespace

MortonBins::MortonBins(Vectors points)
    : MortonBins{sample_of(points, std::min(points.size(),
                                            256 + samples_per_bin * bins_for(points.size()))),
                 bins_for(points.size())} {}

MortonBins::MortonBins(const std::vector<glm::dvec3>& sample, std::size_t bins)
    : curve_{box_for(sample)} {
  if (bins <= 1) return;
  const int bits = std::min(static_cast<int>(std::bit_width(sample.size())) + 2, 15);
  shift_ = MortonCurve::key_bits - bits;
  bin_of_.resize(std::size_t{1} << bits);
  std::vector<std::uint32_t> keys(sample.size() + lane_capacity);
  PointKernels::best().find_keys(curve_, sample, keys.data());
  for (const std::uint32_t key : std::span{keys}.first(sample.size())) ++bin_of_[key >> shift_];
  const std::size_t share = std::max(sample.size() / bins, samples_per_bin);
  std::uint16_t bin = 0;
  std::size_t filled = 0;
  for (std::uint16_t& cell : bin_of_) {
    filled += std::exchange(cell, bin);
    if (filled < share) continue;
    ++bin;
    IFCSDF_ASSERT(bin < 0xFFFF);
    filled = 0;
  }
}

}  // namespace ifcsdf
