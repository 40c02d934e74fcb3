#include "scene/tiling.h"

#include <algorithm>
#include <utility>

#include "base/parallel.h"
#include "scene/block_plan.h"
#include "scene/scratch.h"
#include "scene/tile_cutter.h"

// To fetch a point from a random place in memory costs more than to measure it. So a batch is first
// dealt out into blocks, which makes a few hundred steady streams. Each block is then sorted, cut
// into tiles and measured within a core's cache, and the answers are collected as they were dealt.
namespace ifcsdf {
namespace {

/// With more points than this, the streams would outnumber the pages that a core keeps at hand.
constexpr std::size_t chunk_size = 1 << 22;

/// The points that one task deals out or collects.
constexpr std::size_t slice_size = 1 << 16;

/// Each step takes this many points before the next begins, so that their reads overlap.
constexpr std::size_t stride = 256;

constexpr Measurement unusable{std::numeric_limits<double>::quiet_NaN(), no_instance};

/// A point in its block. Once it is measured, its x holds the distance.
struct alignas(32) Dealt {
  glm::dvec3 point;  ///< From the index's origin.
  std::uint32_t key;
  std::int32_t instance;

  void answer(Measurement measurement) {
    point.x = measurement.distance;
    instance = measurement.instance;
  }
};

/// The working memory for a chunk.
struct Stage {
  explicit Stage(std::size_t count) : dealt{count}, blocks{count}, places{count} {}

  Scratch<Dealt> dealt;
  Scratch<std::uint16_t> blocks;  ///< Of each point, in the order of the batch, as is the next.
  Scratch<std::uint32_t> places;  ///< In `dealt`. Until a point is dealt, its key.
};

/// Up to `chunk_size` points.
class Chunk {
 public:
  Chunk(const SceneIndex& index, Vectors points, const Stage& stage)
      : index_{index},
        points_{points},
        stage_{stage},
        plan_{points},
        unusable_block_{plan_.count()},
        next_((points.size() + slice_size - 1) / slice_size,
              std::vector<std::uint32_t>(unusable_block_ + 1)),
        starts_(unusable_block_ + 2) {}

  void deal() {
    for_each_run(points_.size(), slice_size, [&](std::size_t first, std::size_t last) {
      for (; first < last; first += stride) count(first, std::min(stride, last - first));
    });
    std::uint32_t place = 0;
    for (std::size_t block = 0; block <= unusable_block_; ++block) {
      for (std::vector<std::uint32_t>& next : next_) place += std::exchange(next[block], place);
      starts_[block + 1] = place;
    }
    for_each_run(points_.size(), slice_size, [&](std::size_t first, std::size_t last) {
      for (; first < last; first += stride) deal(first, std::min(stride, last - first));
    });
  }

  void measure(const DistanceQuery& query) const {
    for_each_run(unusable_block_, 1,
                 [&](std::size_t block, std::size_t) { measure(members_of(block), query); });
    for (Dealt& dealt : members_of(unusable_block_)) dealt.answer(unusable);
  }

  /// The chunk starts at `offset` in its batch.
  void collect(std::size_t offset, const Delivery& deliver) const {
    const std::size_t length = std::clamp(points_.size() / 16, stride, slice_size);
    for_each_run(points_.size(), length, [&](std::size_t first, std::size_t last) {
      std::array<Measurement, stride> found;
      for (; first < last; first += stride) {
        const std::size_t size = std::min(stride, last - first);
        for (std::size_t i = 0; i < size; ++i) {
          const Dealt& dealt = stage_.dealt[stage_.places[first + i]];
          __builtin_prefetch(&dealt + 4, 0, 2);
          found[i] = {dealt.point.x, dealt.instance};
        }
        deliver(offset + first, {found.data(), size});
      }
    });
  }

 private:
  [[nodiscard]] std::span<Dealt> members_of(std::size_t block) const {
    return {&stage_.dealt[starts_[block]], starts_[block + 1] - starts_[block]};
  }

  void count(std::size_t first, std::size_t size) {
    const Vectors points = points_.slice(first, size);
    std::uint32_t* const keys = &stage_.places[first];
    std::uint16_t* const blocks = &stage_.blocks[first];
    for (std::size_t i = 0; i < size; ++i) {
      const glm::dvec3 p = points[i];
      keys[i] = plan_.curve().key(p);
      blocks[i] = is_usable(p) ? 0 : unusable_block_;
    }
    for (std::size_t i = 0; i < size; ++i) blocks[i] = std::max(blocks[i], plan_.block_of(keys[i]));
    std::uint32_t* const counts = next_[first / slice_size].data();
    for (std::size_t i = 0; i < size; ++i) ++counts[blocks[i]];
  }

  void deal(std::size_t first, std::size_t size) {
    const Vectors points = points_.slice(first, size);
    const glm::dvec3 origin = index_.origin;
    Dealt* const dealt = &stage_.dealt[0];
    std::uint32_t* const places = &stage_.places[first];
    const std::uint16_t* const blocks = &stage_.blocks[first];
    std::uint32_t* const next = next_[first / slice_size].data();
    std::array<std::uint32_t, stride> keys;
    std::copy_n(places, size, keys.begin());
    for (std::size_t i = 0; i < size; ++i) places[i] = next[blocks[i]]++;
    for (std::size_t i = 0; i < size; ++i) {
      __builtin_prefetch(dealt + places[i] + 4, 1, 2);
      dealt[places[i]] = {points[i] - origin, keys[i], no_instance};
    }
  }

  void measure(std::span<Dealt> block, const DistanceQuery& query) const {
    const Scratch<KeyedPoint> keyed{block.size()};
    for (std::uint32_t i = 0; i < block.size(); ++i) keyed[i] = {block[i].key, i};
    const std::vector<KeyedRun> tiles =
        cut_into_tiles({&keyed[0], block.size()}, plan_.curve(), index_.tile_size);
    // Threads share a block only if they would otherwise run out of work.
    const std::size_t shares = 1 + 32 * block.size() / points_.size();
    const Kernels& kernels = Kernels::best();
    for_each_run(tiles.size(), 8 + tiles.size() / shares, [&](std::size_t first, std::size_t last) {
      PointTile tile;
      for (const KeyedRun members : std::span{tiles}.subspan(first, last - first)) {
        const int count = tile.count = static_cast<int>(members.size());
        for (int lane = 0; lane < count; ++lane)
          tile.points.set(lane, block[members[lane].place].point);
        kernels.measure(index_, tile, query);
        for (int lane = 0; lane < count; ++lane)
          block[members[lane].place].answer({tile.distance[lane], tile.instance[lane]});
      }
    });
  }

  const SceneIndex& index_;
  Vectors points_;
  const Stage& stage_;
  BlockPlan plan_;
  std::uint16_t unusable_block_;                  ///< It follows those of the plan.
  std::vector<std::vector<std::uint32_t>> next_;  ///< Where each slice deals to each block.
  std::vector<std::uint32_t> starts_;             ///< Of each block, and the end.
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
                   const Delivery& deliver) {
  constexpr std::size_t worth_sorting = 16;
  if (points.size() < worth_sorting) {
    for (std::size_t i = 0; i < points.size(); ++i)
      deliver(i, std::array{measure_alone(index, points[i], query)});
    return;
  }
  index.prepare_for(points.size());
  const std::size_t chunks = (points.size() + chunk_size - 1) / chunk_size;
  const std::size_t each = (points.size() + chunks - 1) / chunks;
  const Stage stage{each};
  for (std::size_t first = 0; first < points.size(); first += each) {
    Chunk chunk{index, points.slice(first, std::min(each, points.size() - first)), stage};
    chunk.deal();
    chunk.measure(query);
    chunk.collect(first, deliver);
  }
}

}  // namespace ifcsdf
