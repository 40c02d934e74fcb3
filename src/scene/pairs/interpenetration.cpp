#include "scene/pairs/interpenetration.h"

#include <algorithm>
#include <map>

#include "scene/pairs/field_sample.h"

namespace ifcsdf {
namespace {

/// Of two convex polygons, by the separating axis theorem.
struct FacetPenetration {
  Interval depth{infinity, infinity};  ///< Holds that of their true surfaces.
  double way_past = infinity;          ///< Along the direction, at least.
};

FacetPenetration penetration_of(const PlacedFacet& a, const PlacedFacet& b, glm::dvec3 direction) {
  FacetPenetration found;
  const auto try_axis = [&](glm::dvec3 axis) {
    const Interval of_a = heights(a.corners, {axis, 0});
    const Interval of_b = heights(b.corners, {axis, 0});
    const double forward = of_b.max - of_a.min;
    const double backward = of_a.max - of_b.min;
    const double error = a.sagitta_along(axis) + b.sagitta_along(axis);
    found.depth.min = std::min(found.depth.min, std::min(forward, backward) - error);
    found.depth.max = std::min(found.depth.max, std::min(forward, backward) + error);
    if (const double slope = glm::dot(axis, direction); slope != 0) {
      found.way_past =
          std::min(found.way_past, ((slope > 0 ? forward : backward) - error) / std::abs(slope));
    }
  };
  try_axis(a.normal);
  try_axis(b.normal);
  for (std::size_t i = 0; i < a.corners.size(); ++i) {
    const glm::dvec3 side = a.corners[i] - a.corners[i == 0 ? a.corners.size() - 1 : i - 1];
    glm::dvec3 last = b.corners.back();
    for (const glm::dvec3& next : b.corners) {
      const glm::dvec3 axis = glm::cross(side, next - last);
      last = next;
      if (const double length = glm::length(axis); length > square(tolerance::min_precision))
        try_axis(axis / length);
    }
  }
  return found;
}

/// How far around a point of a facet nothing is trimmed away. Zero if the point itself is.
double kept_radius(const PlacedFacet& facet, glm::dvec3 point) {
  const Patch& patch = facet.patch();
  if (!patch.has(Patch::trimmed | Patch::mitred)) return infinity;
  const Boundary& boundary = facet.boundary();
  const glm::dvec3 p = facet.part->to_local(point);
  const std::optional<glm::dvec3> foot = facet.part->tree.facets().nearest(*facet.node->facet, p);
  if (!foot) return 0;
  double radius = infinity;
  if (patch.has(Patch::mitred)) {
    const Curve ends = boundary.curved_faces[patch.curved_face].border();
    radius = std::min(ends[0].distance(*foot), ends[1].distance(*foot));
  }
  if (patch.has(Patch::trimmed)) {
    Box box;
    for (const glm::dvec3& corner : facet.node->facet->corners) box.add(corner);
    boundary.for_each_edge_of(patch, box.padded(facet.sagitta()), [&](const Segment& edge) {
      radius = std::min(radius, edge.distance(*foot));
    });
  }
  return radius;
}

/// What lies of a facet in a square within that radius. `corners` is the storage for it.
PlacedFacet cut_down(PlacedFacet facet, glm::dvec3 centre, double radius,
                     std::vector<glm::dvec3>& corners) {
  if (std::isinf(radius)) return facet;
  corners.assign(facet.corners.begin(), facet.corners.end());
  const glm::dvec3 diagonal = facet.corners[2] - facet.corners[0];
  const glm::dvec3 side = facet.corners[2] - facet.corners[1];
  const glm::dvec3 x = glm::normalize(glm::length(side) > tolerance::zero_length ? side : diagonal);
  const glm::dvec3 y = glm::cross(facet.normal, x);
  for (const glm::dvec3& outward : {x, y, -x, -y})
    clip_polygon(corners, {outward, glm::dot(outward, centre) + radius / std::numbers::sqrt2});
  facet.corners = corners;
  return facet;
}

/// Two facets that cross by more than the nudge.
struct FacetCrossing {
  const PlacedFacet& a;
  const PlacedFacet& b;
  glm::dvec3 point;
  double way_past;
};

/// `take` returns whether to stop, and that is the result. It is nothing past the work limit.
template <class Take>
std::optional<bool> find_crossings(const FacetPairs& pairs, double nudge, glm::dvec3 direction,
                                   const Take& take) {
  using enum FacetPairs::Step;
  const double finest = std::max(nudge / 4, tolerance::flat_facet);
  std::array<std::vector<glm::dvec3>, 2> corners;
  int halves_left = 1'000'000;
  const bool is_stopped = pairs.visit(0, [&](const PlacedFacet& a, const PlacedFacet& b,
                                             bool are_roots) {
    if (!are_roots && --halves_left < 0) return stop;
    const auto straddles = [&](Interval range) { return range.min < -nudge && range.max > nudge; };
    if (!straddles(surface_heights(a, b)) || !straddles(surface_heights(b, a))) return prune;
    if (are_roots && !straddles(patch_heights(a, b))) return prune;
    const FacetPenetration whole = penetration_of(a, b, direction);
    if (whole.depth.max <= nudge) return prune;
    const FacetPairs::Step halve = b.sagitta() > a.sagitta() ? halve_b : halve_a;
    const FacetPairs::Step undecided = std::max(a.sagitta(), b.sagitta()) > finest ? halve : prune;
    if (whole.depth.min <= nudge) return undecided;
    const std::optional<PointPair> line = section(a, b.plane(), b, 0);
    if (!line) return undecided;
    for (const double share : {0.5, 0.15, 0.85}) {
      const glm::dvec3 point = glm::mix(line->a, line->b, share);
      const double radius_a = kept_radius(a, point);
      const double radius_b = radius_a > nudge ? kept_radius(b, point) : 0;
      if (radius_b <= nudge) continue;
      const PlacedFacet kept_a = cut_down(a, point, radius_a, corners[0]);
      const PlacedFacet kept_b = cut_down(b, point, radius_b, corners[1]);
      if (kept_a.corners.empty() || kept_b.corners.empty()) continue;
      const FacetPenetration kept = std::isinf(std::min(radius_a, radius_b))
                                        ? whole
                                        : penetration_of(kept_a, kept_b, direction);
      if (kept.depth.min > nudge)
        return take(FacetCrossing{a, b, point, kept.way_past}) ? stop : prune;
    }
    return undecided;
  });
  return halves_left < 0 ? std::nullopt : std::optional{is_stopped};
}

/// Where a patch crosses the other part's surface, with the normal of that.
struct Entry {
  glm::dvec3 point;
  glm::dvec3 normal;
};

/// Whether the chord between two such goes across the host, and through its middle.
bool spans(const PlacedPart& host, const Entry& one, const Entry& other) {
  constexpr double opposite_cosine = -0.9;
  constexpr double middle_share = 0.9;  // Of half the thickness. Facets lie within a round face.
  if (glm::dot(one.normal, other.normal) > opposite_cosine) return false;
  const double thickness =
      std::abs(glm::dot(one.normal - other.normal, one.point - other.point)) / 2;
  const glm::dvec3 middle = host.to_local((one.point + other.point) / 2.0);
  return -sample_field(host.tree.boundary(), middle).distance >= middle_share * thickness / 2;
}

}  // namespace

std::optional<bool> surfaces_cross(const FacetPairs& pairs, double nudge) {
  return find_crossings(pairs, nudge, {}, [](const FacetCrossing&) { return true; });
}

std::optional<double> way_past_crossing(const FacetPairs& pairs, double nudge,
                                        glm::dvec3 direction) {
  int wanted = 4;  // The longest way of a few saves more steps than it costs.
  std::optional<double> longest;
  const std::optional<bool> ended = find_crossings(
      pairs, nudge, pairs.to_frame() * direction, [&](const FacetCrossing& crossing) {
        longest = std::max(longest.value_or(0), crossing.way_past);
        return --wanted == 0;
      });
  return longest || ended.has_value() ? longest : infinity;
}

std::optional<bool> passes_through(const FacetPairs& pairs, double nudge) {
  // By the surface of the intruder, since a face may have many patches.
  std::map<std::pair<const PlacedPart*, std::uint32_t>, std::vector<Entry>> entries;
  const auto leaves = [&](const PlacedFacet& intruder, const PlacedFacet& host, glm::dvec3 point) {
    if (host.patch().has(Patch::sheet)) return true;
    // On the host's true surface, since a facet may stray by more than the host is thick.
    const glm::dvec3 p = host.part->to_local(point);
    const glm::dvec3 foot = host.part->tree.facets().nearest(*host.node->facet, p).value_or(p);
    const Entry entry{host.part->to_frame(foot),
                      host.part->to_frame.linear * host.boundary().normal(host.patch(), foot)};
    std::vector<Entry>& earlier = entries[{intruder.part, intruder.patch().source}];
    if (std::ranges::any_of(earlier, [&](const Entry& e) { return spans(*host.part, e, entry); }))
      return true;
    earlier.push_back(entry);
    return false;
  };
  return find_crossings(pairs, nudge, {}, [&](const FacetCrossing& crossing) {
    return leaves(crossing.a, crossing.b, crossing.point) ||
           leaves(crossing.b, crossing.a, crossing.point);
  });
}

}  // namespace ifcsdf
