// A scan as surfels: small pieces of surface, with the noise averaged out. All analysis uses these.
//
// The voxels form an octree. From cells of 32 cm down, a cell whose points lie in one plane, as
// nearly as the scanner's noise allows, gives them that plane's normal (principal component
// analysis). So a wall gets a good normal even where points are sparse, and a frame or a pipe gets
// its own where they are dense. At corners, and for stray returns, there is none.
#pragma once

#include <span>

#include "geometry/bvh.h"
#include "scan/voxel_grid.h"

namespace ifcsdf {

/// The points of one voxel, or of up to eight that lie in a plane.
struct Surfel {
  glm::dvec3 centre;
  glm::vec3 normal;                 ///< Of unit length and either sign, or zero if it has none.
  std::array<float, 6> covariance;  ///< xx, xy, xz, yy, yz and zz.
  float points;

  /// The voxels that hold its points. This is a surfel's weight as evidence: it follows the area,
  /// however densely that was scanned.
  float voxels;

  [[nodiscard]] bool is_flat() const { return normal != glm::vec3{0}; }

  /// The standard deviation of its points along a direction of unit length.
  [[nodiscard]] double spread(glm::dvec3 direction) const;
};

class Surfels {
 public:
  /// Surfels that lie together.
  struct Block {
    Box box;  ///< Of their centres.
    std::uint32_t first;
    std::uint32_t last;
  };

  explicit Surfels(const VoxelGrid& grid);

  /// Neighbours are mostly side by side.
  [[nodiscard]] std::span<const Surfel> all() const { return surfels_; }
  [[nodiscard]] std::span<const Block> blocks() const { return blocks_; }
  [[nodiscard]] const Surfel& operator[](std::size_t i) const { return surfels_[i]; }
  [[nodiscard]] std::size_t size() const { return surfels_.size(); }

  /// The standard deviation of the points about flat surfaces, in metres.
  [[nodiscard]] double noise() const { return noise_; }

  /// The share of the points that are in flat surfels. It is near 0 if they are too far apart.
  [[nodiscard]] double flat_share() const { return flat_share_; }

  /// The surfel that a point was added to.
  [[nodiscard]] std::optional<std::uint32_t> find(glm::dvec3 point) const;

  /// In their order.
  [[nodiscard]] std::vector<Block> blocks_in(const Box& box) const;

 private:
  VoxelFrame frame_;
  std::vector<Surfel> surfels_;
  std::vector<std::uint64_t> keys_;  ///< For each surfel, that of its first voxel.
  std::vector<Block> blocks_;
  glm::dvec3 origin_{0};
  Bvh index_;  ///< Of the blocks, from the origin.
  double noise_ = 0;
  double flat_share_ = 0;
};

/// The surfels of the points around the median, wherever that is. The points must be finite.
[[nodiscard]] Surfels surfels_of(std::span<const glm::dvec3> points);

}  // namespace ifcsdf
