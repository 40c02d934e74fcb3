// All that is concluded from a report's points: the public Inspection, and what its pictures and
// labels need beside it.
#pragma once

#include "ifcsdf/report.h"
#include "inspect/coverage_grid.h"
#include "inspect/element_fitter.h"

namespace ifcsdf {

struct Analysis {
  /// An element's own surfels.
  struct Surface {
    Motion motion{};               ///< Rigid.
    std::vector<Match> matches{};  ///< Their distances are from the surface as it is moved.
  };

  /// It is made on first use, and lasts until the report changes.
  [[nodiscard]] static const Analysis& of(const Report& report);

  Analysis(const Scene& scene, const ReportOptions& options, const ReportState& state);

  /// How far a surfel of an element lies outside that element's design, along the normal.
  [[nodiscard]] double deviation(std::int32_t element, const Match& match) const {
    const glm::dvec3 centre = surfels[match.surfel].centre;
    return match.distance +
           glm::dot(centre - surfaces[element].motion.to_design(centre), glm::dvec3{match.normal});
  }

  Surfels surfels;
  Inspection inspection;
  std::vector<Surface> surfaces;     ///< For each element.
  std::vector<std::int32_t> owners;  ///< For each surfel, its element or `no_element`.

  /// For each element, where on its design it has points, and their deviation from it.
  std::vector<CoverageGrid> grids;
};

/// As `Report::inspection`, but it lasts only until the report changes, and so costs no memory.
[[nodiscard]] inline const Inspection& current_inspection(const Report& report) {
  return Analysis::of(report).inspection;
}

}  // namespace ifcsdf
