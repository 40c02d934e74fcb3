#include "geometry/sweeps/directrix_sweep.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/profiles/profile.h"
#include "geometry/sweeps/loft.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of a segment. A reference surface is asked this far from the segment's ends, where it
/// may have a crease.
constexpr double end_inset = 1e-3;

/// The frame that a line carries along, or an arc turns with it.
Placement moving_frame(const Segment& segment, double t) {
  if (segment.is_line()) return Placement::from_axis(segment.point(t), tangent(segment, t));
  return Placement::from_axes(segment.point(t), tangent(segment, t),
                              glm::cross(segment.x_axis(), segment.y_axis()) /
                                  glm::dot(segment.x_axis(), segment.x_axis()));
}

/// The reference direction at equal steps along segment `i`. Between them it is interpolated, so
/// that the creases of a faceted reference surface cannot make the profile jump.
std::vector<glm::dvec3> sample_reference(const Segment& segment, std::size_t i, double reach,
                                         const ReferenceDirection& reference,
                                         const Faceting& faceting) {
  const auto at = [&](double t) { return reference(i, std::clamp(t, end_inset, 1 - end_inset)); };
  const double steps =
      std::max(chord_count(segment, faceting.tolerance() / 2),
               std::ceil(glm::distance(at(0), at(1)) * std::sqrt(reach / faceting.tolerance())));
  faceting.spend(steps);
  std::vector<glm::dvec3> samples;
  for (int k = 0; k <= steps; ++k) samples.push_back(at(k / steps));
  return samples;
}

}  // namespace

MitredDirectrix::MitredDirectrix(Curve curve, double model_precision)
    : segments{std::move(curve)},
      closed{is_closed(segments, model_precision)},
      precision{model_precision} {
  for (std::size_t i = 0; i <= segments.size(); ++i) {
    const glm::dvec3 sum = tangent_sum(segments, i, closed);
    if (!(glm::length(sum) > tolerance::directrix_reversal))
      throw Error{"its directrix doubles back"};
    mitre_normals.push_back(glm::normalize(sum));
    IFCSDF_ASSERT(is_unit(mitre_normals.back()));
  }
}

bool MitredDirectrix::is_mitred(std::size_t i, int end) const {
  IFCSDF_EXPECT(i < segments.size() && (end == 0 || end == 1));
  return glm::distance(mitre_normals[i + end], tangent(segments[i], end)) >
         tolerance::same_direction;
}

std::optional<Placement> rigid_sweep_frame(const MitredDirectrix& directrix, std::size_t i,
                                           const ReferenceDirection& reference) {
  const Segment& segment = directrix.segments[i];
  if (!segment.is_line() && !segment.is_circular()) return {};
  const auto x_at = [&](double t) {
    return glm::normalize(glm::dvec2{reference(i, t) * moving_frame(segment, t).axes});
  };
  const glm::dvec2 x = x_at(0.5);
  for (const double t : {0.05, 0.3, 0.95}) {
    if (!(glm::distance(x_at(t), x) < tolerance::same_direction)) return {};
  }
  return moving_frame(segment, 0) * Placement::in_plane({0, 0}, x);
}

std::vector<CutMesh> facet_directrix_sweep(const Profile& profile, const MitredDirectrix& directrix,
                                           bool is_faceted, const ReferenceDirection& reference,
                                           const Faceting& faceting) {
  faceting.note_approximation();
  const Curve& segments = directrix.segments;
  const double reach = bounding_radius(profile);
  std::vector<std::vector<glm::dvec3>> references;
  CentreLine path{.breakpoints = {0}, .is_faceted = is_faceted};
  for (std::size_t i = 0; i < segments.size(); ++i) {
    references.push_back(sample_reference(segments[i], i, reach, reference, faceting));
    path.breakpoints.push_back(path.breakpoints.back() + segments[i].length());
  }
  path.frame_on = [&](double chainage, double piece) {
    const std::size_t i = interval_at(path.breakpoints, piece);
    const double t =
        (chainage - path.breakpoints[i]) / (path.breakpoints[i + 1] - path.breakpoints[i]);
    const std::vector<glm::dvec3>& samples = references[i];
    const double step = (t > 0 ? std::min(t, 1.0) : 0) * static_cast<double>(samples.size() - 1);
    const std::size_t k = std::min(static_cast<std::size_t>(step), samples.size() - 2);
    const glm::dvec3 x = glm::mix(samples[k], samples[k + 1], step - static_cast<double>(k));
    return with_normal_first(
        Placement::from_axes(segments[i].point(t), tangent(segments[i], t), x));
  };
  return mitred_loft(path, {{0, {}, {}}, {path.breakpoints.back(), {}, {}}},
                     match_profiles(std::array{profile, profile}, faceting), faceting);
}

}  // namespace ifcsdf
