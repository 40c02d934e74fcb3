#include "align/diagnosis.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/words.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

/// With a smaller share of the scan on the model, a pose is open to doubt.
constexpr double most_of_scan = 0.6;

/// The centres of about so many surfels at most.
std::vector<glm::dvec3> some_centres(const Surfels& surfels, std::size_t count) {
  std::vector<glm::dvec3> centres;
  for (std::size_t i = 0; i < surfels.size(); i += 1 + surfels.size() / count)
    centres.push_back(surfels[i].centre);
  return centres;
}

struct Hypotheses {
  const Scene& scene;
  const FaceGrid& grid;
  const Surfels& surfels;
  const SurfelSample& scan;
  const FoundPoses& found;
  int dof;

  [[nodiscard]] bool is_better(const FoundPoses& other) const {
    return other.any_fits() && other.is_good() &&
           (found.fits.empty() || (other.fits[0].share > found.fits[0].share &&
                                   other.fits[0].clearly_beats(found.fits[0])));
  }

  /// A cause that makes a pose wrong even if it fits. Empty if there is none.
  [[nodiscard]] std::string wrong_frame() const {
    if (scan.all.size() < min_surfels) return {};
    SurfelSample mirrored = scan;
    for (Surfel& surfel : mirrored.all) {
      std::swap(surfel.centre.x, surfel.centre.y);
      std::swap(surfel.normal.x, surfel.normal.y);
    }
    if (is_better(find_poses(scene, grid, mirrored, {.dof = dof})))
      return "it fits as its mirror image, so two axes are swapped or one is reversed: check how "
             "it was exported";
    if (dof == 6) return {};
    double tilt = found.any_fits() ? tilt_of(found.fits[0].motion) : 0;
    if (!found.is_good() || found.alike > 1) {
      const FoundPoses free = find_poses(scene, grid, scan, {.dof = 6});
      if (is_better(free))
        tilt = std::acos(std::clamp(free.fits[0].motion.rotation[2].z, -1.0, 1.0));
    }
    if (tilt <= max_level_tilt) return {};
    return fmt::format("it is not level, but {} by {:.1f}°: try --dof 6",
                       tilt > 45 * degree ? "stands on its side, turned" : "tilted", tilt / degree);
  }

  /// Tries the scan in each unit that would give it a likely size.
  [[nodiscard]] std::string wrong_unit() const {
    const double model_size = glm::length(grid.box().size());
    // A scan in too large a unit may be all in one surfel.
    const double size =
        std::max(glm::length(trimmed_box(some_centres(surfels, 10'000), 0.02).size()),
                 2.0 * glm::length(surfels[0].half_size));
    if (surfels.points() < 10 * min_surfels) return {};
    if (size < min_scan_noise) return "its points all lie in one place";
    constexpr double smallest_room = 3;  // In metres, across.
    for (const auto& [unit, factor] : {std::pair{"mm", 0.001}, std::pair{"ft", 0.3048},
                                       std::pair{"cm", 0.01}, std::pair{"in", 0.0254}}) {
      if (size * factor < smallest_room || size * factor > 2 * model_size) continue;
      std::vector<glm::dvec3> points = some_centres(surfels, 500'000);
      for (glm::dvec3& point : points) point *= factor;
      const FoundPoses scaled = find_poses(
          scene, grid, sample_surfels(surfels_of(points, aligned_surface), surfels_in_verdict / 4),
          {.dof = dof});
      // Shrunk to a scrap, any scan fits in many places.
      if (scaled.any_fits() && scaled.is_good() && scaled.fits[0].loose.empty() &&
          scaled.fits[0].share >= most_of_scan && (scaled.alike == 1 || size > model_size)) {
        return fmt::format(
            "it fits once it is scaled by {:g}, so it is in other units: try --units {}", factor,
            unit);
      }
    }
    if (found.any_fits() || (size < 10 * model_size && size > model_size / 200)) return {};
    return fmt::format(
        "it is {:.3g} m across and the model {:.3g} m, so one may be in other units, by a factor "
        "of about {:g}: check --units",
        size, model_size, std::pow(10, std::round(std::log10(model_size / size))));
  }

  [[nodiscard]] bool is_one_plane() const {
    const glm::vec3 most = dominant_normals(scan.all)[0];
    double facing = 0;
    for (const Surfel& surfel : scan.all)
      facing += surfel.area * (square(glm::dot(surfel.normal, most)) - 0.9);
    return facing > 0;
  }

  [[nodiscard]] std::string why_none_fits() const {
    if (scan.all.size() < min_surfels) {
      return fmt::format("its points, {} in all, are too few or too far apart to show surfaces",
                         grouped(static_cast<std::uint64_t>(surfels.points())));
    }
    if (is_one_plane())
      return "it shows little but a single wall or floor, or parallel ones: scan a corner too";
    return fmt::format(
        "at best {:.0f} % of it lies on the model, and too few of its walls, so it may be of "
        "another "
        "building, or hold much that the model lacks",
        found.fits.empty() ? 0 : 100 * found.fits[0].share);
  }
};

std::vector<std::string> doubts_about(const FoundPoses& found, int dof) {
  const PoseFit& best = found.fits[0];
  std::vector<std::string> warnings;
  for (const glm::dvec3& loose : best.loose) {
    // Adding 0 takes the sign from a zero.
    const glm::dvec3 rounded = glm::round(100.0 * loose) / 100.0 + 0.0;
    warnings.push_back(fmt::format(
        "the pose is loose along ({:g}, {:g}, {:g}) in the model: too little of the scan faces "
        "that way to fix it",
        rounded.x, rounded.y, rounded.z));
  }
  if (!found.is_good()) {
    warnings.push_back(fmt::format(
        "{:.0f} % of the scan is not on the model under this pose: check it in a picture",
        100 * (1 - best.share)));
  }
  if (const double tilt = tilt_of(best.motion) / degree; dof == 4 && tilt >= 0.005)
    warnings.push_back(fmt::format("the scan is tilted by {:.2f}°, which the pose undoes", tilt));
  return warnings;
}

}  // namespace

Diagnosis diagnose(const Scene& scene, const Surfels& surfels, const PoseSearchOptions& options) {
  if (surfels.size() == 0) return {.cause = "there are no points to align"};
  const FaceGrid grid{scene};
  if (grid.box().empty()) return {.cause = "the model has no surface to align to"};
  const SurfelSample scan = sample_surfels(surfels, surfels_in_verdict);
  const FoundPoses found = find_poses(scene, grid, scan, options);
  const auto matrix_of = [&](const PoseFit& fit) {
    return (fit.motion.pose() * Placement{-scan.centre}).matrix();
  };

  Diagnosis result;
  Alignment& best = result.best;
  if (!found.fits.empty()) {
    const PoseFitter fitter{scene, scan, surfels_in_verdict};
    const PoseFit& fit = found.fits[0];
    const Motion start = Motion::of_pose({scan.centre});
    best = {.matrix = matrix_of(fit),
            .fit = fit.share,
            .rms = fit.rms,
            .start_fit = PoseFit{fitter, start}.share,
            .loose = fit.loose,
            .warnings = doubts_about(found, options.dof)};
    result.distance = fitter.distance(fit.motion, start);
    if (found.fits.size() > 1) {
      best.next_best_fit = found.fits[1].share;
      best.next_best_distance = fitter.distance(fit.motion, found.fits[1].motion, fit.loose);
    }
  }
  const Hypotheses hypotheses{scene, grid, surfels, scan, found, options.dof};
  std::string cause = hypotheses.wrong_frame();
  if (cause.empty() && best.fit < most_of_scan) cause = hypotheses.wrong_unit();
  const bool is_hopeless = !cause.empty();
  if (cause.empty() && !found.any_fits()) cause = hypotheses.why_none_fits();
  result.fits = cause.empty() && (found.alike == 1 || best.fit >= most_of_scan);
  if (!cause.empty()) {
    result.cause = "no pose fits the scan: " + cause;
  } else if (found.alike > 1) {
    result.cause = fmt::format(
        "two poses {:.2f} m apart fit alike, with {:.1f} % and {:.1f} % of the scan: {}what was "
        "scanned is symmetric or repeats, so give a start near the right one with --transform",
        best.next_best_distance, 100 * best.fit, 100 * best.next_best_fit,
        result.fits ? "" : "it may be of another building, or else ");
  }
  for (std::size_t i = 0; i < found.alike && !is_hopeless; ++i)
    result.choice.push_back(matrix_of(found.fits[i]));
  if (!result.cause.empty()) best.warnings.clear();
  return result;
}

}  // namespace ifcsdf
