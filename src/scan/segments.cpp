// Region growing: patches that touch and continue one another smoothly are one segment.

#include <algorithm>

#include "base/parallel.h"
#include "scan/sensor_model.h"
#include "scan/surfels.h"

namespace ifcsdf {
namespace {

/// The cosine of 30°. A segment turns no further from its seed, so that it does not run round a
/// blunt corner.
constexpr double segment_cosine = 0.866;

}  // namespace

void Surfels::find_segments(double scatter) {
  const auto normal_of = [&](std::size_t patch) { return surfels_[patches_[patch].first].normal; };
  std::vector<glm::dvec3> centres(patches_.size());
  std::vector<float> densities(patches_.size());
  for_each_index(0, patches_.size(), [&](std::size_t i) {
    double points = 0;
    double area = 0;
    for (std::uint32_t k = patches_[i].first; k < patches_[i].last; ++k) {
      centres[i] += double{surfels_[k].points} * (surfels_[k].centre - origin_);
      points += surfels_[k].points;
      area += surfels_[k].area;
    }
    centres[i] /= points;
    densities[i] = static_cast<float>(points / area);
  });
  const auto first_patch = [&](std::uint32_t surfel) {
    return static_cast<std::uint32_t>(
        std::ranges::lower_bound(patches_, surfel, {}, &Range::first) - patches_.begin());
  };

  const auto for_each_patch_near = [&](std::size_t b, const auto& visit) {
    for (const Range& block : blocks_in(blocks_[b].box.padded(Voxel::size))) {
      for (std::uint32_t k = first_patch(block.first);
           k < patches_.size() && patches_[k].first < block.last; ++k)
        visit(k);
    }
  };

  std::vector<std::vector<std::uint32_t>> neighbours(patches_.size());
  for_each_index(0, blocks_.size(), [&](std::size_t b) {
    const std::uint32_t first = first_patch(blocks_[b].first);
    const std::uint32_t last = first_patch(blocks_[b].last);
    if (first == last) return;
    for_each_patch_near(b, [&](std::uint32_t k) {
      for (std::uint32_t i = first; i < last; ++i) {
        const float cosine = glm::dot(normal_of(i), normal_of(k));
        if (i == k || std::abs(cosine) < parallel_cosine) continue;
        const glm::dvec3 mean = glm::normalize(normal_of(i) + cosine * normal_of(k));
        if (std::abs(glm::dot(centres[i] - centres[k], mean)) < outlier_deviations * scatter &&
            patches_[i].box.padded(Voxel::size).overlaps(patches_[k].box))
          neighbours[i].push_back(k);
      }
    });
  });

  std::vector<std::uint32_t> stack;
  const auto join = [&](std::uint32_t patch, glm::vec3 like) {
    if (surfels_[patches_[patch].first].segment != Surfel::no_segment) return;
    // Noise spills a surface into the next cell, where it must not count a second time.
    float densest = densities[patch];
    for (const std::uint32_t other : neighbours[patch])
      densest = std::max(densest, densities[other]);
    for (std::uint32_t k = patches_[patch].first; k < patches_[patch].last; ++k) {
      Surfel& surfel = surfels_[k];
      if (glm::dot(surfel.normal, like) < 0) surfel.normal = -surfel.normal;
      surfel.segment = static_cast<std::uint32_t>(segment_areas_.size() - 1);
      surfel.area *= densities[patch] / densest;
      segment_areas_.back() += surfel.area;
    }
    stack.push_back(patch);
  };
  for (std::uint32_t seed = 0; seed < patches_.size(); ++seed) {
    if (surfels_[patches_[seed].first].segment != Surfel::no_segment) continue;
    segment_areas_.push_back(0);
    join(seed, normal_of(seed));
    while (!stack.empty()) {
      const std::uint32_t patch = stack.back();
      stack.pop_back();
      for (const std::uint32_t other : neighbours[patch]) {
        if (std::abs(glm::dot(normal_of(other), normal_of(seed))) > segment_cosine)
          join(other, normal_of(seed));
      }
    }
  }

  // A surfel with no normal goes with a patch that it lies on the edge of.
  for_each_index(0, blocks_.size(), [&](std::size_t b) {
    for_each_patch_near(b, [&](std::uint32_t patch) {
      const Box box = patches_[patch].box.padded(spacing_);
      for (std::uint32_t k = blocks_[b].first; k < blocks_[b].last; ++k) {
        Surfel& surfel = surfels_[k];
        if (surfel.segment == Surfel::no_segment && box.contains(surfel.centre))
          surfel.segment = surfels_[patches_[patch].first].segment;
      }
    });
  });
}

}  // namespace ifcsdf
