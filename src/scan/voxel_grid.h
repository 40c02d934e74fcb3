// What is kept of a scan's points: their moments, which are their count, sums and sums of products,
// in each voxel that holds any. Moments give the points' centroid and covariance. They are whole
// numbers, so any order of adding and merging gives the same bits, and memory grows with the area
// that is scanned, not with the points.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "ifcsdf/box.h"
#include "ifcsdf/vectors.h"

namespace ifcsdf {

struct Voxel {
  /// In metres. It is wide enough to average a scanner's noise, and narrower than a door's frame.
  /// This and `steps` are part of the stored format of reports.
  static constexpr double size = 0.04;

  /// A point's place in its voxel is a whole number of this many steps on each axis.
  static constexpr std::uint64_t steps = 4096;

  /// A Morton code, so that dropping its lowest three bits gives the voxel of twice the size.
  std::uint64_t key = 0;

  /// The count; the sums of x, y and z; and those of xx, xy, xz, yy, yz and zz.
  std::array<std::uint64_t, 10> moments{};
};

/// Where the voxels lie. They reach 40 km each way from a centre.
class VoxelFrame {
 public:
  explicit VoxelFrame(glm::dvec3 centre);

  /// Nothing for a point that is out of reach, or not finite.
  [[nodiscard]] std::optional<std::uint64_t> key_at(glm::dvec3 point) const;

  /// A voxel's least corner.
  [[nodiscard]] glm::dvec3 corner(std::uint64_t key) const;

  /// From the first voxel's least corner, in voxels.
  [[nodiscard]] glm::dvec3 in_voxels(glm::dvec3 point) const {
    return (point - origin_) * (1 / Voxel::size);
  }

 private:
  glm::dvec3 origin_;
};

class VoxelGrid {
 public:
  /// It takes the points in `region`, which must not be empty, and no others.
  explicit VoxelGrid(const Box& region);

  void add(Vectors points);
  void add(const Voxel& voxel);

  [[nodiscard]] const VoxelFrame& frame() const { return frame_; }
  [[nodiscard]] double points() const;

  /// A voxel in half the memory, since the sums of up to 255 points fit in 32 bits.
  struct Packed {
    std::uint64_t key;
    std::uint16_t count = 0;
    bool has_carry = false;  ///< Whether its shard holds more of its points.
    std::array<std::uint32_t, 9> sums{};
  };

  struct Entry {
    std::uint64_t key;
    const Packed* packed;
  };

  /// In the order of their keys. They last until the next `add`.
  [[nodiscard]] std::vector<Entry> sorted() const;
  [[nodiscard]] Voxel operator[](const Entry& entry) const;

 private:
  /// A hash table with linear probing. There are many, so that threads fill them side by side, and
  /// each fits a core's cache.
  struct Shard {
    std::vector<Packed> voxels;
    std::vector<std::uint32_t> slots = std::vector<std::uint32_t>(2);  ///< One more than an index.
    std::unordered_map<std::uint64_t, Voxel> carries;
    std::uint64_t points = 0;

    [[nodiscard]] Packed& at(std::uint64_t key);
    void add(const Voxel& voxel);
  };

  void add_batch(Vectors points);

  Box region_;
  VoxelFrame frame_;
  std::vector<Shard> shards_;
};

}  // namespace ifcsdf
