#include "survey/alignment/pose_fit.h"

#include "base/assert.h"
#include "base/maths.h"
#include "survey/alignment/pose_refinement.h"
#include "survey/patches/least_squares.h"

namespace ifcsdf::survey {
namespace {

/// Less than a surfel gains by fitting, since doors stand open and scanners see through glass.
constexpr float hidden_penalty = 0.5F;

/// A direction is loose if less than this share of the area that fits faces it.
constexpr double min_fixing_share = 0.002;

/// It is loose too if little of the scan faces it and little of that fits, which is what clutter
/// does by chance.
constexpr double minor_direction_share = 0.05;
constexpr double chance_fit_share = 0.3;

/// A pose beats another if so many times more surfels speak for it than against it, and also more
/// than a few, and than a share of all.
constexpr double clear_odds = 3;
constexpr double min_telling_surfels = 12;
constexpr double min_telling_share = 0.001;

/// 1 for each surfel whose station would have had to see through the model.
std::vector<std::uint8_t> hidden_by_model(const Scene& scene, Surfels surfels,
                                          const Placement& pose) {
  std::vector<std::size_t> seen;
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const Surfel& surfel = surfels[i];
    if (!surfel.station) continue;
    seen.push_back(i);
    // To a little in front of it, so that its own face is not in the way.
    const glm::dvec3 target = surfel.point + 2 * tolerance::aligned_surface * surfel.normal;
    origins.push_back(pose.to_world(*surfel.station));
    directions.push_back(pose.axes * (target - *surfel.station));
  }
  const std::vector<Hit> hits = scene.raycast(origins, directions, {.texture_coordinates = false});
  std::vector<std::uint8_t> hidden(surfels.size());
  for (std::size_t k = 0; k < seen.size(); ++k)
    hidden[seen[k]] = hits[k].distance < glm::length(directions[k]) ? 1 : 0;
  return hidden;
}

}  // namespace

PoseFit::PoseFit(const Scene& scene, Surfels surfels, const Placement& given) : pose{given} {
  IFCSDF_EXPECT(!surfels.empty());
  const std::vector<SurfacePoint> feet = nearest_parallel(scene, surfels, pose);
  const std::vector<std::uint8_t> hidden = hidden_by_model(scene, surfels, pose);
  // Sums of area · nnᵀ. Between a direction and itself, they give the area that faces that way.
  glm::dmat3 all{0};
  glm::dmat3 fitting{0};
  double area = 0;
  double fitting_area = 0;
  for (std::size_t i = 0; i < surfels.size(); ++i) {
    const double error = square(feet[i].distance / tolerance::aligned_surface);
    const bool fits = error < 1;
    const glm::dvec3 normal = fits ? feet[i].normal : pose.axes * surfels[i].normal;
    const glm::dmat3 facing = surfels[i].area * glm::outerProduct(normal, normal);
    all += facing;
    area += surfels[i].area;
    merits.push_back((fits ? static_cast<float>(1 - error) : 0) - hidden_penalty * hidden[i]);
    merit += merits.back() / static_cast<double>(surfels.size());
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

bool PoseFit::clearly_beats(const PoseFit& other) const {
  IFCSDF_EXPECT(merits.size() == other.merits.size());
  double gained = 0;
  double lost = 0;
  for (std::size_t i = 0; i < merits.size(); ++i) {
    const float gain = merits[i] - other.merits[i];
    if (std::abs(gain) >= 0.9F * hidden_penalty) (gain > 0 ? gained : lost) += std::abs(gain);
  }
  if (getenv("AL")) fprintf(stderr, "   gained %.0f lost %.0f of %zu\n", gained, lost, merits.size()); // DEBUG
  return gained > clear_odds * lost + min_telling_surfels +
                      min_telling_share * static_cast<double>(merits.size());
}

double pose_distance(Surfels surfels, const Placement& a, const Placement& b,
                     std::span<const glm::dvec3> loose) {
  glm::dvec3 shift = a.origin - b.origin;
  for (const glm::dvec3& direction : loose) shift -= glm::dot(shift, direction) * direction;
  const glm::dmat3 turn = a.axes - b.axes;
  double sum = 0;
  for (const Surfel& surfel : surfels) sum += square(glm::length(shift + turn * surfel.point));
  return std::sqrt(sum / static_cast<double>(surfels.size()));
}

}  // namespace ifcsdf::survey
