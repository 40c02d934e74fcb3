#include "solid/construction/composite_sweeps.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/curves/centre_line_path.h"
#include "geometry/profiles/profile.h"

namespace ifcsdf {
namespace {

/// The extrusion along line `i`, made too long at a corner and then cut back to the mitre plane.
Solid mitred_extrusion(const Profile& profile, const MitredDirectrix& directrix, std::size_t i,
                       Placement frame) {
  const Segment& line = directrix.segments[i];
  IFCSDF_EXPECT(line.is_line());
  const auto overshoot = [&](int end) {
    return directrix.is_mitred(i, end)
               ? 1.5 * bounding_radius(profile) /
                     glm::dot(directrix.mitre_normals[i + end], frame.axes[2])
               : 0;
  };
  frame.origin -= overshoot(0) * frame.axes[2];
  Solid solid =
      Solid::extrusion(profile, {0, 0, overshoot(0) + line.length() + overshoot(1)}).placed(frame);
  if (directrix.is_mitred(i, 0)) {
    solid = solid - Solid::half_space(line.start(), directrix.mitre_normals[i]);
  }
  if (directrix.is_mitred(i, 1)) {
    solid = solid - Solid::half_space(line.end(), -directrix.mitre_normals[i + 1]);
  }
  return solid;
}

}  // namespace

std::optional<Solid> exact_directrix_sweep(const Profile& profile, const MitredDirectrix& directrix,
                                           const ReferenceDirection& reference) {
  const double reach = bounding_radius(profile);
  std::vector<Solid> pieces;
  for (std::size_t i = 0; i < directrix.segments.size(); ++i) {
    const Segment& segment = directrix.segments[i];
    const std::optional<Placement> frame = rigid_sweep_frame(directrix, i, reference);
    // A corner that is too slight for a mitre may still open a crack across a wide profile.
    const double crack = 2 * reach * glm::distance(directrix.mitre_normals[i], tangent(segment, 0));
    if (!frame || (!directrix.is_mitred(i, 0) && crack > directrix.precision)) return {};
    if (segment.is_line()) {
      pieces.push_back(mitred_extrusion(profile, directrix, i, *frame));
      continue;
    }
    if (directrix.is_mitred(i, 0) || directrix.is_mitred(i, 1)) return {};
    const glm::dvec3 axis = glm::normalize(glm::cross(segment.x_axis(), segment.y_axis()));
    pieces.push_back(Solid::revolution(profile, frame->to_local(segment.centre()),
                                       axis * frame->axes, std::min(segment.sweep(), full_turn))
                         .placed(*frame));
  }
  return Solid::union_of(pieces);
}

std::optional<Solid> exact_sectioned_sweep(const Profile& profile, const CentreLine& centre_line,
                                           const std::vector<SectionPlace>& places,
                                           double precision) {
  const Placement& first = places.front().after;
  const double reach = bounding_radius(profile);
  const auto is_as_first = [&](const Placement& other) {
    return glm::distance(other.origin, first.origin) +
               reach * (glm::distance(other.axes[1], first.axes[1]) +
                        glm::distance(other.axes[2], first.axes[2])) <
           precision;
  };
  for (std::size_t i = 1; i < places.size(); ++i) {
    if (!is_as_first(places[i - 1].after) || !is_as_first(places[i].before)) return {};
  }
  if (std::abs(first.origin.x) + reach * std::hypot(first.axes[0].y, first.axes[0].z) > precision)
    return {};
  const std::optional<Path> path =
      exact_path(centre_line, places.front().chainage, places.back().chainage, precision);
  if (!path) return {};
  // With flat faces alone a loft is exact too, and needs no booleans at its corners.
  if (path->segments().size() > 1 && std::ranges::all_of(path->segments(), &Segment::is_line) &&
      std::ranges::all_of(border_of(profile), &Segment::is_line))
    return {};
  const auto left = [&](std::size_t i, double t) {
    return centre_line.frame(glm::mix(path->knots()[i], path->knots()[i + 1], t)).axes[1];
  };
  const auto across = [](glm::dvec3 v) { return glm::dvec3{v.y, v.z, 0}; };
  const Affine into_frame{{across(first.axes[1]), across(first.axes[2]), {0, 0, 1}},
                          across(first.origin)};
  return exact_directrix_sweep(transformed(profile, into_frame.matrix()),
                               {path->segments(), precision}, left);
}

std::optional<Solid> conical_frustum(std::span<const Profile, 2> profiles, glm::dvec3 offset) {
  const std::optional<glm::dvec2> bottom = annulus_radii(profiles[0]);
  const std::optional<glm::dvec2> top = annulus_radii(profiles[1]);
  if (!bottom || !top || glm::length(glm::dvec2{offset}) > tolerance::zero_length) return {};
  const std::array<glm::dvec2, 4> corners{
      {{bottom->x, 0}, {bottom->y, 0}, {top->y, offset.z}, {top->x, offset.z}}};
  return Solid::revolution(Profile::polygon(corners), {0, 0}, {0, 1}, full_turn)
      .placed(Placement::from_axes({0, 0, 0}, {0, -1, 0}, {1, 0, 0}));
}

Solid tubes_along(const Curve& curve, double radius, double precision) {
  std::vector<Solid> tubes;
  Curve run;
  for (std::size_t i = 0; i < curve.size(); ++i) {
    const bool too_tight = !curve[i].is_line() && glm::length(curve[i].x_axis()) <= radius;
    run.push_back(too_tight ? Segment::line(curve[i].start(), curve[i].end()) : curve[i]);
    if (run.back().length() < precision) run.pop_back();
    const bool goes_on = i + 1 < curve.size() &&
                         glm::distance(curve[i].end(), curve[i + 1].start()) < radius &&
                         glm::dot(tangent(curve[i], 1), tangent(curve[i + 1], 0)) > -0.5;
    if (!goes_on && !run.empty()) {
      tubes.push_back(Solid::swept_disk(std::exchange(run, {}), radius));
    }
  }
  return Solid::union_of(tubes);
}

}  // namespace ifcsdf
