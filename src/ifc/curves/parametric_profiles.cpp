#include "ifc/curves/parametric_profiles.h"

#include <algorithm>
#include <cmath>

#include "ifc/axes.h"
#include "ifc/curves/outlines.h"

namespace ifcsdf::ifc {
namespace {

using Corners = std::vector<Corner>;

Corner at(double x, double y, double radius = 0) { return {{x, y, 0}, radius}; }

/// A profile's dimensions, counted from the first attribute after Position.
class Sizes {
 public:
  Sizes(Entity profile, Notes& notes) : profile_{profile}, notes_{notes} {}

  [[nodiscard]] Entity profile() const { return profile_; }
  [[nodiscard]] Attribute attribute(int i) const { return profile_[3 + i]; }
  [[nodiscard]] double operator[](int i) const { return attribute(i).positive_length(); }
  [[nodiscard]] double half(int i) const { return (*this)[i] / 2; }
  [[nodiscard]] double radius(int i) const { return std::max(0.0, attribute(i).length_or(0)); }

  /// The rise over the run.
  [[nodiscard]] double slope(int i) const {
    const double angle = attribute(i) ? attribute(i).angle() : 0;
    if (std::abs(angle) > 1.5) attribute(i).fail("is too steep for a slope");
    return std::tan(angle);
  }

  void require(bool fits) const {
    if (!fits) profile_.fail("its thicknesses and slopes do not fit within its size");
  }

  [[nodiscard]] Curve outline(const Corners& corners) const {
    Rounded rounded = round_corners(corners, true);
    if (rounded.shrunk) {
      notes_.add(profile_, "a radius is too large for its edges, and was reduced");
    }
    return std::move(rounded.curve);
  }

 private:
  Entity profile_;
  Notes& notes_;
};

/// A left half, from top to bottom, followed by its mirror image.
Corners with_right_half(Corners corners) {
  for (std::size_t i = corners.size(); i-- > 0;) {
    corners.push_back(at(-corners[i].point.x, corners[i].point.y, corners[i].radius));
  }
  return corners;
}

/// A bottom half, from left to right, with its mirror image, starting at the top left.
Corners with_top_half(Corners corners) {
  for (std::size_t i = corners.size(); i-- > 0;) {
    corners.push_back(at(corners[i].point.x, -corners[i].point.y, corners[i].radius));
  }
  std::rotate(corners.begin(), corners.end() - 1, corners.end());
  return corners;
}

Curve box(const Sizes& sizes, double x, double y, double radius) {
  Corners corners = with_right_half({at(-x, y, radius), at(-x, -y, radius)});
  if (radius > 0) corners.insert(corners.begin(), at(0, y));
  return sizes.outline(corners);
}

Curve ellipse(double x, double y) {
  return {Segment::conic(glm::dvec3{0}, {0, y, 0}, {-x, 0, 0}, 0, full_turn)};
}

Profile rectangle(const Sizes& s) {
  const double x = s.half(0), y = s.half(1);
  if (!s.profile().is(IfcRectangleHollowProfileDef)) {
    return {box(s, x, y, s.profile().is(IfcRoundedRectangleProfileDef) ? s.radius(2) : 0)};
  }
  const double wall = s[2];
  Profile profile{box(s, x, y, s.radius(4))};
  if (wall < std::min(x, y)) profile.voids.push_back(box(s, x - wall, y - wall, s.radius(3)));
  return profile;
}

Profile circle(const Sizes& s) {
  Profile profile{ellipse(s[0], s[0])};
  const double inner = s.profile().is(IfcCircleHollowProfileDef) ? s[0] - s[1] : 0;
  if (inner > 0) profile.voids.push_back(ellipse(inner, inner));
  return profile;
}

/// The flange of an I. Its thickness is that halfway between the web and the tip.
struct Flange {
  double x;
  double thickness;
  double fillet;
  double edge_radius;
  double slope;
};

Profile i_outline(const Sizes& s, const Flange& bottom, const Flange& top) {
  const double y = s.half(1), web = s.half(2);
  const double top_rise = top.slope * (top.x - web) / 2;
  const double bottom_rise = bottom.slope * (bottom.x - web) / 2;
  s.require(web <= std::min(top.x, bottom.x) && top_rise <= top.thickness &&
            bottom_rise <= bottom.thickness &&
            top.thickness + top_rise + bottom.thickness + bottom_rise <= 2 * y);
  return {s.outline(with_right_half({
      at(-top.x, y),
      at(-top.x, y - top.thickness + top_rise, top.edge_radius),
      at(-web, y - top.thickness - top_rise, top.fillet),
      at(-web, -y + bottom.thickness + bottom_rise, bottom.fillet),
      at(-bottom.x, -y + bottom.thickness - bottom_rise, bottom.edge_radius),
      at(-bottom.x, -y),
  }))};
}

Profile i_shape(const Sizes& s) {
  const Flange flange{s.half(0), s[3], s.radius(4), s.radius(5), s.slope(6)};
  return i_outline(s, flange, flange);
}

Profile asymmetric_i_shape(const Sizes& s) {
  const double top = s.attribute(6) ? s[6] : s[3];
  if (s.profile().document().is_ifc2x3()) {  // There, the next attribute is a centre of gravity.
    return i_outline(s, {s.half(0), s[3], s.radius(4), 0, 0}, {s.half(5), top, s.radius(7), 0, 0});
  }
  return i_outline(s, {s.half(0), s[3], s.radius(4), s.radius(8), s.slope(9)},
                   {s.half(5), top, s.radius(7), s.radius(10), s.slope(11)});
}

/// Each leg has its nominal thickness at the middle of the box.
Profile l_shape(const Sizes& s) {
  const double y = s.half(0), x = s.attribute(1) ? s.half(1) : y, leg = s[2], k = s.slope(5);
  s.require(leg <= 2 * std::min(x, y) && k * std::max(x, y) <= leg && std::abs(k) < 1);
  const double root_x = (leg - x - k * (leg - y)) / (1 - k * k);
  return {s.outline({at(-x, y), at(-x, -y), at(x, -y), at(x, leg - y - k * x, s.radius(4)),
                     at(root_x, leg - y - k * root_x, s.radius(3)),
                     at(leg - x - k * y, y, s.radius(4))})};
}

/// The web has its nominal thickness at half the depth, and the flange at a quarter of the width.
Profile t_shape(const Sizes& s) {
  const double y = s.half(0), x = s.half(1), web = s.half(2), flange = s[3];
  const double web_slope = s.slope(7), k = s.slope(8);
  s.require(web <= x && flange <= 2 * y && web_slope * y <= web && k * x / 2 <= flange &&
            std::abs(k * web_slope) < 1);
  const double root_y = (y - flange + k * (web - x / 2)) / (1 - k * web_slope);
  return {s.outline(with_right_half({at(-x, y), at(-x, y - flange + k * x / 2, s.radius(5)),
                                     at(-web - web_slope * root_y, root_y, s.radius(4)),
                                     at(-web + web_slope * y, -y, s.radius(6))}))};
}

/// The flanges have their nominal thickness at half the width.
Profile u_shape(const Sizes& s) {
  const double y = s.half(0), x = s.half(1), web = s[2], flange = s[3], k = s.slope(6);
  s.require(web <= 2 * x && flange + k * (x - web) <= y && k * x <= flange);
  return {s.outline(with_top_half({at(-x, -y), at(x, -y), at(x, flange - y - k * x, s.radius(5)),
                                   at(web - x, flange - y + k * (x - web), s.radius(4))}))};
}

Profile c_shape(const Sizes& s) {
  const double y = s.half(0), x = s.half(1), wall = s[2], girth = s[3];
  const double inner = s.radius(4), outer = inner > 0 ? inner + wall : 0;
  s.require(wall < std::min(x, y) && girth <= y);
  return {s.outline(
      with_top_half({at(-x, -y, outer), at(x, -y, outer), at(x, girth - y), at(x - wall, girth - y),
                     at(x - wall, wall - y, inner), at(wall - x, wall - y, inner)}))};
}

Profile z_shape(const Sizes& s) {
  const double y = s.half(0), web = s.half(2), x = s[1] - web, flange = s[3];
  const double fillet = s.radius(4), edge = s.radius(5);
  s.require(web <= x && flange <= 2 * y);
  return {
      s.outline({at(-x, y), at(-x, y - flange, edge), at(-web, y - flange, fillet), at(-web, -y),
                 at(x, -y), at(x, flange - y, edge), at(web, flange - y, fillet), at(web, y)})};
}

Profile trapezium(const Sizes& s) {
  const double bottom = s[0], top = s[1], y = s.half(2), shift = s.attribute(3).length();
  const double left = -(std::min(0.0, shift) + std::max(bottom, shift + top)) / 2;
  return {s.outline(
      {at(left + shift, y), at(left, -y), at(left + bottom, -y), at(left + shift + top, y)})};
}

}  // namespace

Profile parametric_profile(Entity profile, Notes& notes) {
  const Sizes sizes{profile, notes};
  if (profile.is(IfcRectangleProfileDef)) return rectangle(sizes);
  if (profile.is(IfcCircleProfileDef)) return circle(sizes);
  if (profile.is(IfcEllipseProfileDef)) return {ellipse(sizes[0], sizes[1])};
  if (profile.is(IfcAsymmetricIShapeProfileDef)) return asymmetric_i_shape(sizes);
  if (profile.is(IfcIShapeProfileDef)) return i_shape(sizes);
  if (profile.is(IfcLShapeProfileDef)) return l_shape(sizes);
  if (profile.is(IfcTShapeProfileDef)) return t_shape(sizes);
  if (profile.is(IfcUShapeProfileDef)) return u_shape(sizes);
  if (profile.is(IfcCShapeProfileDef)) return c_shape(sizes);
  if (profile.is(IfcZShapeProfileDef)) return z_shape(sizes);
  if (profile.is(IfcTrapeziumProfileDef)) return trapezium(sizes);
  profile.fail("this kind of profile is not supported");
}

}  // namespace ifcsdf::ifc
