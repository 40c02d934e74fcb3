#include "scene/points/batch.h"

#include <algorithm>
#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "scene/points/morton_bins.h"
#include "scene/points/tiles.h"

namespace ifcsdf {
namespace {

/// How many points are sorted together. More make denser tiles, which share more of a detailed
/// scene's work, but their points and answers lie farther apart in memory.
std::size_t chunk_size(const SceneIndex& index, std::size_t points) {
  constexpr std::size_t least = 1 << 22;
  constexpr std::size_t most = 1 << 24;
  constexpr std::size_t points_for_each_patch = 100;
  if (points <= least || points_for_each_patch * index.instances.size() > least) return most;
  std::size_t patches = 0;
  for (const Instance& instance : index.instances) {
    const Field& field = instance.part->field();
    patches += field.has_closed_form() ? 1 : field.boundary->patches.size();
  }
  return std::clamp(points_for_each_patch * patches, least, most);
}

/// The points that one task sorts into bins.
constexpr std::size_t slice_size = 1 << 16;

/// Gathers points into a tile, and hands it on.
class TileFiller {
 public:
  TileFiller(const SceneIndex& index, Vectors points, const TileVisitor& visit,
             const std::function<void(std::size_t)>& refuse)
      : index_{index}, points_{points}, visit_{visit}, refuse_{refuse} {}

  /// Each tile is a run of points that stay within `reach` of its first, on each axis.
  void add_in_order(std::size_t first, std::size_t last, double reach) {
    // Copies, which the writes to the tile cannot change.
    const Vectors points = points_;
    const glm::dvec3 origin = index_.origin;
    while (first < last) {
      const glm::dvec3 start = points[first];
      if (!is_usable(start)) {
        refuse_(first++);
        continue;
      }
      int count = 0;
      glm::dvec3 p = start;
      do {
        __builtin_prefetch(points.address(std::min(first + 2 * lane_capacity, last - 1)));
        places_[count] = first++;
        tile_.points.set(count++, p - origin);
        if (count == lane_capacity || first == last) break;
        p = points[first];
      } while (is_usable(p) && max_component(glm::abs(p - start)) < reach);
      tile_.count = count;
      visit_(tile_, std::span{places_}.first(count));
    }
  }

  /// The numbers of the tiles' members count from `offset`.
  void add(std::span<const KeyedRun> tiles, std::size_t offset) {
    for (std::size_t i = 0; i < tiles.size(); ++i) {
      for (std::size_t lane = 0; lane < tiles[i].size(); ++lane)
        places_[lane] = offset + tiles[i][lane].index;
      const std::size_t count = fill(tiles[i].size());
      for (const KeyedPoint& next : i + 1 < tiles.size() ? tiles[i + 1] : KeyedRun{}) {
        // A point may end in the next line of the cache.
        const auto* start = static_cast<const char*>(points_.address(offset + next.index));
        __builtin_prefetch(start);
        __builtin_prefetch(start + 2 * sizeof(double));
      }
      if (count > 0) visit_(tile_, {places_.data(), count});
    }
  }

 private:
  /// Reads the points at the first places, and returns how many of them are usable.
  std::size_t fill(std::size_t given) {
    const Vectors points = points_;
    const glm::dvec3 origin = index_.origin;
    int count = 0;
    for (const std::size_t place : std::span{places_}.first(given)) {
      const glm::dvec3 p = points[place];
      if (!is_usable(p)) [[unlikely]] {
        refuse_(place);
        continue;
      }
      places_[count] = place;
      tile_.points.set(count++, p - origin);
    }
    return tile_.count = count;
  }

  const SceneIndex& index_;
  Vectors points_;
  const TileVisitor& visit_;
  const std::function<void(std::size_t)>& refuse_;
  PointTile tile_;
  std::array<std::size_t, lane_capacity> places_;
};

/// Whether nearly all of a sample of the points are within `reach` of those half a tile later.
bool is_in_order(Vectors points, double reach) {
  constexpr std::size_t ahead = lane_capacity / 2;
  if (points.size() <= ahead) return false;
  const std::size_t samples = std::min<std::size_t>(points.size() / ahead, 256);
  std::size_t near = 0;
  for (std::size_t i = 0; i < samples; ++i) {
    const std::size_t first = i * (points.size() - ahead) / samples;
    near += max_component(glm::abs(points[first + ahead] - points[first])) < reach ? 1 : 0;
  }
  return 4 * near >= 3 * samples;
}

/// A chunk of points, as their keys and numbers, with each slice in the order of the bins.
class BinnedChunk {
 public:
  explicit BinnedChunk(Vectors points)
      : plan_{points},
        size_{points.size()},
        entries_{size_},
        starts_((size_ + slice_size - 1) / slice_size) {
    for_each_run(size_, slice_size, [&](std::size_t first, std::size_t last) {
      sort_slice(points.slice(first, last - first), first);
    });
  }

  [[nodiscard]] const MortonBins& plan() const { return plan_; }

  [[nodiscard]] std::vector<KeyedPoint> members_of(std::size_t bin) const {
    std::size_t count = 0;
    for (const std::vector<std::uint32_t>& starts : starts_) {
      __builtin_prefetch(&entries_[starts[bin]]);
      count += starts[bin + 1] - starts[bin];
    }
    std::vector<KeyedPoint> members;
    members.reserve(count);
    for (const std::vector<std::uint32_t>& starts : starts_)
      members.insert(members.end(), &entries_[starts[bin]], &entries_[starts[bin + 1]]);
    return members;
  }

 private:
  void sort_slice(Vectors points, std::size_t first) {
    const Scratch<std::uint32_t> keys{points.size()};
    const Scratch<std::uint16_t> bins{points.size()};
    std::vector<std::uint32_t> next(plan_.count() + 1);
    for (std::size_t i = 0; i < points.size(); ++i) keys[i] = plan_.curve().key(points[i]);
    for (std::size_t i = 0; i < points.size(); ++i) ++next[bins[i] = plan_.bin_of(keys[i])];
    std::exclusive_scan(next.begin(), next.end(), next.begin(), static_cast<std::uint32_t>(first));
    IFCSDF_ASSERT(next.back() == first + points.size());
    starts_[first / slice_size] = next;
    for (std::size_t i = 0; i < points.size(); ++i)
      entries_[next[bins[i]]++] = {keys[i], static_cast<std::uint32_t>(first + i)};
  }

  MortonBins plan_;
  std::size_t size_;
  Scratch<KeyedPoint> entries_;
  std::vector<std::vector<std::uint32_t>> starts_;  ///< For each slice: of each bin, and the end.
};

}  // namespace

void for_each_tile(const SceneIndex& index, Vectors points, const TileVisitor& visit,
                   const std::function<void(std::size_t)>& refuse) {
  const auto filler = [&] { return TileFiller{index, points, visit, refuse}; };
  constexpr std::size_t min_sorted_batch = 16;
  if (points.size() < min_sorted_batch) return filler().add_in_order(0, points.size(), 0);
  index.prepare_for(points.size());
  if (is_in_order(points, index.tile_size / 4)) {
    const std::size_t run = std::clamp<std::size_t>(points.size() / 16, 256, 4096);
    return for_each_run(points.size(), run, [&](std::size_t first, std::size_t last) {
      filler().add_in_order(first, last, index.tile_size);
    });
  }
  const std::size_t chunks = 1 + (points.size() - 1) / chunk_size(index, points.size());
  const std::size_t each = (points.size() + chunks - 1) / chunks;
  for (std::size_t offset = 0; offset < points.size(); offset += each) {
    const std::size_t count = std::min(each, points.size() - offset);
    const BinnedChunk chunk{points.slice(offset, count)};
    for_each_run(chunk.plan().count(), 1, [&](std::size_t bin, std::size_t) {
      std::vector<KeyedPoint> members = chunk.members_of(bin);
      const std::vector<KeyedRun> tiles =
          cut_into_tiles(members, chunk.plan().curve(), index.tile_size);
      // Threads share a bin only if they would otherwise run out of work.
      const std::size_t shares = 1 + 32 * members.size() / count;
      for_each_run(tiles.size(), 8 + tiles.size() / shares,
                   [&](std::size_t first, std::size_t last) {
                     filler().add(std::span{tiles}.subspan(first, last - first), offset);
                   });
    });
  }
}

}  // namespace ifcsdf
