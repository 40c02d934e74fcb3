#include "inspect/element_fitter.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <map>
#include <numeric>

#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

/// In standard deviations of a surfel's centre. Noise puts about one surfel in a thousand farther
/// out.
constexpr double surfel_noises = 3.5;

/// The cosine of 32°. A surfel may be of a surface if their normals agree this well. It is wide,
/// since a small surfel has a noisy normal, and a large one may lie around a bend.
constexpr double surfel_cosine = 0.85;

/// More surfels than these add nothing to a step or to a vote but time.
constexpr std::size_t surfels_in_step = 1500;
constexpr std::size_t surfels_in_vote = 500;

constexpr int max_steps = 12;
constexpr std::size_t max_votes = 4;

using Row = std::array<double, 3 * Motion::bend_terms>;

std::size_t unknowns_of(Freedom freedom) {
  return freedom == Freedom::shift ? 3 : freedom == Freedom::rigid ? 6 : std::tuple_size_v<Row>;
}

/// How fast the surface at a match moves outward with each unknown. `to_turn` makes the
/// unknowns of a turn lengths too.
Row jacobian(const Motion& motion, const glm::dmat3& to_turn, glm::dvec3 point, glm::dvec3 normal,
             Freedom freedom) {
  Row row{};
  const auto put = [&](std::size_t k, glm::dvec3 v) {
    for (int axis = 0; axis < 3; ++axis) row[3 * k + axis] = v[axis];
  };
  if (freedom == Freedom::bend) {
    const std::array terms = motion.monomials(point);
    for (std::size_t k = 0; k < terms.size(); ++k) put(k, terms[k] * normal);
  } else {
    put(0, motion.rotation * normal);
    put(1, glm::cross(motion.arm(point), motion.rotation * normal) * to_turn);
  }
  return row;
}

void apply_step(std::span<const double> x, const glm::dmat3& to_turn, Freedom freedom,
                Motion& motion) {
  const auto vector = [&](std::size_t k) {
    return glm::dvec3{x[3 * k], x[3 * k + 1], x[3 * k + 2]};
  };
  if (freedom == Freedom::bend) {
    for (std::size_t k = 0; k < Motion::bend_terms; ++k) motion.bend[k] += vector(k);
    motion.is_bent = true;
    return;
  }
  motion.shift += vector(0);
  const glm::dvec3 turn = freedom == Freedom::rigid ? to_turn * vector(1) : glm::dvec3{0};
  if (const double angle = glm::length(turn); angle > 0)
    motion.rotation = glm::mat3_cast(glm::angleAxis(angle, turn / angle)) * motion.rotation;
}

/// Its columns are the turns about the matches' principal axes that move them by a metre, as an
/// RMS. So a slender column's turn about its own axis counts as much as a lean.
glm::dmat3 unit_turns(const Fit& fit, const Surfels& surfels) {
  glm::dmat3 products{0};
  double weight = 0;
  for (const Match& match : fit.matches) {
    const Surfel& surfel = surfels[match.surfel];
    const glm::dvec3 arm = fit.motion.arm(surfel.centre);
    products += double{surfel.voxels} * glm::outerProduct(arm, arm);
    weight += surfel.voxels;
  }
  const PrincipalAxes axes = principal_axes(products / weight);
  glm::dmat3 turns;
  for (int k = 0; k < 3; ++k) {
    const double squared = axes.values[(k + 1) % 3] + axes.values[(k + 2) % 3];
    turns[k] = axes.vectors[k] / std::sqrt(std::max(squared, square(4 * Voxel::size)));
  }
  return turns;
}

/// Makes the middle of the matches the centre, which leaves a rigid motion as it is.
void centre_on_matches(Fit& fit, const Surfels& surfels) {
  const glm::dvec3 first = surfels[fit.matches[0].surfel].centre;
  glm::dvec3 sum{0};
  double squares = 0;
  double weight = 0;
  for (const Match& match : fit.matches) {
    const Surfel& surfel = surfels[match.surfel];
    const glm::dvec3 offset = surfel.centre - first;
    sum += double{surfel.voxels} * offset;
    squares += surfel.voxels * glm::dot(offset, offset);
    weight += surfel.voxels;
  }
  const glm::dvec3 middle = first + sum / weight;
  fit.motion.centre = fit.motion.to_design(middle);
  fit.motion.shift = middle - fit.motion.centre;
  fit.motion.reach = std::sqrt(
      std::max(squares / weight - glm::dot(sum, sum) / square(weight), square(Voxel::size)));
}

/// The strongest of the places where votes gather.
std::vector<Vote> peaks_of(std::span<const Vote> votes, double radius) {
  std::map<std::array<int, 3>, Vote> cells;
  for (const auto& [shift, voxels] : votes) {
    const glm::ivec3 cell{glm::floor(shift / radius + 0.5)};
    Vote& sum = cells.try_emplace({cell.x, cell.y, cell.z}, Vote{glm::dvec3{0}, 0}).first->second;
    sum = {sum.shift + voxels * shift, sum.voxels + voxels};
  }
  std::vector<Vote> seeds;
  seeds.reserve(cells.size());
  for (const auto& [cell, sum] : cells) seeds.push_back({sum.shift / sum.voxels, sum.voxels});
  std::ranges::stable_sort(seeds, std::greater{}, &Vote::voxels);
  seeds.resize(std::min(seeds.size(), 4 * max_votes));
  for (Vote& seed : seeds) {
    Vote sum{glm::dvec3{0}, 0};
    for (const auto& [shift, voxels] : votes) {
      if (glm::distance(shift, seed.shift) <= radius)
        sum = {sum.shift + voxels * shift, sum.voxels + voxels};
    }
    if (sum.voxels > 0) seed = {sum.shift / sum.voxels, sum.voxels};
  }
  std::ranges::stable_sort(seeds, std::greater{}, &Vote::voxels);
  std::vector<Vote> peaks;
  for (const Vote& seed : seeds) {
    const auto is_same = [&](const Vote& peak) {
      return glm::distance(peak.shift, seed.shift) < 1.5 * radius;
    };
    if (peaks.size() < max_votes && std::ranges::none_of(peaks, is_same)) peaks.push_back(seed);
  }
  return peaks;
}

}  // namespace

ElementFitter::ElementFitter(const Scene& scene, std::int32_t element, const Surfels& surfels,
                             const Visibility& visibility, double tolerance, double search)
    : surfels_{surfels},
      visibility_{visibility},
      field_{scene_of_element(scene, element)},
      tolerance_{tolerance},
      search_{search} {
  const double reach = search + tolerance + surfel_noises * surfels.noise();
  const Box box = scene.bounds(element);
  if (box.empty()) return;
  const std::vector<Surfels::Block> blocks = surfels.blocks_in(box.padded(reach));
  std::vector<glm::dvec3> points;
  points.reserve(blocks.size());
  for (const Surfels::Block& block : blocks) points.push_back(block.box.centre());
  const std::vector<double> to_blocks = field_.signed_distance(points);
  std::vector<std::uint32_t> candidates;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (std::abs(to_blocks[i]) > reach + glm::length(blocks[i].box.size()) / 2) continue;
    for (std::uint32_t k = blocks[i].first; k < blocks[i].last; ++k) {
      if (box.padded(reach).contains(surfels[k].centre)) candidates.push_back(k);
    }
  }
  const std::vector<double> found = distances({}, candidates);
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    if (std::abs(found[i]) > reach) continue;
    near_.push_back(candidates[i]);
    near_distances_.push_back(static_cast<float>(found[i]));
  }
}

double ElementFitter::gate(const Surfel& surfel) const {
  return std::max(tolerance_, surfel_noises * surfels_.noise() / std::sqrt(surfel.points) +
                                  tolerance::surfel_bias);
}

double ElementFitter::voxels(std::span<const Match> matches) const {
  double sum = 0;
  for (const Match& match : matches) sum += surfels_[match.surfel].voxels;
  return sum;
}

std::vector<glm::dvec3> ElementFitter::in_design(const Motion& motion, SurfelIndices pool) const {
  std::vector<glm::dvec3> points;
  points.reserve(pool.size());
  for (const std::uint32_t surfel : pool)
    points.push_back(motion.to_design(surfels_[surfel].centre));
  return points;
}

std::vector<double> ElementFitter::distances(const Motion& motion, SurfelIndices pool) const {
  return field_.signed_distance(in_design(motion, pool));
}

std::vector<Match> ElementFitter::match(const Motion& motion, SurfelIndices pool,
                                        double slack) const {
  const std::vector<double> found = distances(motion, pool);
  std::vector<std::uint32_t> close;
  for (std::size_t i = 0; i < pool.size(); ++i) {
    if (std::abs(found[i]) <= gate(surfels_[pool[i]]) + slack) close.push_back(pool[i]);
  }
  const std::vector<SurfacePoint> feet = field_.nearest(in_design(motion, close));
  std::vector<Match> matches;
  matches.reserve(close.size());
  for (std::size_t i = 0; i < close.size(); ++i) {
    const Surfel& surfel = surfels_[close[i]];
    const SurfacePoint& foot = feet[i];
    const glm::dvec3 normal = motion.rotation * foot.normal;
    const double cosine = glm::dot(glm::dvec3{surfel.normal}, normal);
    const bool is_along = surfel.is_flat() ? std::abs(cosine) > surfel_cosine
                                           : surfel.spread(normal) <=
                                                 tolerance::flat_surfel_noises * surfels_.noise();
    if (!is_along || foot.element == no_element) continue;
    // Seen from behind, it is of another face, unless that face is within the gate too.
    if (visibility_.side(close[i]) * cosine < 0 &&
        field_.signed_distance(foot.point - (gate(surfel) + slack) * foot.normal) < 0)
      continue;
    matches.push_back({close[i], static_cast<float>(foot.distance), foot.normal});
  }
  return matches;
}

double ElementFitter::step(Fit& fit, Freedom freedom, bool robust) const {
  if (fit.matches.empty()) return 0;
  if (!fit.motion.is_bent) centre_on_matches(fit, surfels_);
  const std::size_t unknowns = unknowns_of(freedom);
  const glm::dmat3 to_turn = freedom == Freedom::rigid ? unit_turns(fit, surfels_) : glm::dmat3{1};
  const auto row_of = [&](const Match& match) {
    return jacobian(fit.motion, to_turn, surfels_[match.surfel].centre, match.normal, freedom);
  };
  std::vector<double> x(unknowns);
  const auto change = [&](const Row& row) {
    return std::inner_product(x.begin(), x.end(), row.begin(), 0.0);
  };
  const std::size_t stride =
      freedom == Freedom::bend ? 1 + fit.matches.size() / surfels_in_step : 1;
  // Iteratively reweighted, with Cauchy's weights.
  for (int round = 0; round < (robust ? 2 : 1); ++round) {
    LeastSquares equations{unknowns};
    for (std::size_t i = 0; i < fit.matches.size(); i += stride) {
      const Match& match = fit.matches[i];
      const Surfel& surfel = surfels_[match.surfel];
      const Row row = row_of(match);
      const double misfit = round == 0 ? 0 : (match.distance - change(row)) / (gate(surfel) / 2);
      equations.add(std::span{row}.first(unknowns), match.distance,
                    static_cast<double>(stride) * surfel.voxels / (1 + square(misfit)));
    }
    x = equations.solve(freedom == Freedom::shift ? min_constraint : min_evidence).x;
  }
  double greatest = 0;
  for (Match& match : fit.matches) {
    const double moved = change(row_of(match));
    match.distance -= static_cast<float>(moved);
    greatest = std::max(greatest, std::abs(moved));
  }
  apply_step(x, to_turn, freedom, fit.motion);
  return greatest;
}

void ElementFitter::refine(Fit& fit, SurfelIndices pool, Freedom freedom) const {
  // A smaller step changes too few matches to look for them again.
  const double settled = std::max(tolerance_, 2 * surfels_.noise() + tolerance::surfel_bias) / 4;
  for (int i = 0; i < max_steps && step(fit, freedom, true) > settled; ++i)
    fit.matches = match(fit.motion, pool);
}

Fit ElementFitter::fit_from(glm::dvec3 shift, SurfelIndices pool, double slack) const {
  Fit fit{{.shift = shift}, {}};
  for (; slack > tolerance::surfel_bias; slack /= 2) {
    fit.matches = match(fit.motion, pool, slack);
    step(fit, Freedom::shift, false);
  }
  fit.matches = match(fit.motion, pool);
  refine(fit, pool, Freedom::shift);
  return fit;
}

void ElementFitter::allow_for_curvature(Fit& fit) const {
  if (fit.matches.empty() || !has_curved_faces(field_, 0)) return;
  // The unscented transform: the centre, and one deviation each way along the surfel's two axes.
  std::vector<glm::dvec3> points;
  for (const Match& match : fit.matches) {
    const Surfel& surfel = surfels_[match.surfel];
    const auto& [xx, xy, xz, yy, yz, zz] = surfel.covariance;
    const PrincipalAxes axes = principal_axes({xx, xy, xz, xy, yy, yz, xz, yz, zz});
    points.push_back(fit.motion.to_design(surfel.centre));
    for (const int k : {1, 2}) {
      const glm::dvec3 deviation = std::sqrt(std::max(axes.values[k], 0.0)) * axes.vectors[k];
      points.push_back(fit.motion.to_design(surfel.centre + deviation));
      points.push_back(fit.motion.to_design(surfel.centre - deviation));
    }
  }
  const std::vector<double> found = field_.signed_distance(points);
  for (std::size_t i = 0; i < fit.matches.size(); ++i) {
    const double* d = &found[5 * i];
    const double sag = (d[1] + d[2] + d[3] + d[4]) / 2 - 2 * d[0];
    fit.matches[i].distance +=
        static_cast<float>(std::clamp(sag, -tolerance::surfel_bias, tolerance::surfel_bias));
  }
  step(fit, fit.motion.is_bent ? Freedom::bend : Freedom::shift, true);
}

std::vector<double> ElementFitter::straighten(Fit& fit) const {
  Fit bend = fit;
  for (Match& match : bend.matches) {
    match.distance = static_cast<float>(
        glm::dot(glm::dvec3{match.normal}, fit.motion.bend_at(surfels_[match.surfel].centre)));
  }
  bend.motion.bend = {};
  bend.motion.is_bent = false;
  step(bend, Freedom::rigid, false);
  fit.motion = bend.motion;
  std::vector<double> rest;
  rest.reserve(fit.matches.size());
  for (std::size_t i = 0; i < fit.matches.size(); ++i) {
    fit.matches[i].distance += bend.matches[i].distance;
    rest.push_back(bend.matches[i].distance);
  }
  return rest;
}

std::vector<Vote> ElementFitter::vote(SurfelIndices pool) const {
  const std::size_t stride = 1 + pool.size() / surfels_in_vote;
  std::array<std::vector<std::uint32_t>, 2> voters;  // Those with no normal, and those with one.
  for (std::size_t i = 0; i < pool.size(); i += stride)
    voters[surfels_[pool[i]].is_flat() ? 1 : 0].push_back(pool[i]);
  std::vector<Vote> votes;
  const auto cast = [&](std::uint32_t surfel, glm::dvec3 shift) {
    if (glm::length(shift) <= search_ + tolerance_)
      votes.push_back({shift, static_cast<double>(stride) * surfels_[surfel].voxels});
  };
  const std::vector<SurfacePoint> feet = field_.nearest(in_design({}, voters[0]));
  for (std::size_t i = 0; i < feet.size(); ++i)
    cast(voters[0][i], feet[i].distance * feet[i].normal);

  const double reach = search_ + tolerance_;
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> normals;
  for (const std::uint32_t surfel : voters[1]) {
    normals.emplace_back(surfels_[surfel].normal);
    origins.push_back(surfels_[surfel].centre - reach * normals.back());
  }
  const auto crossings =
      field_.crossings(origins, normals, {.max_distance = 2 * reach, .texture_coordinates = false});
  for (std::size_t i = 0; i < crossings.size(); ++i) {
    for (const Hit& hit : crossings[i]) {
      const double cosine = glm::dot(hit.normal, normals[i]);
      if (std::abs(cosine) > tolerance::parallel_surfel_cosine &&
          visibility_.side(voters[1][i]) * cosine >= 0)
        cast(voters[1][i], (reach - hit.distance) * cosine * hit.normal);
    }
  }
  return peaks_of(votes, std::max(tolerance::vote_radius, 2 * surfels_.noise()));
}

}  // namespace ifcsdf
