#include "scan/voxel_grid.h"

#include <oneapi/tbb/parallel_sort.h>

#include <numeric>

#include "base/assert.h"
#include "base/parallel.h"

namespace ifcsdf {
namespace {

constexpr double voxels_on_axis = 1 << 21;
constexpr std::size_t shard_count = 256;

/// In voxels. An odd fraction, which keeps faces at round coordinates from lying between two
/// voxels. Stored reports depend on it.
constexpr double voxel_offset = 0.4371;

/// Each mask keeps the bits of a number that has been spread by one more step, until two zeros
/// stand between any two of them.
constexpr std::array<std::uint64_t, 6> spread_masks{0x1fffff,           0x1f00000000ffff,
                                                    0x1f0000ff0000ff,   0x100f00f00f00f00f,
                                                    0x10c30c30c30c30c3, 0x1249249249249249};

std::uint64_t spread_bits(std::uint64_t x) {
#pragma GCC unroll 5
  for (std::size_t i = 1; i < spread_masks.size(); ++i) x = (x | x << (64 >> i)) & spread_masks[i];
  return x;
}

std::uint64_t gather_bits(std::uint64_t x) {
  x &= spread_masks.back();
#pragma GCC unroll 5
  for (std::size_t i = spread_masks.size() - 1; i > 0; --i)
    x = (x | x >> (64 >> i)) & spread_masks[i - 1];
  return x;
}

/// Fibonacci hashing: the factor is 2^64 over the golden ratio.
std::uint64_t hashed(std::uint64_t key) { return (key ^ key >> 29) * 0x9e3779b97f4a7c15; }

/// Voxels of one small block share a shard, so that points in a scanner's order stay together.
std::size_t shard_of(std::uint64_t key) { return hashed(key >> 9) >> 56; }

/// In a table whose size is a power of two.
std::size_t first_slot(std::uint64_t key, std::size_t size) {
  return hashed(key) >> 20 & (size - 1);
}

struct QuantisedPoint {
  std::uint64_t key;
  std::array<std::uint16_t, 3> step;
  std::uint16_t shard;
};

}  // namespace

VoxelFrame::VoxelFrame(glm::dvec3 centre)
    : origin_{glm::round(centre) - (voxels_on_axis / 2 + voxel_offset) * Voxel::size} {}

std::optional<std::uint64_t> VoxelFrame::key_at(glm::dvec3 point) const {
  const glm::dvec3 place = in_voxels(point);
  std::uint64_t key = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (!(place[axis] >= 0 && place[axis] < voxels_on_axis)) return {};
    key |= spread_bits(static_cast<std::uint32_t>(place[axis])) << axis;
  }
  return key;
}

glm::dvec3 VoxelFrame::corner(std::uint64_t key) const {
  const auto index = [&](int axis) { return static_cast<std::int32_t>(gather_bits(key >> axis)); };
  return origin_ + Voxel::size * glm::dvec3{index(0), index(1), index(2)};
}

inline VoxelGrid::Packed& VoxelGrid::Shard::at(std::uint64_t key) {
  const auto slot_of = [&](std::uint64_t wanted) -> std::uint32_t& {
    const std::size_t mask = slots.size() - 1;
    std::size_t slot = first_slot(wanted, slots.size());
    while (slots[slot] != 0 && voxels[slots[slot] - 1].key != wanted) slot = (slot + 1) & mask;
    return slots[slot];
  };
  if (3 * voxels.size() >= slots.size()) {
    slots.assign(2 * slots.size(), 0);
    for (std::uint32_t i = 0; i < voxels.size(); ++i) slot_of(voxels[i].key) = i + 1;
  }
  std::uint32_t& slot = slot_of(key);
  if (slot == 0) {
    voxels.push_back({key});
    slot = static_cast<std::uint32_t>(voxels.size());
  }
  return voxels[slot - 1];
}

VoxelGrid::VoxelGrid(const Box& region)
    : region_{region}, frame_{region.centre()}, shards_(shard_count) {
  IFCSDF_EXPECT(!region.empty());
}

[[gnu::always_inline]] inline void VoxelGrid::Shard::add(const Voxel& voxel) {
  Packed& packed = at(voxel.key);
  points += voxel.moments[0];
  // Stored sums that no points give must not wrap around either.
  bool fits = voxel.moments[0] + packed.count <= 255;
#pragma GCC unroll 9
  for (std::size_t i = 0; i < packed.sums.size(); ++i)
    fits &= voxel.moments[i + 1] <= UINT32_MAX - packed.sums[i];
  if (fits) {
    packed.count += static_cast<std::uint16_t>(voxel.moments[0]);
#pragma GCC unroll 9
    for (std::size_t i = 0; i < packed.sums.size(); ++i)
      packed.sums[i] += static_cast<std::uint32_t>(voxel.moments[i + 1]);
    return;
  }
  Voxel& carry = carries[voxel.key];
  carry.moments[0] += voxel.moments[0] + packed.count;
  for (std::size_t i = 0; i < packed.sums.size(); ++i)
    carry.moments[i + 1] += voxel.moments[i + 1] + packed.sums[i];
  packed = {.key = voxel.key, .has_carry = true};
}

void VoxelGrid::add(const Voxel& voxel) { shards_[shard_of(voxel.key)].add(voxel); }

void VoxelGrid::add(Vectors points) {
  constexpr std::size_t batch = std::size_t{1} << 20;
  for (std::size_t first = 0; first < points.size(); first += batch)
    add_batch(points.slice(first, std::min(batch, points.size() - first)));
}

void VoxelGrid::add_batch(Vectors points) {
  // Each run of points is sorted by shard, by counting. Then each shard takes its part of each run.
  constexpr std::size_t run_length = 1 << 15;
  struct Run {
    std::vector<QuantisedPoint> points;
    std::array<std::uint32_t, shard_count + 1> starts{};
  };
  std::vector<Run> runs((points.size() + run_length - 1) / run_length);
  for_each_run(points.size(), run_length, [&](std::size_t first, std::size_t last) {
    Run& run = runs[first / run_length];
    std::vector<QuantisedPoint> unsorted;
    unsorted.reserve(last - first);
    for (std::size_t i = first; i < last; ++i) {
      const glm::dvec3 point = points[i];
      const std::optional<std::uint64_t> key = frame_.key_at(point);
      if (!key || !region_.contains(point)) continue;
      const glm::dvec3 place = frame_.in_voxels(point);
      const auto step = [&](int axis) {
        return static_cast<std::uint16_t>(static_cast<std::int64_t>(place[axis] * Voxel::steps) %
                                          Voxel::steps);
      };
      unsorted.push_back(
          {*key, {step(0), step(1), step(2)}, static_cast<std::uint16_t>(shard_of(*key))});
      ++run.starts[unsorted.back().shard + 1];
    }
    std::partial_sum(run.starts.begin(), run.starts.end(), run.starts.begin());
    std::array next = run.starts;
    run.points.resize(unsorted.size());
    for (const QuantisedPoint& point : unsorted) run.points[next[point.shard]++] = point;
  });
  for_each_index(0, shard_count, [&](std::size_t shard) {
    for (const Run& run : runs) {
      // Both steps of each lookup miss the cache, so they are started for the whole run first.
      const Shard& table = shards_[shard];
      const auto slot = [&](std::uint32_t i) -> const std::uint32_t& {
        return table.slots[first_slot(run.points[i].key, table.slots.size())];
      };
      for (std::uint32_t i = run.starts[shard]; i < run.starts[shard + 1]; ++i)
        __builtin_prefetch(&slot(i));
      for (std::uint32_t i = run.starts[shard]; i < run.starts[shard + 1]; ++i) {
        if (slot(i) != 0) __builtin_prefetch(&table.voxels[slot(i) - 1]);
      }
      for (std::uint32_t i = run.starts[shard]; i < run.starts[shard + 1]; ++i) {
        const std::uint64_t x = run.points[i].step[0];
        const std::uint64_t y = run.points[i].step[1];
        const std::uint64_t z = run.points[i].step[2];
        shards_[shard].add(
            {run.points[i].key, {1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z}});
      }
    }
  });
}

std::vector<VoxelGrid::Entry> VoxelGrid::sorted() const {
  std::size_t count = 0;
  for (const Shard& shard : shards_) count += shard.voxels.size();
  std::vector<Entry> entries;
  entries.reserve(count);
  for (const Shard& shard : shards_) {
    for (const Packed& voxel : shard.voxels) entries.push_back({voxel.key, &voxel});
  }
  in_isolated_context([&] {
    tbb::parallel_sort(entries, [](const Entry& a, const Entry& b) { return a.key < b.key; });
  });
  return entries;
}

double VoxelGrid::points() const {
  double sum = 0;
  for (const Shard& shard : shards_) sum += static_cast<double>(shard.points);
  return sum;
}

Voxel VoxelGrid::operator[](const Entry& entry) const {
  const Packed& packed = *entry.packed;
  Voxel voxel = packed.has_carry ? shards_[shard_of(entry.key)].carries.at(entry.key) : Voxel{};
  voxel.key = entry.key;
  voxel.moments[0] += packed.count;
  for (std::size_t i = 0; i < packed.sums.size(); ++i) voxel.moments[i + 1] += packed.sums[i];
  return voxel;
}

}  // namespace ifcsdf
