// A ray in each lane, and the slab test that clips rays to a box (Kay and Kajiya, 1986).
#if defined(IFCSDF_SCENE_RAYS_RAYS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_RAYS_INL_H
#undef IFCSDF_SCENE_RAYS_RAYS_INL_H
#else
#define IFCSDF_SCENE_RAYS_RAYS_INL_H
#endif

#include "base/lanes-inl.h"
#include "scene/rays/ray_packet.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A range of the rays' parameter. It is empty where `near` is past `far`.
template <class Real>
struct Span {
  Real near;
  Real far;
};

template <class Real>
struct Rays {
  Vec3<Real> origin;
  Vec3<Real> direction;

  [[nodiscard]] HWY_INLINE static Rays from(const RayPacket& packet, int first) {
    return {Vec3<Real>::from(packet.origins, first), Vec3<Real>::from(packet.directions, first)};
  }

  [[nodiscard]] HWY_INLINE Rays in(const Instance& instance) const {
    return {(origin - instance.origin).transformed(instance.to_local),
            direction.transformed(instance.to_local)};
  }

  [[nodiscard]] HWY_INLINE Vec3<Real> inverse() const {
    const Vec3<Real> d{nonzero(direction.x), nonzero(direction.y), nonzero(direction.z)};
    const Real all = 1.0 / (d.x * d.y * d.z);  // One division serves for three.
    return {all * (d.y * d.z), all * (d.x * d.z), all * (d.x * d.y)};
  }

  /// Where they enter and leave the slab of each axis.
  [[nodiscard]] HWY_INLINE Span<Vec3<Real>> slabs(const Box& box, const Vec3<Real>& over) const {
    const Vec3<Real> a{(box.min.x - origin.x) * over.x, (box.min.y - origin.y) * over.y,
                       (box.min.z - origin.z) * over.z};
    const Vec3<Real> b{(box.max.x - origin.x) * over.x, (box.max.y - origin.y) * over.y,
                       (box.max.z - origin.z) * over.z};
    return {{min(a.x, b.x), min(a.y, b.y), min(a.z, b.z)},
            {max(a.x, b.x), max(a.y, b.y), max(a.z, b.z)}};
  }

  [[nodiscard]] HWY_INLINE Span<Real> clip(const Box& box, Span<Real> span) const {
    const auto [enter, leave] = slabs(box, inverse());
    return {max(max(enter.x, enter.y), max(enter.z, span.near)),
            min(min(leave.x, leave.y), min(leave.z, span.far))};
  }
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
