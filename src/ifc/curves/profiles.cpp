#include "ifc/curves/profiles.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/offset.h"
#include "geometry/profiles/profile.h"
#include "ifc/axes.h"
#include "ifc/curves/curves.h"
#include "ifc/curves/parametric_profiles.h"

namespace ifcsdf::ifc {
namespace {

Profile centre_line_profile(Entity profile, ItemContext& context) {
  const Path path = read_path(profile[2].entity(IfcCurve), context);
  const Curve centre = with_ellipses_faceted(path.curve(), context.faceting(profile));
  const double half_width = profile[3].positive_length() / 2;
  if (centre.empty()) profile.fail("its centre line has no length");
  return stroked(centre, half_width, is_closed(path.segments(), context.precision()));
}

Profile arbitrary_profile(Entity profile, ItemContext& context) {
  Profile area{read_boundary(profile[2], context)};
  if (profile.is(IfcArbitraryProfileDefWithVoids)) {
    for (const Attribute inner : profile[3]) area.voids.push_back(read_boundary(inner, context));
  }
  return area;
}

glm::dmat4 derivation(Entity profile) {
  if (!profile.is(IfcMirroredProfileDef)) {
    return read_operator(profile[3], profile.document().units.length);
  }
  glm::dmat4 mirror{1};
  mirror[0].x = -1;
  return mirror;
}

std::vector<Profile> areas_of(Entity profile, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, profile};
  std::vector<Profile> areas;
  if (profile.is(IfcParameterizedProfileDef)) {
    areas.push_back(transformed(parametric_profile(profile, context.diagnostics),
                                read_axes(profile[2]).matrix()));
    context.spend(profile, static_cast<double>(areas[0].outline.size()));
  } else if (profile.is(IfcArbitraryClosedProfileDef)) {
    areas.push_back(arbitrary_profile(profile, context));
  } else if (profile.is(IfcCenterLineProfileDef)) {
    areas.push_back(centre_line_profile(profile, context));
  } else if (profile.is(IfcDerivedProfileDef)) {
    areas = areas_of(profile[2].entity(IfcProfileDef), context);
    for (Profile& area : areas) area = transformed(std::move(area), derivation(profile));
  } else if (profile.is(IfcCompositeProfileDef)) {
    for (const Attribute part : profile[2]) {
      std::ranges::move(areas_of(part.entity(IfcProfileDef), context), std::back_inserter(areas));
    }
  }
  if (areas.empty()) profile.fail("it bounds no area");
  return areas;
}

/// It keeps edges of no width, since each has its tags.
Curve open_cross(Entity profile, ItemContext& context) {
  if (profile[3].size() != profile[4].size()) profile.fail("its widths do not match its slopes");
  context.spend(profile, static_cast<double>(profile[3].size()));
  const bool is_horizontal = profile[2].flag();
  glm::dvec3 point = profile[6] ? read_point(profile[6]) : glm::dvec3{0};
  Curve curve;
  Attribute::Iterator slope = profile[4].begin();
  for (const Attribute width : profile[3]) {
    const glm::dvec2 direction = at_angle((*slope).angle());
    ++slope;
    if (is_horizontal && std::abs(direction.x) < tolerance::same_direction) {
      profile.fail("an upright edge has a horizontal width");
    }
    const glm::dvec3 step{width.length() * (is_horizontal ? direction / direction.x : direction),
                          0};
    curve.push_back(Segment::line(point, point + step));
    point += step;
  }
  return curve;
}

Curve curve_of(Entity profile, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, profile};
  if (profile.is(IfcDerivedProfileDef)) {
    return transformed(curve_of(profile[2].entity(IfcProfileDef), context), derivation(profile));
  }
  if (profile.is(IfcOpenCrossProfileDef)) return open_cross(profile, context);
  if (profile.type() == IfcArbitraryOpenProfileDef || profile.is(IfcArbitraryClosedProfileDef)) {
    return read_path(profile[2].entity(IfcCurve), context).curve();
  }
  return areas_of(profile, context)[0].outline;
}

}  // namespace

const std::vector<Profile>& read_areas(Attribute reference, ItemContext& context) {
  const Entity profile = reference.entity(IfcProfileDef);
  const CachedProfile& cached = context.model.profiles.get(profile, [&] {
    ItemContext nested{context.model};
    std::vector<Profile> areas = areas_of(profile, nested);
    return CachedProfile{std::move(areas), std::move(nested.diagnostics)};
  });
  context.diagnostics.add(cached.diagnostics);
  // The profile is shared, but each sweep makes faces of its own.
  for (const Profile& area : cached.areas) {
    context.spend(profile, static_cast<double>(area.outline.size()));
    for (const Curve& hole : area.voids) context.spend(profile, static_cast<double>(hole.size()));
  }
  return cached.areas;
}

Curve read_boundary(Attribute reference, ItemContext& context) {
  const Entity entity = reference.entity(IfcCurve);
  Curve curve = read_path(entity, context).curve();
  if (curve.empty()) entity.fail("it has no length");
  const double gap = widest_gap(curve, true);
  double height = 0;
  for (const Segment& segment : curve) {
    height = std::max({height, std::abs(segment.start().z), std::abs(segment.point(0.5).z)});
  }
  if (gap > tolerance::open_gap_factor * context.precision()) {
    context.diagnostics.add(entity,
                            fmt::format("it is not closed: a line closes a gap of {:.3g} m", gap));
  }
  if (height > tolerance::open_gap_factor * context.precision()) {
    context.diagnostics.add(entity, "it should be 2D, so its z coordinates are ignored");
  }
  return height > 0 ? projected_to_xy(std::move(curve)) : curve;
}

Curve read_profile_curve(Attribute reference, ItemContext& context) {
  const Entity profile = reference.entity(IfcProfileDef);
  Curve curve = curve_of(profile, context);
  if (curve.empty()) profile.fail("its curve has no length");
  return curve;
}

}  // namespace ifcsdf::ifc
