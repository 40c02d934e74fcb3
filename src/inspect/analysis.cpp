#include "inspect/analysis.h"

#include <algorithm>
#include <cmath>

#include "base/parallel.h"
#include "inspect/defects.h"
#include "inspect/registration.h"
#include "inspect/report_state.h"
#include "inspect/unmodelled.h"
#include "inspect/verdict.h"
#include "scan/open_sides.h"

namespace ifcsdf {
namespace {

/// Adds an element's surfels to its grid. One that is wider than a cell is spread over several.
void fill_grid(const Analysis& analysis, const Fit& surface, double cell, CoverageGrid& grid) {
  for (const Match& match : surface.matches) {
    const Surfel& surfel = analysis.surfels[match.surfel];
    const Placement frame = Placement::from_axis(analysis.foot(match), match.normal);
    const glm::dvec2 size = glm::sqrt(
        12.0 *
        glm::max(glm::dvec2{surfel.variance(frame.axes[0]), surfel.variance(frame.axes[1])}, 0.0));
    const int parts = static_cast<int>(
        std::min(1 + 1.5 * std::max(size.x, size.y) / cell, std::sqrt(double{surfel.points})));
    const double deviation = analysis.deviation(match);
    for (int i = 0; i < parts * parts; ++i) {
      const glm::dvec2 share =
          (glm::dvec2{glm::ivec2{i % parts, i / parts}} + 0.5) / static_cast<double>(parts) - 0.5;
      grid.add(frame.to_world({share * size, 0}), match.normal, deviation,
               static_cast<std::uint64_t>(surfel.points) / parts / parts);
    }
  }
}

/// Whether the scan is not of this model at all, or in other units.
std::string why_remote(const ReportState& state) {
  std::uint64_t near = 0;
  for (const ReportState::ElementState& element : state.elements) near += element.distances.points;
  if (near == 0 && state.clutter == 0 && state.invalid > 0)
    return "none of the points is finite: check how the scan was exported";
  if (state.clutter <= 100 * near) return {};
  return std::string{near == 0 ? "none" : "hardly any"} +
         " of the points lie near the model: check --units and --frame, or run `ifcsdf align`";
}

/// Gives the elements' motions and the surfels the scan's own motion back.
void undo_correction(const Motion& motion, Surfels& surfels, std::span<Outcome> outcomes) {
  for (Outcome& outcome : outcomes) {
    Fit& fit = outcome.account.fit;
    if (fit.matches.empty()) continue;
    for (Match& match : fit.matches) {
      const glm::dvec3 centre = surfels[match.surfel].centre;
      match.distance += static_cast<float>(
          glm::dot(fit.motion.to_design(motion.to_built(centre)) - fit.motion.to_design(centre),
                   glm::dvec3{match.normal}));
    }
    outcome.freedom = std::max(outcome.freedom, Freedom::rigid);
  }
  surfels.move([&](glm::dvec3 point) { return motion.to_built(point); });
  for_each_index(0, outcomes.size(), [&](std::size_t e) {
    improve(outcomes[e].account.fit, surfels.all(), plain_least_squares, outcomes[e].freedom,
            minor_share);
  });
}

}  // namespace

std::string Analysis::inspect(const Scene& scene, const ReportOptions& options,
                              const ReportState& state) {
  std::vector<glm::dvec3> stations =
      credible_stations(scene, surfels, state.all_stations(options), inspection.warnings);
  ScanQuality& quality = summary.scan;
  quality = {.noise = surfels.noise(), .spacing = surfels.spacing(), .stations = stations.size()};
  // A surfel that lies right on a face of the design was likely seen from outside it.
  const double step = 0.75 * Sensor::of(surfels, options.tolerance).deviation;
  const auto as_designed = [&](const Surfel& surfel) {
    const glm::dvec3 out = step * glm::dvec3{surfel.normal};
    const std::vector inside = scene.contains(std::array{surfel.centre - out, surfel.centre + out});
    return static_cast<double>(inside[0] - inside[1]);
  };
  orient(surfels, stations, as_designed);

  const Registration registration = register_scan(scene, surfels, options.tolerance, quality);
  warn_of_quality(quality, options, inspection.warnings);
  correction = registration.motion;
  if (correction) {
    surfels.move([&](glm::dvec3 point) { return corrected(point); });
    for (glm::dvec3& station : stations) station = corrected(station);
  }
  const Visibility visibility{surfels, std::move(stations)};
  const ScanContext context{scene, surfels, visibility, options.search};
  std::vector<double> tolerances;
  for (const AsBuilt& built : inspection.elements) tolerances.push_back(built.tolerance);
  std::vector<Outcome> outcomes = compete(context, options, tolerances);
  if (options.registered && correction) undo_correction(*correction, surfels, outcomes);
  if (options.registered) correction.reset();
  judge(context, options, std::move(outcomes), *this);
  find_defects(scene, options.registered ? registration.motion : std::nullopt, *this);

  if (options.registered || state.has_unplaced_points) return {};
  if (!registration.fits) return why_misplaced(scene, surfels, inspection);
  const auto in_place =
      std::ranges::count(inspection.elements, Condition::in_place, &AsBuilt::condition);
  return in_place == 0 ? why_remote(state) : "";
}

Analysis::Analysis(const Scene& scene, const ReportOptions& options, const ReportState& state)
    : surfels{state.voxels, options.tolerance},
      surfaces(scene.elements().size()),
      owners(surfels.size(), no_element) {
  for (const Element& element : scene.elements())
    inspection.elements.push_back({.tolerance = tolerance_for(element, options)});
  const std::string veto = inspect(scene, options, state);
  if (!veto.empty()) {
    inspection.warnings = {veto +
                           ". No element is judged until then, unless the scan is --registered"};
    for (AsBuilt& built : inspection.elements)
      built = {.tolerance = built.tolerance, .reason = "the scan is not on the model"};
    surfaces.assign(surfaces.size(), {});
    summary.defects.clear();
  }
  if (state.has_unplaced_points) {
    inspection.warnings.emplace_back(
        "some points were stored by an earlier release, without their places, so each counts for "
        "its nearest element, even if it is clutter");
    judge_unplaced(scene, options, state, *this);
    find_defects(scene, {}, *this);
  }
  sum_up_progress(scene, *this);
  if (state.earlier) compare_defects(scene, *state.earlier, *this);

  std::vector<float> nearest(surfels.size(), std::numeric_limits<float>::infinity());
  for (std::size_t element = 0; element < surfaces.size(); ++element) {
    for (const Match& match : surfaces[element].matches) {
      if (std::abs(match.distance) >= nearest[match.surfel]) continue;
      nearest[match.surfel] = std::abs(match.distance);
      owners[match.surfel] = match.element;
    }
    grids.push_back(state.elements[element].grid);
  }
  for_each_index(0, grids.size(), [&](std::size_t element) {
    fill_grid(*this, surfaces[element], options.cell, grids[element]);
  });
  if (veto.empty()) inspection.unmodelled = find_unmodelled(scene, options, *this);
}

}  // namespace ifcsdf
