#include "scan/open_sides.h"

#include <algorithm>
#include <numbers>

#include "base/parallel.h"
#include "ifcsdf/placement.h"
#include "scan/sensor_model.h"

namespace ifcsdf {
namespace {

/// The log odds of a side that a station shows, and at most of one that is inferred.
constexpr double station_side_odds = 6;
constexpr double inferred_side_odds = 4;

/// A segment's vote runs from -1 to 1. It is wrong or right as a whole, so a weak vote must not add
/// up over its area: one under the first figure counts as none, and one over the second as sure.
constexpr double weak_vote = 0.2;
constexpr double sure_vote = 0.5;

/// A ray ends on a surfel within one of these ranges, in metres, or beyond them, or in nothing.
constexpr std::array range_limits{0.1, 0.3, 1.0, 3.0};
constexpr std::uint8_t into_sky = range_limits.size() + 1;
constexpr std::uint8_t into_earth = range_limits.size() + 2;

/// For each of those ends, the log odds that the ray came from an open side, until the scan has
/// shown its own.
constexpr std::array first_guess{-1.0, -0.5, 0.0, 1.0, 1.0, 0.0, -0.5};

/// How a ray ends. They come in pairs: from the side of the normal, and the opposite way.
struct Probe {
  std::uint32_t segment;
  std::uint8_t end;
  bool meets_front;  ///< Of that segment, by its normal as it stands.
};

struct PatchEvidence {
  const Surfel* surfel;  ///< That with the most points.
  int by_stations;
  double prior;
  std::vector<Probe> probes;  ///< None if a station shows its side.
};

/// Each segment casts about so many pairs, and more if it is large.
std::vector<Probe> probes_from(const Surfels& surfels, const Surfel& surfel, double patch_area,
                               std::size_t seed) {
  const double area = surfels.segment_areas()[surfel.segment];
  const double phase = glm::fract(std::numbers::sqrt2 * static_cast<double>(seed));
  const int pairs =
      static_cast<int>(phase + rays_from_place * patch_area / area * (1 + std::sqrt(area)));
  const Placement frame = Placement::from_axis(surfel.centre, surfel.normal);
  const glm::dvec3 lift = outlier_deviations * surfels.noise() * frame.axes[2];
  std::vector<Probe> probes;
  for (int k = 0; k < 2 * pairs; ++k) {
    const int pair = k / 2;
    const double sign = k % 2 == 0 ? 1 : -1;
    const double height = std::sqrt((pair + glm::fract(phase * 97)) / pairs);
    const glm::dvec3 way = sign * (frame.axes * lattice_direction(seed + pair, height));
    const Surfels::Hit hit = surfels.cast({surfel.centre + sign * lift, way}, 0, max_scan_range);
    if (hit.surfel == nullptr) {
      probes.push_back({Surfel::no_segment, way.z > 0 ? into_sky : into_earth, false});
      continue;
    }
    const auto range = std::ranges::lower_bound(range_limits, hit.distance) - range_limits.begin();
    probes.push_back({hit.surfel->segment, static_cast<std::uint8_t>(range),
                      glm::dot(glm::vec3{way}, hit.surfel->normal) < 0});
  }
  return probes;
}

/// Expectation-maximisation for a naive Bayes classifier. The votes show how rays from open and
/// from closed sides end, and how its rays end then gives each segment's vote.
class SideClassifier {
 public:
  SideClassifier(std::span<const PatchEvidence> patches, std::size_t segments)
      : patches_{patches}, votes_(segments) {
    for (std::size_t kind = 0; kind < kinds; ++kind) log_odds_.at(kind) = first_guess.at(kind / 3);
  }

  [[nodiscard]] std::vector<double> run(int passes) {
    vote(1);
    for (int pass = 1; pass < passes; ++pass) {
      learn();
      vote(0.5);  // Damped, since neighbours would otherwise flip each other for ever.
    }
    return votes_;
  }

 private:
  static constexpr std::size_t kinds = 3 * first_guess.size();

  /// Its end, and whether the side that it meets there is unknown, open or closed.
  [[nodiscard]] std::size_t kind_of(const Probe& probe) const {
    const double met = probe.segment == Surfel::no_segment ? 0 : votes_[probe.segment];
    return 3 * probe.end + (std::abs(met) < weak_vote ? 0 : (met > 0) == probe.meets_front ? 1 : 2);
  }

  void learn() {
    std::array<glm::dvec2, kinds> counts{};  // From open sides, and from closed ones.
    for (const PatchEvidence& patch : patches_) {
      const double own = votes_[patch.surfel->segment];
      for (std::size_t k = 0; k < patch.probes.size(); ++k)
        counts[kind_of(patch.probes[k])][(own > 0) == (k % 2 == 0) ? 0 : 1] += std::abs(own);
    }
    for (std::size_t kind = 0; kind < kinds; ++kind) {
      const glm::dvec2 count = counts[kind];
      const double smoothing = rays_from_place + (count.x + count.y) / surface_odds;
      log_odds_[kind] = std::log((count.x + smoothing) / (count.y + smoothing));
    }
  }

  /// The mean over a segment's rays. The prior alone makes a vote just sure.
  void vote(double step) {
    std::vector sums(votes_.size(), glm::dvec2{0, 1});
    for (const PatchEvidence& patch : patches_) {
      glm::dvec2& sum = sums[patch.surfel->segment];
      sum += station_side_odds * glm::dvec2{patch.by_stations, std::abs(patch.by_stations)};
      for (std::size_t k = 0; k < patch.probes.size(); k += 2) {
        const double odds =
            log_odds_[kind_of(patch.probes[k])] - log_odds_[kind_of(patch.probes[k + 1])];
        sum += glm::dvec2{odds / 2 + 1.2 * sure_vote * patch.prior, 1};
      }
    }
    for (std::size_t k = 0; k < votes_.size(); ++k)
      votes_[k] = std::clamp(std::lerp(votes_[k], sums[k].x / sums[k].y, step), -1.0, 1.0);
  }

  std::span<const PatchEvidence> patches_;
  std::vector<double> votes_;
  std::array<double, kinds> log_odds_{};
};

/// Points are densest near a station, so one stood about a metre in front of each place that is far
/// denser than most. A scan that is evenly thinned has none.
std::vector<glm::dvec3> likely_stations(const Surfels& surfels, std::span<const double> votes) {
  constexpr double standoff = 1;
  const auto density = [](const Surfel* surfel) { return surfel->points / surfel->area; };
  std::vector<const Surfel*> dense;
  for (const Surfel& surfel : surfels.all()) {
    if (surfel.is_flat() && observations(surfel) > 2 && std::abs(votes[surfel.segment]) > sure_vote)
      dense.push_back(&surfel);
  }
  std::ranges::stable_sort(dense, std::greater{}, density);
  std::vector<glm::dvec3> stations;
  for (const Surfel* surfel : dense) {
    if (density(surfel) < 3 * density(dense[dense.size() / 4])) break;
    const glm::dvec3 place = surfel->centre + std::copysign(standoff, votes[surfel->segment]) *
                                                  glm::dvec3{surfel->normal};
    const auto is_near = [&](glm::dvec3 other) {
      return glm::distance(other, place) < 3 * standoff;
    };
    if (std::ranges::none_of(stations, is_near)) stations.push_back(place);
  }
  return stations;
}

/// What the likely stations see is added to the votes that are not yet whole.
void ask_likely_stations(const Surfels& surfels, std::span<const PatchEvidence> patches,
                         std::span<double> votes) {
  const Visibility likely{surfels, likely_stations(surfels, votes)};
  std::vector<int> sides(patches.size());
  for_each_index(0, patches.size(), [&](std::size_t i) {
    if (!patches[i].probes.empty() && std::abs(votes[patches[i].surfel->segment]) < 1)
      sides[i] = likely.side_seen(*patches[i].surfel);
  });
  std::vector sums(votes.size(), glm::dvec2{0, 1});
  for (std::size_t i = 0; i < patches.size(); ++i)
    sums[patches[i].surfel->segment] += glm::dvec2{sides[i], patches[i].probes.empty() ? 0 : 1};
  for (std::size_t k = 0; k < votes.size(); ++k) votes[k] += sure_vote * sums[k].x / sums[k].y;
}

}  // namespace

void orient(Surfels& surfels, std::vector<glm::dvec3> stations, const SidePrior& prior) {
  const Visibility visibility{surfels, std::move(stations)};
  const auto surfels_of = [&](std::size_t patch) {
    const Surfels::Range& range = surfels.patches()[patch];
    return surfels.all().subspan(range.first, range.last - range.first);
  };
  std::vector<PatchEvidence> patches(surfels.patches().size());
  for_each_index(0, patches.size(), [&](std::size_t i) {
    PatchEvidence& patch = patches[i];
    patch.surfel = &*std::ranges::max_element(surfels_of(i), {}, &Surfel::points);
    // A few dozen patches tell the side of a large segment.
    const auto stride =
        static_cast<std::size_t>(1 + std::sqrt(surfels.segment_areas()[patch.surfel->segment]));
    if (i % stride != 0) return;
    patch.by_stations = visibility.side_seen(*patch.surfel);
    if (patch.by_stations != 0) return;
    double area = 0;
    for (const Surfel& surfel : surfels_of(i)) area += surfel.area;
    patch.probes = probes_from(surfels, *patch.surfel, area * static_cast<double>(stride), i);
    if (!patch.probes.empty() && prior) patch.prior = prior(*patch.surfel);
  });

  // With no prior to hold it, learning would confirm its own errors.
  std::vector<double> votes =
      SideClassifier{patches, surfels.segment_areas().size()}.run(prior ? 6 : 1);
  if (!visibility.has_stations()) ask_likely_stations(surfels, patches, votes);
  for (std::size_t i = 0; i < patches.size(); ++i) {
    const double vote = votes[patches[i].surfel->segment];
    const double sureness =
        std::clamp((std::abs(vote) - weak_vote) / (sure_vote - weak_vote), 0.0, 1.0);
    const double odds = station_side_odds * patches[i].by_stations +
                        std::copysign(inferred_side_odds * sureness, vote);
    for (Surfel& surfel : surfels_of(i)) {
      if (odds == 0 ? vote < 0 : odds < 0) surfel.normal = -surfel.normal;
      surfel.side = static_cast<float>(std::abs(odds));
    }
  }
}

}  // namespace ifcsdf
