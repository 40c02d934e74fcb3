#include "scene/block_plan.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "scene/kernels.h"

namespace ifcsdf {
namespace {

constexpr std::size_t samples_per_block = 16;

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

/// Around the sample, but not stretched far by a few strays.
Box box_for(std::vector<glm::dvec3> sample) {
  if (sample.empty()) return {glm::dvec3{0}, glm::dvec3{0}};
  Box all;
  for (const glm::dvec3& p : sample) all.add(p);
  const std::size_t strays = sample.size() / 200;
  Box most = all;
  for (int axis = 0; axis < 3 && strays > 0; ++axis) {
    const auto ranked = [&](std::size_t rank) {
      std::ranges::nth_element(sample, sample.begin() + static_cast<std::ptrdiff_t>(rank), {},
                               [&](glm::dvec3 p) { return p[axis]; });
      return sample[rank][axis];
    };
    most.min[axis] = ranked(strays);
    most.max[axis] = ranked(sample.size() - 1 - strays);
  }
  return intersection(all.padded(0.02 * max_component(most.size())),
                      most.padded(max_component(most.size())));
}

}  // namespace

BlockPlan::BlockPlan(Vectors points)
    : BlockPlan{sample_of(points, std::min(points.size(),
                                           256 + points.size() * samples_per_block / block_size)),
                points.size() / block_size} {}

BlockPlan::BlockPlan(const std::vector<glm::dvec3>& sample, std::size_t blocks)
    : curve_{box_for(sample)} {
  if (blocks <= 1) return;
  const int bits = std::min(static_cast<int>(std::bit_width(sample.size())) + 2, 15);
  shift_ = MortonCurve::key_bits - bits;
  block_of_.resize(std::size_t{1} << bits);
  for (const glm::dvec3& p : sample) ++block_of_[curve_.key(p) >> shift_];
  const std::size_t share = std::max(sample.size() / blocks, samples_per_block);
  std::uint16_t block = 0;
  std::size_t filled = 0;
  for (std::uint16_t& cell : block_of_) {
    filled += std::exchange(cell, block);
    if (filled < share) continue;
    ++block;
    filled = 0;
  }
}

}  // namespace ifcsdf
