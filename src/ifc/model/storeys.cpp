#include "ifc/model/storeys.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text.h"
#include "base/words.h"
#include "ifc/model/selection.h"
#include "solid/node.h"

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

/// For each element or space of a storey, the products that give it a shape: itself and its parts.
using Members = std::map<std::uint64_t, std::vector<Entity>>;

struct Contents {
  Members standing;  ///< Walls, columns and spaces.
  Members others;
};

std::map<std::uint64_t, Contents> contents_of_storeys(const Document& document,
                                                      const Relationships& relationships) {
  std::map<std::uint64_t, Contents> contents;
  for (const Entity product : all_products(document)) {
    const std::optional<Entity> storey = relationships.storey(product);
    if (!storey || !product[6] || !(is_physical(product.type()) || product.is(IfcSpace))) continue;
    const std::vector<Entity> wholes = relationships.wholes(product);
    const Entity whole = wholes.empty() ? product : wholes.back();
    const bool stands = whole.is(IfcWall) || whole.is(IfcColumn) || whole.is(IfcSpace);
    (contents[storey->id()].*(stands ? &Contents::standing : &Contents::others))[whole.id()]
        .push_back(product);
  }
  return contents;
}

/// The floor is where most walls, columns and spaces stand. With none, it is at the lowest of the
/// rest, less a tenth of strays. The products are read here, so that no filter changes it.
std::optional<double> floor_of(const Contents& contents, ProductReader& reader) {
  constexpr std::size_t most_read = 64;
  const Members& members = contents.standing.empty() ? contents.others : contents.standing;
  std::vector<double> bottoms;
  std::size_t count = 0;
  for (const auto& [number, products] : members) {
    if (count++ % (1 + members.size() / most_read) != 0) continue;
    Box box;
    for (const Entity product : products) {
      const std::optional<Product> read = reader.read(product);
      if (read && !read->element.solid.empty())
        box.add(SolidNode::of(read->element.solid).bounds().bounds());
    }
    if (!box.empty()) bottoms.push_back(box.min.z);
  }
  if (bottoms.empty()) return {};
  std::ranges::sort(bottoms);
  return bottoms[(bottoms.size() - 1) / (contents.standing.empty() ? 10 : 2)];
}

/// Which storeys the file gives no height: those with no Elevation that lie at their parent's
/// origin, and all of a building's if it has several and they are at one height.
std::vector<bool> without_height(std::span<const StoreyHeights> all,
                                 std::span<const StoreyInFile> storeys, PlacementTree& placements) {
  struct Spread {
    std::size_t count = 0;
    Interval heights;
  };
  std::map<std::uint64_t, Spread> buildings;
  for (const StoreyInFile& storey : storeys) {
    auto& [count, heights] = buildings[storey.building];
    heights = count++ == 0 ? Interval{storey.elevation, storey.elevation}
                           : Interval{std::min(heights.min, storey.elevation),
                                      std::max(heights.max, storey.elevation)};
  }
  std::vector<bool> lacking;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Entity storey = all[i].storey;
    const auto& [count, heights] = buildings[storeys[i].building];
    const double lift = storey[5] ? placements.of(storey).local.origin.z : 0;
    lacking.push_back((!storey[9] && std::abs(lift) <= same_elevation_tolerance) ||
                      (count > 1 && heights.length() <= same_elevation_tolerance));
  }
  return lacking;
}

}  // namespace

std::vector<StoreyInFile> read_storeys(std::span<const Entity> entities,
                                       const Relationships& relationships,
                                       PlacementTree& placements, ProductReader& reader,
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
  std::vector<StoreyInFile> storeys;
  storeys.reserve(all.size());
  for (const auto& [storey, placed, stated] : all) {
    std::optional<Entity> building = relationships.building(storey);
    if (!building) building = relationships.parent(storey);
    storeys.push_back({{storey[2].text(), is_only_stated ? placed + stated : placed},
                       storey.id(),
                       building ? building->id() : 0,
                       StoreyHeight::stated});
  }
  const std::vector<bool> lacking = without_height(all, storeys, placements);
  if (std::ranges::count(lacking, true) == 0) return storeys;
  std::vector<std::string> guessed;
  auto contents = contents_of_storeys(entities[0].document(), relationships);
  for (std::size_t i = 0; i < storeys.size(); ++i) {
    if (!lacking[i]) continue;
    const Contents& own = contents[storeys[i].entity];
    const std::optional<double> floor = floor_of(own, reader);
    storeys[i].elevation = floor.value_or(storeys[i].elevation);
    storeys[i].height = !floor                 ? StoreyHeight::unknown
                        : own.standing.empty() ? StoreyHeight::of_others
                                               : StoreyHeight::of_walls;
    if (storeys[i].height == StoreyHeight::of_others)
      guessed.push_back(
          fmt::format("{} at {:.3f} m", excerpt(storeys[i].name), storeys[i].elevation));
  }
  if (!guessed.empty()) {
    warnings.add(
        "storeys with no elevation, wall, column or space are put at their lowest elements: " +
        abridged(joined(guessed, ", ")));
  }
  return storeys;
}

}  // namespace ifcsdf::ifc
