#include "geometry/sweeps/faceted_sweeps.h"

#include <array>

#include "base/assert.h"
#include "geometry/curves/chords.h"
#include "geometry/sweeps/loft.h"

namespace ifcsdf {

Mesh facet_tapered_extrusion(std::span<const Profile, 2> profiles, glm::dvec3 offset,
                             const Faceting& faceting) {
  CrossSections ends = match_profiles(profiles, faceting);
  for (glm::dvec3& point : ends.points[1]) point += offset;
  const auto section = [&](double t) { return interpolate(ends.points[0], ends.points[1], t); };
  return loft(ends.layout, section, std::array{0.0, 1.0}, faceting);
}

Mesh facet_tapered_revolution(std::span<const Profile, 2> profiles, const AxisAngle& rotation,
                              const Faceting& faceting) {
  IFCSDF_EXPECT(rotation.angle > 0 && rotation.angle <= full_turn);
  const Placement axis = Placement::from_axis({rotation.point, 0}, {rotation.direction, 0});
  const CrossSections ends = match_profiles(profiles, faceting);
  const auto section = [&](double t) {
    const Placement turned = axis * Placement::in_plane({0, 0}, at_angle(t * rotation.angle));
    CrossSection points = interpolate(ends.points[0], ends.points[1], t);
    for (glm::dvec3& point : points) point = turned.to_world(axis.to_local(point));
    return points;
  };
  return loft(ends.layout, section, std::array{0.0, 0.5, 1.0}, faceting);
}

Mesh facet_planar_sheet(const Profile& profile, const Faceting& faceting) {
  CrossSections flat = match_profiles({&profile, 1}, faceting);
  Mesh mesh;
  mesh.vertices = std::move(flat.points[0]);
  add_cap(mesh, flat.layout.loop_ends, 0);
  return mesh;
}

Mesh facet_extruded_sheet(const Curve& curve, glm::dvec3 offset, const Faceting& faceting) {
  Mesh mesh;
  Curve chords;
  for (const Segment& segment : curve) {
    if (!segment.is_line()) faceting.note_approximation();
    const double count = chord_count(segment, faceting.tolerance());
    faceting.spend(count);
    chords.clear();
    append_chords(segment, count, chords);
    for (const Segment& chord : chords) {
      const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
      mesh.vertices.insert(mesh.vertices.end(), {chord.start(), chord.end(), chord.end() + offset,
                                                 chord.start() + offset});
      mesh.add_face(std::array{first, first + 1, first + 2, first + 3});
    }
  }
  return mesh;
}

}  // namespace ifcsdf
