#pragma once

#include <functional>

#include "ifc/context.h"

namespace ifcsdf::ifc {

/// Areas as polygons that match point for point, so that one can turn into the next.
struct Slices {
  using Points = std::vector<glm::dvec3>;

  std::vector<Points> points;            ///< For each area: its outline's, then each void's.
  std::vector<std::uint32_t> loop_ends;  ///< Into the points of any one area.
};

/// Throws Fault unless the areas have the same numbers of voids and edges.
[[nodiscard]] Slices match_areas(Entity item, std::span<const Profile> areas, Context& context);

/// The faceted solid through the slices that `slice` gives, from the first of the rising `stations`
/// to the last. If the last slice is the first again, it has no caps.
[[nodiscard]] Solid loft(Entity item, std::span<const std::uint32_t> loop_ends,
                         const std::function<Slices::Points(double)>& slice,
                         std::span<const double> stations, Context& context);

/// Adds as a face the slice whose points are the mesh's vertices from `slice` on.
void add_slice(Mesh& mesh, std::span<const std::uint32_t> loop_ends, std::uint32_t slice);

/// `a` for t = 0 and `b` for t = 1, point for point.
[[nodiscard]] Slices::Points blend(const Slices::Points& a, const Slices::Points& b, double t);

}  // namespace ifcsdf::ifc
