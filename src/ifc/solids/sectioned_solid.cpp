#include <algorithm>

#include "ifc/axes.h"
#include "ifc/curves/alignment.h"
#include "ifc/curves/profiles.h"
#include "ifc/facets/loft.h"
#include "ifc/solids/items.h"

namespace ifcsdf::ifc {
namespace {

/// Where the cross-sections stand along a route.
struct Stops {
  std::vector<double> distances;
  std::vector<Placement> frames;  ///< Each in the route's own frame there.
};

Stops read_stops(Attribute positions, const Route& route, Context& context) {
  Stops stops;
  for (const Attribute position : positions) {
    const double distance = read_station(position.entity(IfcAxis2PlacementLinear)[0]).distance;
    if (!stops.distances.empty() && distance <= stops.distances.back()) {
      positions.fail("does not move on along the directrix");
    }
    stops.distances.push_back(distance);
    stops.frames.push_back(inverse(route.frame(distance)) * read_linear_axes(position, context));
  }
  if (stops.distances.size() < 2) positions.fail("has fewer than two positions");
  return stops;
}

Solid loft_along(Entity item, const Route& route, const Stops& stops,
                 std::span<const Profile> areas, Context& context) {
  Slices slices = match_areas(item, areas, context);
  for (std::size_t i = 0; i < areas.size(); ++i) {
    // A profile's x points to the left, and its y up.
    for (glm::dvec3& p : slices.points[i]) p = stops.frames[i].to_world({0, p.x, p.y});
  }
  const std::vector<double>& at = stops.distances;
  std::vector<double> stations = at;
  std::ranges::copy_if(route.breaks, std::back_inserter(stations),
                       [&](double x) { return x > at.front() && x < at.back(); });
  std::ranges::sort(stations);
  stations.erase(std::unique(stations.begin(), stations.end()), stations.end());
  const auto slice = [&](double distance) {
    const std::size_t i = std::upper_bound(at.begin() + 1, at.end() - 1, distance) - at.begin() - 1;
    Slices::Points points =
        blend(slices.points[i], slices.points[i + 1], (distance - at[i]) / (at[i + 1] - at[i]));
    const Placement frame = route.frame(distance);
    for (glm::dvec3& p : points) p = frame.to_world(p);
    return points;
  };
  return loft(item, slices.loop_ends, slice, stations, context);
}

}  // namespace

Solid sectioned_solid(Entity item, Context& context) {
  const Route& route = read_route(item[0].entity(IfcCurve), context);
  const Stops stops = read_stops(item[2], route, context);
  std::vector<std::vector<Profile>> parts;
  for (const Attribute section : item[1]) {
    const std::vector<Profile>& areas = read_areas(section, context);
    parts.resize(std::max(parts.size(), areas.size()));
    for (std::size_t k = 0; k < areas.size(); ++k) parts[k].push_back(areas[k]);
  }
  if (parts.empty() || parts.back().size() != stops.distances.size() ||
      parts[0].size() != stops.distances.size()) {
    item.fail("its cross-sections do not match its positions");
  }
  context.faceted(item);
  std::vector<Solid> solids;
  solids.reserve(parts.size());
  for (const std::vector<Profile>& areas : parts) {
    solids.push_back(loft_along(item, route, stops, areas, context));
  }
  return Solid::union_of(solids);
}

}  // namespace ifcsdf::ifc
