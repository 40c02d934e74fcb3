// A parallel radix sort of points along a Morton curve, so that a peer gains from order as we do.
#pragma once

#include <tbb/parallel_for.h>

#include <array>
#include <cstdint>
#include <glm/common.hpp>
#include <glm/vec3.hpp>
#include <memory>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace bench {

struct KeyedPoint {
  glm::vec3 point;
  std::uint32_t key;  ///< Three digits.
  std::uint32_t index;
};

inline constexpr int digit_bits = 10;
using DigitCounts = std::array<std::uint32_t, 1 << digit_bits>;

/// Puts two zeros after each of ten bits.
inline std::uint32_t spread_bits(std::uint32_t x) {
  x = (x | x << 16) & 0x030000FF;
  x = (x | x << 8) & 0x0300F00F;
  x = (x | x << 4) & 0x030C30C3;
  return (x | x << 2) & 0x09249249;
}

inline void sort_by_digit(std::span<const KeyedPoint> from, int digit, KeyedPoint* to) {
  DigitCounts next{};
  const auto place = [&](const KeyedPoint& each) -> std::uint32_t& {
    return next[(each.key >> digit * digit_bits) % next.size()];
  };
  for (const KeyedPoint& each : from) ++place(each);
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
  for (const KeyedPoint& each : from) to[place(each)++] = each;
}

/// Calls `visit` in parallel for runs that hold each point once. The curve runs through the box.
template <class Visit>
void for_each_sorted_run(std::span<const glm::vec3> points, glm::vec3 low, glm::vec3 high,
                         const Visit& visit) {
  constexpr float last_cell = (1 << digit_bits) - 1;
  const glm::vec3 scale = last_cell / glm::max(high - low, 1.0F);
  const auto key_of = [=](glm::vec3 p) {
    const glm::uvec3 cell = glm::clamp((p - low) * scale, 0.0F, last_cell);
    return spread_bits(cell.x) << 2 | spread_bits(cell.y) << 1 | spread_bits(cell.z);
  };
  std::vector<DigitCounts> next(16);
  const auto for_each_point = [&](const auto& act) {
    tbb::parallel_for(std::size_t{0}, next.size(), [&](std::size_t slice) {
      const std::size_t end = points.size() * (slice + 1) / next.size();
      for (std::size_t i = points.size() * slice / next.size(); i < end; ++i) {
        const KeyedPoint each{points[i], key_of(points[i]), static_cast<std::uint32_t>(i)};
        act(each, next[slice][each.key >> 2 * digit_bits]);
      }
    });
  };
  for_each_point([](const KeyedPoint& /*each*/, std::uint32_t& count) { ++count; });
  std::vector<std::uint32_t> starts{0};
  for (std::size_t bin = 0; bin < next[0].size(); ++bin) {
    std::uint32_t place = starts.back();
    for (DigitCounts& counts : next) place += std::exchange(counts[bin], place);
    starts.push_back(place);
  }
  // Kept between calls, so that the peer does not pay for new pages.
  static std::vector<KeyedPoint> binned;
  binned.resize(std::max(binned.size(), points.size()));
  for_each_point([](const KeyedPoint& each, std::uint32_t& place) { binned[place++] = each; });
  tbb::parallel_for(std::size_t{0}, starts.size() - 1, [&](std::size_t bin) {
    const std::span run = std::span{binned}.subspan(starts[bin], starts[bin + 1] - starts[bin]);
    const auto spare = std::make_unique_for_overwrite<KeyedPoint[]>(run.size());
    sort_by_digit(run, 0, spare.get());
    sort_by_digit({spare.get(), run.size()}, 1, run.data());
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, run.size(), 4096},
                      [&](const auto& range) { visit(run.subspan(range.begin(), range.size())); });
  });
}

}  // namespace bench
