// A cell's column holds material if some surface passes through it, or else if its centre is
// inside. So each patch is clipped to the columns that it meets, which misses nothing thin.
#include <atomic>

#include "base/rounds.h"
#include "extract/grid_extent.h"
#include "extract/memory_limit.h"
#include "scene/element_queries.h"
#include "solid/facets.h"

namespace ifcsdf {
namespace {

/// In metres. A solid that reaches no farther into a column only touches it.
constexpr double touching_reach = tolerance::tie_distance;

/// The part of a convex polygon, or of a line, that lies within a range on one axis.
void clip_to_range(std::span<const glm::dvec3> corners, int axis, Interval range,
                   std::vector<glm::dvec3>& kept) {
  kept.clear();
  for (std::size_t i = 0, last = corners.size() - 1; i < corners.size(); last = i++) {
    const double a = corners[last][axis];
    const double b = corners[i][axis];
    for (const double end : {a < b ? range.min : range.max, a < b ? range.max : range.min}) {
      if ((a - end) * (b - end) < 0)
        kept.push_back(glm::mix(corners[last], corners[i], (end - a) / (b - a)));
    }
    if (b >= range.min && b <= range.max) kept.push_back(corners[i]);
  }
}

/// Marks the cells that patches pass through. Its frame has the map's corner as its origin.
class Rasteriser {
 public:
  Rasteriser(OccupancyMap& map, Interval heights) : map_{map}, heights_{heights} {}

  void add(const Boundary& boundary, const Patch& patch, Placement placement) {
    placement.origin -= glm::dvec3{map_.origin, 0};
    // What has no thickness to reach in with belongs to one of the two cells that it touches.
    const bool is_thin = patch.has(Patch::sheet) || boundary.thickness < 3 * touching_reach;
    low_inset_ = is_thin ? -touching_reach : touching_reach;
    Facets facets{boundary, Affine::of(placement)};
    for (const Facet& facet : facets.of(patch)) add(facets, facet);
  }

 private:
  struct CellRange {
    std::size_t first;
    std::size_t end;
  };

  [[nodiscard]] CellRange cells_over(const Box& box, int axis) const {
    const auto number = [&](double x) {
      return static_cast<std::size_t>(
          std::clamp(std::floor(x / map_.spacing), 0.0, static_cast<double>(map_.shape.at(axis))));
    };
    return {number(box.min[axis] + touching_reach),
            number(box.max[axis] - low_inset_ + map_.spacing)};
  }

  [[nodiscard]] Interval span_of(std::size_t cell) const {
    const double start = static_cast<double>(cell) * map_.spacing;
    return {start + low_inset_, start + map_.spacing - touching_reach};
  }

  [[nodiscard]] std::atomic_ref<std::uint8_t> cell(std::size_t i, std::size_t j) const {
    return std::atomic_ref{map_.occupied[i * map_.shape[1] + j]};
  }

  [[nodiscard]] static Box box_of(std::span<const glm::dvec3> corners) {
    Box box;
    for (const glm::dvec3& p : corners) box.add(p);
    return box;
  }

  [[nodiscard]] bool has_vacant_cell(const Box& box) const {
    if (box.max.z < heights_.min || box.min.z > heights_.max) return false;
    const CellRange columns = cells_over(box, 0);
    const CellRange rows = cells_over(box, 1);
    for (std::size_t i = columns.first; i < columns.end; ++i) {
      for (std::size_t j = rows.first; j < rows.end; ++j) {
        if (cell(i, j).load(std::memory_order_relaxed) == 0) return true;
      }
    }
    return false;
  }

  /// A curved facet is halved for as long as it could mark a further cell.
  void add(Facets& facets, const Facet& facet) {
    if (!has_vacant_cell(box_of(facet.corners).padded(facet.sagitta()))) return;
    if (!facet.is_flat()) {
      for (const Facet& half : facets.halves(facet)) add(facets, half);
      return;
    }
    clip_to_range(facet.corners, 2, heights_, level_);
    if (level_.empty()) return;
    const CellRange columns = cells_over(box_of(level_), 0);
    for (std::size_t i = columns.first; i < columns.end; ++i) {
      clip_to_range(level_, 0, span_of(i), strip_);
      if (strip_.empty()) continue;
      const CellRange rows = cells_over(box_of(strip_), 1);
      for (std::size_t j = rows.first; j < rows.end; ++j) {
        clip_to_range(strip_, 1, span_of(j), piece_);
        if (!piece_.empty() && survives(facets, facet))
          cell(i, j).store(1, std::memory_order_relaxed);
      }
    }
  }

  /// One point decides, since a piece that trimming changes holds an edge, which marks its cell.
  [[nodiscard]] bool survives(const Facets& facets, const Facet& facet) const {
    if (facet.curve != nullptr) return true;
    glm::dvec3 sum{0};
    for (const glm::dvec3& p : piece_) sum += p;
    return facets.boundary().keeps(*facet.patch,
                                   facets.to_local()(sum / static_cast<double>(piece_.size())));
  }

  OccupancyMap& map_;
  Interval heights_;
  double low_inset_ = 0;
  std::vector<glm::dvec3> level_;
  std::vector<glm::dvec3> strip_;
  std::vector<glm::dvec3> piece_;
};

}  // namespace

OccupancyMap occupancy_map(const Scene& scene, double spacing, Interval heights,
                           const GridOptions& options) {
  const Box box = checked_bounds(scene, spacing, options);
  if (!(heights.min < heights.max && std::isfinite(heights.length())))
    throw Error{"heights must be finite, with the lower first"};
  const auto shape_at = [&](double step) { return glm::max(steps_across(box, step), 1.0); };
  require_memory("spacing", "map", spacing,
                 [&](double step) { return shape_at(step).x * shape_at(step).y; });
  const auto columns = static_cast<std::size_t>(shape_at(spacing).x);
  const auto rows = static_cast<std::size_t>(shape_at(spacing).y);
  OccupancyMap map{std::vector<std::uint8_t>(columns * rows), {columns, rows}, box.min, spacing};
  const auto progress_from = [&](double start) {
    return [&, start](double share) {
      if (options.progress) options.progress(start + share / 2);
    };
  };

  const Scene solids = unfused(scene);
  const double inset = std::min(touching_reach, heights.length() / 2);
  const Interval within{heights.min + inset, heights.max - inset};
  in_rounds(solids.elements().size(), 64, progress_from(0), [&](std::size_t element) {
    Rasteriser rasteriser{map, within};
    for_each_patch_between(solids, static_cast<std::int32_t>(element), {0, 0, 1}, within,
                           [&](const Boundary& boundary, const Patch& patch,
                               const Placement& frame) { rasteriser.add(boundary, patch, frame); });
  });

  constexpr std::size_t batch = 1 << 14;
  const std::size_t count = map.occupied.size();
  in_rounds((count + batch - 1) / batch, 16, progress_from(0.5), [&](std::size_t number) {
    std::vector<glm::dvec3> centres;
    const std::size_t first = number * batch;
    for (std::size_t i = first; i < std::min(first + batch, count); ++i) {
      const std::size_t column = i / rows;
      centres.emplace_back(map.origin + spacing * (glm::dvec2{column, i % rows} + 0.5),
                           heights.middle());
    }
    const std::vector<std::uint8_t> inside = solids.contains(centres);
    for (std::size_t i = 0; i < inside.size(); ++i) map.occupied[first + i] |= inside[i];
  });
  return map;
}

}  // namespace ifcsdf
