// What the kinds of IfcSweptAreaSolid have in common.
#pragma once

#include "geometry/sweeps/faceted_sweeps.h"
#include "geometry/sweeps/mitred_loft.h"
#include "geometry/sweeps/section_matching.h"
#include "ifc/axes.h"
#include "ifc/curves/profiles.h"

namespace ifcsdf::ifc {

/// The union of the meshes of `mitred_loft`, each less its cuts.
[[nodiscard]] Solid solid_of_lofts(Entity item, std::vector<CutMesh> pieces, ItemContext& context);

/// Each cross-section turns into the next along the centre line. Unless they are `closed`, they are
/// curves and sweep a sheet.
[[nodiscard]] Solid sweep_sections(Entity item, const CentreLine& centre_line,
                                   const std::vector<SectionPlace>& places,
                                   const std::vector<TaggedProfile>& sections, bool closed,
                                   ItemContext& context);

/// How far an IfcExtrudedAreaSolid moves its profile.
[[nodiscard]] glm::dvec3 read_extrusion(Entity item, ItemContext& context);

/// How an IfcRevolvedAreaSolid turns its profile, in the frame of that profile's plane.
[[nodiscard]] AxisAngle read_revolution(Entity item, ItemContext& context,
                                        const Placement& plane = {});

/// The union of what `sweep` makes of each area in their plane, at the item's Position.
template <class Sweep>
[[nodiscard]] Solid sweep_areas(Entity item, std::span<const Profile> areas, const Placement& plane,
                                const Sweep& sweep) {
  std::vector<Solid> solids;
  for (const Profile& area : areas) solids.push_back(sweep(area));
  return Solid::union_of(solids).placed(read_axes(item[1]) * plane);
}

/// The same for the item's own profile, in the plane z = 0.
template <class Sweep>
[[nodiscard]] Solid sweep_areas(Entity item, ItemContext& context, const Sweep& sweep) {
  return sweep_areas(item, read_areas(item[0], context), {}, sweep);
}

}  // namespace ifcsdf::ifc
