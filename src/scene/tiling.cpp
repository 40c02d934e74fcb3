#include "scene/tiling.h"

#include <tbb/parallel_for.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "scene/scratch.h"

// Two rounds of counting sort. The first deals the batch into blocks that fit a core's cache; the
// second orders one block, and halves it along the curve until the pieces are small enough.
namespace ifcsdf {
namespace {

constexpr std::size_t block_size = 8192;
constexpr std::size_t slice_size = std::size_t{1} << 17;
constexpr std::size_t chunk_size = std::size_t{1} << 24;

/// Numbers the cells of a box along a Morton curve that keeps them about cubic.
class Grid {
 public:
  static constexpr int most_bits_per_axis = 8;

  Grid(const Box& box, int bits) : origin_{box.min} {
    glm::dvec3 cell = glm::max(box.size(), 1e-12);
    std::array<std::array<std::uint16_t, most_bits_per_axis>, 3> places{};
    glm::ivec3 used{0};
    for (int bit = bits; bit-- > 0;) {
      const glm::dvec3 open =
          glm::mix(cell, glm::dvec3{0}, glm::equal(used, glm::ivec3{most_bits_per_axis}));
      const int axis = open.x == greatest(open) ? 0 : open.y >= open.z ? 1 : 2;
      places[axis][used[axis]++] = static_cast<std::uint16_t>(1U << bit);
      cell[axis] /= 2;
    }
    scale_ = 1.0 / cell;
    for (int axis = 0; axis < 3; ++axis) {
      last_[axis] = (1 << used[axis]) - 1;
      codes_[axis][0] = 0;
      for (int bit = 0; bit < used[axis]; ++bit) {
        for (int i = 0; i < 1 << bit; ++i)
          codes_[axis][(1 << bit) + i] = codes_[axis][i] | places[axis][used[axis] - 1 - bit];
      }
    }
  }

  /// A point outside the box, or not finite, gets a cell on its border.
  [[nodiscard]] std::uint16_t cell_of(glm::dvec3 p) const {
    const glm::dvec3 q = (p - origin_) * scale_;
    const auto code = [&](int axis) {
      const double above = q[axis] > 0 ? q[axis] : 0;
      return codes_[axis][static_cast<int>(above < last_[axis] ? above : last_[axis])];
    };
    return code(0) | code(1) | code(2);
  }

 private:
  glm::dvec3 origin_;
  glm::dvec3 scale_{};
  glm::dvec3 last_{};
  std::array<std::array<std::uint16_t, 1 << most_bits_per_axis>, 3> codes_;
};

/// Tiles the points of one block.
class BlockTiler {
 public:
  BlockTiler(const SceneIndex& index, const TileVisitor& visit) : index_{index}, visit_{visit} {}

  template <class Place>
  void run(Vectors points, std::size_t count, const Place& place_of,
           const std::function<void(std::size_t)>& reject) {
    constexpr std::size_t lookahead = 24;
    records_.reserve(count);
    for (std::size_t i = 0; i < count; ++i) {
      if (i + lookahead < count) {
        const auto* ahead = static_cast<const char*>(points.address(place_of(i + lookahead)));
        __builtin_prefetch(ahead);
        __builtin_prefetch(ahead + sizeof(glm::dvec2));
      }
      const glm::dvec3 p = points[place_of(i)];
      is_usable(p) ? records_.push_back({p - index_.origin, place_of(i)}) : reject(place_of(i));
    }
    std::vector<std::uint32_t> order(records_.size());
    std::iota(order.begin(), order.end(), 0);
    split(order);
  }

 private:
  struct Record {
    glm::dvec3 point;
    std::size_t place;
  };

  void emit(std::span<const std::uint32_t> members) {
    tile_.count = static_cast<int>(members.size());
    for (int lane = 0; lane < tile_.count; ++lane) {
      tile_.points.set(lane, records_[members[lane]].point);
      places_[lane] = records_[members[lane]].place;
    }
    visit_(tile_, {places_.data(), members.size()});
  }

  void split(std::span<std::uint32_t> members) {
    if (members.empty()) return;
    Box box;
    for (const std::uint32_t member : members) box.add(records_[member].point);
    const double extent = greatest(box.size());
    if (extent < 1e-9 || (members.size() <= lane_capacity && extent <= index_.tile_size)) {
      for (std::size_t first = 0; first < members.size(); first += lane_capacity) {
        emit(members.subspan(first, std::min<std::size_t>(lane_capacity, members.size() - first)));
      }
      return;
    }
    const int bits = std::min(static_cast<int>(std::bit_width(members.size())), 14);
    const Grid grid{box, bits};
    std::vector<std::uint32_t> starts((1U << bits) + 2);
    std::vector<std::pair<std::uint32_t, std::uint32_t>> keyed(members.size());
    for (std::size_t i = 0; i < members.size(); ++i) {
      keyed[i] = {grid.cell_of(records_[members[i]].point), members[i]};
      ++starts[keyed[i].first + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (const auto& [cell, member] : keyed) members[starts[cell + 1]++] = member;
    halve(members, starts.data(), 1U << bits, box.size());
  }

  /// For `cells` cells along the curve, which fill a box of that size.
  void halve(std::span<std::uint32_t> members, const std::uint32_t* starts, std::uint32_t cells,
             glm::dvec3 size) {
    const std::span<std::uint32_t> inside = members.subspan(starts[0], starts[cells] - starts[0]);
    if (inside.empty()) return;
    if (inside.size() == 1 ||
        (inside.size() <= lane_capacity && greatest(size) <= index_.tile_size))
      return emit(inside);
    if (cells == 1) return split(inside);
    size[size.x == greatest(size) ? 0 : size.y >= size.z ? 1 : 2] /= 2;
    halve(members, starts, cells / 2, size);
    halve(members, starts + cells / 2, cells / 2, size);
  }

  const SceneIndex& index_;
  const TileVisitor& visit_;
  std::vector<Record> records_;
  PointTile tile_;
  std::array<std::size_t, lane_capacity> places_;
};

/// The places of a chunk's points, dealt into blocks of neighbours.
class Blocks {
 public:
  explicit Blocks(Vectors points) : order_{points.size()} {
    const Grid grid = plan(points);
    const std::size_t slices = (points.size() + slice_size - 1) / slice_size;
    const std::size_t count = block_of_.back() + std::size_t{1};
    const Scratch<std::uint16_t> blocks{points.size()};
    std::vector<std::uint32_t> next(slices * count);
    const auto for_each_point = [&](const auto& act) {
      tbb::parallel_for(std::size_t{0}, slices, [&](std::size_t slice) {
        const std::size_t end = std::min(points.size(), (slice + 1) * slice_size);
        for (std::size_t i = slice * slice_size; i < end; ++i) act(i, &next[slice * count]);
      });
    };
    for_each_point([&](std::size_t i, std::uint32_t* counts) {
      ++counts[blocks[i] = block_of_[grid.cell_of(points[i])]];
    });
    std::uint32_t total = 0;
    for (std::size_t block = 0; block < count; ++block) {
      starts_.push_back(total);
      for (std::size_t slice = 0; slice < slices; ++slice)
        total += std::exchange(next[slice * count + block], total);
    }
    starts_.push_back(total);
    for_each_point([&](std::size_t i, std::uint32_t* places) {
      order_[places[blocks[i]]++] = static_cast<std::uint32_t>(i);
    });
  }

  [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
  [[nodiscard]] std::span<const std::uint32_t> operator[](std::size_t block) const {
    return {&order_[starts_[block]], starts_[block + 1] - starts_[block]};
  }

 private:
  /// Chooses the grid, and which run of its cells each block is, from a sample of the points.
  Grid plan(Vectors points) {
    std::vector<glm::dvec3> sample;
    const std::size_t samples = 16 * (points.size() / block_size + 8);
    for (std::size_t i = 0; i < samples; ++i) {
      const glm::dvec3 p =
          points[(i * points.size() + i * i % points.size()) / samples % points.size()];
      if (is_usable(p)) sample.push_back(p);
    }
    Box box{glm::dvec3{0}, glm::dvec3{0}};
    for (int axis = 0; axis < 3 && !sample.empty(); ++axis) {
      // Strays do not stretch the grid.
      const auto ranked = [&](std::size_t rank) {
        std::ranges::nth_element(sample, sample.begin() + static_cast<std::ptrdiff_t>(rank), {},
                                 [&](glm::dvec3 p) { return p[axis]; });
        return sample[rank][axis];
      };
      box.min[axis] = ranked(sample.size() / 200);
      box.max[axis] = ranked(sample.size() - 1 - sample.size() / 200);
    }
    const int bits = std::min(static_cast<int>(std::bit_width(samples)) + 2, 16);
    const Grid grid{box, bits};
    block_of_.assign(std::size_t{1} << bits, 0);
    for (const glm::dvec3& p : sample) ++block_of_[grid.cell_of(p)];
    std::uint16_t block = 0;
    std::size_t filled = 0;
    for (std::uint16_t& cell : block_of_) {
      filled += std::exchange(cell, block);
      if (filled < 16) continue;
      ++block;
      filled = 0;
    }
    return grid;
  }

  std::vector<std::uint16_t> block_of_;
  Scratch<std::uint32_t> order_;
  std::vector<std::uint32_t> starts_;
};

}  // namespace

void for_each_tile(const SceneIndex& index, Vectors points, const TileVisitor& visit,
                   const std::function<void(std::size_t)>& reject) {
  constexpr std::size_t worth_threads = 256;
  if (points.size() < worth_threads)
    return BlockTiler{index, visit}.run(points, points.size(), std::identity{}, reject);
  if (points.size() >= 100 * index.instances.size()) index.build_all();
  for (std::size_t first = 0; first < points.size(); first += chunk_size) {
    const Blocks blocks{points.slice(first, std::min(chunk_size, points.size() - first))};
    tbb::parallel_for(std::size_t{0}, blocks.size(), [&](std::size_t block) {
      // Points that crowd into one cell make a large block, which is then shared out as it comes.
      const std::span<const std::uint32_t> all = blocks[block];
      constexpr std::size_t most = 32 * block_size;
      tbb::parallel_for(std::size_t{0}, all.size(), most, [&](std::size_t from) {
        BlockTiler{index, visit}.run(
            points, std::min(most, all.size() - from),
            [&](std::size_t i) { return first + all[from + i]; }, reject);
      });
    });
  }
}

}  // namespace ifcsdf
