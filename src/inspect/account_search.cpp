// Proposes accounts of an element. The search only decides which accounts are scored, and works on
// a sample of the surfels.
//
// Unexplained surfels vote for the shifts that would put them on a parallel face (a Hough
// transform). Round, turned and bent elements keep no face parallel, so they are drawn in from afar
// by annealing. The best account so far is then given each further freedom in turn.

#include <algorithm>
#include <map>
#include <utility>

#include "geometry/least_squares.h"
#include "inspect/account.h"

namespace ifcsdf {
namespace {

/// Of the element's own surfels, and of the unexplained ones. More add nothing but time.
constexpr std::size_t surfels_in_search = 400;

constexpr std::size_t max_votes = 4;

struct Vote {
  glm::dvec3 shift{0};
  double weight = 0;

  void add(const Vote& other) {
    weight += other.weight;
    shift += (other.shift - shift) * (other.weight / weight);
  }
};

/// The strongest of the places where votes gather.
std::vector<Vote> peaks_of(std::span<const Vote> votes, double radius) {
  std::map<std::array<int, 3>, Vote> cells;
  for (const Vote& vote : votes) {
    const glm::ivec3 cell{glm::round(vote.shift / radius)};
    cells[{cell.x, cell.y, cell.z}].add(vote);
  }
  std::vector<Vote> seeds;
  seeds.reserve(cells.size());
  for (const auto& [cell, sum] : cells) seeds.push_back(sum);
  std::ranges::stable_sort(seeds, std::greater{}, &Vote::weight);
  seeds.resize(std::min(seeds.size(), 4 * max_votes));
  for (Vote& seed : seeds) {
    const glm::dvec3 middle = std::exchange(seed, {}).shift;
    for (const Vote& vote : votes) {
      if (glm::distance(vote.shift, middle) <= radius) seed.add(vote);
    }
  }
  std::ranges::stable_sort(seeds, std::greater{}, &Vote::weight);
  std::vector<Vote> peaks;
  for (const Vote& seed : seeds) {
    const auto is_same = [&](const Vote& peak) {
      return glm::distance(peak.shift, seed.shift) < 1.5 * radius;
    };
    if (peaks.size() < max_votes && std::ranges::none_of(peaks, is_same)) peaks.push_back(seed);
  }
  return peaks;
}

/// Systematic sampling by weight. Gives the sum of the weights.
double thin_out(std::vector<Subject::Weighted>& surfels) {
  double total = 0;
  for (const Subject::Weighted& each : surfels) total += each.weight;
  if (surfels.size() <= surfels_in_search) return total;
  const auto step = static_cast<float>(total / surfels_in_search);
  float due = step / 2;
  std::size_t kept = 0;
  for (const auto [surfel, weight] : surfels) {
    if (weight < step && (due -= weight) >= 0) continue;
    due += weight < step ? step : 0;
    surfels[kept++] = {surfel, std::max(weight, step)};
  }
  surfels.resize(kept);
  return total;
}

}  // namespace

class AccountSearch {
 public:
  AccountSearch(const Subject& subject, const Account& start, const Claims& claims)
      : subject_{subject},
        claims_{claims},
        surfels_{subject.context_.surfels.all()},
        sensor_{subject.sensor_},
        reach_{subject.context_.search + subject.tolerance_} {
    for (const Match& match : start.fit.matches) {
      if (2 * match.score(surfels_, sensor_) > std::log1p(surface_odds))
        pool_.push_back({match.surfel, match.weight});
    }
    free_ = subject.surfels_near();
    std::erase_if(free_, [&](const Subject::Weighted& each) {
      return 2 * claims.rival(each.surfel, subject.element_).score > std::log1p(surface_odds) ||
             std::ranges::binary_search(pool_, each.surfel, {}, &Subject::Weighted::surfel) ||
             !(each.weight > 0);
    });
    own_weight_ = thin_out(pool_);
    free_weight_ = thin_out(free_);
    pool_.insert(pool_.end(), free_.begin(), free_.end());
    best_ = matched(start.fit.motion, sensor_, start.freedom);
    best_.chance = start.chance;
    start_score_ = best_score_ = subject.weigh(best_, claims).score;
  }

  [[nodiscard]] std::vector<Account> run() {
    if (!best_.fit.motion.is_bent) {
      try_in_basin(Freedom::shift);
      // A shift along two faces' normals takes two ballots.
      for (int ballot = 0; ballot < 2; ++ballot) {
        if (!try_votes()) break;
      }
      if (free_weight_ > own_weight_) consider(refined({}, reach_ / 4, Freedom::shift));
    }
    for (const Freedom freedom : {Freedom::rigid, Freedom::bend}) {
      if (best_.fit.motion.is_bent && freedom == Freedom::rigid) continue;
      try_in_basin(freedom);
      if (4 * unexplained_weight(best_) < std::max(own_weight_, 4 * clear_lead)) continue;
      if (consider(refined(best_.fit.motion, reach_ / 8, freedom)) && freedom == Freedom::rigid)
        consider(refined({.shift = best_.fit.motion.shift}, 0, Freedom::shift));
    }
    std::vector<Account> accounts;
    std::ranges::stable_sort(found_, std::greater{}, &Candidate::score);
    for (const auto& [motion, freedom, score, chance] : found_) {
      const auto is_same = [&, shift = motion.shift](const Account& other) {
        return glm::distance(other.fit.motion.shift, shift) <
               outlier_deviations * sensor_.deviation;
      };
      if (accounts.size() < 4 && std::ranges::none_of(accounts, is_same))
        accounts.emplace_back(subject_.account_for(motion, freedom)).chance = chance;
    }
    return accounts;
  }

 private:
  struct Candidate {
    Motion motion;
    std::optional<Freedom> freedom;
    double score;
    double chance;
  };

  [[nodiscard]] Account matched(const Motion& motion, const Sensor& sensor,
                                std::optional<Freedom> freedom) const {
    Account account = subject_.match(motion, pool_, sensor);
    account.freedom = freedom;
    for (Match& match : account.fit.matches)
      match.rival_odds = std::exp(2 * claims_.rival(match.surfel, subject_.element_).score);
    return account;
  }

  [[nodiscard]] double unexplained_weight(const Account& account) const {
    double weight = own_weight_ + free_weight_;
    for (const Match& match : account.fit.matches)
      weight -= match.score(surfels_, sensor_) > Claims::explained_score ? match.weight : 0;
    return weight;
  }

  /// Anneals from a deviation of `from`. The surfels are matched again after each step, so the fit
  /// grows along a surface that leans or bends away from the design.
  [[nodiscard]] Account refined(Motion motion, double from, Freedom freedom,
                                double min_share = minor_share) const {
    constexpr int max_steps = 12;
    for (int step = 0;; ++step, from /= 2) {
      const Sensor sensor{std::max(from, sensor_.deviation)};
      Account account = matched(motion, sensor, freedom);
      const double change = improve(account.fit, surfels_, sensor, freedom, min_share) +
                            improve(account.fit, surfels_, sensor, freedom, min_share);
      if (change == 0 || step == max_steps ||
          (from <= sensor_.deviation && change < sensor_.deviation / 8))
        return account;
      motion = account.fit.motion;
    }
  }

  /// The support from the exposed faces that look along a direction. They alone fix a shift along
  /// it: to slide over more of the same plane shows nothing.
  [[nodiscard]] double support_along(Account account, glm::vec3 way) const {
    std::erase_if(account.fit.matches,
                  [&](const Match& match) { return std::abs(glm::dot(match.normal, way)) < 0.5; });
    find_covers(account.fit, surfels_, subject_.context_.scene);
    std::erase_if(account.fit.matches,
                  [&](const Match& match) { return claims_.is_buried(match); });
    // Nor does a face that is put on the rim of another element's plane.
    std::map<std::uint32_t, double> areas;
    for (const Match& match : account.fit.matches)
      areas[surfels_[match.surfel].segment] += match.weight * observation_area;
    const std::span segments = subject_.context_.surfels.segment_areas();
    for (Match& match : account.fit.matches) {
      const std::uint32_t segment = surfels_[match.surfel].segment;
      if (segment != Surfel::no_segment)
        match.weight *=
            static_cast<float>(std::min(areas[segment] / segments[segment] / min_built_share, 1.0));
    }
    return subject_.weigh(account, claims_).support;
  }

  /// Takes from a shift each part that its own faces do not clearly support.
  void prune(Account& account) {
    glm::dmat3 facing{0};
    for (const Match& match : account.fit.matches) {
      const double weight = match.weight * match.score(surfels_, sensor_);
      facing += weight * glm::dmat3{glm::outerProduct(match.normal, match.normal)};
    }
    const PrincipalAxes axes = principal_axes(facing);
    for (int k = 0; k < 3; ++k) {
      const glm::dvec3 way = axes.vectors[k];
      const double length = glm::dot(account.fit.motion.shift, way);
      if (std::abs(length) < sensor_.deviation) continue;
      Motion motion = account.fit.motion;
      motion.shift -= length * way;
      Account without = matched(motion, sensor_, account.freedom);
      // What votes for other shifts along it shows how much clutter does so by chance.
      double chance = 0;
      for (const Vote& vote : votes(motion)) {
        const double along = glm::dot(vote.shift, way);
        if (square(along) > glm::dot(vote.shift, vote.shift) / 2 &&
            std::min(std::abs(along), std::abs(along - length)) >
                outlier_deviations * sensor_.deviation)
          chance += vote.weight;
      }
      const double minor = std::max(1 - axes.values[k] / axes.values[2] * 4, 0.0);
      chance = minor * (chance * std::log1p(surface_odds) +
                        model_error_share * minor_share * axes.values[2]);
      const double gain = support_along(account, way) - support_along(without, way);
      without.chance = account.chance;
      if (gain < clear_lead / 2 + chance / 2) {
        account = std::move(without);
        continue;
      }
      const double slide = subject_.weigh(account, claims_).support -
                           subject_.weigh(without, claims_).support - gain;
      account.chance += chance + minor * std::max(slide, 0.0);
      if (minor > 0)
        found_.push_back(
            {motion, without.freedom, subject_.weigh(without, claims_).score, without.chance});
    }
  }

  /// Whether it is the best so far. One that is nearly so is kept as well.
  bool consider(Account account) {
    const auto is_too_far = [&](const Match& match) {
      const glm::dvec3 centre = surfels_[match.surfel].centre;
      return glm::distance(centre, account.fit.motion.to_design(centre)) > reach_;
    };
    if (account.fit.matches.empty() || std::ranges::any_of(account.fit.matches, is_too_far))
      return false;
    if (subject_.weigh(account, claims_).score <
        start_score_ - std::abs(start_score_) / 4 - clear_lead)
      return false;
    // So free a surface follows a share of any clutter.
    if (account.freedom == Freedom::bend)
      account.chance += model_error_share * std::log1p(surface_odds) * unexplained_weight(account);
    prune(account);
    const double score = subject_.weigh(account, claims_).score;
    if (score > best_score_ ||
        glm::length(account.fit.motion.shift) > outlier_deviations * sensor_.deviation)
      found_.push_back({account.fit.motion, account.freedom, score, account.chance});
    if (score <= best_score_) return false;
    best_ = std::move(account);
    best_score_ = score;
    return true;
  }

  /// One step on the matches in hand shows whether a freedom is worth its cost.
  void try_in_basin(Freedom freedom) {
    Account account = best_;
    account.freedom = std::max(freedom, best_.freedom.value_or(freedom));
    for (int step = 0; step < 2; ++step)
      improve(account.fit, surfels_, sensor_, *account.freedom, minor_share);
    if (subject_.weigh(account, claims_).score > best_score_)
      consider(refined(account.fit.motion, 0, *account.freedom));
  }

  /// Whether the best account changed.
  bool try_votes() {
    const Fit from = best_.fit;
    const double radius = 2 * sensor_.deviation;
    bool has_changed = false;
    for (const auto& [shift, weight] : peaks_of(votes(from.motion), radius)) {
      double opposed = 0;
      for (const Match& match : from.matches) {
        const double odds = match.odds(surfels_, sensor_);
        if (std::abs(glm::dot(shift, glm::dvec3{match.normal})) > 2 * radius)
          opposed += match.weight * odds / (odds + match.rival_odds);
      }
      if (weight < std::max(min_built_share * opposed, min_constraint) ||
          glm::length(shift) < radius)
        continue;
      Motion motion = from.motion;
      motion.shift += shift;
      const Freedom freedom = best_.freedom.value_or(Freedom::shift);
      has_changed |=
          consider(refined(motion, std::max(radius, glm::length(shift) / 8), freedom, 0));
    }
    return has_changed;
  }

  [[nodiscard]] std::vector<Vote> votes(const Motion& motion) const {
    // A surfel votes along its normal. One that has none votes for the nearest face, and along one
    // of the element's normals in turn.
    std::array<std::vector<Subject::Weighted>, 2> voters;
    std::array<std::vector<glm::dvec3>, 2> points;
    std::vector<glm::dvec3> directions;
    const std::vector<SurfacePoint> faces = subject_.field_->sample(0, 16);
    for (std::size_t i = 0; i < pool_.size() && !faces.empty(); ++i) {
      const Surfel& surfel = surfels_[pool_[i].surfel];
      // One of its own may be of the opposite face, if it has no sure side.
      const bool is_own = i + free_.size() < pool_.size();
      if (is_own && (!surfel.is_flat() || std::exp(surfel.side) > surface_odds)) continue;
      const glm::dvec3 centre = motion.to_design(surfel.centre);
      if (!surfel.is_flat()) {
        voters[0].push_back(pool_[i]);
        points[0].push_back(centre);
      }
      directions.push_back(surfel.is_flat() ? -glm::dvec3{surfel.normal}
                                            : faces[i % faces.size()].normal);
      voters[1].push_back(pool_[i]);
      points[1].push_back(centre - reach_ * directions.back());
    }
    std::vector<Vote> votes;
    std::vector<std::uint32_t> segments;
    std::map<std::uint32_t, double> areas;
    const auto cast = [&](Subject::Weighted voter, glm::dvec3 normal, double distance) {
      const double peak = sensor_.peak_odds(surfels_[voter.surfel], normal);
      if (peak < 1 || !(std::abs(distance) <= reach_)) return;
      votes.push_back({distance * normal, voter.weight * peak / surface_odds});
      areas[segments.emplace_back(surfels_[voter.surfel].segment)] +=
          voter.weight * observation_area;
    };
    const std::vector<SurfacePoint> feet = subject_.field_->nearest(points[0], reach_);
    for (std::size_t i = 0; i < feet.size(); ++i)
      cast(voters[0][i], feet[i].normal, feet[i].distance);
    const auto crossings = subject_.field_->crossings(
        points[1], directions, {.max_distance = 2 * reach_, .texture_coordinates = false});
    for (std::size_t i = 0; i < crossings.size(); ++i) {
      for (const Hit& hit : crossings[i])
        cast(voters[1][i], hit.normal,
             (reach_ - hit.distance) * glm::dot(directions[i], hit.normal));
    }
    for (std::size_t i = 0; i < votes.size(); ++i)
      votes[i].weight *= claims_.share(segments[i], areas[segments[i]]);
    return votes;
  }

  const Subject& subject_;
  const Claims& claims_;
  std::span<const Surfel> surfels_;
  Sensor sensor_;
  double reach_;
  std::vector<Subject::Weighted> free_;
  std::vector<Subject::Weighted> pool_;  ///< Its own surfels, and the free ones.
  double own_weight_ = 0;
  double free_weight_ = 0;
  Account best_;
  double best_score_ = 0;
  double start_score_ = 0;
  std::vector<Candidate> found_;
};

std::vector<Account> Subject::alternatives(const Account& account, const Claims& claims) const {
  if (!field_) return {};
  return AccountSearch{*this, account, claims}.run();
}

}  // namespace ifcsdf
