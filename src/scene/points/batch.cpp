#include "scene/points/batch.h"

#include <algorithm>
#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "scene/points/morton_bins.h"
#include "scene/points/point_kernels.h"
#include "scene/points/tiles.h"

namespace ifcsdf {
namespace {

/// How many points are sorted together. More make denser tiles, which share more of a detailed
/// scene's work, but each takes 30 bytes while it is sorted.
std::size_t chunk_size(const SceneIndex& index, std::size_t points) {
  constexpr std::size_t least = 1 << 22;
  constexpr std::size_t most = 1 << 23;
  constexpr std::size_t points_for_each_patch = 100;
  if (points <= least || points_for_each_patch * index.instances.size() > least) return most;
  std::size_t patches = 0;
  for (const Instance& instance : index.instances) {
    const Field& field = instance.part->field();
    patches += field.has_closed_form() ? 1 : field.boundary->patches.size();
  }
  return std::clamp(points_for_each_patch * patches, least, most);
}

/// The points that one task sorts into bins, which fit a core's private cache. With a power of two,
/// a bin's runs in all slices would compete for the same sets of the cache.
constexpr std::size_t slice_size = 15'013;

/// Gathers points into a tile, and hands it on.
class TileFiller {
 public:
  TileFiller(const SceneIndex& index, const AnswerWriter& writer)
      : origin_{index.origin}, writer_{writer} {}

  /// Takes points `first` to `last`, of which `point_at` and `place_at` give the coordinates and
  /// the places. Each tile is a run of them that stay within `reach` of its first, on each axis.
  template <class PointAt, class PlaceAt>
  void add(std::size_t first, std::size_t last, double reach, PointAt point_at, PlaceAt place_at) {
    while (first < last) {
      if (!is_usable(point_at(first))) {
        writer_.refuse(place_at(first++));
        continue;
      }
      const auto count = static_cast<int>(std::min<std::size_t>(last - first, lane_capacity));
      for (int lane = 0; lane < count; ++lane) {
        tile_.points.set(lane, point_at(first + lane));
        places_[lane] = place_at(first + lane);
      }
      tile_.count = count;
      kernels_.begin_tile(tile_, origin_, reach);
      first += tile_.count;
      writer_.answer(tile_, std::span{places_}.first(tile_.count));
    }
  }

  void add_in_order(Vectors points, std::size_t first, std::size_t last, double reach) {
    const auto point_at = [=](std::size_t i) {
      __builtin_prefetch(points.address(std::min(i + 2 * lane_capacity, last - 1)));
      return points[i];
    };
    add(first, last, reach, point_at, std::identity{});
  }

 private:
  PointKernels kernels_ = PointKernels::best();
  glm::dvec3 origin_;
  const AnswerWriter& writer_;
  PointTile tile_;
  std::array<std::size_t, lane_capacity> places_;
};

/// The size of the box around a few of the points.
glm::dvec3 spread_of(Vectors points) {
  constexpr std::size_t samples = 16;
  Box box;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / samples) {
    if (is_usable(points[i])) box.add(points[i]);
  }
  return box.empty() ? glm::dvec3{0} : box.size();
}

/// Whether nearly all of a sample of the points start a run that goes on in small steps, and stays
/// within `reach` for half a tile. A line meets few surfaces for its length. Points that are
/// scattered over a box as wide, as those of an octree's node are, meet all that is in it.
bool is_in_order(Vectors points, double reach) {
  constexpr std::size_t ahead = lane_capacity / 2;
  const double step = reach / 8;  // That of a tile's points, were they spread over a square.
  if (points.size() <= ahead) return false;
  const std::size_t samples = std::min<std::size_t>(points.size() / ahead, 256);
  std::size_t near = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const std::size_t first = i * (points.size() - ahead) / samples;
    const auto way_to = [&](std::size_t later) {
      return max_component(glm::abs(points[first + later] - points[first]));
    };
    near += way_to(1) <= step && way_to(ahead) <= reach ? 1 : 0;
  }
  return 4 * near >= 3 * samples;
}

/// Whether the points are so few and so far apart that a sort would make no tiles of them.
bool is_scattered(std::size_t count, glm::dvec3 spread, double tile_size) {
  constexpr std::size_t few = 1024;
  const glm::dvec3 tiles = glm::max(spread / tile_size, 1.0);
  return count <= few &&
         static_cast<double>(count) < 2 * min_lane_count * tiles.x * tiles.y * tiles.z;
}

/// Answers the chunks of a batch in the order of a Morton curve.
class ChunkSorter {
 public:
  ChunkSorter(const SceneIndex& index, const AnswerWriter& writer, std::size_t capacity)
      : index_{index}, writer_{writer}, points_{capacity}, keys_{capacity}, order_{capacity} {}

  /// `offset` is the place of the chunk's first answer.
  void answer(Vectors chunk, std::size_t offset) {
    const MortonBins bins{chunk};
    starts_.resize((chunk.size() + slice_size - 1) / slice_size);
    for_each_run(chunk.size(), slice_size, [&](std::size_t first, std::size_t last) {
      sort_slice(bins, chunk.slice(first, last - first), first);
    });
    for_each_run(bins.count(), 1, [&](std::size_t bin, std::size_t) {
      std::vector<KeyedPoint> members = members_of(bin);
      const std::vector<KeyedRun> tiles = cut_into_tiles(members, bins.curve(), index_.tile_size);
      // Threads share a bin only if they would otherwise run out of work.
      const std::size_t shares = 1 + 32 * members.size() / chunk.size();
      for_each_run(tiles.size(), 8 + tiles.size() / shares,
                   [&](std::size_t first, std::size_t last) {
                     answer_tiles(std::span{tiles}.subspan(first, last - first), offset);
                   });
    });
    for_each_run(chunk.size(), slice_size, [&](std::size_t first, std::size_t last) {
      writer_.permute(offset + first, {&order_[first], last - first});
    });
  }

 private:
  /// A counting sort by bin.
  [[gnu::noinline]] void sort_slice(const MortonBins& bins, Vectors slice, std::size_t first) {
    const std::size_t count = slice.size();
    const Scratch<std::uint32_t> keys{count + lane_capacity};
    const Scratch<std::uint16_t> bin_of{count};
    const Scratch<std::uint16_t> order{count};
    PointKernels::best().find_keys(bins.curve(), slice, &keys[0]);
    std::vector<std::uint32_t> next(bins.count() + 1);
    for (std::size_t i = 0; i < count; ++i) ++next[bin_of[i] = bins.bin_of(keys[i])];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), static_cast<std::uint32_t>(first));
    IFCSDF_ASSERT(next.back() == first + count);
    starts_[first / slice_size] = next;
    for (std::size_t i = 0; i < count; ++i)
      order[next[bin_of[i]]++ - first] = static_cast<std::uint16_t>(i);
    for (std::size_t i = 0; i < count; ++i) points_[first + i] = slice[order[i]];
    for (std::size_t i = 0; i < count; ++i) keys_[first + i] = keys[order[i]];
    std::copy_n(&order[0], count, &order_[first]);
  }

  [[gnu::noinline]] [[nodiscard]] std::vector<KeyedPoint> members_of(std::size_t bin) const {
    std::size_t count = 0;
    for (const std::vector<std::uint32_t>& starts : starts_) {
      __builtin_prefetch(&keys_[starts[bin]]);
      count += starts[bin + 1] - starts[bin];
    }
    std::vector<KeyedPoint> members(count);
    KeyedPoint* next = members.data();
    for (const std::vector<std::uint32_t>& starts : starts_) {
      for (std::uint32_t i = starts[bin], end = starts[bin + 1]; i < end; ++i) {
        __builtin_prefetch(&points_[i], 0, 2);
        *next++ = {keys_[i], i};
      }
    }
    return members;
  }

  [[gnu::noinline]] void answer_tiles(std::span<const KeyedRun> tiles, std::size_t offset) const {
    TileFiller filler{index_, writer_};
    const glm::dvec3* const points = &points_[0];
    for (const KeyedRun tile : tiles) {
      filler.add(
          0, tile.size(), infinity, [=](std::size_t lane) { return points[tile[lane].index]; },
          [=](std::size_t lane) { return offset + tile[lane].index; });
    }
  }

  const SceneIndex& index_;
  const AnswerWriter& writer_;

  // Each slice of these is in the order of the bins.
  Scratch<glm::dvec3> points_;
  Scratch<std::uint32_t> keys_;
  Scratch<std::uint16_t> order_;  ///< Where in its slice each point was.

  std::vector<std::vector<std::uint32_t>> starts_;  ///< For each slice: of each bin, and the end.
};

}  // namespace

void for_each_tile(const SceneIndex& index, Vectors points, const AnswerWriter& writer) {
  constexpr std::size_t min_sorted_batch = 16;
  if (points.size() < min_sorted_batch)
    return TileFiller{index, writer}.add_in_order(points, 0, points.size(), 0);
  index.prepare_for(points.size());
  const glm::dvec3 spread = spread_of(points);
  // Around a small model, points in any order are near each other.
  if (is_in_order(points, std::min(index.tile_size, max_component(spread) / 4))) {
    const std::size_t run = std::clamp<std::size_t>(points.size() / 16, 256, 4096);
    return for_each_run(points.size(), run, [&](std::size_t first, std::size_t last) {
      TileFiller{index, writer}.add_in_order(points, first, last, index.tile_size);
    });
  }
  if (is_scattered(points.size(), spread, index.tile_size)) {
    constexpr std::size_t run = 13;
    return for_each_run(points.size(), run, [&](std::size_t first, std::size_t last) {
      TileFiller{index, writer}.add_in_order(points, first, last, 0);
    });
  }
  const std::size_t chunks = 1 + (points.size() - 1) / chunk_size(index, points.size());
  const std::size_t each = (points.size() + chunks - 1) / chunks;
  ChunkSorter sorter{index, writer, each};
  for (std::size_t offset = 0; offset < points.size(); offset += each)
    sorter.answer(points.slice(offset, std::min(each, points.size() - offset)), offset);
}

}  // namespace ifcsdf
