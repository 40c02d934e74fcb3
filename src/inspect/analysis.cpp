#include "inspect/analysis.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"
#include "ifcsdf/model.h"
#include "inspect/inspector.h"
#include "inspect/registration_check.h"
#include "inspect/report_state.h"
#include "inspect/sparse_scan.h"
#include "inspect/unmodelled.h"

namespace ifcsdf {
namespace {

/// A scan shows surfaces if at least this share of its points are in flat surfels.
constexpr double min_flat_share = 0.25;

/// Adds an element's surfels to its grid. One that is wider than a cell is spread over several.
void fill_grid(const Analysis& analysis, std::int32_t element, double cell, CoverageGrid& grid) {
  const Analysis::Surface& surface = analysis.surfaces[element];
  for (const Match& match : surface.matches) {
    const Surfel& surfel = analysis.surfels[match.surfel];
    const glm::dvec3 normal{match.normal};
    const glm::dvec3 foot =
        surface.motion.to_design(surfel.centre) - double{match.distance} * normal;
    const double deviation = analysis.deviation(element, match);
    const auto points = static_cast<std::uint64_t>(surfel.points);
    const int parts = static_cast<int>(
        std::min(std::ceil(2 * Voxel::size / cell), std::sqrt(double{surfel.points})));
    if (parts < 2) {
      grid.add(foot, normal, deviation, points);
      continue;
    }
    const Placement frame = Placement::from_axis(foot, normal);
    const glm::dvec2 size =
        std::sqrt(12.0) * glm::dvec2{surfel.spread(frame.axes[0]), surfel.spread(frame.axes[1])};
    for (int i = 0; i < parts * parts; ++i) {
      const glm::dvec2 share =
          (glm::dvec2{glm::ivec2{i % parts, i / parts}} + 0.5) / static_cast<double>(parts) - 0.5;
      grid.add(frame.to_world({share * size, 0}), normal, deviation, points / parts / parts);
    }
  }
}

/// For a scan that shows no surfaces: whether it is not of this model at all, or in other units.
std::optional<Misfit> check_nearness(const ReportState& state) {
  std::uint64_t near = 0;
  for (const ReportState::ElementState& element : state.elements) near += element.distances.points;
  if (near == 0 && state.clutter == 0 && state.invalid > 0)
    return Misfit{"none of the points is finite: check how the scan was exported", true};
  if (state.has_unplaced_points || state.clutter <= 100 * near) return {};
  return Misfit{
      std::string{near == 0 ? "none" : "hardly any"} +
          " of the points lie near the model: check --units and --frame, or run `ifcsdf align`",
      true};
}

}  // namespace

Analysis::Analysis(const Scene& scene, const ReportOptions& options, const ReportState& state)
    : surfels{state.voxels}, surfaces(scene.elements().size()), owners(surfels.size(), no_element) {
  for (const Element& element : scene.elements())
    inspection.elements.push_back({.tolerance = tolerance_for(element, options)});
  std::vector<std::string>& warnings = inspection.warnings;
  const bool shows_surfaces = !state.has_unplaced_points && surfels.flat_share() >= min_flat_share;
  const std::vector<glm::dvec3> stations =
      shows_surfaces ? state.all_stations(options) : std::vector<glm::dvec3>{};
  const Visibility visibility{scene, surfels, stations, warnings};
  std::optional<Misfit> misfit;
  if (shows_surfaces) {
    inspect_elements(scene, options, visibility, *this);
    misfit = check_registration(scene, options, stations, *this);
  } else {
    inspect_by_points(scene, options, state, visibility, *this);
    misfit = check_nearness(state);
    if (state.has_unplaced_points || surfels.size() > 0) {
      warnings.push_back(
          std::string{state.has_unplaced_points
                          ? "some points were stored by an earlier release, without their places"
                          : "the points are too far apart to show surfaces"} +
          ", so each counts for its nearest element, even if it is clutter");
    }
  }
  const bool is_void = misfit && misfit->is_grave;
  if (is_void) {
    warnings = {misfit->message + ". No element is judged until then"};
    for (AsBuilt& built : inspection.elements) built = {.tolerance = built.tolerance};
    surfaces.assign(surfaces.size(), {});
  } else if (misfit) {
    warnings.insert(warnings.begin(), misfit->message);
  }

  std::vector<float> nearest(surfels.size(), std::numeric_limits<float>::infinity());
  for (std::int32_t element = 0; element < std::ssize(surfaces); ++element) {
    for (const Match& match : surfaces[element].matches) {
      if (std::abs(match.distance) >= nearest[match.surfel]) continue;
      nearest[match.surfel] = std::abs(match.distance);
      owners[match.surfel] = element;
    }
    grids.push_back(state.elements[element].grid);
  }
  for_each_index(0, grids.size(), [&](std::size_t element) {
    fill_grid(*this, static_cast<std::int32_t>(element), options.cell, grids[element]);
  });
  if (shows_surfaces && !is_void) inspection.unmodelled = find_unmodelled(scene, options, *this);
}

}  // namespace ifcsdf
