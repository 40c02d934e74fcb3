#include "inspect/account.h"

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/least_squares.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

/// In deviations. A surfel that is farther from a surface has no odds worth keeping.
constexpr double match_deviations = 5;

/// With no station, free space is only inferred. It then counts for this much, and this share of
/// all places seem free wrongly.
constexpr double inferred_free_space = 1.0 / 3;
constexpr double false_free_share = 0.1;

/// Another element's surface within an element, such as floor where a column would stand, speaks
/// for this many times its own area: it also shows that nothing stands on it.
constexpr double footprint_weight = 2.5;

/// In nats, the cost of each parameter of a turn or a bend. No model is exact, so a freer fit also
/// gains in step with the area, and each parameter must bring this share of the support as well.
constexpr double parameter_cost = 2;
constexpr double parameter_share = 0.01;

}  // namespace

void Claims::add(std::uint32_t surfel, Claim claim) {
  const bool was_explained = is_explained(surfel);
  auto& [first, second] = claims_[surfel];
  if (claim.element == first.element) first = std::exchange(second, {});
  if (claim.score > second.score || claim.element == second.element) second = claim;
  if (second.score > first.score) std::swap(first, second);
  if (surfels_[surfel].is_flat() && is_explained(surfel) != was_explained)
    explained_[surfels_[surfel].segment] += surfels_[surfel].area * (was_explained ? -1 : 1);
}

Subject::Subject(const ScanContext& context, std::int32_t element, double tolerance, Sensor sensor)
    : context_{context}, element_{element}, tolerance_{tolerance}, sensor_{sensor} {
  const Box box = context.scene.bounds(element);
  if (box.empty()) return;
  const double reach = context.search + margin();
  const std::vector<Surfels::Range> blocks = context.surfels.blocks_in(box.padded(reach));
  if (blocks.empty()) return;
  field_ = scene_of_element(context.scene, element);
  std::vector<glm::dvec3> centres;
  centres.reserve(blocks.size());
  for (const Surfels::Range& block : blocks) centres.push_back(block.box.centre());
  const std::vector<double> distances = field_->signed_distance(centres);
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (distances[i] <= reach + glm::length(blocks[i].box.size()) / 2) blocks_.push_back(blocks[i]);
  }
}

std::vector<Subject::Weighted> Subject::surfels_near() const {
  const Box box = context_.scene.bounds(element_).padded(context_.search + margin());
  std::vector<Weighted> near;
  for (const Surfels::Range& block : blocks_) {
    for (std::uint32_t i = block.first; i < block.last; ++i) {
      if (box.contains(context_.surfels[i].centre))
        near.push_back({i, static_cast<float>(observations(context_.surfels[i]))});
    }
  }
  return near;
}

Account Subject::match(const Motion& motion, std::span<const Weighted> pool,
                       const Sensor& sensor) const {
  Account account{{motion}};
  if (!field_) return account;
  // From a little way out on its open side, the nearest face of a thin plate is the one in view.
  const double lift = sensor_.deviation;
  const double reach = match_deviations * sensor.deviation + lift;
  const Box box = context_.scene.bounds(element_).padded(reach);
  std::vector<Weighted> near;
  std::vector<glm::dvec3> centres;
  std::vector<glm::dvec3> probes;
  for (const Weighted& each : pool) {
    const Surfel& surfel = context_.surfels[each.surfel];
    const glm::dvec3 centre = motion.to_design(surfel.centre);
    if (!box.contains(centre)) continue;
    near.push_back(each);
    centres.push_back(centre);
    probes.push_back(centre + (surfel.side > 1 ? lift : 0) * glm::dvec3{surfel.normal});
  }
  const std::vector<SurfacePoint> feet = field_->nearest(probes, reach);
  for (std::size_t i = 0; i < near.size(); ++i) {
    if (feet[i].element == no_element) continue;
    const Surfel& surfel = context_.surfels[near[i].surfel];
    const glm::vec3 normal = motion.rotation * feet[i].normal;
    const double distance = glm::dot(centres[i] - feet[i].point, feet[i].normal);
    if (distance < -margin() - std::sqrt(surfel.least_variance)) {
      account.inside.push_back(near[i].surfel);
    } else if (surfel.side > 1 && feet[i].distance < 0 &&
               glm::dot(normal, surfel.normal) < -parallel_cosine) {
      account.under.push_back(near[i].surfel);
    }
    const double peak = sensor.peak_odds(surfel, normal);
    if (peak < 0.5 || std::abs(distance) > reach) continue;
    account.fit.matches.push_back({near[i].surfel, element_, static_cast<float>(distance),
                                   feet[i].normal, static_cast<float>(peak), near[i].weight});
  }
  return account;
}

Account Subject::account_for(const Motion& motion, std::optional<Freedom> freedom) const {
  Account account = match(motion, surfels_near(), sensor_);
  account.freedom = freedom;
  const Scene& scene = context_.scene;
  find_covers(account.fit, context_.surfels.all(), scene);
  if (scene.bounds(element_).empty() || context_.surfels.size() == 0) return account;

  const double all =
      scene.area(element_) / std::max(observation_area, square(context_.surfels.spacing()));
  const auto count = static_cast<std::size_t>(std::clamp(4 * std::sqrt(all), 24.0, 256.0));
  // What is thinner than a voxel both ways could lie against a surface near by, and not show.
  const bool is_rod =
      scene.area(element_) < pi * Voxel::size * glm::length(scene.bounds(element_).size());
  for (const SurfacePoint& sample : scene.sample(element_, count)) {
    const glm::dvec3 point = motion.to_built(sample.point);
    if (is_rod && context_.surfels.any_flat_in(Box{point, point}.padded(1.5 * Voxel::size)))
      continue;
    account.seen_through +=
        context_.visibility.seen_through(point, motion.rotation * sample.normal, margin());
  }
  double share = account.seen_through / static_cast<double>(count);
  if (!context_.visibility.has_stations())
    share = std::max(share - false_free_share, 0.0) * inferred_free_space;
  account.seen_through = share * all;
  return account;
}

/// The prior of a shift is heavy-tailed, with the tolerance as its scale.
double Subject::cost(const Account& account, double support) const {
  if (!account.freedom) return 0;
  const double shift = glm::length(account.fit.motion.shift);
  // Of a bend's thirty, about half move the surface that a scan shows.
  const int parameters = account.freedom == Freedom::bend    ? 15
                         : account.freedom == Freedom::rigid ? 3
                                                             : 0;
  return account.chance + 1 +
         2 * std::log1p(square(shift / std::max(tolerance_, sensor_.deviation))) +
         parameters * (parameter_cost + parameter_share * support);
}

Evidence Subject::weigh(const Account& account, const Claims& claims) const {
  const Surfels& surfels = context_.surfels;
  struct Part {
    double support = 0;
    double area = 0;  ///< That nothing explains yet.
  };
  std::map<std::uint32_t, Part> segments;
  for (const Match& match : account.fit.matches) {
    const double score = match.score(surfels.all(), sensor_);
    const double gain = gain_over(score, claims.rival(match.surfel, element_).score);
    if (gain == 0) continue;
    Part& part = segments[surfels[match.surfel].segment];
    part.support += match.weight * gain * (claims.is_buried(match) ? 0.5 : 1);
    if (surfels[match.surfel].is_flat() && !claims.is_explained(match.surfel) &&
        score > Claims::explained_score)
      part.area += match.weight * observation_area;
  }
  Evidence evidence{.seen_through = account.seen_through * return_rate_};
  for (const auto& [segment, part] : segments) {
    evidence.support += part.support * claims.share(segment, part.area);
  }
  const auto conflict = [&](std::uint32_t surfel, double if_unexplained) {
    const bool is_anothers = claims.rival(surfel, element_).score > Claims::explained_score;
    evidence.within +=
        observations(surfels[surfel]) * (is_anothers ? footprint_weight : if_unexplained);
  };
  for (const std::uint32_t surfel : account.inside) conflict(surfel, 1);
  for (const std::uint32_t surfel : account.under) conflict(surfel, 0);
  if (glm::length(account.fit.motion.shift) > margin()) evidence.support *= return_rate_;
  double penalty = (evidence.seen_through + evidence.within) * std::log1p(surface_odds);
  if (account.freedom <= Freedom::shift &&
      glm::length(account.fit.motion.shift) <= std::max(tolerance_, sensor_.deviation))
    penalty = std::min(penalty, clear_lead + penalty * min_built_share / (1 - min_built_share));
  evidence.score = evidence.support - penalty - cost(account, evidence.support);
  return evidence;
}

void Subject::allow_for_curvature(Fit& fit) const {
  if (!field_ || !has_curved_faces(*field_, 0)) return;
  // The unscented transform: the centre, and one deviation each way along the surfel's two axes.
  std::vector<glm::dvec3> points;
  for (const Match& match : fit.matches) {
    const Surfel& surfel = context_.surfels[match.surfel];
    const auto& [xx, xy, xz, yy, yz, zz] = surfel.covariance;
    const PrincipalAxes axes = principal_axes({xx, xy, xz, xy, yy, yz, xz, yz, zz});
    points.push_back(fit.motion.to_design(surfel.centre));
    for (const int k : {1, 2}) {
      const glm::dvec3 deviation = std::sqrt(std::max(axes.values[k], 0.0)) * axes.vectors[k];
      points.push_back(fit.motion.to_design(surfel.centre + deviation));
      points.push_back(fit.motion.to_design(surfel.centre - deviation));
    }
  }
  const std::vector<double> found = field_->signed_distance(points);
  for (std::size_t i = 0; i < fit.matches.size(); ++i) {
    const double* d = &found[5 * i];
    const double sag = (d[1] + d[2] + d[3] + d[4]) / 2 - 2 * d[0];
    // It is no more than the surfel is thick, or else the points have run past an edge.
    const double most =
        2 * std::sqrt(context_.surfels[fit.matches[i].surfel].variance(fit.matches[i].normal));
    if (std::abs(sag) < most) fit.matches[i].distance += static_cast<float>(sag);
  }
}

}  // namespace ifcsdf
