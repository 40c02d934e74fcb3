// The `exact` method: solves for where rays cross one patch, or a whole primitive.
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

#include "base/tolerances.h"
#include "field/closed_form-inl.h"
#include "field/patch_distance-inl.h"
#include "geometry/roots.h"
#include "scene/index/slabs.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A share of b² in a quadratic. A discriminant that is negative by less may be a tangent, rounded.
inline constexpr double tangent_discriminant = 1e-10;

/// The first crossing of a primitive within the span, or infinity.
template <Primitive Type, class Real>
HWY_INLINE Real cross_primitive(const Type& primitive, const Rays<Real>& rays, Span<Real> span) {
  const auto [enter, leave] = clip(primitive, rays);
  const Real t = select(enter >= span.near, enter, leave);
  return select(enter <= leave + tolerance::rounding_seam && span.contains(t), t, infinity);
}

/// Where one ray enters and leaves all of the slabs. It misses if those are out of order.
HWY_INLINE Span<double> clip(const Slabs& slabs, const Rays<double>& ray) {
  const hn::CappedTag<double, Slabs::count> tag;
  auto enter = hn::Set(tag, -infinity);
  auto leave = hn::Set(tag, infinity);
  for (std::size_t first = 0; first < Slabs::count; first += hn::Lanes(tag)) {
    const auto row = [&](const Slabs::Row& all)
                         IFCSDF_LAMBDA { return hn::Load(tag, &all[first]); };
    const auto along_normals = [&](const Vec3<double>& v) IFCSDF_LAMBDA {
      return hn::MulAdd(row(slabs.normal[0]), hn::Set(tag, v.x),
                        hn::MulAdd(row(slabs.normal[1]), hn::Set(tag, v.y),
                                   hn::Mul(row(slabs.normal[2]), hn::Set(tag, v.z))));
    };
    const auto start = along_normals(ray.origin);
    const auto speed = along_normals(ray.direction);
    const auto slope = hn::Div(
        hn::Set(tag, 1.0),
        hn::CopySignToAbs(hn::Max(hn::Abs(speed), hn::Set(tag, tolerance::tiny_divisor)), speed));
    const auto low = hn::Mul(hn::Sub(row(slabs.low), start), slope);
    const auto high = hn::Mul(hn::Sub(row(slabs.high), start), slope);
    enter = hn::Max(enter, hn::Min(low, high));
    leave = hn::Min(leave, hn::Max(low, high));
  }
  return {hn::GetLane(hn::MaxOfLanes(tag, enter)), hn::GetLane(hn::MinOfLanes(tag, leave))};
}

/// The roots of a t² + 2 b t + c. A near miss gives its closest approach, which the caller's test
/// of the distance then takes or leaves.
template <class Real>
HWY_INLINE bool solve_quadratic(Real a, Real b, Real c, Span<Real>& roots) {
  const Real discriminant = b * b - a * c;
  if (!any(discriminant >= -tangent_discriminant * (b * b))) return false;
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
  return polynomial_roots(torus_quartic(o, d, major, minor), 0, length);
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

  /// The first crossing within the span, or infinity. For a torus, the span must not reach far past
  /// the patch.
  [[nodiscard]] HWY_INLINE Real first(Span<Real> span) const {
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
      hit = hit && is_on_curved_patch<Kind>(boundary_, patch_, p);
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

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
