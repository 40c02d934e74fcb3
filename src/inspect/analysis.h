// All that is concluded from a report's points: the public Inspection and Summary, and what its
// pictures and labels need beside them.
#pragma once

#include "align/solver.h"
#include "ifcsdf/report.h"
#include "inspect/coverage_grid.h"

namespace ifcsdf {

struct Analysis {
  /// It is made on first use, and lasts until the report changes.
  [[nodiscard]] static const Analysis& of(const Report& report);

  Analysis(const Scene& scene, const ReportOptions& options, const ReportState& state);

  /// How far a surfel lies outside its element's design, along the normal.
  [[nodiscard]] double deviation(const Match& match) const {
    const glm::dvec3 centre = surfels[match.surfel].centre;
    return match.distance + glm::dot(centre - surfaces[match.element].motion.to_design(centre),
                                     glm::dvec3{match.normal});
  }

  /// The place on the design that a surfel stands for.
  [[nodiscard]] glm::dvec3 foot(const Match& match) const {
    return surfaces[match.element].motion.to_design(surfels[match.surfel].centre) -
           double{match.distance} * glm::dvec3{match.normal};
  }

  /// A point of the scan, with the scan's own error taken out.
  [[nodiscard]] glm::dvec3 corrected(glm::dvec3 point) const {
    return correction ? correction->to_design(point) : point;
  }

  std::optional<Motion> correction;
  Surfels surfels;  ///< Corrected.
  Inspection inspection;
  Summary summary;
  std::vector<Fit> surfaces;         ///< For each element, a rigid motion and its own surfels.
  std::vector<std::int32_t> owners;  ///< For each surfel, its element or `no_element`.

  /// For each element, where on its design it has points, and their deviation from it.
  std::vector<CoverageGrid> grids;

 private:
  /// Gives why no element can be judged, if that is so.
  std::string inspect(const Scene& scene, const ReportOptions& options, const ReportState& state);
};

/// As `Report::inspection`, but it lasts only until the report changes, and so costs no memory.
[[nodiscard]] inline const Inspection& current_inspection(const Report& report) {
  return Analysis::of(report).inspection;
}

}  // namespace ifcsdf
