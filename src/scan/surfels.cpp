#include "scan/surfels.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

using Voxels = std::span<const Voxel* const>;

/// In metres. A scan's noise is taken as at most this, since what is thicker is foliage or clutter,
/// and not noise.
constexpr double max_scan_noise = 0.015;

/// A cell of level k is 2^k voxels wide.
constexpr int block_level = 3;

/// Three points lie in a plane whatever they are of, and twice as many seldom do.
constexpr double min_plane_points = 6;

/// The moments of some points, about a place near them.
struct Scatter {
  glm::dvec3 origin;
  double count = 0;
  glm::dvec3 sum{0};
  glm::dmat3 products{0};

  Scatter(const VoxelFrame& frame, Voxels voxels) : origin{frame.corner(voxels[0]->key)} {
    constexpr double step = Voxel::size / Voxel::steps;
    for (const Voxel* voxel : voxels) {
      const auto m = [&](std::size_t i) {
        return static_cast<double>(static_cast<std::int64_t>(voxel->moments[i]));
      };
      const glm::dvec3 corner = frame.corner(voxel->key) - origin + step / 2;
      const glm::dvec3 own = step * glm::dvec3{m(1), m(2), m(3)};
      count += m(0);
      sum += own + m(0) * corner;
      products += step * step * glm::dmat3{m(4), m(5), m(6), m(5), m(7), m(8), m(6), m(8), m(9)} +
                  glm::outerProduct(own + m(0) * corner, corner) + glm::outerProduct(corner, own);
    }
  }

  [[nodiscard]] glm::dmat3 covariance() const {
    return products / count - glm::outerProduct(sum / count, sum / count);
  }
};

struct FittedPlane {
  glm::dvec3 normal;
  double thickness;  ///< The standard deviation of the points about it.
};

/// Nothing unless the points are enough, and spread both ways in their cell.
std::optional<FittedPlane> fit_plane(const VoxelFrame& frame, Voxels voxels, int level) {
  double count = 0;
  for (const Voxel* voxel : voxels) count += static_cast<double>(voxel->moments[0]);
  if (count < min_plane_points) return {};
  const PrincipalAxes axes = principal_axes(Scatter{frame, voxels}.covariance());
  // The plane itself takes up three degrees of freedom.
  const double thickness = std::sqrt(std::max(axes.values[0], 0.0) * count / (count - 3));
  const double width = std::sqrt(std::max(axes.values[1], 0.0));
  if (width < std::max(0.1 * Voxel::size * (1 << level), 3 * thickness)) return {};
  return FittedPlane{axes.vectors[0], thickness};
}

template <class Visit>
void for_each_cell(Voxels voxels, int level, const Visit& visit) {
  for (std::size_t first = 0, last = 0; first < voxels.size(); first = last) {
    const std::uint64_t cell = voxels[first]->key >> 3 * level;
    while (last < voxels.size() && voxels[last]->key >> 3 * level == cell) ++last;
    visit(voxels.subspan(first, last - first));
  }
}

/// A little above the median thickness of some cells. Noise lies along the rays, so it shows less
/// on a slanting surface, and corners are the thickest cells.
double estimate_noise(const VoxelFrame& frame, std::span<const Voxels> blocks) {
  constexpr std::size_t enough = 4000;
  std::vector<double> thicknesses;
  for (int level = block_level - 1; level <= block_level && thicknesses.size() < 50; ++level) {
    for (std::size_t i = 0; i < blocks.size(); i += 1 + blocks.size() / enough) {
      for_each_cell(blocks[i], level, [&](Voxels cell) {
        if (const auto plane = fit_plane(frame, cell, level))
          thicknesses.push_back(plane->thickness);
      });
    }
  }
  if (thicknesses.empty()) return tolerance::min_scan_noise;
  const auto chosen = thicknesses.begin() + std::ssize(thicknesses) * 6 / 10;
  std::ranges::nth_element(thicknesses, chosen);
  return std::clamp(*chosen, tolerance::min_scan_noise, max_scan_noise);
}

/// Makes the surfels of some blocks.
struct SurfelMaker {
  const VoxelFrame& frame;
  double max_thickness;
  std::vector<Surfel> surfels{};
  std::vector<std::uint64_t> keys{};
  std::vector<Surfels::Block> blocks{};

  void add_block(Voxels voxels) {
    Surfels::Block block{{}, static_cast<std::uint32_t>(surfels.size()), 0};
    add_cell(voxels, block_level);
    block.last = static_cast<std::uint32_t>(surfels.size());
    for (std::uint32_t i = block.first; i < block.last; ++i) block.box.add(surfels[i].centre);
    blocks.push_back(block);
  }

  void add_cell(Voxels voxels, int level) {
    const std::optional<FittedPlane> plane = fit_plane(frame, voxels, level);
    if (plane && plane->thickness <= max_thickness) {
      for_each_cell(voxels, std::min(level, 1),
                    [&](Voxels cell) { add_surfel(cell, plane->normal); });
    } else if (level == 0) {
      add_surfel(voxels, glm::dvec3{0});
    } else {
      for_each_cell(voxels, level - 1, [&](Voxels cell) { add_cell(cell, level - 1); });
    }
  }

  void add_surfel(Voxels voxels, glm::dvec3 normal) {
    const Scatter scatter{frame, voxels};
    const glm::mat3 c{scatter.covariance()};
    surfels.push_back({scatter.origin + scatter.sum / scatter.count,
                       normal,
                       {c[0][0], c[0][1], c[0][2], c[1][1], c[1][2], c[2][2]},
                       static_cast<float>(scatter.count),
                       static_cast<float>(voxels.size())});
    keys.push_back(voxels[0]->key);
  }
};

}  // namespace

double Surfel::spread(glm::dvec3 direction) const {
  const auto& [xx, xy, xz, yy, yz, zz] = covariance;
  const glm::dmat3 matrix{xx, xy, xz, xy, yy, yz, xz, yz, zz};
  return std::sqrt(std::max(glm::dot(direction, matrix * direction), 0.0));
}

Surfels::Surfels(const VoxelGrid& grid) : frame_{grid.frame()} {
  const std::vector<const Voxel*> voxels = grid.sorted();
  std::vector<Voxels> cells;
  for_each_cell(voxels, block_level, [&](Voxels cell) { cells.push_back(cell); });
  noise_ = estimate_noise(frame_, cells);

  constexpr std::size_t run = 512;
  std::vector makers((cells.size() + run - 1) / run,
                     SurfelMaker{frame_, tolerance::flat_surfel_noises * noise_});
  for_each_run(cells.size(), run, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) makers[first / run].add_block(cells[i]);
  });
  std::size_t count = 0;
  for (const SurfelMaker& maker : makers) count += maker.surfels.size();
  surfels_.reserve(count);
  for (SurfelMaker& maker : makers) {
    const auto start = static_cast<std::uint32_t>(surfels_.size());
    for (const Block& block : maker.blocks)
      blocks_.push_back({block.box, start + block.first, start + block.last});
    surfels_.insert(surfels_.end(), maker.surfels.begin(), maker.surfels.end());
    keys_.insert(keys_.end(), maker.keys.begin(), maker.keys.end());
    maker.surfels = std::vector<Surfel>{};
  }
  if (surfels_.empty()) return;

  double points = 0;
  for (const Surfel& surfel : surfels_) {
    points += surfel.points;
    flat_share_ += surfel.is_flat() ? surfel.points : 0;
  }
  flat_share_ /= points;
  origin_ = surfels_[surfels_.size() / 2].centre;
  std::vector<Box> boxes;
  boxes.reserve(blocks_.size());
  for (const Block& block : blocks_)
    boxes.push_back({block.box.min - origin_, block.box.max - origin_});
  index_ = Bvh{boxes};
}

std::optional<std::uint32_t> Surfels::find(glm::dvec3 point) const {
  const std::optional<std::uint64_t> key = frame_.key_at(point);
  if (!key) return {};
  const auto after = std::ranges::upper_bound(keys_, *key);
  if (after == keys_.begin() || after[-1] >> 3 != *key >> 3) return {};
  return static_cast<std::uint32_t>(after - keys_.begin() - 1);
}

std::vector<Surfels::Block> Surfels::blocks_in(const Box& box) const {
  std::vector<Block> found;
  index_.for_each_overlap({box.min - origin_, box.max - origin_},
                          [&](std::uint32_t block) { found.push_back(blocks_[block]); });
  std::ranges::sort(found, {}, &Block::first);
  return found;
}

Surfels surfels_of(std::span<const glm::dvec3> points) {
  std::vector<glm::dvec3> some;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 10'000) {
    // Scanners write zeros where they had no return.
    if (points[i] != glm::dvec3{0}) some.push_back(points[i]);
  }
  const glm::dvec3 median = some.empty() ? glm::dvec3{0} : trimmed_box(std::move(some), 0.5).min;
  constexpr double reach = 40'000;  // In metres, that of the voxels.
  VoxelGrid grid{Box{median, median}.padded(reach)};
  grid.add(points);
  return Surfels{grid};
}

}  // namespace ifcsdf
