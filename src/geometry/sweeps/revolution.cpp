// The members of Revolution. Each segment of the profile sweeps one face, and less than a full turn
// has two flat caps.

#include "base/tolerances.h"
#include "geometry/elementary.h"
#include "geometry/sweeps/sweeps.h"

namespace ifcsdf {
namespace {

/// In metres. A point on the axis is moved out by this much before it is tested against a profile
/// whose border runs along the axis.
constexpr double axis_clearance = 1e-10;

}  // namespace

bool Revolution::contains(glm::dvec3 p) const {
  const glm::dvec2 q = to_meridian(p);
  // A point on the axis is inside if its neighbours are, though the border runs through it.
  return region->contains({std::max(q.x, axis_clearance), q.y}) &&
         (sweep >= full_turn || unwrap(std::atan2(p.y, p.x), pi) < sweep);
}

std::vector<Face> Revolution::faces() const {
  std::vector<Face> result;
  for (const Segment& meridian : region->border()) {
    if (meridian.bounds().max.x > tolerance::meridian_on_axis &&
        meridian.length() > tolerance::profile_sliver) {
      result.push_back(Face::revolved(meridian, sweep));
    }
  }
  if (sweep < full_turn) {
    const Face cap = Face::flat(region, true);
    const glm::dvec2 last = at_angle(sweep);
    result.push_back(cap.transformed({.linear = {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}}}));
    result.push_back(cap.transformed({.linear = {{last, 0}, {0, 0, 1}, {left_of(last), 0}}}));
  }
  return result;
}

}  // namespace ifcsdf
