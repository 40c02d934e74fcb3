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

double open_gap(const ItemContext& context) {
  return tolerance::open_gap_factor * context.precision();
}

/// As the file has it, in space. Notes where it is not closed.
Curve read_loop(Entity entity, ItemContext& context) {
  Curve curve = read_path(entity, context).curve();
  if (curve.empty()) entity.fail("it has no length");
  if (const double gap = widest_gap(curve, true); gap > open_gap(context)) {
    context.diagnostics.add(entity,
                            fmt::format("it is not closed: a line closes a gap of {:.3g} m", gap));
  }
  return curve;
}

/// How far the curve reaches from the plane z = 0.
double height_of(const Curve& curve) {
  const Box box = curve_bounds(curve);
  return std::max(-box.min.z, box.max.z);
}

Curve flattened(Entity entity, Curve curve, ItemContext& context) {
  const double height = height_of(curve);
  if (height > open_gap(context)) {
    context.diagnostics.add(entity, "it should be 2D, so its z coordinates are ignored");
  }
  return height > 0 ? projected_to_xy(std::move(curve)) : curve;
}

/// Whether a curve is a point, a line or an ellipse with no width, or is made of such.
bool has_no_size(Entity curve, ItemContext& context) {
  const ItemContext::NestingGuard guard{context, curve};
  if (curve.is(IfcConic))
    return curve[1].length() == 0 || (curve.is(IfcEllipse) && curve[2].length() == 0);
  if (curve.is(IfcTrimmedCurve)) return has_no_size(curve[0].entity(IfcCurve), context);
  if (curve.is(IfcPolyline) || curve.is(IfcIndexedPolyCurve))
    return read_path(curve, context).curve().empty();
  if (!curve.is(IfcCompositeCurve)) return false;
  for (const Attribute segment : curve[0]) {
    if (!has_no_size(segment.entity()[2].entity(IfcCurve), context)) return false;
  }
  return true;
}

/// It is left in space if it stands upright, since it would have no area without its z.
Profile arbitrary_profile(Entity profile, ItemContext& context) {
  const Entity outer = profile[2].entity(IfcCurve);
  Profile area{read_loop(outer, context)};
  const bool upright =
      height_of(area.outline) > 0 && upright_plane(area.outline, open_gap(context));
  if (!upright) area.outline = flattened(outer, std::move(area.outline), context);
  if (profile.is(IfcArbitraryProfileDefWithVoids)) {
    for (const Attribute reference : profile[3]) {
      const Entity inner = reference.entity(IfcCurve);
      if (has_no_size(inner, context)) {
        context.diagnostics.add(inner, "the void has no area, and takes nothing away");
      } else {
        area.voids.push_back(upright ? read_loop(inner, context)
                                     : read_boundary(reference, context));
      }
    }
  }
  if (!upright && with_error_context(profile, [&] { return area_of(area).loops_meet; })) {
    context.diagnostics.add(profile,
                            "its curves cross or touch, and are read by the even-odd rule");
  }
  return area;
}

/// Moves areas that stand upright into z = 0, and returns the plane that they were in.
std::optional<Placement> lay_flat(Entity profile, std::vector<Profile>& areas,
                                  ItemContext& context) {
  const auto is_flat = [&](const Profile& area) {
    const auto lies_flat = [&](const Curve& curve) {
      return height_of(curve) <= open_gap(context);
    };
    return lies_flat(area.outline) && std::ranges::all_of(area.voids, lies_flat);
  };
  const std::optional<Placement> plane =
      is_flat(areas[0]) ? std::nullopt : upright_plane(areas[0].outline, open_gap(context));
  if (!plane) return std::nullopt;
  for (Profile& area : areas) area = transformed(std::move(area), inverse(*plane).matrix());
  if (!std::ranges::all_of(areas, is_flat)) profile.fail("its curves are not in one plane");
  context.diagnostics.add(profile,
                          "it should be 2D, but stands upright, and is swept as it stands");
  return plane;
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

const CachedProfile& read_profile(Attribute reference, ItemContext& context) {
  const Entity profile = reference.entity(IfcProfileDef);
  const CachedProfile& cached = context.model.profiles.get(profile, [&] {
    ItemContext nested{context.model};
    std::vector<Profile> areas = areas_of(profile, nested);
    const std::optional<Placement> plane = lay_flat(profile, areas, nested);
    return CachedProfile{std::move(areas), std::move(nested.diagnostics), plane};
  });
  context.diagnostics.add(cached.diagnostics);
  // The profile is shared, but each sweep makes faces of its own.
  for (const Profile& area : cached.areas) {
    context.spend(profile, static_cast<double>(area.outline.size()));
    for (const Curve& hole : area.voids) context.spend(profile, static_cast<double>(hole.size()));
  }
  return cached;
}

const std::vector<Profile>& read_areas(Attribute reference, ItemContext& context) {
  const CachedProfile& profile = read_profile(reference, context);
  if (profile.plane) reference.entity().fail("it has no area in the plane z = 0");
  return profile.areas;
}

Curve read_boundary(Attribute reference, ItemContext& context) {
  const Entity entity = reference.entity(IfcCurve);
  return flattened(entity, read_loop(entity, context), context);
}

Curve read_profile_curve(Attribute reference, ItemContext& context) {
  const Entity profile = reference.entity(IfcProfileDef);
  Curve curve = curve_of(profile, context);
  if (curve.empty()) profile.fail("its curve has no length");
  return curve;
}

}  // namespace ifcsdf::ifc
