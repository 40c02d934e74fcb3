// A scan as surfels: small pieces of surface, with the noise averaged out. All analysis uses these.
//
// The voxels form an octree. From cells of 32 cm down, a cell whose points lie in one plane, as
// nearly as the scanner's noise allows, is a patch with that plane's normal (principal component
// analysis), and its quarters are surfels. At corners, on thin things and where points are far
// apart, a surfel has no normal. Patches that continue one another form a segment.
#pragma once

#include <functional>
#include <span>

#include "geometry/bvh.h"
#include "scan/voxel_grid.h"

namespace ifcsdf {

struct Surfel {
  static constexpr std::uint32_t no_segment = ~0U;

  glm::dvec3 centre;
  glm::vec3 normal;                 ///< Of unit length, or zero if it has none.
  glm::vec3 half_size;              ///< Of the box that its surface fills.
  std::array<float, 6> covariance;  ///< xx, xy, xz, yy, yz and zz.
  float least_variance;             ///< Of its points, in any direction.
  float points;
  float area;
  float side = 0;  ///< The log odds that it was seen from where its normal points. Not negative.
  std::uint32_t segment = no_segment;

  [[nodiscard]] bool is_flat() const { return normal != glm::vec3{0}; }

  /// Of its points along a direction of unit length.
  [[nodiscard]] double variance(glm::vec3 d) const {
    const auto& [xx, xy, xz, yy, yz, zz] = covariance;
    return xx * d.x * d.x + yy * d.y * d.y + zz * d.z * d.z +
           2 * (xy * d.x * d.y + xz * d.x * d.z + yz * d.y * d.z);
  }

  [[nodiscard]] Box box() const {
    return {centre - glm::dvec3{half_size}, centre + glm::dvec3{half_size}};
  }
};

/// The points of one voxel as a surfel with no normal.
[[nodiscard]] Surfel surfel_of(const VoxelFrame& frame, const Voxel& voxel);

class Surfels {
 public:
  /// Surfels that are side by side in the list, and their box.
  struct Range {
    Box box;
    std::uint32_t first;
    std::uint32_t last;
  };

  struct Hit {
    double distance = infinity;
    const Surfel* surfel = nullptr;
  };

  /// Surfaces that stray from a plane by much less than `tolerance` count as flat.
  Surfels(const VoxelGrid& grid, double tolerance);

  /// Neighbours are mostly side by side.
  [[nodiscard]] std::span<const Surfel> all() const { return surfels_; }
  [[nodiscard]] std::span<Surfel> all() { return surfels_; }
  [[nodiscard]] const Surfel& operator[](std::size_t i) const { return surfels_[i]; }
  [[nodiscard]] std::size_t size() const { return surfels_.size(); }

  [[nodiscard]] std::span<const Range> patches() const { return patches_; }
  [[nodiscard]] std::span<const float> segment_areas() const { return segment_areas_; }

  [[nodiscard]] double points() const { return points_; }

  /// In metres: the standard deviation of the points about flat surfaces, and their mean distance
  /// from their neighbours.
  [[nodiscard]] double noise() const { return noise_; }
  [[nodiscard]] double spacing() const { return spacing_; }

  /// The cells of 32 cm that reach into a box, in their order.
  [[nodiscard]] std::vector<Range> blocks_in(const Box& box) const;

  [[nodiscard]] bool any_flat_in(const Box& box) const;

  /// The surfel that a point of the scan is of.
  [[nodiscard]] std::optional<std::uint32_t> find(glm::dvec3 point) const;

  /// The first surfel within `radius` of a ray. The direction is of unit length.
  [[nodiscard]] Hit cast(const Ray& ray, double radius, double max_distance) const;

  /// Applies a smooth map that turns no surfel by more than a few degrees.
  void move(const std::function<glm::dvec3(glm::dvec3)>& map);

 private:
  void build_index();
  void find_segments(double scatter);

  std::vector<Surfel> surfels_;
  std::vector<Range> blocks_;
  std::vector<Range> patches_;
  std::vector<float> segment_areas_;
  glm::dvec3 origin_{0};
  Bvh index_;  ///< Of the blocks, from the origin.
  double points_ = 0;
  double noise_ = 0;
  double spacing_ = 0;
};

/// The surfels of the points around the median, wherever that is. The points must be finite.
[[nodiscard]] Surfels surfels_of(std::span<const glm::dvec3> points, double tolerance);

}  // namespace ifcsdf
