#include "scan/surfels.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/maths.h"
#include "base/parallel.h"
#include "geometry/affine.h"
#include "geometry/least_squares.h"
#include "scan/sensor_model.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

/// A cell of level k is 2^k voxels wide.
constexpr int block_level = 3;

/// Three points lie in a plane whatever they are of, and twice as many seldom do.
constexpr double min_plane_points = 6;

/// In multiples of the noise. Points are flat if they scatter about their plane by no more.
constexpr double max_flat_thickness = 1.5;

/// So large a share of a cell's points may be stray returns, and leave the rest flat.
constexpr double max_stray_share = 0.03;

double cell_size(int level) { return Voxel::size * (1 << level); }

/// Of some points, about the least corner of their block.
struct Moments {
  std::uint64_t key = 0;
  double voxels = 0;
  double count = 0;
  glm::dvec3 sum{0};
  glm::dmat3 products{0};

  Moments() = default;

  Moments(const Voxel& voxel, glm::dvec3 corner) : key{voxel.key}, voxels{1} {
    constexpr double step = Voxel::size / Voxel::steps;
    const auto m = [&](std::size_t i) {
      return static_cast<double>(static_cast<std::int64_t>(voxel.moments[i]));
    };
    corner += step / 2;
    const glm::dvec3 own = step * glm::dvec3{m(1), m(2), m(3)};
    count = m(0);
    sum = own + count * corner;
    products = step * step * glm::dmat3{m(4), m(5), m(6), m(5), m(7), m(8), m(6), m(8), m(9)} +
               glm::outerProduct(sum, corner) + glm::outerProduct(corner, own);
  }

  void operator+=(const Moments& other) {
    voxels += other.voxels;
    count += other.count;
    sum += other.sum;
    products += other.products;
  }

  [[nodiscard]] glm::dvec3 mean() const { return sum / count; }
  [[nodiscard]] glm::dmat3 covariance() const {
    return products / count - glm::outerProduct(mean(), mean());
  }

  [[nodiscard]] Surfel surfel(glm::dvec3 origin, glm::dvec3 normal, double area) const {
    const glm::dmat3 exact = covariance();
    const glm::mat3 c{exact};
    const bool is_thick = normal == glm::dvec3{0} && count > 3;
    // Points spread evenly over a length reach √3 standard deviations from its middle.
    return {origin + mean(),
            normal,
            glm::sqrt(3.0F * glm::max(glm::vec3{c[0][0], c[1][1], c[2][2]}, 0.0F)),
            {c[0][0], c[0][1], c[0][2], c[1][1], c[1][2], c[2][2]},
            is_thick ? static_cast<float>(std::max(principal_axes(exact).values[0], 0.0)) : 0,
            static_cast<float>(count),
            static_cast<float>(area)};
  }
};

using Voxels = std::span<const VoxelGrid::Entry>;
using Cell = std::span<Moments>;

Moments total(Cell cell) {
  Moments all;
  for (const Moments& voxel : cell) all += voxel;
  return all;
}

std::vector<Moments> moments_of(const VoxelGrid& grid, Voxels voxels) {
  const VoxelFrame& frame = grid.frame();
  const glm::dvec3 origin = frame.corner(voxels[0].key);
  std::vector<Moments> moments;
  moments.reserve(voxels.size());
  for (const auto& voxel : voxels) {
    __builtin_prefetch(&voxel.packed->count);
    __builtin_prefetch(&voxel.packed->sums.back());
  }
  for (const auto& voxel : voxels)
    moments.emplace_back(grid[voxel], frame.corner(voxel.key) - origin);
  return moments;
}

template <class Item, class Visit>
void for_each_cell(std::span<Item> voxels, int level, const Visit& visit) {
  for (std::size_t first = 0, last = 0; first < voxels.size(); first = last) {
    const std::uint64_t cell = voxels[first].key >> 3 * level;
    while (last < voxels.size() && voxels[last].key >> 3 * level == cell) ++last;
    visit(voxels.subspan(first, last - first));
  }
}

struct FittedPlane {
  glm::dvec3 point{0};
  glm::dvec3 normal{0};
  double thickness = infinity;  ///< The standard deviation of the points about it.
  double width = 0;             ///< The lesser of their two within it.
  double reach = infinity;      ///< Voxels that are farther from it are stray returns.

  [[nodiscard]] bool holds(const Moments& voxel) const {
    return std::abs(glm::dot(voxel.mean() - point, normal)) <= reach;
  }
};

FittedPlane plane_through(const Moments& all) {
  if (all.count < min_plane_points) return {};
  const PrincipalAxes axes = principal_axes(all.covariance());
  // The plane itself takes up three degrees of freedom.
  return {all.mean(), axes.vectors[0],
          std::sqrt(std::max(axes.values[0], 0.0) * all.count / (all.count - 3)),
          std::sqrt(std::max(axes.values[1], 0.0))};
}

/// Least squares, and again without the stray returns.
FittedPlane fit_plane(Cell cell, double noise) {
  const Moments all = total(cell);
  FittedPlane plane = plane_through(all);
  if (all.count * max_stray_share < 1) return plane;
  const auto reach_of = [&](const FittedPlane& fit) {
    return outlier_deviations * std::max(fit.thickness, max_flat_thickness * noise);
  };
  plane.reach = reach_of(plane);
  Moments kept;
  for (const Moments& voxel : cell) {
    if (plane.holds(voxel)) kept += voxel;
  }
  if (kept.count < (1 - max_stray_share) * all.count) return {.thickness = plane.thickness};
  if (kept.count < all.count) plane = plane_through(kept);
  plane.reach = reach_of(plane);
  return plane;
}

/// From the thinnest third of the smallest cells that are much wider than they are thick, since the
/// others may hold corners. Noise lies along the rays, which meet those at about 45°.
double estimate_noise(const VoxelGrid& grid, std::span<const Voxels> blocks) {
  constexpr std::size_t enough = 4000;
  double noise = 0;
  for (int level = block_level - 1; level <= block_level; ++level) {
    std::vector<double> thicknesses;
    for (std::size_t i = 0; i < blocks.size(); i += 1 + blocks.size() / enough) {
      std::vector<Moments> moments = moments_of(grid, blocks[i]);
      for_each_cell(Cell{moments}, level, [&](Cell cell) {
        const FittedPlane plane = fit_plane(cell, min_scan_noise);
        if (plane.width > cell_size(level) / 5) thicknesses.push_back(plane.thickness);
      });
    }
    if (thicknesses.empty()) continue;
    const auto chosen = thicknesses.begin() + std::ssize(thicknesses) / 3;
    std::ranges::nth_element(thicknesses, chosen);
    noise = *chosen * std::numbers::sqrt2;
    if (noise < cell_size(level) / 10 && thicknesses.size() > 50) break;
  }
  return std::max(noise, min_scan_noise);
}

/// Box counting, in the smallest cells that hold several points each.
double estimate_spacing(Voxels voxels, double points) {
  constexpr int coarsest = 5;
  std::array<double, coarsest + 1> cells{};
  for (std::size_t i = 0; i < voxels.size(); ++i) {
    const std::uint64_t change = i == 0 ? ~0ULL : voxels[i].key ^ voxels[i - 1].key;
    for (int level = 0; level <= coarsest; ++level)
      cells[level] += change >> 3 * level != 0 ? 1 : 0;
  }
  int level = 0;
  while (level < coarsest && points < 4 * cells[level]) ++level;
  return cell_size(level) * std::sqrt(cells[level] / points);
}

/// Makes the surfels of some blocks.
struct SurfelMaker {
  double noise;
  double spacing;
  glm::dvec3 origin{0};
  std::vector<Surfel> surfels{};
  std::vector<Surfels::Range> blocks{};
  std::vector<Surfels::Range> patches{};

  [[nodiscard]] Surfels::Range range_from(std::size_t first) const {
    Surfels::Range range{
        {}, static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(surfels.size())};
    for (std::size_t i = first; i < surfels.size(); ++i) range.box.add(surfels[i].box());
    return range;
  }

  void add_block(const VoxelGrid& grid, Voxels voxels) {
    const std::size_t first = surfels.size();
    origin = grid.frame().corner(voxels[0].key);
    std::vector<Moments> moments = moments_of(grid, voxels);
    add_cell(moments, block_level);
    blocks.push_back(range_from(first));
  }

  void add_cell(Cell cell, int level) {
    const FittedPlane plane = fit_plane(cell, noise);
    if (plane.thickness <= max_flat_thickness * noise &&
        plane.width >= std::max(cell_size(level) / 10, 2 * plane.thickness)) {
      cell = add_patch(cell, level, plane);
    }
    if (cell.empty()) return;
    // A cell that is narrower than the band of noise would show nothing of the shape.
    if (level == 0 || cell_size(level - 1) < outlier_deviations * noise)
      return add_surfel(total(cell), level, glm::dvec3{0});
    for_each_cell(cell, level - 1, [&](Cell child) { add_cell(child, level - 1); });
  }

  /// Returns the voxels that are not of it.
  Cell add_patch(Cell cell, int level, const FittedPlane& plane) {
    const glm::dvec3 size = glm::abs(plane.normal);
    const unsigned across = size.x >= size.y && size.x >= size.z ? 1 : size.y >= size.z ? 2 : 4;
    const int part = level < 2 ? level : level - 1;
    std::array<Moments, 8> quarters;
    std::size_t strays = 0;
    double points = 0;
    for (const Moments& voxel : cell) {
      if (plane.holds(voxel)) {
        quarters[part == level ? 0 : voxel.key >> 3 * part & 7 & ~across] += voxel;
        points += voxel.count;
      } else {
        cell[strays++] = voxel;
      }
    }
    const std::size_t first = surfels.size();
    for (const Moments& quarter : quarters) {
      if (quarter.count == 0) continue;
      add_surfel(quarter, part, plane.normal);
      // The surface goes on between the points.
      surfels.back().half_size += static_cast<float>(cell_size(level) / std::sqrt(points) / 2);
    }
    if (surfels.size() > first) patches.push_back(range_from(first));
    return cell.first(strays);
  }

  void add_surfel(const Moments& moments, int level, glm::dvec3 normal) {
    const double area = std::min({moments.count * square(spacing),
                                  moments.voxels * square(std::max(Voxel::size, spacing)),
                                  square(std::max(cell_size(level), spacing))});
    surfels.push_back(moments.surfel(origin, normal, area));
  }
};

}  // namespace

Surfel surfel_of(const VoxelFrame& frame, const Voxel& voxel) {
  return Moments{voxel, glm::dvec3{0}}.surfel(frame.corner(voxel.key), glm::dvec3{0}, 0);
}

Surfels::Surfels(const VoxelGrid& grid, double tolerance) {
  std::vector<VoxelGrid::Entry> voxels = grid.sorted();
  std::vector<Voxels> cells;
  for_each_cell(Voxels{voxels}, block_level, [&](Voxels cell) { cells.push_back(cell); });
  noise_ = estimate_noise(grid, cells);
  if (voxels.empty()) return;
  points_ = grid.points();
  spacing_ = estimate_spacing(voxels, points_);

  const double scatter = std::hypot(noise_, tolerance / outlier_deviations / 2);
  constexpr std::size_t run = 512;
  std::vector makers((cells.size() + run - 1) / run, SurfelMaker{scatter, spacing_});
  for_each_run(cells.size(), run, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) makers[first / run].add_block(grid, cells[i]);
  });
  voxels = std::vector<VoxelGrid::Entry>{};  // Its memory is needed for the surfels.
  std::size_t count = 0;
  for (const SurfelMaker& maker : makers) count += maker.surfels.size();
  surfels_.reserve(count);
  for (SurfelMaker& maker : makers) {
    const auto start = static_cast<std::uint32_t>(surfels_.size());
    for (const auto& [box, first, last] : maker.blocks)
      blocks_.push_back({box, start + first, start + last});
    for (const auto& [box, first, last] : maker.patches)
      patches_.push_back({box, start + first, start + last});
    surfels_.insert(surfels_.end(), maker.surfels.begin(), maker.surfels.end());
    maker = {};
  }
  origin_ = surfels_[surfels_.size() / 2].centre;
  build_index();
  find_segments(scatter);
}

void Surfels::build_index() {
  std::vector<Box> boxes;
  boxes.reserve(blocks_.size());
  for (const Range& block : blocks_)
    boxes.push_back({block.box.min - origin_, block.box.max - origin_});
  index_ = Bvh{boxes};
}

void Surfels::move(const std::function<glm::dvec3(glm::dvec3)>& map) {
  for_each_index(0, blocks_.size(), [&](std::size_t i) {
    blocks_[i].box = {};
    for (std::uint32_t k = blocks_[i].first; k < blocks_[i].last; ++k) {
      surfels_[k].centre = map(surfels_[k].centre);
      blocks_[i].box.add(surfels_[k].box());
    }
  });
  for (Range& patch : patches_) patch.box = {map(patch.box.min), map(patch.box.max)};
  build_index();
}

std::optional<std::uint32_t> Surfels::find(glm::dvec3 point) const {
  std::optional<std::uint32_t> found;
  double least = Voxel::size;
  index_.for_each_overlap(Box{point - origin_, point - origin_}.padded(least), [&](auto block) {
    for (std::uint32_t i = blocks_[block].first; i < blocks_[block].last; ++i) {
      const glm::vec3 offset = point - surfels_[i].centre;
      const double gap = glm::length(glm::max(glm::abs(offset) - surfels_[i].half_size, 0.0F)) +
                         std::abs(glm::dot(offset, surfels_[i].normal));
      if (gap < least) std::tie(least, found) = std::pair{gap, i};
    }
  });
  return found;
}

std::vector<Surfels::Range> Surfels::blocks_in(const Box& box) const {
  std::vector<Range> found;
  index_.for_each_overlap({box.min - origin_, box.max - origin_},
                          [&](std::uint32_t block) { found.push_back(blocks_[block]); });
  std::ranges::sort(found, {}, &Range::first);
  return found;
}

bool Surfels::any_flat_in(const Box& box) const {
  return std::ranges::any_of(blocks_in(box), [&](const Range& block) {
    return std::ranges::any_of(
        all().subspan(block.first, block.last - block.first),
        [&](const Surfel& surfel) { return surfel.is_flat() && surfel.box().overlaps(box); });
  });
}

Surfels surfels_of(std::span<const glm::dvec3> points, double tolerance) {
  std::vector<glm::dvec3> some;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / 10'000) {
    // Scanners write zeros where they had no return.
    if (points[i] != glm::dvec3{0}) some.push_back(points[i]);
  }
  const glm::dvec3 median = some.empty() ? glm::dvec3{0} : trimmed_box(std::move(some), 0.5).min;
  constexpr double reach = 40'000;  // In metres, that of the voxels.
  VoxelGrid grid{Box{median, median}.padded(reach)};
  grid.add(points);
  return Surfels{grid, tolerance};
}

}  // namespace ifcsdf
