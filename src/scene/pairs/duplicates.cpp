#include "scene/pairs/duplicates.h"

#include <algorithm>

#include "base/interruption.h"
#include "base/tolerances.h"
#include "solid/facets.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// Whether each of some surfaces lies on the others.
bool lies_on(std::span<const Instance> surfaces, std::span<const Instance> others) {
  std::size_t last = 0;  // Neighbouring points mostly lie on the same part.
  const auto is_on_others = [&](glm::dvec3 p) {
    for (std::size_t tried = 0; tried < others.size(); ++tried, last = (last + 1) % others.size()) {
      const Part& part = *others[last].part;
      const glm::dvec3 local = others[last].local(p);
      if (part.bounds().box.padded(tolerance::same_solid).contains(local) &&
          nearest_point(part.boundary(), local, tolerance::same_solid)) {
        return true;
      }
    }
    return false;
  };
  bool has_surface = false;
  for (const Instance& instance : surfaces) {
    Facets facets{instance.part->boundary(), Affine::of(instance.placement())};
    const auto agrees = [&](const Facet& facet) {
      const auto agrees_near = [&](glm::dvec3 p) {
        const std::optional<glm::dvec3> kept = facets.nearest(facet, p);
        return !kept || is_on_others(*kept);
      };
      glm::dvec3 sum{0};
      for (const glm::dvec3& corner : facet.corners) sum += corner;
      const glm::dvec3 middle = sum / static_cast<double>(facet.corners.size());
      // The third point is off the lines of symmetry, where a polygon's corners may meet a circle.
      return agrees_near(middle) && std::ranges::all_of(facet.corners, agrees_near) &&
             agrees_near(glm::mix(middle, facet.corners[0], 0.37));
    };
    for (const Patch& patch : facets.boundary().patches) {
      poll_interrupt();
      if (!std::ranges::all_of(facets.of(patch), agrees)) return false;
      has_surface = true;
    }
  }
  return has_surface;
}

}  // namespace

bool are_duplicates(std::span<const Instance> a, std::span<const Instance> b) {
  IFCSDF_EXPECT(!a.empty() && !b.empty());
  return lies_on(a, b) && lies_on(b, a);
}

}  // namespace ifcsdf
