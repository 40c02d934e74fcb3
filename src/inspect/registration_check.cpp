#include "inspect/registration_check.h"

#include <fmt/format.h>

#include <algorithm>

#include "align/pose_search.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// With fewer elements, a scan that is off cannot be told from elements that are.
constexpr std::size_t min_elements = 4;

constexpr std::uint64_t min_points_in_place = 200;

/// In metres. Farther off than this, a scan's surfaces begin to lie nearer to the wrong faces.
constexpr double max_registration_error = 0.1;

/// Whether much of the surface that faces some way is off the design. Floors fit however far a scan
/// has slid, so each way is judged apart.
bool fits_badly(const Scene& scene, const Surfels& surfels, double tolerance) {
  std::vector<const Surfel*> some;
  std::vector<glm::dvec3> centres;
  double total = 0;
  for (std::size_t i = 0; i < surfels.size(); i += 1 + surfels.size() / 20'000) {
    if (!surfels[i].is_flat()) continue;
    some.push_back(&surfels[i]);
    centres.push_back(surfels[i].centre);
    total += surfels[i].voxels;
  }
  const std::vector<double> distances = scene.signed_distance(centres);
  const double gate = std::max(tolerance, 2 * surfels.noise() + tolerance::surfel_bias);
  constexpr int headings = 6;
  for (int k = 0; k <= headings; ++k) {
    const double angle = 180 * degree * k / headings;
    const glm::dvec3 way =
        k == headings ? glm::dvec3{0, 0, 1} : glm::dvec3{std::cos(angle), std::sin(angle), 0};
    double facing = 0;
    double fitting = 0;
    for (std::size_t i = 0; i < some.size(); ++i) {
      if (std::abs(glm::dot(glm::dvec3{some[i]->normal}, way)) < tolerance::parallel_surfel_cosine)
        continue;
      facing += some[i]->voxels;
      fitting += std::abs(distances[i]) <= gate ? some[i]->voxels : 0;
    }
    if (facing > 0.05 * total && fitting < 0.5 * facing) return true;
  }
  return false;
}

/// How many of the elements that are in place would no longer be, if the scan were moved.
std::ptrdiff_t count_unsettled(const Analysis& analysis, const glm::dmat4& move) {
  std::ptrdiff_t count = 0;
  for (std::size_t e = 0; e < analysis.surfaces.size(); ++e) {
    const AsBuilt& built = analysis.inspection.elements[e];
    if (built.condition != Condition::in_place) continue;
    const std::vector<Match>& matches = analysis.surfaces[e].matches;
    const auto leaves = [&](const Match& match) {
      const glm::dvec3 p = analysis.surfels[match.surfel].centre;
      const glm::dvec3 moved{move * glm::dvec4{p, 1}};
      return std::abs(glm::dot(moved - p, glm::dvec3{match.normal})) > built.tolerance;
    };
    count += 4 * std::ranges::count_if(matches, leaves) > std::ssize(matches) ? 1 : 0;
  }
  return count;
}

}  // namespace

std::optional<Misfit> check_registration(const Scene& scene, const ReportOptions& options,
                                         std::span<const glm::dvec3> stations,
                                         const Analysis& analysis) {
  const std::vector<AsBuilt>& elements = analysis.inspection.elements;
  if (elements.size() < min_elements || !fits_badly(scene, analysis.surfels, options.tolerance))
    return {};
  // A few points lie on an element by chance wherever a surface crosses it.
  const auto in_place = std::ranges::count_if(elements, [](const AsBuilt& built) {
    return built.condition == Condition::in_place && built.points >= min_points_in_place;
  });
  const auto amiss = std::ranges::count_if(elements, [](const AsBuilt& built) {
    return built.condition != Condition::in_place && built.condition != Condition::not_seen;
  });
  const FoundPose found = find_pose(
      scene, analysis.surfels, {.stations = {stations.begin(), stations.end()}, .has_start = true});
  if (found.outcome == FoundPose::Outcome::none_fits) {
    // A model of a few chosen elements fits little of any scan, and is still judged rightly.
    // Any two buildings may share a floor and a wall, though.
    if (in_place > 2 && in_place > amiss) return {};
    return Misfit{found.cause, true};
  }
  if (found.distance <= std::max(options.tolerance, analysis.surfels.noise())) return {};
  // One large wall that is out of place can draw the whole scan after it.
  if (found.distance <= options.search && count_unsettled(analysis, found.best.matrix) >= amiss)
    return {};
  const std::string distance = found.distance < 1 ? fmt::format("{:.0f} mm", 1000 * found.distance)
                                                  : fmt::format("{:.2f} m", found.distance);
  return Misfit{
      fmt::format("the scan as a whole lies {} off the model: run `ifcsdf inspect` with --align, "
                  "or `ifcsdf align` first",
                  distance),
      found.distance > std::max(max_registration_error, 2 * options.tolerance)};
}

}  // namespace ifcsdf
