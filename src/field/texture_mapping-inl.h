// The texture coordinates of each kind of mapping, at points in the frame of its shape. `tag` names
// the face that they are on, and lanes outside `wanted` may get any value.
#if defined(IFCSDF_FIELD_TEXTURE_MAPPING_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_FIELD_TEXTURE_MAPPING_INL_H
#undef IFCSDF_FIELD_TEXTURE_MAPPING_INL_H
#else
#define IFCSDF_FIELD_TEXTURE_MAPPING_INL_H
#endif

#include "field/prism-inl.h"
#include "field/texture_mapping.h"
#include "geometry/primitives/primitives-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// Calls `act(form)`, so that loops need not ask for its kind.
template <std::size_t Index = 0, class Act>
HWY_INLINE void with_mapping(const TextureMapping& mapping, const Act& act) {
  if constexpr (Index < std::variant_size_v<decltype(TextureMapping::form)>) {
    // From the last, since most shapes are no primitives.
    constexpr std::size_t kind = std::variant_size_v<decltype(TextureMapping::form)> - 1 - Index;
    if (mapping.form.index() != kind) return with_mapping<Index + 1>(mapping, act);
    act(*std::get_if<kind>(&mapping.form));
  }
}

template <Primitive Type, class Real>
HWY_INLINE Uv<Real> texture_coordinates(const Type& primitive, const Vec3<Real>& p,
                                        std::uint32_t /*tag*/, Bits /*wanted*/) {
  return texture_coordinates(primitive, p);
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const PlanarMapping& planar, const Vec3<Real>& p,
                                        std::uint32_t /*tag*/ = 0, Bits /*wanted*/ = 0) {
  return {(p.x - planar.low.x) * planar.scale.x, (p.y - planar.low.y) * planar.scale.y};
}

template <class Real>
HWY_NOINLINE Uv<Real> texture_coordinates(const MeshMapping& mesh, const Vec3<Real>& p,
                                          std::uint32_t tag, Bits wanted) {
  const Uv<Real> planar = texture_coordinates(mesh.elsewhere, p);
  Spilled s{planar.s};
  Spilled t{planar.t};
  for (const int lane : SetBits{wanted}) {
    const glm::dvec2 uv = mesh.shell->texture_coordinates(p.lane(lane), tag);
    if (!std::isnan(uv.x)) std::tie(s[lane], t[lane]) = std::pair{uv.x, uv.y};
  }
  return {s.packed(), t.packed()};
}

/// s at the nearest points of a side that is a line or a circular arc.
template <class Real>
HWY_INLINE Real share_of_loop(const ExtrusionMapping::Side& side, const Vec3<Real>& p) {
  const PrismField::Edge& edge = side.edge;
  const Real x = p.x - edge.origin.x;
  const Real y = p.y - edge.origin.y;
  Real along = y * edge.axis.x - x * edge.axis.y;
  if (edge.radius != 0) along = atan2(along, x * edge.axis.x + y * edge.axis.y);
  return side.middle + clamped(along * side.rate, side.half_share);
}

/// An ellipse's length has no closed form.
template <class Real>
HWY_NOINLINE Real share_of_elliptic_loop(const ExtrusionMapping::Side& side, const Vec3<Real>& p,
                                         Bits wanted) {
  Spilled<Real> s{side.middle - side.half_share};
  for (const int lane : SetBits{wanted})
    s[lane] += side.rate * side.ellipse->part(0, side.ellipse->parameter(p.lane(lane))).length();
  return s.packed();
}

template <class Real>
HWY_INLINE Uv<Real> texture_coordinates(const ExtrusionMapping& extrusion, const Vec3<Real>& p,
                                        std::uint32_t tag, Bits wanted) {
  const Real t = p.z * extrusion.inverse_height;
  const Vec3<Real> flat{p.x - t * extrusion.offset.x, p.y - t * extrusion.offset.y, 0.0};
  if (tag < extrusion.sides.size()) {
    const ExtrusionMapping::Side& side = extrusion.sides[tag];
    return {side.ellipse == nullptr ? share_of_loop(side, flat)
                                    : share_of_elliptic_loop(side, flat, wanted),
            t};
  }
  Uv<Real> uv = texture_coordinates(extrusion.cap, flat);
  if (tag != TextureMapping::any_face) return uv;
  // The nearest face is the one, and a point beyond a cap is on that.
  const Real depth = min(t, 1.0 - t) * std::abs(extrusion.offset.z);
  Real least2 = depth * abs(depth);
  for (const ExtrusionMapping::Side& side : extrusion.sides) {
    IFCSDF_ASSERT(side.ellipse == nullptr);
    const Real length2 = EdgeOffset<Real>{side.edge, flat.x, flat.y}.length2();
    uv = select(length2 < least2, Uv<Real>{share_of_loop(side, flat), t}, uv);
    least2 = min(least2, length2);
  }
  return uv;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
