#include "align/pose_refinement.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"

namespace ifcsdf {
namespace {

/// A cosine, of about 20°. A surfel and a face whose normals agree so well may be one surface.
constexpr double aligned_normal_cosine = 0.94;

/// In metres. A pose is refined until a step moves the scan by less, which no scanner resolves.
constexpr double last_pose_step = 5e-5;

/// A step leaves a direction alone if less than this share of the weight bears on it.
constexpr double min_step_weight = 1e-3;

/// A face of the model that a surfel may be of. Those of one surfel are side by side.
struct FaceMatch {
  const SampledSurfel* surfel;
  glm::dvec3 point;
  glm::dvec3 normal;

  [[nodiscard]] double residual(const Placement& pose) const {
    return glm::dot(pose.to_world(surfel->point) - point, normal);
  }
};

using FaceMatches = std::span<const FaceMatch>;

/// Geman and McClure's weight: 1 at no residual, a quarter at the scale, and soon nothing.
double robust_weight(double residual, double scale) {
  return 1 / square(1 + square(residual / scale));
}

std::vector<FaceMatch> faces_along_normals(const Scene& scene, SurfelSpan surfels,
                                           const Placement& pose, double reach) {
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (const SampledSurfel& surfel : surfels) {
    origins.push_back(pose.to_world(surfel.point + reach * surfel.normal));
    directions.push_back(pose.axes * -surfel.normal);
  }
  const std::vector<std::vector<Hit>> crossings = scene.crossings(
      origins, directions, {.max_distance = 2 * reach, .texture_coordinates = false});
  std::vector<FaceMatch> matches;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    for (const Hit& hit : crossings[i]) {
      const double facing = -glm::dot(hit.normal, directions[i]);
      if ((surfels[i].station ? facing : std::abs(facing)) > aligned_normal_cosine)
        matches.push_back({&surfels[i], origins[i] + hit.distance * directions[i], hit.normal});
    }
  }
  return matches;
}

/// Visits each surfel's nearest face, with the residual.
template <class Visit>
void for_each_nearest(FaceMatches matches, const Placement& pose, const Visit& visit) {
  for (auto match = matches.begin(); match != matches.end();) {
    const FaceMatch* nearest = &*match;
    double least = match->residual(pose);
    for (++match; match != matches.end() && match->surfel == nearest->surfel; ++match) {
      const double residual = match->residual(pose);
      if (std::abs(residual) >= std::abs(least)) continue;
      least = residual;
      nearest = &*match;
    }
    visit(*nearest, least);
  }
}

double support_of(FaceMatches matches, const Placement& pose, double scale) {
  double sum = 0;
  for_each_nearest(matches, pose, [&](const FaceMatch&, double residual) {
    sum += robust_weight(residual, scale);
  });
  return sum;
}

/// The shifts along a direction at which the support has a fair peak, best first.
std::vector<glm::dvec3> peak_shifts(FaceMatches all, const Placement& pose, glm::dvec3 direction,
                                    double reach, double scale) {
  std::vector<FaceMatch> facing;
  for (const FaceMatch& match : all) {
    if (std::abs(glm::dot(match.normal, direction)) > 0.5) facing.push_back(match);
  }
  const int steps = static_cast<int>(2 * reach / scale);
  const auto shift = [&](int i) { return (i - steps) * scale / 2 * direction; };
  std::vector<double> supports(2 * steps + 1);
  for (int i = 0; i <= 2 * steps; ++i)
    supports[i] = support_of(facing, {pose.origin + shift(i), pose.axes}, scale);
  std::vector<int> peaks;
  for (int i = 1; i < 2 * steps; ++i) {
    if (supports[i] > supports[i - 1] && supports[i] >= supports[i + 1]) peaks.push_back(i);
  }
  std::ranges::stable_sort(peaks, [&](int a, int b) { return supports[a] > supports[b]; });
  if (!peaks.empty()) {
    const double least = supports[peaks[0]] / 4;
    std::erase_if(peaks, [&](int i) { return supports[i] < least; });
  }
  std::vector<glm::dvec3> shifts(peaks.size());
  std::ranges::transform(peaks, shifts.begin(), shift);
  return shifts;
}

/// One step of iteratively reweighted least squares. Returns about how far it moves the scan.
double improve(FaceMatches matches, Placement& pose, double scale, int dof) {
  // The unknowns are a shift, and turns about z, x and y as arcs at the surfels' mean radius.
  double radius = 1;
  for (const FaceMatch& match : matches)
    radius += glm::length(match.surfel->point) / static_cast<double>(matches.size());
  LeastSquares equations{static_cast<std::size_t>(dof)};
  double total = 0;
  for_each_nearest(matches, pose, [&](const FaceMatch& match, double residual) {
    const glm::dvec3 n = match.normal;
    const glm::dvec3 moment = glm::cross(pose.axes * match.surfel->point, n) / radius;
    const std::array row{n.x, n.y, n.z, moment.z, moment.x, moment.y};
    const double weight = robust_weight(residual, scale);
    equations.add(std::span{row}.first(dof), -residual, weight);
    total += weight;
  });
  if (!(total > 0)) return 0;
  std::vector<double> x = equations.solve(min_step_weight * total).x;
  x.resize(6);
  const glm::dvec3 shift{x[0], x[1], x[2]};
  const glm::dvec3 arc{x[4], x[5], x[3]};
  pose.origin += shift;
  pose.axes = glm::mat3_cast(glm::normalize(glm::dquat{1, arc / (2 * radius)})) * pose.axes;
  return glm::length(shift) + glm::length(arc);
}

}  // namespace

PoseRefiner::Rated PoseRefiner::settle(SurfelSpan surfels, Placement pose) const {
  std::vector<FaceMatch> matches;
  // The wide scale mends the heading, which the narrow one needs to tell faces apart.
  for (const double scale : {std::max(reach_ / 5, 0.08), tolerance::aligned_surface}) {
    matches = faces_along_normals(scene_, surfels, pose, reach_);
    for (const glm::dvec3& normal : normals_) {
      const std::vector shifts = peak_shifts(matches, pose, pose.axes * normal, reach_, scale);
      if (!shifts.empty()) pose.origin += shifts[0];
    }
    for (int step = 0; step < 5; ++step) improve(matches, pose, scale, dof_);
  }
  return {pose, support_of(matches, pose, tolerance::aligned_surface) /
                    static_cast<double>(surfels.size())};
}

std::vector<Placement> PoseRefiner::neighbours(SurfelSpan surfels, const Placement& pose) const {
  const std::vector<FaceMatch> matches = faces_along_normals(scene_, surfels, pose, reach_);
  std::vector<Placement> poses;
  for (const glm::dvec3& normal : normals_) {
    const std::vector shifts =
        peak_shifts(matches, pose, pose.axes * normal, reach_, tolerance::aligned_surface);
    for (std::size_t i = 0; i < std::min<std::size_t>(shifts.size(), 4); ++i)
      poses.push_back({pose.origin + shifts[i], pose.axes});
  }
  return poses;
}

Placement PoseRefiner::polish(SurfelSpan surfels, Placement pose) const {
  constexpr int max_rounds = 12;
  double scale = tolerance::aligned_surface;
  for (int round = 0; round < max_rounds; ++round) {
    const std::vector<SurfacePoint> feet = nearest_parallel(scene_, surfels, pose);
    std::vector<FaceMatch> matches;
    std::vector<double> sizes;
    for (std::size_t i = 0; i < feet.size(); ++i) {
      if (!(std::abs(feet[i].distance) < 4 * tolerance::aligned_surface)) continue;
      matches.push_back({&surfels[i], feet[i].point, feet[i].normal});
      sizes.push_back(std::abs(feet[i].distance));
    }
    if (matches.empty()) break;
    // Four medians are about three standard deviations. The scale shrinks slowly, so that a
    // direction that is still off is not given up.
    const auto median = sizes.begin() + std::ssize(sizes) / 2;
    std::ranges::nth_element(sizes, median);
    const double before = scale;
    if (round > 0) scale = std::max({4 * *median, scale / 2, 3 * tolerance::min_scan_noise});
    scale = std::min(scale, 2 * tolerance::aligned_surface);
    double moved = 0;
    for (int step = 0; step < 6; ++step) {
      const double length = improve(matches, pose, scale, dof_);
      moved += length;
      if (length < last_pose_step) break;
    }
    if (round > 0 && scale > 0.8 * before && moved < 2 * last_pose_step) break;
  }
  return pose;
}

std::vector<SurfacePoint> nearest_parallel(const Scene& scene, SurfelSpan surfels,
                                           const Placement& pose) {
  std::vector<glm::dvec3> points;
  points.reserve(surfels.size());
  for (const SampledSurfel& surfel : surfels) points.push_back(pose.to_world(surfel.point));
  std::vector<SurfacePoint> feet = scene.nearest(points);
  for (std::size_t i = 0; i < feet.size(); ++i) {
    const double cosine = glm::dot(feet[i].normal, pose.axes * surfels[i].normal);
    if (!(std::abs(cosine) > aligned_normal_cosine)) feet[i].distance = infinity;
  }
  return feet;
}

}  // namespace ifcsdf
