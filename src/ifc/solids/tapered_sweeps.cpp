#include <array>

#include "ifc/facets/loft.h"
#include "ifc/solids/items.h"
#include "ifc/solids/sweeps.h"

namespace ifcsdf::ifc {
namespace {

/// The union of what `sweep` makes of each pair of a start area and an end area.
template <class Sweep>
Solid sweep_pairs(Entity item, Context& context, const Sweep& sweep) {
  const std::vector<Profile>& ends = read_areas(item[4], context);
  std::size_t i = 0;
  return sweep_areas(item, context, [&](const Profile& start) {
    if (i == ends.size()) item.fail("its profiles differ in their numbers of parts");
    return sweep(std::array{start, ends[i++]});
  });
}

/// The radii of a disc or a ring about the z axis, inner then outer.
std::optional<glm::dvec2> ring_radii(const Profile& area) {
  const auto radius = [](const Curve& curve) {
    const bool is_circle = curve.size() == 1 && curve[0].sweep() > full_turn - 1e-9 &&
                           curve[0].is_circular() && glm::length(curve[0].centre()) < 1e-9;
    return is_circle ? glm::length(curve[0].x_axis()) : -1;
  };
  const glm::dvec2 radii{area.voids.empty() ? 0 : radius(area.voids[0]), radius(area.outline)};
  if (area.voids.size() > 1 || radii.x < 0 || radii.y < 0) return {};
  return radii;
}

/// Poles and reducers are truncated cones, which need no facets.
std::optional<Solid> as_cone(const std::array<Profile, 2>& areas, glm::dvec3 offset) {
  const std::optional<glm::dvec2> bottom = ring_radii(areas[0]);
  const std::optional<glm::dvec2> top = ring_radii(areas[1]);
  if (!bottom || !top || glm::length(glm::dvec2{offset}) > 1e-9) return {};
  const std::array<glm::dvec2, 4> corners{
      {{bottom->x, 0}, {bottom->y, 0}, {top->y, offset.z}, {top->x, offset.z}}};
  return Solid::revolution(Profile::polygon(corners), {0, 0}, {0, 1}, full_turn)
      .placed(Placement::from_axes({0, 0, 0}, {0, -1, 0}, {1, 0, 0}));
}

}  // namespace

Solid tapered_extrusion(Entity item, Context& context) {
  const glm::dvec3 offset = read_extrusion(item, context);
  if (std::abs(offset.z) < context.precision()) {
    item.fail("it is extruded within the plane of its profile");
  }
  return sweep_pairs(item, context, [&](const std::array<Profile, 2>& areas) {
    if (const std::optional<Solid> cone = as_cone(areas, offset)) return *cone;
    Slices slices = match_areas(item, areas, context);
    for (glm::dvec3& point : slices.points[1]) point += offset;
    const auto slice = [&](double t) { return blend(slices.points[0], slices.points[1], t); };
    return loft(item, slices.loop_ends, slice, std::array{0.0, 1.0}, context);
  });
}

Solid tapered_revolution(Entity item, Context& context) {
  const Revolution turn = read_revolution(item, context);
  if (turn.angle == 0) item.fail("its angle is zero");
  const Placement axis = Placement::from_axis({turn.point, 0}, {turn.direction, 0});
  return sweep_pairs(item, context, [&](const std::array<Profile, 2>& areas) {
    const Slices slices = match_areas(item, areas, context);
    const auto slice = [&](double t) {
      const Placement turned =
          axis * Placement::in_plane({0, 0}, {std::cos(t * turn.angle), std::sin(t * turn.angle)});
      Slices::Points points = blend(slices.points[0], slices.points[1], t);
      for (glm::dvec3& point : points) point = turned.to_world(axis.to_local(point));
      return points;
    };
    return loft(item, slices.loop_ends, slice, std::array{0.0, 0.5, 1.0}, context);
  });
}

}  // namespace ifcsdf::ifc
