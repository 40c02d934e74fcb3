#include "inspect/sparse_scan.h"

#include <algorithm>

#include "base/rounds.h"
#include "inspect/inspector.h"
#include "inspect/report_state.h"

namespace ifcsdf {
namespace {

/// In multiples of the report's tolerance. A point that is nearer than this to where its element
/// meets another may be the other's, moved by noise.
constexpr double interior_margin = 1.5;

/// In metres. The least such margin: about a scanner's noise, which no tolerance makes smaller.
constexpr double min_interior_margin = 0.002;

/// In metres. The greatest such margin, so that a loose tolerance leaves narrow elements some data.
constexpr double max_interior_margin = 0.03;

/// Where a missing element would meet a neighbour, the neighbour's points are as near to it as
/// noise allows, and would make it seem present. So only interior points count as evidence: those
/// for which four probes around the closest surface point, a little above the surface, are all
/// nearest to the same element.
///
///          | missing column |
///          |                | o     o  a probe
///          |                x       x  interior: its probes are nearest to the column
///          |                | o
///          |                |
///          |                | o
///   -------+----------------x-----  x  not interior: one of its probes is in the floor
///          floor              o
bool is_interior(const Scene& scene, std::int32_t element, glm::dvec3 foot, glm::dvec3 normal,
                 double tolerance) {
  const double margin =
      std::clamp(interior_margin * tolerance, min_interior_margin, max_interior_margin);
  std::array<glm::dvec3, 4> probes{{{1, 0, 0.25}, {0, 1, 0.25}, {-1, 0, 0.25}, {0, -1, 0.25}}};
  for (glm::dvec3& probe : probes)
    probe = Placement::from_axis(foot, normal).to_world(margin * probe);
  return std::ranges::all_of(scene.classify(probes),
                             [&](const Label& label) { return label.element == element; });
}

/// Makes the surface the fitted one, if a shift brings 95 % of its points within the tolerance.
bool fits_when_moved(const ElementFitter& fitter, const Surfels& surfels, double slack,
                     Analysis::Surface& surface) {
  std::vector<std::uint32_t> pool;
  for (const Match& match : surface.matches) pool.push_back(match.surfel);
  Fit fit = fitter.fit_from(glm::dvec3{0}, pool, slack);
  fitter.refine(fit, pool, Freedom::rigid);
  double missed = 0;
  double all = 0;
  for (const std::uint32_t surfel : pool) missed = all += surfels[surfel].points;
  for (const Match& match : fit.matches) missed -= surfels[match.surfel].points;
  if (20 * missed > all) return false;
  surface = {fit.motion, std::move(fit.matches)};
  return true;
}

}  // namespace

void inspect_by_points(const Scene& scene, const ReportOptions& options, const ReportState& state,
                       const Visibility& visibility, Analysis& analysis) {
  const Surfels& surfels = analysis.surfels;
  const double max_distance = options.max_distance.value_or(infinity);
  std::vector<glm::dvec3> centres;
  centres.reserve(surfels.size());
  for (const Surfel& surfel : surfels.all()) centres.push_back(surfel.centre);
  const std::vector<SurfacePoint> feet = scene.nearest(centres);
  for (std::uint32_t i = 0; i < feet.size(); ++i) {
    if (feet[i].element == no_element || feet[i].distance > max_distance) continue;
    analysis.surfaces[feet[i].element].matches.push_back(
        {i, static_cast<float>(feet[i].distance), feet[i].normal});
  }
  in_rounds(scene.elements().size(), 256, options.progress, [&](std::size_t index) {
    const auto element = static_cast<std::int32_t>(index);
    const DistanceAccumulator& distances = state.elements[index].distances;
    AsBuilt& built = analysis.inspection.elements[index];
    Analysis::Surface& surface = analysis.surfaces[index];
    std::uint64_t interior = state.elements[index].interior_points;
    for (const Match& match : surface.matches) {
      const SurfacePoint& foot = feet[match.surfel];
      if (interior < options.min_points &&
          is_interior(scene, element, foot.point, foot.normal, options.tolerance))
        interior += static_cast<std::uint64_t>(surfels[match.surfel].points);
      surface.motion.centre += foot.point / static_cast<double>(surface.matches.size());
    }
    if (interior < options.min_points || distances.points == 0) return surface.matches.clear();

    const Deviations deviations = distances.deviations(0);
    const bool is_within = built.tolerance == options.tolerance
                               ? 20 * distances.within_tolerance >= 19 * distances.points
                               : deviations.p95 <= built.tolerance;
    const ElementFitter fitter{scene, element, surfels, visibility, built.tolerance, 0};
    const bool is_rigid =
        fits_when_moved(fitter, surfels, deviations.max + built.tolerance, surface);
    built.condition = is_within  ? Condition::in_place
                      : is_rigid ? Condition::displaced
                                 : Condition::deformed;
    describe(surface, surfels, built);
    if (surface.matches.empty()) built.centre = scene.bounds(element).centre();
    built.points = distances.points;
    built.deviation = deviations.p95;
  });
}

}  // namespace ifcsdf
