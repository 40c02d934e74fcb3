#include "geometry/profiles/profile.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/profiles/region.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of a profile's width. In a tiny profile, loops must be this near to touch.
constexpr double profile_gap_share = 1e-3;

/// Closed, flat and counter-clockwise on the whole.
Curve closed_loop(const Curve& given) {
  Curve loop = joined(projected_to_xy(given), true);
  if (signed_area(loop) < 0) loop = joined(reversed(std::move(loop)), true);
  return loop;
}

/// Whether a loop is plainly convex, and so cannot meet itself: it is one whole ellipse, or lines
/// that always turn left, never back, and once round.
bool is_plainly_convex(const Curve& loop) {
  double turning = 0;
  for (std::size_t i = 0, last = loop.size() - 1; i < loop.size() && loop.size() > 1; last = i++) {
    const glm::dvec2 in = loop[last].derivative(0);
    const glm::dvec2 out = loop[i].derivative(0);
    const double turn = std::atan2(wedge(in, out), glm::dot(in, out));
    if (!loop[i].is_line() || turn < 0 || turn > 3) return false;
    turning += turn;
  }
  return turning < 1.5 * full_turn &&
         signed_area(loop) > tolerance::profile_sliver * curve_length(loop);
}

/// How near loops of this size must be to meet.
double gap_for(const Box& box) {
  return std::clamp(profile_gap_share * std::min(box.size().x, box.size().y),
                    tolerance::profile_sliver, tolerance::profile_gap);
}

/// The loop with its corners that are nearly on the y axis moved onto it, so that rounding bores no
/// hole along the axis of a revolution.
Curve snapped_to_axis(const Curve& given, double reach) {
  const auto snapped = [&](glm::dvec3 p) {
    return std::abs(p.x) <= reach ? glm::dvec3{0, p.y, 0} : p;
  };
  Curve loop;
  for (const Segment& segment : joined(projected_to_xy(given), true))
    append_with_ends(segment, snapped(segment.start()), snapped(segment.end()), loop);
  return loop;
}

}  // namespace

Profile Profile::polygon(std::span<const glm::dvec2> corners) {
  Profile profile;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    profile.outline.push_back(
        Segment::line({corners[i], 0}, {corners[(i + 1) % corners.size()], 0}));
  }
  return profile;
}

Profile Profile::rectangle(double width, double depth) {
  if (!(width > 0 && depth > 0)) throw Error{"a rectangle's sides must be positive"};
  const double x = width / 2;
  const double y = depth / 2;
  return polygon(std::array<glm::dvec2, 4>{{{-x, y}, {-x, -y}, {x, -y}, {x, y}}});
}

Profile Profile::circle(double radius) {
  if (!(radius > 0)) throw Error{"a circle's radius must be positive"};
  return {ellipse_outline(radius, radius)};
}

Overlay area_of(const Profile& profile) {
  std::vector<Curve> loops{closed_loop(profile.outline)};
  if (profile.voids.empty() && is_plainly_convex(loops[0])) return {std::move(loops[0])};
  for (const Curve& hole : profile.voids) loops.push_back(closed_loop(hole));
  return overlay(loops, 1, gap_for(curve_bounds(loops[0])));
}

std::array<Curve, 2> meridian_areas(const Profile& profile, bool folded) {
  const double reach = gap_for(curve_bounds(profile.outline));
  Profile snapped{snapped_to_axis(profile.outline, reach)};
  for (const Curve& hole : profile.voids) snapped.voids.push_back(snapped_to_axis(hole, reach));
  const glm::dmat4 mirror = Affine{{-1, 0, 0, 0, 1, 0, 0, 0, 1}}.matrix();
  const Curve border = area_of(snapped).border;
  const Box box = curve_bounds(border);
  if (box.min.x >= -tolerance::axis_overlap && box.centre().x >= 0) return {border, {}};
  if (box.max.x <= tolerance::axis_overlap)
    return {{{}, area_of(transformed(snapped, mirror)).border}};

  const double far = 2 * glm::length(glm::max(-box.min, box.max));
  const Curve left =
      Profile::polygon(std::array<glm::dvec2, 4>{{{0, -far}, {0, far}, {-far, far}, {-far, -far}}})
          .outline;
  const Curve mirrored = transformed(border, mirror);
  if (folded) return {overlay(std::array{border, mirrored, left}, 2, reach).border, {}};
  return {overlay(std::array{border, left}, 1, reach).border,
          overlay(std::array{mirrored, left}, 1, reach).border};
}

std::optional<Placement> upright_plane(const Curve& outline, double margin) {
  std::vector<glm::dvec3> points;
  for (const Segment& segment : outline) {
    for (const double t : {0.0, 0.25, 0.5, 0.75, 1.0}) points.push_back(segment.point(t));
  }
  if (points.empty()) return std::nullopt;
  const glm::dvec3 origin = points[0];
  const auto from_above = [&](glm::dvec3 p) { return glm::dvec2{p - origin}; };
  const glm::dvec2 farthest = from_above(
      std::ranges::max(points, {}, [&](glm::dvec3 p) { return glm::length(from_above(p)); }));
  if (!(glm::length(farthest) > margin && curve_bounds(outline).size().z > margin))
    return std::nullopt;
  const glm::dvec2 x = glm::normalize(farthest);
  const auto is_off = [&](glm::dvec3 p) { return std::abs(wedge(x, from_above(p))) > margin; };
  if (std::ranges::any_of(points, is_off)) return std::nullopt;
  return Placement{origin, {{x, 0}, {0, 0, 1}, {-left_of(x), 0}}};
}

Curve border_of(const Profile& profile) {
  Curve border = profile.outline;
  for (const Curve& hole : profile.voids) border.insert(border.end(), hole.begin(), hole.end());
  return border;
}

Profile transformed(Profile profile, const glm::dmat4& affine) {
  if (affine == glm::dmat4{1}) return profile;
  profile.outline = transformed(std::move(profile.outline), affine);
  for (Curve& hole : profile.voids) hole = transformed(std::move(hole), affine);
  return profile;
}

Curve ellipse_outline(double x, double y) {
  return {Segment::conic(glm::dvec3{0}, {0, y, 0}, {-x, 0, 0}, 0, full_turn)};
}

double bounding_radius(const Profile& profile) {
  const Box box = curve_bounds(profile.outline);
  return glm::length(glm::max(-box.min, box.max));
}

std::optional<glm::dvec2> annulus_radii(const Profile& profile) {
  const auto radius = [](const Curve& curve) {
    const bool is_circle =
        curve.size() == 1 && curve[0].sweep() > full_turn - tolerance::zero_angle &&
        curve[0].is_circular() && glm::length(curve[0].centre()) < tolerance::zero_length;
    return is_circle ? glm::length(curve[0].x_axis()) : -1;
  };
  const glm::dvec2 radii{profile.voids.empty() ? 0 : radius(profile.voids[0]),
                         radius(profile.outline)};
  if (profile.voids.size() > 1 || radii.x < 0 || radii.y < 0) return {};
  return radii;
}

}  // namespace ifcsdf
