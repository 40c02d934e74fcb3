#include "inspect/registration.h"

#include <fmt/format.h>

#include <algorithm>

#include "align/diagnosis.h"
#include "base/parallel.h"
#include "base/words.h"
#include "scan/visibility.h"

namespace ifcsdf {
namespace {

/// In metres. Farther off than this, a scan's surfaces begin to lie nearer to the wrong faces.
constexpr double max_registration_error = 0.1;

/// With fewer elements, a scan that is off cannot be told from elements that are.
constexpr std::size_t min_elements = 4;

/// Empty if nothing speaks against the station.
std::string_view doubt_about(glm::dvec3 station, const Scene& scene, const Surfels& surfels) {
  std::vector<glm::dvec3> points;  // Each on a surfel, and a little towards the station from it.
  for (const Surfel* surfel : view_from(surfels, station)) {
    points.push_back(surfel->centre);
    points.push_back(surfel->centre + aligned_surface * glm::normalize(station - surfel->centre));
  }
  if (points.empty()) return "is far from all of the points";
  // From where it truly stood, it sees no face of the model from within.
  const std::vector<double> distances = scene.signed_distance(points);
  int balance = 0;
  for (std::size_t i = 0; i < distances.size(); i += 2) {
    if (std::abs(distances[i]) < aligned_surface / 2)
      balance += distances[i + 1] < std::min(distances[i], 0.0) ? 2 : -1;
  }
  return 10 * balance > std::ssize(points) ? "would have seen much of the scan from behind" : "";
}

}  // namespace

std::vector<glm::dvec3> credible_stations(const Scene& scene, const Surfels& surfels,
                                          std::vector<glm::dvec3> stations,
                                          std::vector<std::string>& warnings) {
  std::vector<std::string_view> doubts(stations.size());
  for_each_index(0, stations.size(),
                 [&](std::size_t i) { doubts[i] = doubt_about(stations[i], scene, surfels); });
  std::vector<glm::dvec3> kept;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    if (doubts[i].empty()) {
      kept.push_back(stations[i]);
      continue;
    }
    warnings.push_back(
        fmt::format("the station at {:.2f}, {:.2f}, {:.2f} in the model {}, so it is not used; "
                    "give stations in the points' own frame and unit",
                    stations[i].x, stations[i].y, stations[i].z, doubts[i]));
  }
  return kept;
}

Registration register_scan(const Scene& scene, const Surfels& surfels, double tolerance,
                           ScanQuality& quality) {
  constexpr std::size_t count = 6000;
  const SurfelSample scan = sample_surfels(surfels, count);
  if (scan.all.size() < min_surfels || scene.elements().size() < min_elements) return {};
  const PoseFitter fitter{scene, scan, count};
  const Motion start = Motion::of_pose({scan.centre});
  PoseFit best{fitter, start, tolerance};
  Registration registration;
  Motion rigid = start;
  Motion motion = start;
  // A freedom is taken if it brings more elements onto the scan than it could by chance: one for
  // each three of its parameters, and one more.
  for (const auto& [freedom, cost] :
       {std::pair{Freedom::shift, 2}, std::pair{Freedom::rigid, 2}, std::pair{Freedom::bend, 9}}) {
    const bool is_bend = freedom == Freedom::bend;
    if (!is_bend && !registration.motion && best.weakest_share > 0.8 && best.rms < tolerance / 4)
      continue;
    motion =
        fitter.polish(is_bend ? rigid : start, max_registration_error / (is_bend ? 8 : 3), freedom);
    PoseFit fit{fitter, motion, tolerance};
    const double planes =
        freedom == Freedom::rigid ? fitter.planes_gained(motion, best.motion, tolerance) : 0;
    if (std::max(fit.elements_gained(best), planes) < cost ||
        fitter.distance(motion, start) > std::max(max_registration_error, 2 * tolerance))
      continue;
    best = std::move(fit);
    if (!is_bend) rigid = motion;
    registration.motion = motion;
    registration.motion->shift += scan.centre;
  }
  const Placement pose = rigid.pose();
  quality.shift = scan.centre - pose.origin;
  quality.tilt = tilt_of(rigid);
  quality.turn = std::atan2(rigid.rotation[0].y, rigid.rotation[0].x);
  quality.drift = fitter.distance(best.motion, rigid);
  quality.offset = fitter.distance(best.motion, start);
  registration.fits =
      PoseFit{fitter, best.motion, std::max(tolerance, aligned_surface)}.weakest_share > 0.5 &&
      best.share > 0.3;
  return registration;
}

void warn_of_quality(const ScanQuality& quality, const ReportOptions& options,
                     std::vector<std::string>& warnings) {
  std::vector<std::string> parts;
  const auto add = [&](const char* words, double figure, double least) {
    if (std::abs(figure) >= least)
      parts.push_back(fmt::format(fmt::runtime(words), std::abs(figure)));
  };
  add("tilted by {:.2f}°", quality.tilt / degree, 0.01);
  add("turned by {:.2f}°", quality.turn / degree, 0.01);
  add("shifted by {:.0f} mm", 1000 * glm::length(quality.shift), 1);
  add("distorted smoothly by {:.0f} mm", 1000 * quality.drift, 1);
  if (!parts.empty()) {
    warnings.push_back(fmt::format(
        "the scan as a whole is {} against the model. {}", joined(parts, " and "),
        options.registered
            ? "It is registered, so that is left in the elements' figures"
            : "That is taken for a fault of the scan, and is left out of the elements' figures"));
  }
  if (quality.noise > std::max(options.tolerance, min_scan_noise)) {
    warnings.push_back(fmt::format(
        "the scan's noise of {:.0f} mm is more than the tolerance, so only larger faults are found",
        1000 * quality.noise));
  }
}

std::string why_misplaced(const Scene& scene, const Surfels& surfels,
                          const Inspection& inspection) {
  const Diagnosis found = diagnose(scene, surfels, {.has_start = true});
  if (!found.fits) {
    // A model of a few chosen elements fits little of any scan, and is still judged rightly. Any
    // two buildings may share a floor and a wall, though.
    const auto count = [&](Condition condition) {
      return std::ranges::count(inspection.elements, condition, &AsBuilt::condition);
    };
    const bool is_judged =
        count(Condition::in_place) > 2 + count(Condition::displaced) + count(Condition::deformed);
    return is_judged ? "" : found.cause;
  }
  if (found.distance <= max_registration_error) return {};
  return fmt::format(
      "the scan as a whole lies {} off the model: run `ifcsdf inspect` with --align, or `ifcsdf "
      "align` first",
      found.distance < 1 ? fmt::format("{:.0f} mm", 1000 * found.distance)
                         : fmt::format("{:.2f} m", found.distance));
}

}  // namespace ifcsdf
