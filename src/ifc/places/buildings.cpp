#include "ifc/places/buildings.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "base/parallel.h"
#include "geometry/affine.h"
#include "ifc/facts/source_file.h"
#include "ifc/model/storey_names.h"
#include "ifc/places/plan_area.h"
#include "scene/element_queries.h"
#include "scene/provenance.h"
#include "scene/usable_range.h"
#include "solid/node.h"

namespace ifcsdf::ifc {
namespace {

using BuildingKey = std::pair<const SourceFile*, std::size_t>;

struct BuildingInScene {
  Box footprint;                      ///< Of its elements, at z = 0.
  std::vector<std::int32_t> storeys;  ///< All that its points may get, lowest first.
};

using Buildings = std::map<BuildingKey, BuildingInScene>;

/// Only if that building has storeys.
std::optional<BuildingKey> building_of(const Element& element) {
  const Provenance* from = element.provenance.get();
  if (from == nullptr || !from->building || element.solid.empty()) return {};
  return BuildingKey{from->file.get(), *from->building};
}

bool share_ground(const Box& a, const Box& b) {
  const Box common = intersection(a, b);
  return !common.empty() && 2 * plan_area(common) >= std::min(plan_area(a), plan_area(b));
}

/// How little the heights of a building's storeys can be relied on. One that is sure vouches for
/// those beside it that have elements, as for a roof.
int doubt_of(StoreyHeight height, std::span<const std::pair<Storey, StoreyHeight>> building) {
  if (height == StoreyHeight::unknown) return 2;
  const auto is_sure = [](const auto& storey) { return storey.second <= StoreyHeight::of_walls; };
  return std::ranges::any_of(building, is_sure) ? 0 : 1;
}

/// Each has the least doubtful of its own storeys, and all that no building in the scene claims.
Buildings buildings_in(const Scene& scene, std::span<const Storey> storeys) {
  Buildings buildings;
  for (const Element& element : scene.elements()) {
    const std::optional<BuildingKey> key = building_of(element);
    if (!key) continue;
    Box box = SolidNode::of(element.solid).bounds().bounds();
    box.min.z = box.max.z = 0;
    buildings[*key].footprint.add(box);
  }
  const StoreyNames names{storeys};
  std::set<const SourceFile*> files;
  for (const auto& [key, building] : buildings) files.insert(key.first);
  for (auto& [key, building] : buildings) {
    std::map<int, std::set<std::int32_t>> own_by_doubt;
    std::set<std::int32_t> claimed;
    for (const SourceFile* file : files) {
      for (std::size_t i = 0; i < file->buildings.size(); ++i) {
        const auto other = buildings.find({file, i});
        const bool is_same = file == key.first
                                 ? i == key.second
                                 : other == buildings.end() ||
                                       share_ground(building.footprint, other->second.footprint);
        for (const auto& [storey, height] : file->buildings[i]) {
          const std::int32_t index = names.nearest(storey.name, storey.elevation);
          claimed.insert(index);
          if (is_same) own_by_doubt[doubt_of(height, file->buildings[i])].insert(index);
        }
      }
    }
    for (std::int32_t i = 0; i < std::ssize(storeys); ++i) {
      // Of a file's storeys with one name and height, one stands for all.
      if (names.nearest(storeys[i].name, storeys[i].elevation) != i) continue;
      if (own_by_doubt.begin()->second.contains(i) || !claimed.contains(i))
        building.storeys.push_back(i);
    }
  }
  return buildings;
}

}  // namespace

std::vector<std::int32_t> storeys_under(const Scene& scene, std::span<const Storey> storeys,
                                        Vectors points, double tolerance) {
  const Buildings buildings = buildings_in(scene, storeys);
  std::vector<std::int32_t> all(storeys.size());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::int32_t> members;
  std::vector<const std::vector<std::int32_t>*> choices;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    const std::optional<BuildingKey> key = building_of(scene.elements()[i]);
    if (!key) continue;
    members.push_back(i);
    choices.push_back(&buildings.at(*key).storeys);
  }
  const std::vector<std::int32_t>& usual = choices.empty() ? all : *choices[0];
  const bool is_one = std::ranges::all_of(
      buildings, [&](const auto& building) { return building.second.storeys == usual; });
  const std::vector<Label> nearest =
      is_one ? std::vector<Label>{} : unfused(scene).subset(members).classify(points);
  std::vector<std::int32_t> found(points.size(), -1);
  for_each_run(points.size(), 1 << 16, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      if (!is_usable(points[i])) continue;
      const std::vector<std::int32_t>& own =
          is_one || nearest[i].element == no_element ? usual : *choices[nearest[i].element];
      const auto above = std::ranges::upper_bound(
          own, points[i].z + tolerance, {}, [&](std::int32_t k) { return storeys[k].elevation; });
      if (above != own.begin()) found[i] = above[-1];
    }
  });
  return found;
}

}  // namespace ifcsdf::ifc
