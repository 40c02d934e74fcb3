#include "geometry/sweeps/directrix_sweep.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/profiles/profile.h"
#include "geometry/sweeps/loft.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// The frame that a line carries along, or an arc turns with it.
Placement moving_frame(const Segment& segment, double t) {
  if (segment.is_line()) return Placement::from_axis(segment.point(t), tangent(segment, t));
  return Placement::from_axes(segment.point(t), tangent(segment, t),
                              glm::cross(segment.x_axis(), segment.y_axis()) /
                                  glm::dot(segment.x_axis(), segment.x_axis()));
}

/// The directrix as chords, which keep the mitre planes between its segments. They are so short
/// that a point at `reach` from the directrix stays within the tolerance as it bends and twists.
MitredDirectrix as_chords(const MitredDirectrix& directrix, double reach,
                          const ReferenceDirection& reference, const Faceting& faceting) {
  Curve lines;
  std::vector<std::size_t> firsts;
  for (const Segment& segment : directrix.segments) {
    const double bend = segment.is_line() ? 0 : reach * segment.sweep() / segment.length();
    const glm::dvec3 swing = reference(segment.point(1 - tolerance::end_inset)) -
                             reference(segment.point(tolerance::end_inset));
    const double count =
        std::max(chord_count(segment, faceting.tolerance() / (2 + 2 * bend)),
                 std::ceil(glm::length(swing) * std::sqrt(reach / faceting.tolerance())));
    faceting.spend(count);
    firsts.push_back(lines.size());
    append_chords(segment, count, lines);
  }
  firsts.push_back(lines.size());
  MitredDirectrix result{std::move(lines), faceting.precision()};
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    result.mitre_normals[firsts[i]] = directrix.mitre_normals[i];
  }
  return result;
}

}  // namespace

MitredDirectrix::MitredDirectrix(Curve curve, double precision)
    : segments{std::move(curve)}, closed{is_closed(segments, precision)} {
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

std::optional<Placement> rigid_sweep_frame(const Segment& segment,
                                           const ReferenceDirection& reference) {
  if (!segment.is_line() && !segment.is_circular()) return {};
  const auto x_at = [&](double t) {
    return glm::normalize(glm::dvec2{reference(segment.point(t)) * moving_frame(segment, t).axes});
  };
  const glm::dvec2 x = x_at(0.5);
  for (const double t : {0.05, 0.3, 0.95}) {
    if (!(glm::distance(x_at(t), x) < tolerance::same_direction)) return {};
  }
  return moving_frame(segment, 0) * Placement::in_plane({0, 0}, x);
}

Mesh facet_directrix_sweep(const Profile& profile, const MitredDirectrix& curved,
                           const ReferenceDirection& reference, const Faceting& faceting) {
  faceting.note_approximation();
  const CrossSections flat = match_profiles({&profile, 1}, faceting);
  const MitredDirectrix directrix =
      as_chords(curved, bounding_radius(profile), reference, faceting);
  const std::size_t count = directrix.segments.size();
  // The profile, square to a chord, is carried along it into the plane of the joint.
  const auto at_joint = [&](std::size_t chord, int end) {
    const Segment& line = directrix.segments[chord];
    const glm::dvec3 normal = directrix.mitre_normals[chord + end];
    const double inset = end == 0 ? tolerance::end_inset : 1 - tolerance::end_inset;
    const Placement frame =
        Placement::from_axes(line.point(end), tangent(line, 0), reference(line.point(inset)));
    CrossSection points = flat.points[0];
    for (glm::dvec3& p : points) {
      p.z = -glm::dot(frame.axes * p, normal) / glm::dot(frame.axes[2], normal);
      p = frame.to_world(p);
    }
    return points;
  };
  const auto joint = [&](std::size_t i) {
    if (!directrix.closed && (i == 0 || i == count)) {
      return i == 0 ? at_joint(0, 0) : at_joint(i - 1, 1);
    }
    return interpolate(at_joint((i + count - 1) % count, 1), at_joint(i % count, 0), 0.5);
  };
  const auto section = [&](double u) {
    const auto i = std::min(static_cast<std::size_t>(u), count - 1);
    return interpolate(joint(i), joint(i + 1), u - static_cast<double>(i));
  };
  std::vector<double> breakpoints(count + 1);
  std::iota(breakpoints.begin(), breakpoints.end(), 0);
  return loft(flat.loop_ends, section, breakpoints, faceting);
}

}  // namespace ifcsdf
