#include "align/pose_search.h"

#include <fmt/format.h>

#include <algorithm>

#include "align/pose_fit.h"
#include "align/pose_refinement.h"
#include "align/pose_voting.h"
#include "base/assert.h"
#include "base/maths.h"
#include "base/parallel.h"
#include "base/tolerances.h"
#include "base/words.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

using Outcome = FoundPose::Outcome;

/// In metres. Poses that put a scan nearer together are one. A thin partition is thicker.
constexpr double same_pose_tolerance = 0.07;

// Each stage looks at fewer poses, with more surfels.
constexpr std::size_t poses_per_heading = 24;
constexpr std::size_t rough_poses = 96;
constexpr std::size_t finalists = 6;
constexpr std::size_t few_surfels = 500;
constexpr std::size_t some_surfels = 3000;
constexpr std::size_t all_surfels = 30'000;
constexpr std::size_t min_surfels = 100;

/// A pose fits if this share of the scan does, and of what faces any one way. In a plant room,
/// about half is not in the model.
constexpr double min_fit = 0.3;
constexpr double min_weakest_fit = 0.2;

/// In metres. A start may be off by this much.
constexpr double start_reach = 2;

glm::dmat3 turn_about_z(double angle) { return Placement::in_plane({}, at_angle(angle)).axes; }

/// Rotations that may make the scan level. Any of its dominant normals may be the floor's.
std::vector<glm::dmat3> levellings(std::span<const glm::dvec3> normals, int dof) {
  if (dof == 4) return {glm::dmat3{1}};
  std::vector<glm::dvec3> ups{normals.begin(), normals.end()};
  if (ups.size() == 2) ups.push_back(glm::cross(ups[0], ups[1]));
  std::vector<glm::dmat3> rotations;
  for (const glm::dvec3& up : ups) {
    for (const double sign : {1, -1})
      rotations.push_back(glm::transpose(Placement::from_axis({}, sign * up).axes));
  }
  return rotations;
}

class PoseSearch {
 public:
  PoseSearch(const Scene& scene, const FaceGrid& grid, const SurfelSample& scan,
             const PoseSearchOptions& options)
      : scene_{scene},
        grid_{grid},
        scan_{scan},
        options_{options},
        few_{scan.first(few_surfels)},
        some_{scan.first(some_surfels)},
        normals_{dominant_normals(some_)},
        refiner_{scene, normals_, std::max(2 * grid.cell(), 0.5), options.dof} {}

  [[nodiscard]] FoundPose run() const {
    FoundPose result;
    std::vector<PoseFit> fits = judged(settled(rough()));
    if (fits.empty()) return result;
    const auto alike = [&](const PoseFit& other) { return !fits[0].clearly_beats(other); };
    bool ambiguous = std::any_of(fits.begin() + 1, fits.end(), alike);
    if (ambiguous && options_.has_start) ambiguous = !choose_by_start(fits);

    Placement pose = refiner_.polish(scan_.all, fits[0].pose);
    if (options_.has_start) pose = slid_to_start(pose, fits[0].loose);
    const PoseFit best{scene_, scan_.all, pose};
    result.best = {.matrix = (pose * Placement{-scan_.centre}).matrix(),
                   .fit = best.share,
                   .rms = best.rms,
                   .loose = best.loose};
    result.distance = distance(pose, start());
    if (fits.size() > 1) {
      const PoseFit& next =
          ambiguous ? *std::find_if(fits.begin() + 1, fits.end(), alike) : fits[1];
      result.best.next_best_fit = next.share;
      result.best.next_best_distance = distance(pose, next.pose, best.loose);
    }
    // Poses that fit alike and poorly are all wrong.
    if (best.share < min_fit || best.weakest_share < min_weakest_fit || best.loose.size() > 1 ||
        (ambiguous && !best.is_good()))
      return result;
    result.outcome = ambiguous ? Outcome::two_fit_alike : Outcome::fits;
    if (!ambiguous) result.best.warnings = doubts_about(best);
    return result;
  }

 private:
  [[nodiscard]] Placement start() const { return {scan_.centre}; }

  [[nodiscard]] double distance(const Placement& a, const Placement& b,
                                std::span<const glm::dvec3> loose = {}) const {
    return pose_distance(few_, a, b, loose);
  }

  [[nodiscard]] Placement slid_to_start(Placement pose, std::span<const glm::dvec3> loose) const {
    if (distance(pose, start(), loose) > start_reach) return pose;
    for (const glm::dvec3& direction : loose)
      pose.origin += glm::dot(start().origin - pose.origin, direction) * direction;
    return pose;
  }

  [[nodiscard]] std::vector<Placement> rough() const {
    std::vector<FaceGrid::Candidate> candidates;
    for (const glm::dmat3& levelling : levellings(normals_, options_.dof)) {
      for (const double heading : grid_.headings(scan_.all, levelling)) {
        const std::vector found =
            grid_.vote(few_, turn_about_z(heading) * levelling, poses_per_heading);
        candidates.insert(candidates.end(), found.begin(), found.end());
      }
    }
    std::ranges::stable_sort(candidates, std::greater{}, &FaceGrid::Candidate::votes);
    std::vector<Placement> poses{start()};
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Placement& pose = candidates[i].pose;
      if (i < rough_poses || (options_.has_start && distance(pose, start()) < 2 * start_reach))
        poses.push_back(pose);
    }
    return poses;
  }

  /// Best first.
  [[nodiscard]] std::vector<PoseRefiner::Rated> settled(std::span<const Placement> poses) const {
    std::vector<PoseRefiner::Rated> rated(poses.size());
    for_each_index(0, poses.size(),
                   [&](std::size_t i) { rated[i] = refiner_.settle(few_, poses[i]); });
    std::ranges::stable_sort(rated, std::greater{}, &PoseRefiner::Rated::support);
    std::erase_if(rated, [](const PoseRefiner::Rated& one) { return one.support == 0; });
    return rated;
  }

  /// The best few poses that differ, best first.
  [[nodiscard]] std::vector<PoseFit> judged(std::span<const PoseRefiner::Rated> rated) const {
    std::vector<PoseFit> fits;
    const auto is_known = [&](const Placement& pose) {
      return std::ranges::any_of(fits, [&](const PoseFit& fit) {
        return distance(pose, fit.pose, fit.loose) < same_pose_tolerance;
      });
    };
    const auto add = [&](Placement pose) {
      if (is_known(pose)) return;
      pose = refiner_.polish(some_, pose);
      if (!is_known(pose)) fits.emplace_back(scene_, scan_.all, pose);
    };
    for (const PoseRefiner::Rated& one : rated) {
      // Where many come close, as a hotel's rooms do, more of them are looked at.
      const double standing = one.support / rated[0].support;
      const std::size_t wanted = standing > 0.93 ? 4 * finalists : standing > 0.7 ? finalists : 2;
      const bool near =
          options_.has_start && standing > 0.7 && distance(one.pose, start()) < start_reach;
      if (fits.size() < wanted || near) add(one.pose);
    }
    if (fits.empty()) return fits;
    std::ranges::stable_sort(fits, std::greater{}, &PoseFit::merit);
    // Hill climbing, since votes do not tell a face from one that is a cell away.
    for (double merit = -infinity; fits[0].merit > merit;) {
      merit = fits[0].merit;
      for (const Placement& pose : refiner_.neighbours(some_, fits[0].pose)) add(pose);
      std::ranges::stable_sort(fits, std::greater{}, &PoseFit::merit);
    }
    for (std::size_t i = 1; i < fits.size(); ++i) {
      if (fits[i].clearly_beats(fits[0])) std::rotate(&fits[0], &fits[i], &fits[i] + 1);
    }
    // A pose may have come before the one that showed the difference to be loose.
    const PoseFit& best = fits[0];
    fits.erase(std::remove_if(fits.begin() + 1, fits.end(),
                              [&](const PoseFit& fit) {
                                return distance(fit.pose, best.pose, best.loose) <
                                       same_pose_tolerance;
                              }),
               fits.end());
    return fits;
  }

  /// Of the poses that fit alike, puts first the one that is much the nearest to the start, if
  /// there is one.
  [[nodiscard]] bool choose_by_start(std::vector<PoseFit>& fits) const {
    std::vector<std::pair<double, std::size_t>> alike;
    for (std::size_t i = 0; i < fits.size(); ++i) {
      if (!fits[0].clearly_beats(fits[i]))
        alike.emplace_back(distance(fits[i].pose, start(), fits[i].loose), i);
    }
    IFCSDF_ASSERT(alike.size() > 1);
    std::ranges::sort(alike);
    if (alike[0].first > std::min(start_reach, alike[1].first / 2)) return false;
    std::swap(fits[0], fits[alike[0].second]);
    std::ranges::stable_sort(fits.begin() + 1, fits.end(), std::greater{}, &PoseFit::merit);
    return true;
  }

  [[nodiscard]] std::vector<std::string> doubts_about(const PoseFit& best) const {
    std::vector<std::string> warnings;
    for (const glm::dvec3& loose : best.loose) {
      // Adding 0 takes the sign from a zero.
      const glm::dvec3 rounded = glm::round(100.0 * loose) / 100.0 + 0.0;
      warnings.push_back(fmt::format(
          "the pose is loose along ({:g}, {:g}, {:g}) in the model: too little of the scan faces "
          "that way to fix it",
          rounded.x, rounded.y, rounded.z));
    }
    if (!best.is_good()) {
      warnings.push_back(fmt::format(
          "{:.0f} % of the scan is not on the model under this pose: check it in a picture",
          100 * (1 - best.share)));
    }
    if (options_.dof == 4) warn_of_tilt(best, warnings);
    return warnings;
  }

  void warn_of_tilt(const PoseFit& level, std::vector<std::string>& warnings) const {
    const PoseRefiner free{scene_, normals_, 0.5, 6};
    const Placement pose = free.polish(some_, free.settle(some_, level.pose).pose);
    if (distance(pose, level.pose) < tolerance::aligned_surface / 3) return;
    const PoseFit tilted{scene_, scan_.all, pose};
    if (tilted.rms > level.rms / 2 && !tilted.clearly_beats(level)) return;
    warnings.push_back(fmt::format(
        "the scan fits better if it is tilted by {:.2f}°: unless it was levelled, try --dof 6",
        std::acos(std::min(pose.axes[2].z, 1.0)) / degree));
  }

  const Scene& scene_;
  const FaceGrid& grid_;
  const SurfelSample& scan_;
  const PoseSearchOptions& options_;
  SurfelSpan few_;
  SurfelSpan some_;
  std::vector<glm::dvec3> normals_;
  PoseRefiner refiner_;
};

/// The centres of about so many surfels at most.
std::vector<glm::dvec3> some_centres(const Surfels& surfels, std::size_t count) {
  std::vector<glm::dvec3> centres;
  for (std::size_t i = 0; i < surfels.size(); i += 1 + surfels.size() / count)
    centres.push_back(surfels[i].centre);
  return centres;
}

/// Tries the scan in each unit that would give it a likely size, and names one in which it fits
/// better than `fit`.
std::string unit_that_fits(const Scene& scene, const FaceGrid& grid, const Surfels& surfels,
                           double size, int dof, double fit) {
  constexpr std::array units{std::pair{"mm", 0.001}, std::pair{"ft", 0.3048}, std::pair{"cm", 0.01},
                             std::pair{"in", 0.0254}};
  constexpr double smallest_room = 3;  // In metres, across.
  const double model_size = glm::length(grid.box().size());
  for (const auto& [unit, factor] : units) {
    if (size * factor < smallest_room || size * factor > 2 * model_size) continue;
    std::vector<glm::dvec3> points = some_centres(surfels, 500'000);
    for (glm::dvec3& point : points) point *= factor;
    const SurfelSample scan = sample_surfels(surfels_of(points), {}, 2 * some_surfels);
    if (scan.all.size() < min_surfels) continue;
    const FoundPose scaled = PoseSearch{scene, grid, scan, {.dof = dof}}.run();
    // Shrunk to a scrap, any scan fits in many places.
    const bool fits = scaled.outcome == Outcome::fits ||
                      (scaled.outcome == Outcome::two_fit_alike && size > model_size);
    if (fits && scaled.best.loose.empty() && scaled.best.fit > fit) {
      return fmt::format(
          "it fits once it is scaled by {:g}, so it is in other units: try --units {}", factor,
          unit);
    }
  }
  return {};
}

double share_facing(SurfelSpan surfels, glm::dvec3 direction) {
  double area = 0;
  double facing = 0;
  for (const SampledSurfel& surfel : surfels) {
    area += surfel.area;
    facing += surfel.area * square(glm::dot(surfel.normal, direction));
  }
  return facing / area;
}

/// Why no pose fits.
std::string likely_cause(const Scene& scene, const FaceGrid& grid, const Surfels& surfels,
                         const SurfelSample& scan, int dof, const Alignment& best) {
  double points = 0;
  for (const Surfel& surfel : surfels.all()) points += surfel.points;
  std::string too_few =
      fmt::format("its points, {} in all, are too few or too far apart to show surfaces",
                  grouped(static_cast<std::uint64_t>(points)));
  if (points < 10 * min_surfels) return too_few;
  const std::vector normals = dominant_normals(scan.first(some_surfels));
  if (scan.all.size() >= min_surfels && share_facing(scan.all, normals[0]) > 0.9)
    return "it shows little but a single wall or floor, or parallel ones: scan a corner too";

  // A scan in too large a unit may be all in one surfel. Even points are √12 deviations across.
  const std::array<float, 6>& spread = surfels[0].covariance;
  const double size = std::max(glm::length(trimmed_box(some_centres(surfels, 10'000), 0.02).size()),
                               std::sqrt(12.0 * std::max(spread[0] + spread[3] + spread[5], 0.0F)));
  if (size < tolerance::min_scan_noise) return "its points all lie in one place";
  const double model_size = glm::length(grid.box().size());
  std::string unit = unit_that_fits(scene, grid, surfels, size, dof, best.fit);
  if (!unit.empty()) return unit;
  if (size > 10 * model_size || size < model_size / 200) {
    return fmt::format(
        "it is {:.3g} m across and the model {:.3g} m, so one may be in other units, by a factor "
        "of about {:g}: check --units",
        size, model_size, std::pow(10, std::round(std::log10(model_size / size))));
  }
  if (scan.all.size() < min_surfels || surfels.flat_share() < 0.1) return too_few;

  double upright = 0;
  for (const glm::dvec3& normal : normals) upright = std::max(upright, std::abs(normal.z));
  if (dof == 4 && upright > 0.5 && upright < std::cos(degree)) {
    return fmt::format("it is not level, but tilted by {:.1f}° or more: try --dof 6",
                       std::acos(upright) / degree);
  }
  return fmt::format(
      "at best {:.0f} % of it lies on the model, and too few of its walls, so it may be of another "
      "building, or hold much that the model lacks",
      100 * best.fit);
}

}  // namespace

FoundPose find_pose(const Scene& scene, const Surfels& surfels, const PoseSearchOptions& options) {
  IFCSDF_EXPECT(options.dof == 4 || options.dof == 6);
  if (surfels.size() == 0) return {.cause = "there are no points to align"};
  const FaceGrid grid{scene};
  if (grid.box().empty()) return {.cause = "the model has no surface to align to"};
  const SurfelSample scan = sample_surfels(surfels, options.stations, all_surfels);

  FoundPose result;
  if (scan.all.size() >= min_surfels) {
    result = PoseSearch{scene, grid, scan, options}.run();
    result.best.start_fit = PoseFit{scene, scan.all, {scan.centre}}.share;
  }
  Alignment& best = result.best;
  best.warnings.insert(best.warnings.begin(), scan.warnings.begin(), scan.warnings.end());
  if (result.outcome == Outcome::none_fits) {
    result.cause =
        "no pose fits the scan: " + likely_cause(scene, grid, surfels, scan, options.dof, best);
  } else if (result.outcome == Outcome::two_fit_alike) {
    result.cause = fmt::format(
        "two poses {:.2f} m apart fit alike, with {:.1f} % and {:.1f} % of the scan: what was "
        "scanned is symmetric or repeats, so {}give a start near the right one with --transform",
        best.next_best_distance, 100 * best.fit, 100 * best.next_best_fit,
        options.stations.empty() ? "name the stations with --from, or " : "");
  }
  return result;
}

}  // namespace ifcsdf
