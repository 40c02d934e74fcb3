#include "geometry/sweeps/faceted_sweeps.h"

#include <algorithm>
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
  return loft(ends.loop_ends, section, std::array{0.0, 1.0}, faceting);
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
  return loft(ends.loop_ends, section, std::array{0.0, 0.5, 1.0}, faceting);
}

Mesh facet_sectioned_sweep(const AlignmentCurve& alignment, const SectionPlacements& placements,
                           std::span<const Profile> profiles, const Faceting& faceting) {
  IFCSDF_EXPECT(profiles.size() == placements.distances.size() &&
                profiles.size() == placements.frames.size());
  CrossSections sections = match_profiles(profiles, faceting);
  for (std::size_t i = 0; i < profiles.size(); ++i) {
    for (glm::dvec3& p : sections.points[i]) p = placements.frames[i].to_world({0, p.x, p.y});
  }
  const std::vector<double>& distances = placements.distances;
  std::vector<double> breakpoints = distances;
  std::ranges::copy_if(alignment.breakpoints, std::back_inserter(breakpoints),
                       [&](double x) { return x > distances.front() && x < distances.back(); });
  std::ranges::sort(breakpoints);
  breakpoints.erase(std::unique(breakpoints.begin(), breakpoints.end()), breakpoints.end());
  const auto section = [&](double distance) {
    const std::size_t i = std::upper_bound(distances.begin() + 1, distances.end() - 1, distance) -
                          distances.begin() - 1;
    CrossSection points =
        interpolate(sections.points[i], sections.points[i + 1],
                    (distance - distances[i]) / (distances[i + 1] - distances[i]));
    const Placement frame = alignment.frame(distance);
    for (glm::dvec3& p : points) p = frame.to_world(p);
    return points;
  };
  return loft(sections.loop_ends, section, breakpoints, faceting);
}

Mesh facet_planar_sheet(const Profile& profile, const Faceting& faceting) {
  CrossSections flat = match_profiles({&profile, 1}, faceting);
  Mesh mesh;
  mesh.vertices = std::move(flat.points[0]);
  add_cap(mesh, flat.loop_ends, 0);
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
