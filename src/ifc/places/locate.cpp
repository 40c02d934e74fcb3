#include "ifc/model/storey_names.h"
#include "ifc/places/buildings.h"
#include "ifc/places/spaces.h"
#include "ifcsdf/rooms.h"
#include "scene/provenance.h"

namespace ifcsdf {
namespace {

/// A space that was built in code has only its storey's name. Of several, its floor tells which.
std::vector<std::int32_t> storeys_of_spaces(const Model& rooms) {
  const ifc::StoreyNames names{rooms.storeys};
  std::vector<std::int32_t> storeys;
  for (const Element& space : rooms.scene.elements()) {
    const Provenance unknown;
    const std::optional<double>& stated =
        (space.provenance ? *space.provenance : unknown).storey_elevation;
    const double floor = rooms.scene.bounds(static_cast<std::int32_t>(storeys.size())).min.z;
    storeys.push_back(
        stated || !space.storey.empty() ? names.nearest(space.storey, stated.value_or(floor)) : -1);
  }
  return storeys;
}

}  // namespace

std::vector<Location> locate(const Scene& scene, const Model& rooms, Vectors points,
                             double tolerance) {
  const std::vector<Label> spaces = ifc::innermost_spaces(rooms.scene, points, tolerance);
  const std::vector<std::int32_t> of_spaces = storeys_of_spaces(rooms);
  const std::vector<std::int32_t> by_height =
      ifc::storeys_under(scene, rooms.storeys, points, tolerance);
  std::vector<Location> locations(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const std::int32_t space = spaces[i].element;
    const bool has_storey = space != no_element && of_spaces[space] >= 0;
    locations[i] = {space, has_storey ? of_spaces[space] : by_height[i]};
  }
  return locations;
}

std::vector<Location> locate(const Model& rooms, Vectors points, double tolerance) {
  return locate(rooms.scene, rooms, points, tolerance);
}

}  // namespace ifcsdf
