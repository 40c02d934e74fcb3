#include "align/pose_fit.h"

#include <algorithm>
#include <map>
#include <utility>

#include "base/assert.h"
#include "geometry/least_squares.h"

namespace ifcsdf {
namespace {

/// A buried face may be laid bare, as a floor is whose finish is not laid yet. That takes only one
/// absent element, however large the face, so its odds are lower by just enough to break a tie.
constexpr float bare_odds = 0.9F;

/// Past this share of all surfels, those of one element count by their square root.
constexpr double full_element_share = 0.04;

/// A direction is loose if less than this share of the scan faces it and fits. So it is if less
/// than the second share faces it and most of that does not fit, as with clutter.
constexpr double min_fixing_share = 0.002;
constexpr double minor_direction_share = 0.05;

double diminished(double count, std::size_t surfels) {
  return count / std::sqrt(1 + count / (full_element_share * static_cast<double>(surfels)));
}

/// The sum over the surfels of the best that any of its matches gives.
template <class Score>
double sum_of_best(std::span<const Match> matches, const Score& score) {
  double sum = 0;
  double best = 0;
  for (std::size_t i = 0; i < matches.size(); ++i) {
    best = std::max<double>(best, score(matches[i]));
    if (i + 1 == matches.size() || matches[i + 1].surfel != matches[i].surfel)
      sum += std::exchange(best, 0);
  }
  return sum;
}

}  // namespace

PoseFitter::PoseFitter(const Scene& scene, const SurfelSample& scan, std::size_t count)
    : scene_{scene},
      surfels_{scan.first(count)},
      noise_{scan.noise},
      normals_{dominant_normals(scan.first(3000))} {
  IFCSDF_EXPECT(!surfels_.empty());
}

Fit PoseFitter::match(const Motion& motion, double reach) const {
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (const Surfel& surfel : surfels_) {
    directions.push_back(-glm::dvec3{surfel.normal} * motion.rotation);
    origins.push_back(motion.to_design(surfel.centre) - reach * directions.back());
  }
  const std::vector<std::vector<Hit>> crossings = scene_.crossings(
      origins, directions, {.max_distance = 2 * reach, .texture_coordinates = false});
  const auto weight = static_cast<float>(
      min_constraint / std::max(min_fixing_share * static_cast<double>(surfels_.size()) / 2, 1.0));
  Fit fit{motion};
  for (std::uint32_t i = 0; i < surfels_.size(); ++i) {
    for (const Hit& hit : crossings[i]) {
      const double peak = Sensor{noise_}.peak_odds(surfels_[i], motion.rotation * hit.normal);
      if (peak < 1) continue;
      const double distance = (reach - hit.distance) * glm::dot(directions[i], hit.normal);
      fit.matches.push_back({i, hit.element, static_cast<float>(distance), hit.normal,
                             static_cast<float>(peak), weight});
    }
  }
  return fit;
}

Fit PoseFitter::match_exposed(const Motion& motion, double reach) const {
  Fit fit = match(motion, reach);
  find_covers(fit, surfels_, scene_);
  for (Match& match : fit.matches) match.peak_odds *= match.cover != no_element ? bare_odds : 1;
  return fit;
}

std::vector<glm::dvec3> PoseFitter::peaks(const Fit& fit, glm::dvec3 direction, double reach,
                                          const Sensor& sensor) const {
  const glm::vec3 in_design = direction * fit.motion.rotation;
  std::vector<Match> facing;
  std::ranges::copy_if(fit.matches, std::back_inserter(facing), [&](const Match& match) {
    return std::abs(glm::dot(match.normal, in_design)) > 0.5;
  });
  const int steps = static_cast<int>(reach / sensor.deviation) + 1;
  const auto shift = [&](int i) { return (i - steps) * sensor.deviation; };
  std::vector<double> scores(2 * steps + 1);
  for (int i = 0; i <= 2 * steps; ++i) {
    scores[i] = sum_of_best(facing, [&](Match match) {
      match.distance -= static_cast<float>(shift(i) * glm::dot(match.normal, in_design));
      const bool is_near = std::abs(match.distance) < 4 * sensor.deviation;
      return is_near ? match.weight * match.score(surfels_, sensor) : 0;
    });
  }
  std::vector<int> best;
  for (int i = 1; i < 2 * steps; ++i) {
    if (scores[i] > scores[i - 1] && scores[i] >= scores[i + 1]) best.push_back(i);
  }
  std::ranges::stable_sort(best, [&](int a, int b) { return scores[a] > scores[b]; });
  std::vector<glm::dvec3> shifts;
  for (const int i : best) {
    if (4 * scores[i] > scores[best[0]]) shifts.push_back(shift(i) * direction);
  }
  return shifts;
}

void PoseFitter::slide_to_peaks(Fit& fit, double reach, const Sensor& sensor) const {
  for (const glm::dvec3& normal : normals_) {
    const std::vector shifts = peaks(fit, normal, reach, sensor);
    if (shifts.empty()) continue;
    fit.motion.shift += shifts[0];
    const glm::vec3 in_design = shifts[0] * fit.motion.rotation;
    for (Match& match : fit.matches) match.distance -= glm::dot(match.normal, in_design);
  }
}

PoseFitter::Rated PoseFitter::settle(const Motion& motion, double reach, Freedom freedom) const {
  Fit fit{motion};
  Sensor sensor{};
  // The wide deviation mends the heading, which the narrow one needs to tell faces apart.
  for (const double deviation : {reach / 10, aligned_surface / 2}) {
    sensor = {std::hypot(noise_, deviation)};
    fit = match(fit.motion, reach);
    slide_to_peaks(fit, reach, sensor);
    for (int step = 0; step < 4; ++step) improve(fit, surfels_, sensor, freedom);
  }
  const double score =
      sum_of_best(fit.matches, [&](const Match& match) { return match.score(surfels_, sensor); });
  return {fit.motion, score / static_cast<double>(surfels_.size())};
}

std::vector<Motion> PoseFitter::neighbours(const Motion& motion, double reach) const {
  const Fit fit = match(motion, reach);
  std::vector<Motion> motions;
  for (const glm::dvec3& normal : normals_) {
    const std::vector shifts = peaks(fit, normal, reach, {std::hypot(noise_, aligned_surface / 2)});
    for (std::size_t i = 0; i < std::min<std::size_t>(shifts.size(), 3); ++i)
      motions.emplace_back(motion).shift += shifts[i];
  }
  return motions;
}

Motion PoseFitter::polish(const Motion& motion, double from, Freedom freedom) const {
  constexpr int max_steps = 8;
  Rated best{motion, -infinity};
  Fit fit{motion};
  for (Sensor sensor{std::max(from, noise_)}; sensor.deviation >= noise_; sensor.deviation /= 2) {
    const double reach = 5 * sensor.deviation;
    if (fit.matches.empty() || reach > aligned_surface) fit = match_exposed(fit.motion, reach);
    // A face and the finish on it are two peaks, once the deviation is less than their gap.
    if (freedom != Freedom::bend) slide_to_peaks(fit, reach / 2, sensor);
    for (int step = 0; step < max_steps; ++step) {
      if (improve(fit, surfels_, sensor, freedom) < sensor.deviation / 100) break;
    }
    // A narrower density is higher.
    const double score = sum_of_best(fit.matches, [&](const Match& match) {
      return std::log1p(match.odds(surfels_, sensor) * aligned_surface / outlier_deviations /
                        sensor.deviation);
    });
    if (score > best.score) best = {fit.motion, score};
    if (score < 0.9 * best.score) break;
  }
  return best.motion;
}

double PoseFitter::planes_gained(const Motion& motion, const Motion& other,
                                 double tolerance) const {
  struct Sums {
    double count = 0;
    glm::dvec2 sum{0};
    glm::dvec2 squares{0};
  };
  std::map<std::pair<std::int32_t, std::uint32_t>, Sums> planes;
  for (const Match& match : match(motion, std::max(tolerance, aligned_surface)).matches) {
    const Surfel& surfel = surfels_[match.surfel];
    const glm::dvec3 gap = other.to_design(surfel.centre) - motion.to_design(surfel.centre);
    const glm::dvec2 distances{match.distance,
                               match.distance + glm::dot(gap, glm::dvec3{match.normal})};
    Sums& sums = planes[{match.element, surfel.segment}];
    sums = {sums.count + 1, sums.sum + distances, sums.squares + distances * distances};
  }
  double gained = 0;
  for (const auto& [key, sums] : planes) {
    const glm::dvec2 variances = (sums.squares - sums.sum * sums.sum / sums.count) / sums.count;
    gained += (variances.y - variances.x) / (variances.x + variances.y + square(noise_) +
                                             square(tolerance / outlier_deviations / 2));
  }
  return gained;
}

double PoseFitter::distance(const Motion& a, const Motion& b,
                            std::span<const glm::dvec3> loose) const {
  const SurfelSpan some = surfels_.first(std::min<std::size_t>(surfels_.size(), 500));
  glm::dvec3 free{0};
  for (const glm::dvec3& way : loose)
    free += glm::dot(a.to_design(glm::dvec3{0}) - b.to_design(glm::dvec3{0}), way) * way;
  double sum = 0;
  for (const Surfel& surfel : some)
    sum += square(glm::length(a.to_design(surfel.centre) - b.to_design(surfel.centre) - free));
  return std::sqrt(sum / static_cast<double>(some.size()));
}

PoseFit::PoseFit(const PoseFitter& fitter, const Motion& given, double tolerance)
    : motion{given}, owners(fitter.surfels_.size(), {no_element, 0}) {
  const SurfelSpan surfels = fitter.surfels_;
  const Sensor sensor{std::hypot(fitter.noise_, tolerance / outlier_deviations)};
  const double gate = std::max(aligned_surface, outlier_deviations * sensor.deviation);
  const Fit fit = fitter.match_exposed(motion, gate);
  std::vector<const Match*> best(surfels.size());
  for (const Match& match : fit.matches) {
    const auto own = static_cast<float>(match.score(surfels, sensor));
    if (own <= owners[match.surfel].second) continue;
    owners[match.surfel] = {match.element, own};
    best[match.surfel] = &match;
  }
  // Sums of area · nnᵀ. Between a direction and itself, they give the area that faces that way.
  glm::dmat3 all{0};
  glm::dmat3 fitting{0};
  double area = 0;
  const Box box = fitter.scene_.bounds().padded(gate);
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    area += surfels[i].area;
    score += owners[i].second;
    if (!box.contains(motion.to_design(surfels[i].centre))) continue;
    const glm::dvec3 normal = best[i] != nullptr ? glm::dvec3{best[i]->normal}
                                                 : glm::dvec3{surfels[i].normal} * motion.rotation;
    const glm::dmat3 facing = glm::outerProduct(double{surfels[i].area} * normal, normal);
    all += facing;
    if (best[i] == nullptr) continue;
    fitting += facing;
    share += surfels[i].area;
    rms += surfels[i].area * square(best[i]->distance);
  }
  if (share == 0) return;
  const PrincipalAxes axes = principal_axes(fitting);
  weakest_share = 1;
  for (int k = 0; k < 3; ++k) {
    const glm::dvec3 way = axes.vectors[k];
    const double facing = glm::dot(way, all * way);
    if (facing < minor_direction_share * share &&
        axes.values[k] < std::max(min_fixing_share * share, facing / 2)) {
      loose.push_back(way.x + way.y + way.z < 0 ? -way : way);
    } else {
      weakest_share = std::min(weakest_share, axes.values[k] / facing);
    }
  }
  rms = std::sqrt(rms / share);
  share /= area;
}

bool PoseFit::clearly_beats(const PoseFit& other) const {
  IFCSDF_EXPECT(owners.size() == other.owners.size());
  if (score > other.score && weakest_share > 2 * other.weakest_share) return true;
  // The sum over the elements, and the sum of their squares.
  const auto evidence = [](const PoseFit& a, const PoseFit& b) {
    std::map<std::int32_t, double> counts;
    for (std::size_t i = 0; i < a.owners.size(); ++i) {
      if (a.owners[i].second > 2 * b.owners[i].second)
        counts[a.owners[i].first] += a.owners[i].second / std::log1p(surface_odds);
    }
    glm::dvec2 sums{0};
    for (const auto& [element, count] : counts)
      sums += glm::dvec2{diminished(count, a.owners.size()),
                         square(diminished(count, a.owners.size()))};
    return sums;
  };
  const glm::dvec2 gained = evidence(*this, other);
  const glm::dvec2 lost = evidence(other, *this);
  // What is lost shows how much elements agree by chance, and the surfels add a Poisson variance.
  return gained.x - lost.x >
         std::sqrt(lost.y) + outlier_deviations * std::sqrt(gained.x + lost.x + 1);
}

double PoseFit::elements_gained(const PoseFit& other) const {
  IFCSDF_EXPECT(owners.size() == other.owners.size());
  std::map<std::int32_t, glm::dvec2> scores;
  for (std::size_t i = 0; i < owners.size(); ++i) {
    const auto [element, score_here] = owners[i];
    const auto [other_element, score_there] = other.owners[i];
    scores.try_emplace(score_here > score_there ? element : other_element, 0).first->second +=
        glm::dvec2{score_here, score_there};
  }
  double gained = 0;
  for (const auto& [element, sums] : scores)
    gained += (sums.x - sums.y) / (std::max(sums.x, sums.y) + surface_odds);
  return gained;
}

}  // namespace ifcsdf
