#include "scene/points/batch.h"

#include <algorithm>
#include <utility>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "scene/points/morton_bins.h"
#include "scene/points/tiles.h"

namespace ifcsdf {
namespace {

/// With more points than this, the streams would outnumber the pages that a core keeps at hand.
constexpr std::size_t chunk_size = 1 << 22;

/// The points that one task scatters or gathers.
constexpr std::size_t slice_size = 1 << 16;

/// Each step takes this many points before the next begins, so that their reads overlap.
constexpr std::size_t stride = 256;

constexpr Measurement unusable{std::numeric_limits<double>::quiet_NaN(), no_instance};

struct KeyedPosition {
  glm::dvec3 point;  ///< From the index's origin.
  std::uint32_t key;
};

/// A point in its bin. Its answer takes its place, which halves the memory that a batch touches.
union alignas(32) BinEntry {
  KeyedPosition query;
  Measurement answer;
};

/// A point's key, until it is scattered, and then where in the bins it went.
union Placing {
  std::uint32_t key;
  std::uint32_t entry;
};

/// The working memory for a chunk.
struct ChunkBuffers {
  explicit ChunkBuffers(std::size_t count) : entries{count}, bins{count}, placings{count} {}

  Scratch<BinEntry> entries;
  Scratch<std::uint16_t> bins;  ///< Of each point, in the order of the batch, as is the next.
  Scratch<Placing> placings;
};

/// Up to `chunk_size` points.
class Chunk {
 public:
  Chunk(const SceneIndex& index, Vectors points, const ChunkBuffers& buffers)
      : index_{index},
        points_{points},
        buffers_{buffers},
        plan_{points},
        unusable_bin_{plan_.count()},
        next_((points.size() + slice_size - 1) / slice_size,
              std::vector<std::uint32_t>(unusable_bin_ + 1)),
        starts_(unusable_bin_ + 2) {}

  void scatter() {
    for_each_run(points_.size(), slice_size, [&](std::size_t first, std::size_t last) {
      for (; first < last; first += stride) count(first, std::min(stride, last - first));
    });
    std::uint32_t place = 0;
    for (std::size_t bin = 0; bin <= unusable_bin_; ++bin) {
      for (std::vector<std::uint32_t>& next : next_) place += std::exchange(next[bin], place);
      starts_[bin + 1] = place;
    }
    IFCSDF_ASSERT(place == points_.size());
    for_each_run(points_.size(), slice_size, [&](std::size_t first, std::size_t last) {
      for (; first < last; first += stride) scatter(first, std::min(stride, last - first));
    });
  }

  void measure(const DistanceQuery& query) const {
    for_each_run(unusable_bin_, 1,
                 [&](std::size_t bin, std::size_t) { measure(members_of(bin), query); });
    for (BinEntry& entry : members_of(unusable_bin_)) entry.answer = unusable;
  }

  /// The chunk starts at `offset` in its batch.
  void gather(std::size_t offset, const MeasurementSink& sink) const {
    const std::size_t length = std::clamp(points_.size() / 16, stride, slice_size);
    for_each_run(points_.size(), length, [&](std::size_t first, std::size_t last) {
      std::array<Measurement, stride> found;
      for (; first < last; first += stride) {
        const std::size_t size = std::min(stride, last - first);
        for (std::size_t i = 0; i < size; ++i) {
          const BinEntry& entry = buffers_.entries[buffers_.placings[first + i].entry];
          __builtin_prefetch(&entry + 4, 0, 2);
          found[i] = entry.answer;
        }
        sink(offset + first, {found.data(), size});
      }
    });
  }

 private:
  [[nodiscard]] std::span<BinEntry> members_of(std::size_t bin) const {
    return {&buffers_.entries[starts_[bin]], starts_[bin + 1] - starts_[bin]};
  }

  /// As many points as these, and the next ones if there are that many, to be fetched ahead.
  [[nodiscard]] Vectors stride_after(std::size_t first, std::size_t size) const {
    return points_.slice(std::min(first + size, points_.size() - size), size);
  }

  void count(std::size_t first, std::size_t size) {
    const Vectors points = points_.slice(first, size);
    const Vectors ahead = stride_after(first, size);
    Placing* const placings = &buffers_.placings[first];
    std::uint16_t* const bins = &buffers_.bins[first];
    for (std::size_t i = 0; i < size; ++i) {
      __builtin_prefetch(ahead.address(i), 0, 2);
      const glm::dvec3 p = points[i];
      placings[i].key = plan_.curve().key(p);
      bins[i] = is_usable(p) ? 0 : unusable_bin_;
    }
    for (std::size_t i = 0; i < size; ++i)
      bins[i] = std::max(bins[i], plan_.bin_of(placings[i].key));
    std::uint32_t* const counts = next_[first / slice_size].data();
    for (std::size_t i = 0; i < size; ++i) ++counts[bins[i]];
  }

  void scatter(std::size_t first, std::size_t size) {
    const Vectors points = points_.slice(first, size);
    const Vectors ahead = stride_after(first, size);
    const glm::dvec3 origin = index_.origin;
    BinEntry* const entries = &buffers_.entries[0];
    Placing* const placings = &buffers_.placings[first];
    const std::uint16_t* const bins = &buffers_.bins[first];
    std::uint32_t* const next = next_[first / slice_size].data();
    std::array<std::uint32_t, stride> keys;
    for (std::size_t i = 0; i < size; ++i) {
      keys[i] = placings[i].key;
      placings[i].entry = next[bins[i]]++;
    }
    for (std::size_t i = 0; i < size; ++i) {
      __builtin_prefetch(entries + placings[i].entry + 4, 1, 2);
      __builtin_prefetch(ahead.address(i), 0, 2);
      entries[placings[i].entry].query = {points[i] - origin, keys[i]};
    }
  }

  void measure(std::span<BinEntry> bin, const DistanceQuery& query) const {
    const Scratch<KeyedPoint> keyed{bin.size()};
    for (std::uint32_t i = 0; i < bin.size(); ++i) keyed[i] = {bin[i].query.key, i};
    const std::vector<KeyedRun> tiles =
        cut_into_tiles({&keyed[0], bin.size()}, plan_.curve(), index_.tile_size);
    // Threads share a bin only if they would otherwise run out of work.
    const std::size_t shares = 1 + 32 * bin.size() / points_.size();
    const Kernels kernels = Kernels::best();
    for_each_run(tiles.size(), 8 + tiles.size() / shares, [&](std::size_t first, std::size_t last) {
      PointTile tile;
      for (const KeyedRun members : std::span{tiles}.subspan(first, last - first)) {
        const int count = tile.count = static_cast<int>(members.size());
        for (int lane = 0; lane < count; ++lane)
          tile.points.set(lane, bin[members[lane].index].query.point);
        // The next bin arrives while this one is measured.
        const std::size_t next =
            std::min<std::size_t>(&bin.back() - &buffers_.entries[0] + (members.data() - &keyed[0]),
                                  points_.size() - count);
        for (int i = 0; i < count; i += 2) __builtin_prefetch(&buffers_.entries[next + i], 0, 1);
        kernels.measure(index_, tile, query);
        for (int lane = 0; lane < count; ++lane)
          bin[members[lane].index].answer = {tile.distance[lane], tile.instance[lane]};
      }
    });
  }

  const SceneIndex& index_;
  Vectors points_;
  const ChunkBuffers& buffers_;
  MortonBins plan_;
  std::uint16_t unusable_bin_;                    ///< It follows those of the plan.
  std::vector<std::vector<std::uint32_t>> next_;  ///< Where each slice writes in each bin.
  std::vector<std::uint32_t> starts_;             ///< Of each bin, and the end.
};

Measurement measure_alone(const SceneIndex& index, glm::dvec3 point, const DistanceQuery& query) {
  if (!is_usable(point)) return unusable;
  PointTile tile;
  tile.count = 1;
  tile.points.set(0, point - index.origin);
  Kernels::best().measure(index, tile, query);
  return {tile.distance[0], tile.instance[0]};
}

}  // namespace

void measure_batch(const SceneIndex& index, Vectors points, const DistanceQuery& query,
                   const MeasurementSink& sink) {
  constexpr std::size_t min_sorted_batch = 16;
  if (points.size() < min_sorted_batch) {
    for (std::size_t i = 0; i < points.size(); ++i)
      sink(i, std::array{measure_alone(index, points[i], query)});
    return;
  }
  index.prepare_for(points.size());
  const std::size_t chunks = (points.size() + chunk_size - 1) / chunk_size;
  const std::size_t each = (points.size() + chunks - 1) / chunks;
  const ChunkBuffers buffers{each};
  for (std::size_t first = 0; first < points.size(); first += each) {
    Chunk chunk{index, points.slice(first, std::min(each, points.size() - first)), buffers};
    chunk.scatter();
    chunk.measure(query);
    chunk.gather(first, sink);
  }
}

}  // namespace ifcsdf
