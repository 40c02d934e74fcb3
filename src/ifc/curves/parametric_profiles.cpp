#include "ifc/curves/parametric_profiles.h"

#include <algorithm>
#include <cmath>

#include "geometry/profiles/profile.h"
#include "geometry/profiles/standard_sections.h"

namespace ifcsdf::ifc {
namespace {

/// A profile's dimensions, counted from the first attribute after Position.
class Dimensions {
 public:
  Dimensions(Entity profile, Diagnostics& diagnostics)
      : profile_{profile}, diagnostics_{diagnostics} {}

  [[nodiscard]] Entity profile() const { return profile_; }
  [[nodiscard]] Attribute attribute(int i) const { return profile_[3 + i]; }
  [[nodiscard]] double operator[](int i) const { return attribute(i).positive_length(); }
  [[nodiscard]] double radius(int i) const { return std::max(0.0, attribute(i).length_or(0)); }

  /// The rise over the run.
  [[nodiscard]] double slope(int i) const {
    const double angle = attribute(i) ? attribute(i).angle() : 0;
    if (std::abs(angle) > 1.5) attribute(i).fail("is too steep for a slope");
    return std::tan(angle);
  }

  template <class Section>
  [[nodiscard]] Curve outline(const Section& section) const {
    Filleted filleted = with_error_context(profile_, [&] { return ifcsdf::outline(section); });
    if (filleted.shrunk) {
      diagnostics_.add(profile_, "a radius is too large for its edges, and was reduced");
    }
    return std::move(filleted.curve);
  }

 private:
  Entity profile_;
  Diagnostics& diagnostics_;
};

Profile rectangle(const Dimensions& s) {
  const double width = s[0], depth = s[1];
  if (!s.profile().is(IfcRectangleHollowProfileDef)) {
    const double radius = s.profile().is(IfcRoundedRectangleProfileDef) ? s.radius(2) : 0;
    return {s.outline(RectangleSection{width, depth, radius})};
  }
  const double walls = 2 * s[2];
  Profile profile{s.outline(RectangleSection{width, depth, s.radius(4)})};
  if (walls < std::min(width, depth)) {
    profile.voids.push_back(s.outline(RectangleSection{width - walls, depth - walls, s.radius(3)}));
  }
  return profile;
}

Profile circle(const Dimensions& s) {
  Profile profile{ellipse_outline(s[0], s[0])};
  const double inner = s.profile().is(IfcCircleHollowProfileDef) ? s[0] - s[1] : 0;
  if (inner > 0) profile.voids.push_back(ellipse_outline(inner, inner));
  return profile;
}

ISection i_shape(const Dimensions& s) {
  const ISection::Flange flange{s[0], s[3], s.radius(4), s.radius(5), s.slope(6)};
  return {flange, flange, s[1], s[2]};
}

ISection asymmetric_i_shape(const Dimensions& s) {
  const double top = s.attribute(6) ? s[6] : s[3];
  if (s.profile().document().is_ifc2x3()) {  // There, the next attribute is a centre of gravity.
    return {{s[0], s[3], s.radius(4), 0, 0}, {s[5], top, s.radius(7), 0, 0}, s[1], s[2]};
  }
  return {{s[0], s[3], s.radius(4), s.radius(8), s.slope(9)},
          {s[5], top, s.radius(7), s.radius(10), s.slope(11)},
          s[1],
          s[2]};
}

LSection l_shape(const Dimensions& s) {
  return {s[0], s.attribute(1) ? s[1] : s[0], s[2], s.radius(3), s.radius(4), s.slope(5)};
}

TSection t_shape(const Dimensions& s) {
  return {s[0], s[1], s[2], s[3], s.radius(4), s.radius(5), s.radius(6), s.slope(7), s.slope(8)};
}

USection u_shape(const Dimensions& s) {
  return {s[0], s[1], s[2], s[3], s.radius(4), s.radius(5), s.slope(6)};
}

CSection c_shape(const Dimensions& s) { return {s[0], s[1], s[2], s[3], s.radius(4)}; }

ZSection z_shape(const Dimensions& s) { return {s[0], s[1], s[2], s[3], s.radius(4), s.radius(5)}; }

TrapeziumSection trapezium(const Dimensions& s) {
  return {s[0], s[1], s[2], s.attribute(3).length()};
}

}  // namespace

Profile parametric_profile(Entity profile, Diagnostics& diagnostics) {
  const Dimensions dimensions{profile, diagnostics};
  if (profile.is(IfcRectangleProfileDef)) return rectangle(dimensions);
  if (profile.is(IfcCircleProfileDef)) return circle(dimensions);
  if (profile.is(IfcEllipseProfileDef)) return {ellipse_outline(dimensions[0], dimensions[1])};
  if (profile.is(IfcAsymmetricIShapeProfileDef))
    return {dimensions.outline(asymmetric_i_shape(dimensions))};
  if (profile.is(IfcIShapeProfileDef)) return {dimensions.outline(i_shape(dimensions))};
  if (profile.is(IfcLShapeProfileDef)) return {dimensions.outline(l_shape(dimensions))};
  if (profile.is(IfcTShapeProfileDef)) return {dimensions.outline(t_shape(dimensions))};
  if (profile.is(IfcUShapeProfileDef)) return {dimensions.outline(u_shape(dimensions))};
  if (profile.is(IfcCShapeProfileDef)) return {dimensions.outline(c_shape(dimensions))};
  if (profile.is(IfcZShapeProfileDef)) return {dimensions.outline(z_shape(dimensions))};
  if (profile.is(IfcTrapeziumProfileDef)) return {dimensions.outline(trapezium(dimensions))};
  profile.fail("this kind of profile is not supported");
}

}  // namespace ifcsdf::ifc
