#include "scene/points/tiles.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "base/assert.h"
#include "base/lane_arrays.h"

namespace ifcsdf {
namespace {

class Tiler {
 public:
  Tiler(const MortonCurve& curve, double tile_size) : curve_{curve}, tile_size_{tile_size} {}

  std::vector<KeyedRun> tiles_of(KeyedRun run) && {
    spare_.resize(run.size());
    if (!run.empty()) cut(run, MortonCurve::key_bits);
    return std::move(tiles_);
  }

 private:
  static constexpr int max_digit_bits = 12;

  /// A counting sort by the highest bits that differ. Returns how many low bits it left unsorted.
  int sort(KeyedRun run) {
    std::uint32_t low = ~0U;
    std::uint32_t high = 0;
    for (const KeyedPoint& item : run) {
      low = std::min(low, item.key);
      high = std::max(high, item.key);
    }
    const int digit_bits = std::min(static_cast<int>(std::bit_width(run.size())), max_digit_bits);
    const int shift = std::max(static_cast<int>(std::bit_width(high - low)) - digit_bits, 0);
    const auto digit = [=](KeyedPoint item) { return (item.key >> shift) - (low >> shift); };
    std::array<std::uint32_t, (1 << max_digit_bits) + 1> bins;
    const std::span next = std::span{bins}.first(digit({high, 0}) + 1);
    std::ranges::fill(next, 0);
    std::ranges::copy(run, spare_.begin());
    for (const KeyedPoint item : run) ++next[digit(item)];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), 0U);
    for (const KeyedPoint item : std::span{spare_}.first(run.size()))
      run[next[digit(item)]++] = item;
    return shift;
  }

  [[nodiscard]] bool is_tile(std::size_t count, double width) const {
    return count <= lane_capacity &&
           min_lane_count * square(width / tile_size_) <= static_cast<double>(count);
  }

  /// Halving leaves tiles two thirds full. So a narrow cell with few points is cut along the curve
  /// instead, into full tiles: as it is, or if it is less narrow, once it is in some order.
  [[nodiscard]] bool is_cut_along_curve(std::size_t count, int bits, int unsorted) const {
    const double width = curve_.cell_size[bits] / tile_size_;
    return bits > unsorted + 2 ? count < 16 * lane_capacity && width < 2.2
                               : count < 4 * lane_capacity && width < 0.6;
  }

  /// For a run that is in order but for its lowest `unsorted` bits.
  void cut(KeyedRun run, int unsorted) {
    IFCSDF_EXPECT(!run.empty());
    const int bits =
        std::max(static_cast<int>(std::bit_width(run.front().key ^ run.back().key)), unsorted);
    if (bits == 0 || run.size() < min_lane_count || is_tile(run.size(), curve_.cell_size[bits]) ||
        is_cut_along_curve(run.size(), bits, unsorted)) {
      for (std::size_t first = 0; first < run.size(); first += lane_capacity)
        tiles_.push_back(
            run.subspan(first, std::min<std::size_t>(lane_capacity, run.size() - first)));
    } else if (bits == unsorted) {
      cut(run, sort(run));
    } else {
      const auto middle = std::ranges::partition_point(
          run, [&](const KeyedPoint& item) { return (item.key >> (bits - 1) & 1) == 0; });
      cut({run.begin(), middle}, unsorted);
      cut({middle, run.end()}, unsorted);
    }
  }

  const MortonCurve& curve_;
  double tile_size_;
  std::vector<KeyedPoint> spare_;
  std::vector<KeyedRun> tiles_;
};

}  // namespace

std::vector<KeyedRun> cut_into_tiles(KeyedRun points, const MortonCurve& curve, double tile_size) {
  return Tiler{curve, tile_size}.tiles_of(points);
}

}  // namespace ifcsdf
