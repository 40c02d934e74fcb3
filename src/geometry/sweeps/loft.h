// Lofts: meshes that pass through a series of cross-sections.
//
// All cross-sections are polygons with the same corners in the same order. Each edge is joined to
// the same edge of the next by a quadrilateral, or by two triangles if that is twisted. Further
// cross-sections are put in until those faces are within the tolerance.
#pragma once

#include <functional>

#include "geometry/tessellation/faceting.h"
#include "ifcsdf/curve.h"
#include "ifcsdf/mesh.h"

namespace ifcsdf {

/// The corners of an outline, and then those of each void.
using CrossSection = std::vector<glm::dvec3>;

/// How the corners of a cross-section are joined.
struct SectionLayout {
  std::vector<std::uint32_t> loop_ends;
  bool closed = true;  ///< If not, it is one open polyline, and sweeps a sheet.
};

/// Polygons that match corner for corner, so that one can turn into the next.
struct CrossSections {
  std::vector<CrossSection> points;
  SectionLayout layout;
};

/// The loop with a line across each gap.
[[nodiscard]] Curve with_gaps_bridged(const Curve& curve, double precision);

/// A cross-section for each profile. Unless they are `closed`, their outlines are open curves.
/// Throws Error unless they have the same numbers of voids and edges.
[[nodiscard]] CrossSections match_profiles(std::span<const Profile> profiles,
                                           const Faceting& faceting, bool closed = true);

/// The mesh through the cross-sections that `section` gives, from the first of the rising
/// `breakpoints` to the last. If the last cross-section is the first again, it has no caps. Throws
/// Error if the cross-section jumps.
[[nodiscard]] Mesh loft(const SectionLayout& layout,
                        const std::function<CrossSection(double)>& section,
                        std::span<const double> breakpoints, const Faceting& faceting);

/// Adds as a face the cross-section whose corners are the mesh's vertices from `start` on. The one
/// that starts at 0 is reversed, so that both caps of a loft face outward.
void add_cap(Mesh& mesh, std::span<const std::uint32_t> loop_ends, std::uint32_t start);

/// `a` for t = 0 and `b` for t = 1, corner for corner.
[[nodiscard]] CrossSection interpolate(const CrossSection& a, const CrossSection& b, double t);

}  // namespace ifcsdf
