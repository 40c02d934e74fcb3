// Where rays cross one patch, or a whole box.
//
// A ray is moved into the patch's frame and solved against the whole surface: a plane, a quadric or
// a torus. A root counts if its point lies on the patch, give or take the seam's width, so that no
// ray slips between two patches.
#if defined(IFCSDF_SCENE_RAYS_PATCH_CROSSING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_PATCH_CROSSING_INL_H
#undef IFCSDF_SCENE_RAYS_PATCH_CROSSING_INL_H
#else
#define IFCSDF_SCENE_RAYS_PATCH_CROSSING_INL_H
#endif

#include "field/patch_distance-inl.h"
#include "geometry/roots.h"
#include "scene/index/traversal-inl.h"
#include "scene/rays/rays-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// The first crossing of a box's faces within the span, and in `face` its number as in Boundary.
template <class Real>
HWY_INLINE Real cross_box(const Box& box, const Rays<Real>& rays, Span<Real> span, Real& face) {
  constexpr double margin = tolerance::box_overlap;
  const Vec3<Real> inverse = rays.inverse();
  const auto [enter, leave] = rays.slabs(box.padded(margin), inverse);
  const Real first = max(max(enter.x, enter.y), enter.z);
  const Real last = min(min(leave.x, leave.y), leave.z);
  const auto met = first <= last && first <= span.far && last >= span.near;
  if (!any(met)) return infinity;

  const Real enter_inverse =
      select(enter.x >= first, inverse.x, select(enter.y >= first, inverse.y, inverse.z));
  const Real leave_inverse =
      select(leave.x <= last, inverse.x, select(leave.y <= last, inverse.y, inverse.z));
  const Real enter_face = select(enter.x >= first, 0.0, select(enter.y >= first, 2.0, 4.0)) +
                          select(enter_inverse < 0.0, 1.0, 0.0);
  const Real leave_face = select(leave.x <= last, 0.0, select(leave.y <= last, 2.0, 4.0)) +
                          select(leave_inverse > 0.0, 1.0, 0.0);
  const Real entry = min(first + margin * abs(enter_inverse), last);
  const auto enters = entry >= span.near;
  const Real t = select(enters, entry, max(last - margin * abs(leave_inverse), first));
  face = select(enters, enter_face, leave_face);
  return select(met && t >= span.near && t <= span.far, t, infinity);
}

/// The roots of a t² + 2 b t + c. A near miss gives its closest approach, which the caller's test
/// of the distance then takes or leaves.
template <class Real>
HWY_INLINE bool solve_quadratic(Real a, Real b, Real c, Span<Real>& roots) {
  const Real discriminant = b * b - a * c;
  if (!any(discriminant >= -tolerance::tangent_discriminant * (b * b))) return false;
  const Real q = nonzero(-(b + copysign(sqrt(positive_part(discriminant)), b)));
  const Real safe_a = nonzero(a);
  const Real both = 1.0 / (q * safe_a);
  const Real first = q * q * both;
  const Real second = select(discriminant > 0.0, c * safe_a * both, first);
  roots = {min(first, second), max(first, second)};
  return true;
}

/// For a ray in the frame of a torus about z that is centred on the origin.
inline HWY_NOINLINE Roots cross_torus(glm::dvec3 o, glm::dvec3 d, double major, double minor,
                                      double length) {
  // (|p|² − R² − r²)² = 4 R² (r² − z²), which loses fewer digits than the usual form.
  const double a = glm::dot(d, d);
  const double b = 2 * glm::dot(o, d);
  const double c = glm::dot(o, o) - major * major - minor * minor;
  const double k = 4 * major * major;
  return polynomial_roots<5>({c * c + k * (o.z * o.z - minor * minor), 2 * (b * c + k * o.z * d.z),
                              b * b + 2 * a * c + k * d.z * d.z, 2 * a * b, a * a},
                             0, length);
}

/// Finds the crossings of rays with a patch of one kind.
template <Patch::Kind Kind, class Real>
class PatchCrossing {
 public:
  HWY_INLINE PatchCrossing(const Boundary& boundary, const Patch& patch, const Rays<Real>& rays)
      : boundary_{boundary},
        patch_{patch},
        rays_{rays},
        origin_{(rays.origin - patch.origin).transformed(patch.to_local)},
        direction_{rays.direction.transformed(patch.to_local)} {}

  /// The first crossing within the span, or infinity. For marching, and for a torus, the span must
  /// not reach far past the patch.
  [[nodiscard]] HWY_INLINE Real first(RayMethod method, Span<Real> span) const {
    if (method == RayMethod::march) {
      span = march(span);
      if (!any(span.near <= span.far)) return infinity;
    }
    if constexpr (Kind == Patch::Kind::ruled) {
      return cross_ruled(span);
    } else if constexpr (Kind == Patch::Kind::toroidal) {
      return meridian().centre.x == 0 ? cross_sphere(span) : cross_tori(span);
    } else {
      return confirmed(-origin_.z / nonzero(direction_.z), span);
    }
  }

 private:
  [[nodiscard]] HWY_INLINE const Meridian& meridian() const {
    return boundary_.meridians[patch_.meridian];
  }

  /// Sphere tracing (Hart, 1996) through the patch's box. What is left of the span starts where the
  /// ray came within 0.1 mm or ran out of steps, and the crossing is solved for from there.
  [[nodiscard]] HWY_INLINE Span<Real> march(Span<Real> span) const {
    constexpr double contact = tolerance::march_contact;
    const double shrink = patch_.has(Patch::non_rigid) ? meridian().shrink : 1;
    for (int step = 0; step < 12; ++step) {
      const Real squared_distance =
          patch_distance<Kind>(boundary_, patch_, origin_.moved(direction_, span.near)).squared;
      const auto marching = squared_distance > contact * contact && span.near <= span.far;
      if (!any(marching)) break;
      span.near =
          select(marching, span.near + (sqrt(squared_distance) - contact / 2) * shrink, span.near);
    }
    return span;
  }

  /// `t` where it lies in the span and on the patch, and otherwise infinity.
  [[nodiscard]] HWY_INLINE Real confirmed(Real t, Span<Real> span) const {
    auto hit = t >= span.near && t <= span.far;
    if (!any(hit)) return infinity;
    const Vec3<Real> p = origin_.moved(direction_, t);
    if constexpr (Kind == Patch::Kind::rectangle) {
      hit = hit && max(abs(p.x) - patch_.half.x, abs(p.y) - patch_.half.y) <= boundary_.seam_width;
    } else if constexpr (Kind == Patch::Kind::polygon) {
      Real outside = 0.0;
      for (const Side& side : std::span{&boundary_.sides[patch_.first_side], patch_.side_count}) {
        outside = max(outside, p.x * side.normal.x + (p.y * side.normal.y - side.offset));
      }
      hit = hit && outside <= boundary_.seam_width;
    } else {
      hit = hit &&
            patch_distance<Kind>(boundary_, patch_, p).squared <= squared(boundary_.seam_width);
      if (Kind == Patch::Kind::ruled && patch_.has(Patch::mitred)) {
        const auto [before, after] = past_mitres<Real>(&boundary_.mitres[meridian().first_mitre], p,
                                                       1 / meridian().centre.x);
        hit = hit && max(before, after) <= boundary_.seam_width;
      }
    }
    const Real result = select(hit, t, infinity);
    return patch_.has(Patch::trimmed) && any(hit) ? untrimmed(result) : result;
  }

  [[nodiscard]] Real untrimmed(Real t) const {
    Spilled each{t};
    for (const int lane : SetBits{bits(t < infinity)}) {
      if (!boundary_.stops_ray(patch_, rays_.origin.moved(rays_.direction, t).lane(lane)))
        each[lane] = infinity;
    }
    return each.packed();
  }

  /// Solves from each ray's closest approach to the middle of the patch's axis, for accuracy.
  struct Approach {
    Real t;
    Vec3<Real> point;
  };

  [[nodiscard]] HWY_INLINE Approach approach() const {
    const Vec3<Real> from = origin_ - glm::dvec3{0, 0, meridian().centre.y};
    Real t = -from.dot(direction_);
    if (patch_.has(Patch::non_rigid)) t = t / direction_.dot(direction_);
    return {t, from.moved(direction_, t)};
  }

  [[nodiscard]] HWY_INLINE Real first_root(Real shift, Real a, Real b, Real c,
                                           Span<Real> span) const {
    Span<Real> roots;
    if (!solve_quadratic(a, b, c, roots)) return infinity;
    const Real t = confirmed(shift + roots.near, span);
    return min(t, confirmed(shift + roots.far, {span.near, min(span.far, t)}));
  }

  [[nodiscard]] HWY_INLINE Real cross_ruled(Span<Real> span) const {
    const glm::dvec2 along = meridian().direction;
    if (along.y == 0)
      return confirmed((meridian().centre.y - origin_.z) / nonzero(direction_.z), span);
    // along.y · rho = along.y · centre.x + along.x · z, squared.
    const auto [shift, o] = approach();
    const Vec3<Real>& d = direction_;
    const double k = along.y * along.y;
    const Real width = o.z * along.x + along.y * meridian().centre.x;
    const Real widening = d.z * along.x;
    return first_root(shift, k * (d.x * d.x + d.y * d.y) - widening * widening,
                      k * (o.x * d.x + o.y * d.y) - width * widening,
                      k * (o.x * o.x + o.y * o.y) - width * width, span);
  }

  [[nodiscard]] HWY_INLINE Real cross_sphere(Span<Real> span) const {
    const auto [shift, o] = approach();
    return first_root(shift, direction_.dot(direction_), o.dot(direction_),
                      o.dot(o) - squared(meridian().radius), span);
  }

  [[nodiscard]] Real cross_tori(Span<Real> span) const {
    const Vec3<Real> start =
        origin_.moved(direction_, span.near) - glm::dvec3{0, 0, meridian().centre.y};
    const Spilled length{span.far - span.near};
    std::array<std::array<double, lane_count<Real>>, 4> roots;
    for (auto& row : roots) row.fill(infinity);
    int most = 0;
    for (const int lane : SetBits{bits(span.near <= span.far)}) {
      int count = 0;
      for (const double root : cross_torus(start.lane(lane), direction_.lane(lane),
                                           meridian().centre.x, meridian().radius, length[lane]))
        roots[count++][lane] = root;
      most = std::max(most, count);
    }
    Real t = infinity;
    for (int i = 0; i < most; ++i)
      t = min(t, confirmed(span.near + load<Real>(roots[i].data()), {span.near, min(span.far, t)}));
    return t;
  }

  const Boundary& boundary_;
  const Patch& patch_;
  const Rays<Real>& rays_;  ///< In the boundary's frame.
  Vec3<Real> origin_;       ///< In the patch's, as is the direction.
  Vec3<Real> direction_;
};

/// `rays` are in the frame of the child that holds the patch, and `local` in that of its boundary.
template <Patch::Kind Kind, class Real>
HWY_INLINE Real cross_patch(const Boundary& boundary, const Patch& patch, const Rays<Real>& local,
                            const Rays<Real>& rays, ChildBox child_box, RayMethod method,
                            Span<Real> span) {
  if (method == RayMethod::march || Kind == Patch::Kind::toroidal)
    span = rays.clip(child_box.box(), span);
  return PatchCrossing<Kind, Real>{boundary, patch, local}.first(method, span);
}

inline HWY_NOINLINE Lanes squared_distance(const Boundary& boundary, const Patch& patch,
                                           const Vec3<Lanes>& p) {
  return with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
    return patch_distance<Kind>(boundary, patch, p).squared;
  });
}

/// Gives each ray that missed (its `crossing` is infinite) its closest approach within the span, if
/// that is near enough: see `RayQuery::min_width`.
inline HWY_NOINLINE Lanes closest_approach(const Boundary& boundary, const Patch& patch,
                                           const Rays<Lanes>& rays, glm::dvec2 min_width,
                                           Span<Lanes> span, Lanes crossing) {
  const Mask open = crossing >= infinity && span.near <= span.far;
  if (!any(open)) return crossing;
  const Vec3<Lanes> origin = (rays.origin - patch.origin).transformed(patch.to_local);
  const Vec3<Lanes> direction = rays.direction.transformed(patch.to_local);
  const auto at = [&](Lanes t) HWY_ATTR {
    return squared_distance(boundary, patch, origin.moved(direction, t));
  };
  const auto room = [&](Lanes t) HWY_ATTR {
    return positive_part(min_width.x + min_width.y * t - boundary.thickness) * 0.5;
  };
  const Lanes end = span.far;
  for (int step = 0; step < 10; ++step) {
    const Lanes middle = (span.near + span.far) * 0.5;
    const Lanes half = span.far - middle;
    const Lanes here = at(middle);
    if (!any(open && here <= squared(room(span.far) + half))) return crossing;
    const Mask falls = at(middle + 0.01 * half) < here;
    span = {select(falls, middle, span.near), select(falls, span.far, middle)};
  }
  // A ray that is still closing in at the end of its span is stopped by something else first.
  Spilled each{
      select(open && span.far < end && at(span.far) < squared(room(span.far)), span.far, crossing)};
  for (const int lane :
       SetBits{patch.has(Patch::trimmed) ? bits(open && each.packed() < infinity) : 0}) {
    if (!boundary.keeps(patch, rays.origin.moved(rays.direction, span.far).lane(lane)))
      each[lane] = infinity;
  }
  return each.packed();
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
