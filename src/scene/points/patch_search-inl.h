// The signed distance from points to one boundary: a branch-and-bound search for the nearest patch.
//
// The side of the nearest patch gives the sign, but at an edge several patches tie, and beside a
// knife edge they disagree. So the search keeps two distances: to the nearest patch that a point is
// in front of, and to the nearest that it is behind. If one is clearly less, it gives the sign.
// Otherwise membership in the CSG tree decides.
//
//            ___---          p is in front of the upper face,
//     p   <___               and behind the plane of the lower one.
//             ---___
#if defined(IFCSDF_SCENE_POINTS_PATCH_SEARCH_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_PATCH_SEARCH_INL_H
#undef IFCSDF_SCENE_POINTS_PATCH_SEARCH_INL_H
#else
#define IFCSDF_SCENE_POINTS_PATCH_SEARCH_INL_H
#endif

#include "base/tolerances.h"
#include "field/patch_distance-inl.h"
#include "scene/index/instance.h"
#include "scene/points/point_culler-inl.h"
#include "scene/points/point_tile.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// Points, each with the squared radius within which it still searches.
template <class Real>
struct QueryPoints {
  PointCuller<Real> culler;
  Vec3<Real> point[max_vectors<Real>];
  Real radius2[max_vectors<Real>];

  HWY_INLINE explicit QueryPoints(const CentredBox& extent) : culler{extent} {}

  HWY_INLINE void set_point(int v, const Vec3<Real>& p) { culler.set_point(v, point[v] = p); }
  HWY_INLINE void set_radius2(int v, Real squared_distance) {
    culler.set_radius2(v, radius2[v] = squared_distance);
  }
};

/// The search in one instance, in its local frame.
template <class Real>
struct PatchSearch : QueryPoints<Real> {
  using QueryPoints<Real>::point;
  using QueryPoints<Real>::radius2;

  const Instance& instance;
  const Boundary& boundary;
  DistanceQuery::Kind kind;
  Real seam_margin;  ///< See `widened`.
  Bits vectors = 0;
  int visits_left = std::numeric_limits<int>::max();  ///< A single point gives up after these.
  Real in_front[max_vectors<Real>];                   ///< Squared, as is the next.
  Real behind[max_vectors<Real>];
  Real nearest_patch[max_vectors<Real>];  ///< For `Kind::nearest` alone.

  HWY_INLINE PatchSearch(const Instance& of, const CentredBox& extent, DistanceQuery::Kind asked)
      : QueryPoints<Real>{extent},
        instance{of},
        boundary{of.part->boundary()},
        kind{asked},
        seam_margin{1001 * squared(boundary.seam_width)} {}

  /// Has a vector, whose points are set, take part. A lane with a negative radius does not.
  HWY_INLINE void add(int v, Real squared_radius) {
    this->set_radius2(v, squared_radius);
    in_front[v] = behind[v] = infinity;
    nearest_patch[v] = no_patch;
    vectors |= vector_bit<Real>(v);
  }

  HWY_INLINE void run() {
    this->culler.update();
    traverse(boundary.index, this->culler, *this);
  }

  /// A tile meets patches in order from its centre, so on a dense mesh a point at its side passes
  /// many before its own. Here each point searches alone first, and those that finish leave the
  /// tile. The others are near many patches, which is work that they can share.
  HWY_NOINLINE void start_one_by_one() {
    constexpr int visits_alone = 24;
    for (const int v : each_vector<Real>(vectors)) {
      Spilled each_in_front{in_front[v]};
      Spilled each_radius2{radius2[v]};
      Spilled each_behind{behind[v]};
      Spilled each_patch{nearest_patch[v]};
      for (const int lane : SetBits{bits(radius2[v] >= 0.0)}) {
        const glm::dvec3 p = point[v].lane(lane);
        PatchSearch<double> alone{instance, {p, glm::dvec3{0}}, kind};
        alone.set_point(0, {p.x, p.y, p.z});
        alone.add(0, each_radius2[lane]);
        alone.visits_left = visits_alone;
        alone.run();
        each_radius2[lane] = alone.visits_left > 0 ? -1 : alone.radius2[0];
        each_in_front[lane] = alone.in_front[0];
        each_behind[lane] = alone.behind[0];
        each_patch[lane] = alone.nearest_patch[0];
      }
      in_front[v] = each_in_front.packed();
      behind[v] = each_behind.packed();
      this->set_radius2(v, each_radius2.packed());
      nearest_patch[v] = each_patch.packed();
    }
  }

  /// At least the square of the distance plus the seams' width, with no square root:
  /// (d + w)² ≤ (1 + k) d² + (1 + 1 / k) w² for any positive k.
  [[nodiscard]] HWY_INLINE Real widened(Real squared_distance) const {
    return squared_distance * 1.001 + seam_margin;
  }

  HWY_INLINE void visit(std::uint32_t index, ChildBox /*child_box*/, Bits active) {
    const Patch& patch = boundary.patches[index];
    if (kind == DistanceQuery::Kind::clearance && instance.is_transparent(patch)) return;
    if (instance.hides(index)) return;
    with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
      // Most are plain, and a loop that need not ask keeps its constants in registers.
      const bool is_plain = !is_scalar<Real> && kind != DistanceQuery::Kind::nearest &&
                            !patch.has(~(Patch::styled | Patch::transparent));
      is_plain ? measure_patch<Kind, true>(Patch{patch}, index, active)
               : measure_patch<Kind, false>(patch, index, active);
    });
    this->culler.update();
    if (is_scalar<Real> && --visits_left == 0) this->culler.max_key = -1;
  }

  template <Patch::Kind Kind, bool Plain>
  HWY_INLINE void measure_patch(const Patch& patch, std::uint32_t index, Bits active) {
    const auto has = [&](int flags) IFCSDF_LAMBDA { return !Plain && patch.has(flags); };
    // An edge counts as both sides, which leaves the sign to membership. A sheet has only fronts.
    const double front_from = has(Patch::edge | Patch::sheet) ? -infinity : 0;
    const double behind_to = has(Patch::sheet) ? -infinity : has(Patch::edge) ? infinity : 0;
    for (const int v : each_vector<Real>(active)) {
      const Vec3<Real> local = (point[v] - patch.origin).transformed(patch.to_local);
      PatchDistance<Real> found = patch_distance<Kind>(boundary, patch, local);
      if (Kind == Patch::Kind::ruled && has(Patch::mitred)) {
        if (!any(found.squared <= radius2[v])) continue;
        found = mitred_distance(boundary, patch, local, found, radius2[v]);
      }
      if (Kind <= Patch::Kind::polygon && has(Patch::trimmed)) {
        // A point that is not over this cell is at least as near to another cell, or to an edge.
        found.squared =
            select(found.squared <= widened(squared(found.side)), found.squared, infinity);
        if (!any(found.squared <= radius2[v])) continue;
      }
      if (has(Patch::trimmed | Patch::non_rigid)) found = refine(patch, v, found);
      if (!Plain && kind == DistanceQuery::Kind::nearest) {
        nearest_patch[v] = select(found.squared < min(in_front[v], behind[v]),
                                  static_cast<double>(index), nearest_patch[v]);
      }
      in_front[v] = select(found.side < front_from, in_front[v], min(in_front[v], found.squared));
      behind[v] = select(found.side >= behind_to, behind[v], min(behind[v], found.squared));
      this->set_radius2(v, min(radius2[v], widened(found.squared)));
    }
  }

  /// For a trimmed or non-rigid patch the vector code gives a bound; lanes that it leaves in doubt
  /// are worked out one by one.
  HWY_NOINLINE PatchDistance<Real> refine(const Patch& patch, int v,
                                          PatchDistance<Real> bound) const {
    const double shrink =
        patch.has(Patch::non_rigid) ? boundary.meridians[patch.meridian].shrink : 1;
    Spilled<Real> squared_distance{infinity};
    Spilled side{bound.side};
    for (const int lane : SetBits{bits(bound.squared * squared(shrink) <= radius2[v])}) {
      const glm::dvec3 p = point[v].lane(lane);
      const std::optional<glm::dvec3> foot = boundary.nearest(patch, p);
      if (!foot) continue;
      squared_distance[lane] = glm::dot(p - *foot, p - *foot);
      if (patch.has(Patch::non_rigid))
        side[lane] = glm::dot(p - *foot, boundary.normal(patch, *foot));
      // On the border, as at an apex, one normal cannot speak for all, and a trimmed patch may
      // reach a little past its edge there. NaN counts as both sides.
      if (squared(side[lane]) < tolerance::interior_foot * squared_distance[lane])
        side[lane] = std::nan("");
    }
    return {squared_distance.packed(), side.packed()};
  }

  /// Gives the sign to distances. Those where `open` does not hold are outside.
  [[nodiscard]] HWY_INLINE Real with_sign(int v, Real distance, MaskOf<Real> open) const {
    const auto doubtful =
        boundary.normals_give_sign
            ? open && max(in_front[v], behind[v]) <= widened(min(in_front[v], behind[v]))
            : open;
    const Real by_side = select(open && behind[v] < in_front[v], -distance, distance);
    if (!any(doubtful)) return by_side;
    Spilled each{by_side};
    for (const int lane : SetBits{bits(doubtful)}) {
      each[lane] =
          copysign(each[lane], boundary.contains(point[v].lane(lane), abs(each[lane])) ? -1 : 1);
    }
    return each.packed();
  }
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
