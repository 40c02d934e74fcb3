// The normals of crossings, which are the gradients of the fields that the rays met. Neighbouring
// rays mostly meet the same patch or closed form, and share one evaluation.
#if defined(IFCSDF_SCENE_RAYS_NORMALS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_NORMALS_INL_H
#undef IFCSDF_SCENE_RAYS_NORMALS_INL_H
#else
#define IFCSDF_SCENE_RAYS_NORMALS_INL_H
#endif

#include "field/closed_form-inl.h"
#include "field/patch_distance-inl.h"
#include "scene/index/scene_index.h"
#include "scene/rays/ray_packet.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// At points of the instance's closed form, or of one of its patches.
template <class Real>
HWY_INLINE Vec3<Real> normals_at(const Instance& instance, std::int32_t number,
                                 const Vec3<Real>& p) {
  const auto local = [&]() IFCSDF_LAMBDA {
    return (p - instance.origin).transformed(instance.to_local);
  };
  if (number == no_patch) {
    const Field& closed = instance.part->field();
    auto gradient = Vec3<Real>::of({0, 0, 0});
    with_closed_form(closed, [&](const auto& form) IFCSDF_LAMBDA {
      gradient = field(form, local() + closed.shift).gradient;
    });
    return gradient.transformed(glm::transpose(instance.to_local));
  }
  const Boundary& boundary = instance.part->boundary();
  const Patch& patch = boundary.patches[number];
  const glm::dmat3& axes = patch.to_local;
  if (patch.is_flat())
    return Vec3<Real>::of(glm::dvec3{axes[0].z, axes[1].z, axes[2].z} * instance.to_local);
  const Meridian& meridian = boundary.meridians[patch.meridian];
  const Vec3<Real> q = (local() - patch.origin).transformed(axes);
  // A ruled surface's field rises away from its axis, whichever way its meridian runs.
  const Vec3<Real> gradient =
      patch.kind == Patch::Kind::ruled
          ? surface_field<Patch::Kind::ruled>(meridian, q).gradient *
                (meridian.direction.y > 0 ? meridian.facing : -meridian.facing)
          : surface_field<Patch::Kind::toroidal>(meridian, q).gradient * meridian.facing;
  const Vec3<Real> normal =
      gradient.transformed(glm::transpose(axes)).transformed(glm::transpose(instance.to_local));
  return patch.has(Patch::non_rigid) ? normal * inverse_length(sqrt(normal.dot(normal))) : normal;
}

/// For a packet whose rays and crossings fill their last vector.
inline HWY_NOINLINE void find_normals(const SceneIndex& index, RayPacket& packet) {
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    const Lanes t = load<Lanes>(&packet.distance[first]);
    Bits pending = bits(t < infinity);
    auto normals = Vec3<Lanes>::of({0, 0, 0});
    if (pending != 0) {
      const Vec3<Lanes> p =
          Vec3<Lanes>::from(packet.origins, first)
              .moved(Vec3<Lanes>::from(packet.directions, first), select(t < infinity, t, 0.0));
      const Lanes instances = load(&packet.instance[first]);
      const Lanes patches = load(&packet.patch[first]);
      while (pending != 0) {
        const int lane = first + *SetBits{pending};
        const Mask same = instances == packet.instance[lane] && patches == packet.patch[lane];
        normals =
            select(same, normals_at(index.instances[packet.instance[lane]], packet.patch[lane], p),
                   normals);
        pending &= ~bits(same);
      }
    }
    normals.write(packet.normals, first);
  }
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
