// Marches rays against each kind of field: a closed form, or one patch. The rays are given in the
// part's frame, with spans that do not reach far past it.
//
// A curved patch is no convex set, but mostly lies on a convex surface. So that surface's field is
// marched, and a root counts if the patch's own distance vanishes there.
#if defined(IFCSDF_FIELD_FIELD_MARCHER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_FIELD_MARCHER_INL_H
#undef IFCSDF_FIELD_FIELD_MARCHER_INL_H
#else
#define IFCSDF_FIELD_FIELD_MARCHER_INL_H
#endif

#include "base/tolerances.h"
#include "field/closed_form-inl.h"
#include "field/marcher-inl.h"
#include "field/patch_distance-inl.h"
#include "solid/measure.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// For a swept disk, in place of the number of one piece.
inline constexpr int all_pieces = -1;

template <class Real, class Form>
HWY_NOINLINE void march_form(const Form& given, int piece, MarchedRays<Real>& marched) {
  const double level = marched.level;
  if constexpr (Primitive<Form>) {
    march_convex([form = given](const Vec3<Real>& p) IFCSDF_LAMBDA { return field(form, p); },
                 marched);
  } else if constexpr (std::is_same_v<Form, PrismField>) {
    if (given.convex)
      return march_convex([&](const Vec3<Real>& p) IFCSDF_LAMBDA { return field(given, p); },
                          marched);
    march_by_steps([&](const Rays<Real>& rays) IFCSDF_LAMBDA { return probe(given, rays, level); },
                   marched);
  } else {
    const std::span<const SweptDiskField::Piece> all = given.pieces;
    const auto pieces = piece == all_pieces ? all : all.subspan(piece, 1);
    march_by_steps([&](const Rays<Real>& rays)
                       IFCSDF_LAMBDA { return probe(given, pieces, rays, level); },
                   marched);
  }
}

/// It leaves the rays in the form's frame.
template <class Real>
HWY_INLINE void march_closed_form(const Field& field, int piece, MarchedRays<Real>& marched) {
  for (const int v : each_vector<Real>(marched.vectors))
    marched.rays[v].origin = marched.rays[v].origin + field.shift;
  with_closed_form(field,
                   [&](const auto& form) IFCSDF_LAMBDA { march_form(form, piece, marched); });
}

/// The roots that lie on what a trimmed patch keeps. The rays are in the patch's frame.
template <class Real>
HWY_NOINLINE Real surviving_roots(const Boundary& boundary, const Patch& patch,
                                  const Rays<Real>& rays, double level, Real t) {
  const glm::dmat3 to_boundary = glm::inverse(patch.to_local);
  Spilled each{t};
  for (const int lane : SetBits{bits(t < infinity)}) {
    const glm::dvec3 p = patch.origin + to_boundary * rays.at(t).lane(lane);
    if (!(level > 0 ? boundary.keeps(patch, p) : boundary.stops_ray(patch, p)))
      each[lane] = infinity;
  }
  return each.packed();
}

template <Patch::Kind Kind, class Real>
HWY_INLINE void march_flat_patch(const Boundary& boundary, const Patch& patch,
                                 MarchedRays<Real>& marched) {
  const double seam = marched.level > 0 ? 0 : boundary.seam_width;
  march_convex<true>(
      [&](const Vec3<Real>& p) IFCSDF_LAMBDA { return flat_field<Kind>(boundary, patch, p, seam); },
      marched,
      [&](int v, Real t) IFCSDF_LAMBDA {
        // A ray in the patch's plane does not cross it, though a ball meets its border.
        if (marched.level == 0)
          t = select(abs(marched.rays[v].direction.z) > tolerance::parallel_ray, t, infinity);
        return patch.has(Patch::trimmed) && any(t < infinity)
                   ? surviving_roots(boundary, patch, marched.rays[v], marched.level, t)
                   : t;
      });
}

template <Patch::Kind Kind, class Real>
HWY_INLINE void march_curved_patch(const Boundary& boundary, const Patch& patch,
                                   MarchedRays<Real>& marched) {
  const Meridian meridian = boundary.meridians[patch.meridian];
  const auto confirm = [&](int v, Real t) IFCSDF_LAMBDA {
    if (!any(t < infinity)) return t;
    const Vec3<Real> p = marched.rays[v].at(select(t < infinity, t, 0.0));
    t = select(is_on_curved_patch<Kind>(boundary, patch, p), t, infinity);
    return patch.has(Patch::trimmed) && any(t < infinity)
               ? surviving_roots(boundary, patch, marched.rays[v], 0, t)
               : t;
  };
  if (has_convex_surface(boundary, patch)) {
    march_convex([&](const Vec3<Real>& p)
                     IFCSDF_LAMBDA { return surface_field<Kind>(meridian, p); },
                 marched, confirm);
  } else if constexpr (Kind == Patch::Kind::toroidal) {
    march_by_steps([&](const Rays<Real>& rays)
                       IFCSDF_LAMBDA { return surface_probe<Kind>(meridian, rays, 0); },
                   marched, confirm);
  }
}

/// For a patch whose frame changes lengths: marches with directions of unit length in that frame.
template <class Real, class March>
HWY_INLINE void at_unit_speed(const Patch& patch, MarchedRays<Real>& marched, const March& march) {
  Real slowness[max_vectors<Real>];
  const Bits scaled = patch.has(Patch::non_rigid) ? marched.vectors : 0;
  for (const int v : SetBits<lane_count<Real>>{scaled}) {
    Vec3<Real>& direction = marched.rays[v].direction;
    const Real speed = sqrt(direction.dot(direction));
    slowness[v] = 1.0 / speed;
    direction = direction * slowness[v];
    marched.span[v] = {marched.span[v].near * speed, marched.span[v].far * speed};
  }
  march();
  for (const int v : SetBits<lane_count<Real>>{scaled})
    marched.hit[v] = marched.hit[v] * slowness[v];
}

/// A positive level of a curved patch, with the rays in the boundary's frame. The distance to a
/// trimmed or a non-rigid patch is only a bound, so near the level the whole boundary is asked.
template <Patch::Kind Kind, class Real>
HWY_INLINE void march_curved_level(const Boundary& boundary, const Patch& patch,
                                   MarchedRays<Real>& marched) {
  const Meridian& meridian = boundary.meridians[patch.meridian];
  const double level = marched.level;
  march_by_steps(
      [&](const Rays<Real>& rays) IFCSDF_LAMBDA {
        const Rays<Real> local = rays.in(patch.origin, patch.to_local);
        PatchDistance<Real> found = patch_distance<Kind>(boundary, patch, local.origin);
        if (Kind == Patch::Kind::ruled && patch.has(Patch::mitred))
          found = mitred_distance<Real>(boundary, patch, local.origin, found, infinity);
        Real distance = sqrt(found.squared) * meridian.shrink;
        if (patch.has(Patch::trimmed | Patch::non_rigid)) {
          Spilled each{distance};
          for (const int lane : SetBits{bits(distance < 2 * level)}) {
            const glm::dvec3 p = rays.origin.lane(lane);
            const std::optional<Foot> foot =
                nearest_point(boundary, p, 3 * level + tolerance::min_level_step);
            each[lane] = std::max(each[lane], foot ? glm::distance(foot->point, p) : 3 * level);
          }
          distance = each.packed();
        }
        if (patch.has(Patch::non_rigid)) return Probe<Real>{distance, distance - level};
        const Probe<Real> surface = surface_probe<Kind>(meridian, local, level);
        return Probe<Real>{distance, max(distance - level,
                                         select(abs(surface.distance) > level, surface.step, 0.0))};
      },
      marched);
}

template <Patch::Kind Kind, class Real>
HWY_NOINLINE void march_patch_of_kind(const Boundary& boundary, const Patch& patch,
                                      MarchedRays<Real>& marched) {
  constexpr bool flat = Kind <= Patch::Kind::polygon;
  if constexpr (!flat) {
    if (marched.level > 0) return march_curved_level<Kind>(boundary, patch, marched);
  }
  for (const int v : each_vector<Real>(marched.vectors))
    marched.rays[v] = marched.rays[v].in(patch.origin, patch.to_local);
  if constexpr (flat) {
    march_flat_patch<Kind>(boundary, patch, marched);
  } else {
    at_unit_speed(patch, marched,
                  [&]() IFCSDF_LAMBDA { march_curved_patch<Kind>(boundary, patch, marched); });
  }
}

/// It leaves the rays in no particular frame.
template <class Real>
HWY_INLINE void march_patch(const Boundary& boundary, const Patch& patch,
                            MarchedRays<Real>& marched) {
  with_kind_of(patch, [&]<Patch::Kind Kind>()
                          IFCSDF_LAMBDA { march_patch_of_kind<Kind>(boundary, patch, marched); });
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
