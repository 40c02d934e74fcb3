#include "ifcsdf/rooms.h"

#include <algorithm>

#include "base/parallel.h"

namespace ifcsdf {
namespace {

/// Several storeys may have one name, as in several buildings. Of those, the nearest below is
/// taken.
std::int32_t storey_of_space(const Model& rooms, std::int32_t space) {
  const std::string& name = rooms.scene.elements()[space].storey;
  std::int32_t found = -1;
  for (std::int32_t i = 0; i < std::ssize(rooms.storeys); ++i) {
    if (name.empty() || rooms.storeys[i].name != name) continue;
    if (found < 0 || rooms.storeys[i].elevation <= rooms.scene.bounds(space).centre().z) found = i;
  }
  return found;
}

}  // namespace

std::vector<Location> locate(const Model& rooms, Vectors points, double tolerance) {
  const std::vector<Label> labels = rooms.scene.classify(points, {tolerance, tolerance});
  std::vector<std::int32_t> storeys(rooms.scene.elements().size());
  for (std::int32_t i = 0; i < std::ssize(storeys); ++i) storeys[i] = storey_of_space(rooms, i);
  std::vector<Location> locations(points.size());
  for_each_run(points.size(), 1 << 16, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      const std::int32_t space = labels[i].element;
      locations[i] = {space, space == no_element ? -1 : storeys[space]};
      if (locations[i].storey >= 0 || labels[i].state == State::invalid) continue;
      const auto above =
          std::ranges::upper_bound(rooms.storeys, points[i].z + tolerance, {}, &Storey::elevation);
      locations[i].storey = static_cast<std::int32_t>(above - rooms.storeys.begin()) - 1;
    }
  });
  return locations;
}

}  // namespace ifcsdf
