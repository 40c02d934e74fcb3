// Reads IfcSectionedSolidHorizontal: cross-sections that stand along an alignment.

#include <algorithm>

#include "geometry/sweeps/faceted_sweeps.h"
#include "ifc/axes.h"
#include "ifc/curves/alignment.h"
#include "ifc/curves/profiles.h"
#include "ifc/solids/items.h"

namespace ifcsdf::ifc {
namespace {

SectionPlacements read_section_placements(Attribute positions, const AlignmentCurve& alignment,
                                          ItemContext& context) {
  SectionPlacements placements;
  for (const Attribute position : positions) {
    const double distance = read_station(position.entity(IfcAxis2PlacementLinear)[0]).distance;
    if (!placements.distances.empty() && distance <= placements.distances.back()) {
      positions.fail("does not move on along the directrix");
    }
    placements.distances.push_back(distance);
    placements.frames.push_back(inverse(alignment.frame(distance)) *
                                read_linear_axes(position, context));
  }
  if (placements.distances.size() < 2) positions.fail("has fewer than two positions");
  return placements;
}

}  // namespace

Solid sectioned_solid(Entity item, ItemContext& context) {
  const AlignmentCurve& alignment = read_alignment(item[0].entity(IfcCurve), context);
  const SectionPlacements placements = read_section_placements(item[2], alignment, context);
  std::vector<std::vector<Profile>> parts;
  for (const Attribute section : item[1]) {
    const std::vector<Profile>& areas = read_areas(section, context);
    parts.resize(std::max(parts.size(), areas.size()));
    for (std::size_t k = 0; k < areas.size(); ++k) parts[k].push_back(areas[k]);
  }
  if (parts.empty() || parts.back().size() != placements.distances.size() ||
      parts[0].size() != placements.distances.size()) {
    item.fail("its cross-sections do not match its positions");
  }
  context.note_approximation(item);
  std::vector<Solid> solids;
  solids.reserve(parts.size());
  for (const std::vector<Profile>& areas : parts) {
    solids.push_back(context.shell(
        item, facet_sectioned_sweep(alignment, placements, areas, context.faceting(item))));
  }
  return Solid::union_of(solids);
}

}  // namespace ifcsdf::ifc
