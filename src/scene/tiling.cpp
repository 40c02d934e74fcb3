#include "scene/tiling.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "scene/morton_curve.h"
#include "scene/scratch.h"

// Only keys are sorted: first into blocks that fit a core's cache, and then within each block. The
// points stay where they are, and each tile has those of the next fetched while it is measured.
namespace ifcsdf {
namespace {

constexpr std::size_t block_size = 1 << 14;
constexpr std::size_t slice_size = 1 << 17;
constexpr std::size_t chunk_size = 1 << 24;

struct Keyed {
  std::uint32_t key;
  std::uint32_t place;
};

using Run = std::span<Keyed>;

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
  const std::size_t strays = sample.size() / 100;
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
  return intersection(all.padded(0.02 * greatest(most.size())), most.padded(greatest(most.size())));
}

/// Sorts runs of keys, no further than it takes to cut them into tiles.
class Cutter {
 public:
  Cutter(const MortonCurve& curve, double tile_size) : curve_{curve}, tile_size_{tile_size} {}

  std::vector<Run> tiles_of(Run run) && {
    spare_.resize(run.size());
    if (!run.empty()) cut(run, MortonCurve::key_bits);
    return std::move(tiles_);
  }

 private:
  /// Returns how many low bits it left unsorted.
  int sort(Run run) {
    if (run.size() <= 2 * lane_capacity) {
      std::ranges::sort(
          run, {}, [](const Keyed& item) { return std::uint64_t{item.key} << 32 | item.place; });
      return 0;
    }
    constexpr int digit_bits = 10;
    constexpr std::uint32_t digit_mask = (1 << digit_bits) - 1;
    std::uint32_t low = ~0U;
    std::uint32_t high = 0;
    for (const Keyed& item : run) {
      low = std::min(low, item.key);
      high = std::max(high, item.key);
    }
    const int shift =
        std::max(static_cast<int>(std::bit_width(high - low)) + 1 - 2 * digit_bits, 0);
    const auto digit = [=](const Keyed& item, int which) {
      return ((item.key >> shift) - (low >> shift)) >> which * digit_bits & digit_mask;
    };
    std::array<std::array<std::uint32_t, digit_mask + 1>, 2> next{};
    for (const Keyed& item : run) {
      ++next[0][digit(item, 0)];
      ++next[1][digit(item, 1)];
    }
    for (auto& counts : next) std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), 0U);
    for (const Keyed item : run) spare_[next[0][digit(item, 0)]++] = item;
    for (const Keyed item : std::span{spare_}.first(run.size()))
      run[next[1][digit(item, 1)]++] = item;
    return shift;
  }

  /// For a run that is in order but for its lowest `unsorted` bits.
  void cut(Run run, int unsorted) {
    const int bits =
        std::max(static_cast<int>(std::bit_width(run.front().key ^ run.back().key)), unsorted);
    if (bits == 0 || (run.size() <= lane_capacity && curve_.cell_size(bits) <= tile_size_) ||
        run.size() == 1) {
      for (std::size_t first = 0; first < run.size(); first += lane_capacity)
        tiles_.push_back(
            run.subspan(first, std::min<std::size_t>(lane_capacity, run.size() - first)));
    } else if (bits == unsorted) {
      cut(run, sort(run));
    } else {
      const auto middle = std::ranges::partition_point(
          run, [&](const Keyed& item) { return (item.key >> (bits - 1) & 1) == 0; });
      cut({run.begin(), middle}, unsorted);
      cut({middle, run.end()}, unsorted);
    }
  }

  const MortonCurve& curve_;
  double tile_size_;
  std::vector<Keyed> spare_;
  std::vector<Run> tiles_;
};

/// Up to `chunk_size` points, which start at `first` in their batch.
class Chunk {
 public:
  Chunk(const SceneIndex& index, Vectors points, std::size_t first, const TileJob& job)
      : index_{index},
        points_{points},
        first_{first},
        job_{job},
        sample_{sample_of(points, std::min(points.size(), 16 * (points.size() / block_size + 8)))},
        curve_{box_for(sample_)},
        order_{points.size()} {}

  void run() {
    if (points_.size() <= 2 * block_size) {
      for (std::uint32_t i = 0; i < points_.size(); ++i) order_[i] = {curve_.key(points_[i]), i};
      return run_block({&order_[0], points_.size()});
    }
    const std::vector<std::uint32_t> starts = deal_into_blocks();
    tbb::parallel_for(std::size_t{1}, starts.size(), [&](std::size_t i) {
      run_block({&order_[starts[i - 1]], starts[i] - starts[i - 1]});
    });
  }

 private:
  /// For the top bits of a key, its block: runs of the curve that hold equal shares of the sample.
  [[nodiscard]] std::vector<std::uint16_t> plan_blocks(int bits) const {
    std::vector<std::uint16_t> block_of(std::size_t{1} << bits);
    for (const glm::dvec3& p : sample_) ++block_of[curve_.key(p) >> (MortonCurve::key_bits - bits)];
    std::uint16_t block = 0;
    std::size_t filled = 0;
    for (std::uint16_t& cell : block_of) {
      filled += std::exchange(cell, block);
      if (filled < 16) continue;
      ++block;
      filled = 0;
    }
    return block_of;
  }

  /// A parallel counting sort. Returns where each block starts, and last where they all end.
  std::vector<std::uint32_t> deal_into_blocks() {
    const int bits = std::min(static_cast<int>(std::bit_width(sample_.size())) + 3, 16);
    const std::vector<std::uint16_t> plan = plan_blocks(bits);
    const auto block_of = [table = plan.data(), shift = MortonCurve::key_bits - bits](
                              std::uint32_t key) { return table[key >> shift]; };
    const std::size_t blocks = plan.back() + std::size_t{1};
    const std::size_t slices = (points_.size() + slice_size - 1) / slice_size;
    const Scratch<std::uint32_t> keys{points_.size()};
    std::vector<std::uint32_t> next(slices * blocks);
    const auto for_each_point = [&](const auto& act) {
      tbb::parallel_for(std::size_t{0}, slices, [&](std::size_t slice) {
        const Vectors points = points_;
        std::uint32_t* const counters = &next[slice * blocks];
        const std::size_t end = std::min(points.size(), (slice + 1) * slice_size);
        for (std::size_t i = slice * slice_size; i < end; ++i) act(points, i, counters);
      });
    };
    for_each_point([&](const Vectors& points, std::size_t i, std::uint32_t* counts) {
      ++counts[block_of(keys[i] = curve_.key(points[i]))];
    });
    std::vector<std::uint32_t> starts{0};
    for (std::size_t block = 0; block < blocks; ++block) {
      std::uint32_t total = starts.back();
      for (std::size_t slice = 0; slice < slices; ++slice)
        total += std::exchange(next[slice * blocks + block], total);
      starts.push_back(total);
    }
    for_each_point([&](const Vectors&, std::size_t i, std::uint32_t* places) {
      Keyed* const slot = &order_[places[block_of(keys[i])]++];
      __builtin_prefetch(slot + 8, 1, 2);
      *slot = {keys[i], static_cast<std::uint32_t>(i)};
    });
    return starts;
  }

  void run_block(Run block) const {
    const std::vector<Run> tiles = Cutter{curve_, index_.tile_size}.tiles_of(block);
    const std::size_t grain = points_.size() <= 2 * block_size ? 8 + tiles.size() / 32 : 2048;
    const auto run_tiles = [&](const tbb::blocked_range<std::size_t>& range) {
      for (std::size_t i = range.begin(); i < range.end(); ++i)
        run_tile(tiles[i], i + 1 < range.end() ? tiles[i + 1] : Run{});
    };
    const tbb::blocked_range<std::size_t> all{0, tiles.size(), grain};
    all.is_divisible() ? tbb::parallel_for(all, run_tiles) : run_tiles(all);
  }

  void run_tile(Run members, Run next) const {
    PointTile tile;
    std::array<std::size_t, lane_capacity> places;
    std::array<const void*, 3 * lane_capacity> soon;
    const Vectors points = points_;
    const glm::dvec3 origin = index_.origin;
    int count = 0;
    for (const Keyed& member : members) {
      const glm::dvec3 p = points[member.place];
      tile.points.set(count, p - origin);
      places[count] = first_ + member.place;
      soon[count] = static_cast<const char*>(job_.answers) + places[count] * job_.answer_size;
      is_usable(p) ? static_cast<void>(++count) : job_.reject(places[count]);
    }
    tile.count = count;
    for (const Keyed& member : next) {
      // A point's last coordinate may be on the next cache line.
      const auto* address = static_cast<const char*>(points.address(member.place));
      soon[count++] = address;
      soon[count] = address + sizeof(glm::dvec2);
      count += reinterpret_cast<std::uintptr_t>(address) % 64 >= 48 ? 1 : 0;
    }
    tile.needed_soon = std::span{soon}.first(count);
    if (tile.count > 0) job_.visit(tile, places.data());
  }

  const SceneIndex& index_;
  Vectors points_;
  std::size_t first_;
  const TileJob& job_;
  std::vector<glm::dvec3> sample_;
  MortonCurve curve_;
  Scratch<Keyed> order_;
};

}  // namespace

void for_each_tile(const SceneIndex& index, Vectors points, const TileJob& job) {
  if (points.size() >= 100 * index.instances.size()) index.build_all();
  for (std::size_t first = 0; first < points.size(); first += chunk_size) {
    Chunk{index, points.slice(first, std::min(chunk_size, points.size() - first)), first, job}
        .run();
  }
}

}  // namespace ifcsdf
