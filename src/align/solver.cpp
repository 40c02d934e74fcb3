#include "align/solver.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numeric>

#include "geometry/least_squares.h"
#include "scan/exposure.h"

namespace ifcsdf {
namespace {

using Row = std::array<double, 3 * Motion::bend_terms>;

/// How fast the surface at a match moves outward with each unknown.
Row jacobian(const Motion& motion, const glm::dmat3& turns, glm::dvec3 point, glm::dvec3 normal,
             Freedom freedom) {
  Row row;
  const auto put = [&](std::size_t k, glm::dvec3 v) {
    for (int axis = 0; axis < 3; ++axis) row[3 * k + axis] = v[axis];
  };
  if (freedom == Freedom::bend) {
    const std::array terms = motion.monomials(point);
    for (std::size_t k = 0; k < terms.size(); ++k) put(k, terms[k] * normal);
  } else {
    put(0, motion.rotation * normal);
    put(1, glm::cross(motion.arm(point), motion.rotation * normal) * turns);
  }
  return row;
}

void apply_step(const Row& x, const glm::dmat3& turns, Freedom freedom, Motion& motion) {
  const auto vector = [&](std::size_t k) {
    return glm::dvec3{x[3 * k], x[3 * k + 1], x[3 * k + 2]};
  };
  if (freedom == Freedom::bend) {
    for (std::size_t k = 0; k < Motion::bend_terms; ++k) motion.bend[k] += vector(k);
    motion.is_bent = true;
    return;
  }
  motion.shift += vector(0);
  const glm::dvec3 turn = turns * vector(1);
  if (const double angle = glm::length(turn); angle > 0)
    motion.rotation = glm::mat3_cast(glm::angleAxis(angle, turn / angle)) * motion.rotation;
}

/// Makes the middle of the matches the centre, which leaves a rigid motion as it is. The columns of
/// the result are the turns about their principal axes that move them by a metre, as an RMS. So all
/// unknowns are lengths, and a slender column's turn about its own axis counts as much as a lean.
glm::dmat3 centre_on_matches(Fit& fit, std::span<const Surfel> surfels,
                             std::span<const double> weights, double total) {
  const glm::dvec3 first = surfels[fit.matches[0].surfel].centre;
  glm::dvec3 mean{0};
  glm::dmat3 products{0};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const glm::dvec3 offset = surfels[fit.matches[i].surfel].centre - first;
    mean += weights[i] / total * offset;
    products += glm::outerProduct(weights[i] / total * offset, offset);
  }
  const PrincipalAxes axes = principal_axes(products - glm::outerProduct(mean, mean));
  const double squared = axes.values.x + axes.values.y + axes.values.z;
  fit.motion.centre = fit.motion.to_design(first + mean);
  fit.motion.shift = first + mean - fit.motion.centre;
  fit.motion.reach = std::sqrt(std::max(squared, observation_area));
  glm::dmat3 turns;
  for (int k = 0; k < 3; ++k)
    turns[k] = axes.vectors[k] / std::sqrt(std::max(squared - axes.values[k], observation_area));
  return turns;
}

}  // namespace

double improve(Fit& fit, std::span<const Surfel> surfels, const Sensor& sensor, Freedom freedom,
               double min_share) {
  std::vector<double> weights;
  weights.reserve(fit.matches.size());
  for (const Match& match : fit.matches) {
    const double odds = match.odds(surfels, sensor);
    weights.push_back(match.weight * odds / (odds + match.rival_odds) * square(sensor.deviation) /
                      sensor.variance(surfels[match.surfel]));
  }
  glm::dmat3 major{1};  // Projects onto the directions that have a say.
  if (min_share > 0) {
    glm::dmat3 facing{0};
    for (std::size_t i = 0; i < weights.size(); ++i) {
      const glm::dvec3 normal = fit.matches[i].normal;
      facing += glm::outerProduct(weights[i] * normal, normal);
    }
    const auto [values, vectors] = principal_axes(facing);
    for (int k = 0; values[k] < min_share * values[2]; ++k)
      major -= glm::outerProduct(vectors[k], vectors[k]);
    for (std::size_t i = 0; i < weights.size(); ++i) {
      if (glm::length(major * glm::dvec3{fit.matches[i].normal}) < parallel_cosine) weights[i] = 0;
    }
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!(total >= min_constraint)) return 0;
  glm::dmat3 turns{0};
  if (!fit.motion.is_bent) turns = centre_on_matches(fit, surfels, weights, total);
  if (freedom == Freedom::level) turns[0] = fit.motion.rotation[2] / fit.motion.reach;

  constexpr std::array<std::size_t, 4> counts{3, 4, 6, std::tuple_size_v<Row>};
  const std::size_t unknowns = counts.at(static_cast<std::size_t>(freedom));
  const auto row_of = [&](const Match& match, const glm::dmat3& projection) {
    return jacobian(fit.motion, turns, surfels[match.surfel].centre,
                    projection * glm::dvec3{match.normal}, freedom);
  };
  LeastSquares equations{unknowns};
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] < 1e-3 * fit.matches[i].weight) continue;  // It would only cost time.
    const Row row = row_of(fit.matches[i], major);
    equations.add(std::span{row}.first(unknowns), fit.matches[i].distance, weights[i]);
  }
  Row x{};
  std::ranges::copy(equations.solve(min_constraint).x, x.begin());

  double squares = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    const Row row = row_of(fit.matches[i], glm::dmat3{1});
    const double change = std::inner_product(x.begin(), x.begin() + unknowns, row.begin(), 0.0);
    fit.matches[i].distance -= static_cast<float>(change);
    squares += weights[i] * square(change);
  }
  apply_step(x, turns, freedom, fit.motion);
  return std::sqrt(squares / total);
}

void find_covers(Fit& fit, std::span<const Surfel> surfels, const Scene& scene) {
  std::vector<glm::dvec3> lifted;
  lifted.reserve(fit.matches.size());
  for (const Match& match : fit.matches) {
    lifted.push_back(fit.motion.to_design(surfels[match.surfel].centre) +
                     (hidden_surface_gap - match.distance) * glm::dvec3{match.normal});
  }
  const std::vector<Label> labels = scene.classify(lifted, {.tolerance = 0, .max_distance = 0});
  for (std::size_t i = 0; i < labels.size(); ++i) fit.matches[i].cover = labels[i].element;
}

}  // namespace ifcsdf
