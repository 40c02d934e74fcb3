#include "align/pose_fit.h"

#include <map>

#include "align/pose_refinement.h"
#include "base/assert.h"
#include "base/maths.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"

namespace ifcsdf {
namespace {

/// Less than a surfel gains by fitting, since doors stand open and scanners see through glass.
constexpr double hidden_penalty = 0.3;

constexpr double good_share = 0.6;

/// A direction is loose if less than this share of the area that fits faces it.
constexpr double min_fixing_share = 0.002;

/// It is loose too if little of the scan faces it and little of that fits, which is what clutter
/// does by chance.
constexpr double minor_direction_share = 0.05;
constexpr double chance_fit_share = 0.5;

/// A pose beats another on bulk: if the evidence for it is so many times that against it, and the
/// difference is this share of all that fits.
constexpr double bulk_odds = 1.5;
constexpr double bulk_share = 0.08;

/// A good pose also beats another on details, such as a door: by higher odds, and by more than a
/// few surfels and a small share of them.
constexpr double detail_odds = 3;
constexpr double detail_surfels = 10;
constexpr double detail_share = 0.0005;

/// Past this share of all surfels, those of one element count by their square root.
constexpr double full_element_share = 0.01;

/// Surfels that speak for a pose.
class Evidence {
 public:
  void add(std::int32_t element, double weight) { weights_[element] += weight; }

  [[nodiscard]] double total(double surfels) const {
    double sum = 0;
    for (const auto& [element, weight] : weights_)
      sum += weight / std::sqrt(1 + weight / (full_element_share * surfels));
    return sum;
  }

 private:
  std::map<std::int32_t, double> weights_;
};

double evidence_for(const PoseFit& fit, const PoseFit& other) {
  Evidence evidence;
  for (std::size_t i = 0; i < fit.matches.size(); ++i) {
    const PoseFit::Match& here = fit.matches[i];
    const PoseFit::Match& there = other.matches[i];
    if (here.distance < tolerance::aligned_surface &&
        there.distance > here.distance + tolerance::aligned_surface / 2)
      evidence.add(here.element, 1);
    if (here.hidden_by == no_element && there.hidden_by != no_element)
      evidence.add(there.hidden_by, hidden_penalty);
  }
  return evidence.total(static_cast<double>(fit.matches.size()));
}

/// For each surfel, the element that its station would have had to see through.
std::vector<std::int32_t> hiding_elements(const Scene& scene, SurfelSpan surfels,
                                          const Placement& pose) {
  std::vector<std::size_t> seen;
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const SampledSurfel& surfel = surfels[i];
    if (!surfel.station) continue;
    seen.push_back(i);
    // To a little in front of it, so that its own face is not in the way.
    const glm::dvec3 target = surfel.point + 2 * tolerance::aligned_surface * surfel.normal;
    origins.push_back(pose.to_world(*surfel.station));
    directions.push_back(pose.axes * (target - *surfel.station));
  }
  const std::vector<Hit> hits = scene.raycast(origins, directions, {.texture_coordinates = false});
  std::vector<std::int32_t> hidden(surfels.size(), no_element);
  for (std::size_t k = 0; k < seen.size(); ++k) {
    if (hits[k].distance < glm::length(directions[k])) hidden[seen[k]] = hits[k].element;
  }
  return hidden;
}

}  // namespace

PoseFit::PoseFit(const Scene& scene, SurfelSpan surfels, const Placement& given) : pose{given} {
  IFCSDF_EXPECT(!surfels.empty());
  const std::vector<SurfacePoint> feet = nearest_parallel(scene, surfels, pose);
  const std::vector<std::int32_t> hidden = hiding_elements(scene, surfels, pose);
  // Sums of area · nnᵀ. Between a direction and itself, they give the area that faces that way.
  glm::dmat3 all{0};
  glm::dmat3 fitting{0};
  double area = 0;
  double fitting_area = 0;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const glm::dvec3 own = pose.axes * surfels[i].normal;
    const bool far_face = hidden[i] != no_element && glm::dot(own, feet[i].normal) < 0;
    const double distance = far_face ? infinity : std::abs(feet[i].distance);
    const bool fits = distance < tolerance::aligned_surface;
    const glm::dvec3 normal = fits ? feet[i].normal : own;
    const glm::dmat3 facing = surfels[i].area * glm::outerProduct(normal, normal);
    all += facing;
    area += surfels[i].area;
    matches.push_back({static_cast<float>(distance), feet[i].element, hidden[i]});
    merit += (std::max(1 - square(distance / tolerance::aligned_surface), 0.0) -
              (hidden[i] == no_element ? 0 : hidden_penalty)) /
             static_cast<double>(surfels.size());
    if (!fits) continue;
    fitting += facing;
    fitting_area += surfels[i].area;
    rms += surfels[i].area * square(feet[i].distance);
  }
  if (fitting_area == 0) {
    weakest_share = 0;
    return;
  }
  share = fitting_area / area;
  rms = std::sqrt(rms / fitting_area);
  const PrincipalAxes axes = principal_axes(fitting);
  for (int k = 0; k < 3; ++k) {
    const glm::dvec3 direction = axes.vectors[k];
    const double facing = glm::dot(direction, all * direction);
    const bool unfixed = axes.values[k] < min_fixing_share * fitting_area;
    const bool by_chance = axes.values[k] < chance_fit_share * facing;
    if (facing < minor_direction_share * area && (unfixed || by_chance)) {
      loose.push_back(direction.x + direction.y + direction.z < 0 ? -direction : direction);
    } else {
      weakest_share = std::min(weakest_share, axes.values[k] / facing);
    }
  }
}

bool PoseFit::is_good() const { return weakest_share >= good_share; }

bool PoseFit::clearly_beats(const PoseFit& other) const {
  IFCSDF_EXPECT(matches.size() == other.matches.size());
  const auto surfels = static_cast<double>(matches.size());
  const double gained = evidence_for(*this, other);
  const double lost = evidence_for(other, *this);
  Evidence all;
  for (const Match& match : matches) {
    if (match.distance < tolerance::aligned_surface) all.add(match.element, 1);
  }
  if (is_good() && gained > detail_odds * lost + detail_surfels + detail_share * surfels)
    return true;
  return gained > bulk_odds * lost + detail_surfels &&
         gained - lost > bulk_share * all.total(surfels);
}

double pose_distance(SurfelSpan surfels, const Placement& a, const Placement& b,
                     std::span<const glm::dvec3> loose) {
  glm::dvec3 shift = a.origin - b.origin;
  for (const glm::dvec3& direction : loose) shift -= glm::dot(shift, direction) * direction;
  const glm::dmat3 turn = a.axes - b.axes;
  double sum = 0;
  for (const SampledSurfel& surfel : surfels)
    sum += square(glm::length(shift + turn * surfel.point));
  return std::sqrt(sum / static_cast<double>(surfels.size()));
}

}  // namespace ifcsdf
