#include "ifc/model/storeys.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

namespace ifcsdf::ifc {
namespace {

/// In metres. Heights that differ by less were only rounded.
constexpr double same_elevation_tolerance = 2e-3;

struct StoreyHeights {
  Entity storey;
  double placed;
  double stated;
};

/// The datum is not known, so each storey is held against the first of its building.
void warn_of_contradiction(std::span<const StoreyHeights> all, const Relationships& relationships,
                           Diagnostics& warnings) {
  std::map<std::uint64_t, StoreyHeights> firsts;
  for (const StoreyHeights& heights : all) {
    const std::optional<Entity> building = relationships.parent(heights.storey);
    if (!building || !heights.storey[5] || !heights.storey[9]) continue;
    const StoreyHeights& first = firsts.try_emplace(building->id(), heights).first->second;
    const double placed = heights.placed - first.placed;
    const double stated = heights.stated - first.stated;
    if (std::abs(placed - stated) <= same_elevation_tolerance) continue;
    return warnings.add(
        heights.storey,
        fmt::format("it is {:.3f} m above #{} by its placement, and {:.3f} m by its "
                    "Elevation; the placements are used",
                    placed, first.storey.id(), stated));
  }
}

}  // namespace

std::vector<Storey> read_storeys(std::span<const Entity> entities,
                                 const Relationships& relationships, PlacementTree& placements,
                                 Diagnostics& warnings) {
  std::vector<StoreyHeights> all;
  for (const Entity storey : entities) {
    warnings.attempt([&] {
      const double stated = storey[9].length_or(0);
      all.push_back({storey, storey[5] ? placements.of(storey).world.origin.z : stated, stated});
    });
  }
  const auto are_equal = [&](double StoreyHeights::*height) {
    return std::ranges::adjacent_find(all, std::not_equal_to{}, height) == all.end();
  };
  // Some exporters place every storey at the building's origin, and only state its elevation.
  const bool is_only_stated =
      are_equal(&StoreyHeights::placed) && !are_equal(&StoreyHeights::stated);
  if (!is_only_stated) warn_of_contradiction(all, relationships, warnings);
  std::vector<Storey> storeys;
  storeys.reserve(all.size());
  for (const auto& [storey, placed, stated] : all)
    storeys.push_back({storey[2].text(), is_only_stated ? placed + stated : placed});
  return storeys;
}

}  // namespace ifcsdf::ifc
