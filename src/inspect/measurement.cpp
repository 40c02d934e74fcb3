#include "inspect/measurement.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

#include "geometry/least_squares.h"

namespace ifcsdf {
namespace {

/// Half the width of a 95 % interval, in standard deviations.
constexpr double interval_deviations = 1.96;

/// The share of a scanner's noise that does not average out, as errors of calibration do not.
constexpr double systematic_share = 0.6;

double upper_quantile(std::vector<std::pair<double, double>> weighted, double total) {
  std::ranges::sort(weighted, std::greater{});
  double left = std::max(min_fault_share * total, std::min(min_constraint, total / 2));
  for (const auto& [value, weight] : weighted) {
    if ((left -= weight) <= 0) return value;
  }
  return 0;
}

/// Replaces a fit's bend by the nearest rigid move. Gives the rest of the bend at each match.
std::vector<double> straighten(Fit& fit, std::span<const Surfel> surfels) {
  std::vector<double> rest(fit.matches.size());
  if (!fit.motion.is_bent) return rest;
  Fit bend = fit;
  for (Match& match : bend.matches) {
    match.distance = static_cast<float>(
        glm::dot(glm::dvec3{match.normal}, fit.motion.bend_at(surfels[match.surfel].centre)));
  }
  bend.motion.bend = {};
  bend.motion.is_bent = false;
  improve(bend, surfels, plain_least_squares, Freedom::rigid, minor_share);
  fit.motion = bend.motion;
  for (std::size_t i = 0; i < rest.size(); ++i) {
    fit.matches[i].distance += bend.matches[i].distance;
    rest[i] = bend.matches[i].distance;
  }
  return rest;
}

glm::dvec3 rotation_vector(const glm::dmat3& rotation) {
  // For small angles the vector part of a quaternion keeps digits that its angle would lose.
  const glm::dquat turn = glm::quat_cast(rotation);
  const glm::dvec3 axis = std::copysign(1.0, turn.w) * glm::dvec3{turn.x, turn.y, turn.z};
  const double sine = glm::length(axis);
  return sine > 0 ? axis * (2 * std::asin(std::min(sine, 1.0)) / sine) : axis;
}

/// Takes the last steps, and keeps the matches that are no clutter. It estimates the deviation too,
/// from a wide start. So a wall that is thicker than its design is fitted to both of its faces, and
/// not to whichever has a few more points.
Sensor fit_with_deviation(Fit& fit, Freedom freedom, const Surfels& surfels, const Sensor& least) {
  const double widest = 2.5 * least.deviation;  // Half as far as the matches reach.
  Sensor sensor{widest};
  for (int step = 0; step < 6; ++step) {
    improve(fit, surfels.all(), sensor, freedom, minor_share);
    glm::dvec2 sums{0, 1e-9};
    for (const Match& match : fit.matches) {
      const double odds = match.odds(surfels.all(), sensor);
      const double weight =
          match.weight * odds / (1 + odds) / sensor.variance(surfels[match.surfel]);
      sums += weight * glm::dvec2{square(match.distance), 1};
    }
    sensor.deviation = std::clamp(std::sqrt(sums.x / sums.y), least.deviation, widest);
  }
  std::erase_if(fit.matches,
                [&](const Match& match) { return match.odds(surfels.all(), sensor) < 0.5; });
  return sensor;
}

}  // namespace

Measures measure(Fit& fit, Freedom freedom, const Surfels& surfels, const Sensor& least,
                 AsBuilt& built) {
  const Sensor sensor = fit_with_deviation(fit, freedom, surfels, least);
  const std::vector<double> bend = straighten(fit, surfels.all());
  const Motion& motion = fit.motion;
  Measures measures;
  glm::dmat3 information{0};
  double misfit = 0;
  double squares = 0;
  std::array<std::vector<std::pair<double, double>>, 2> offsets;
  for (std::size_t i = 0; i < bend.size(); ++i) {
    const Match& match = fit.matches[i];
    const Surfel& surfel = surfels[match.surfel];
    const glm::dvec3 normal = motion.rotation * glm::dvec3{match.normal};
    const double weight = match.weight * square(sensor.deviation) / sensor.variance(surfel);
    information += glm::outerProduct(weight * normal, normal);
    measures.observations += weight;
    misfit += weight * square(match.distance - bend[i]);
    built.points += static_cast<std::uint64_t>(surfel.points);
    // At a corner, a surfel's thickness is that of the corner, and no residual.
    const double spread = std::min(surfel.variance(normal), square(least.deviation));
    squares += surfel.points * (square(double{match.distance}) + spread);
    const double offset = std::abs(
        glm::dot(surfel.centre - motion.to_design(surfel.centre), glm::dvec3{match.normal}) +
        bend[i]);
    offsets[0].emplace_back(offset, weight);
    offsets[1].emplace_back(std::abs(bend[i]), weight);
    built.deviation = std::max(built.deviation, offset);
  }
  if (built.points == 0) return measures;
  measures.moved = upper_quantile(std::move(offsets[0]), measures.observations);
  measures.bent = upper_quantile(std::move(offsets[1]), measures.observations);
  built.residual = std::sqrt(squares / static_cast<double>(built.points));
  built.centre = motion.centre + motion.shift;
  built.rotation = rotation_vector(motion.rotation);

  const PrincipalAxes axes = principal_axes(information);
  double inverse = 0;  // Of the information, between the shift and itself.
  for (int k = 0; k < 3; ++k) {
    if (axes.values[k] < min_constraint) {
      built.loose.push_back(axes.vectors[k]);
      continue;
    }
    const double along = glm::dot(motion.shift, axes.vectors[k]);
    built.shift += along * axes.vectors[k];
    inverse += square(along) / axes.values[k];
  }
  inverse = inverse > 0 ? inverse / glm::dot(built.shift, built.shift) : 1 / axes.values[2];
  measures.random_error = interval_deviations * std::sqrt(misfit / measures.observations * inverse);
  // Neither the scanner's systematic error nor a misfit of the element's shape averages out.
  built.uncertainty =
      std::hypot(measures.random_error,
                 interval_deviations *
                     std::sqrt(square(systematic_share * surfels.noise()) + square(min_scan_noise) +
                               square(sensor.deviation) - square(least.deviation)));
  return measures;
}

}  // namespace ifcsdf
