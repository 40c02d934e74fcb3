// The normals and texture coordinates of crossings. A normal is the gradient of the field that the
// ray met. Neighbouring rays mostly meet the same patch or closed form, and share one evaluation.
#if defined(IFCSDF_SCENE_RAYS_HIT_SURFACES_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_HIT_SURFACES_INL_H
#undef IFCSDF_SCENE_RAYS_HIT_SURFACES_INL_H
#else
#define IFCSDF_SCENE_RAYS_HIT_SURFACES_INL_H
#endif

#include "field/closed_form-inl.h"
#include "field/patch_distance-inl.h"
#include "field/texture_mapping-inl.h"
#include "scene/index/scene_index.h"
#include "scene/rays/ray_packet.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// In metres. How far back along a ray to look for the face that it came to, where it hit an edge.
inline constexpr double edge_look_back = 1e-6;

/// For rays that start at points of the form's surface, in its frame.
template <class Form, class Real>
HWY_INLINE Vec3<Real> normals_on(const Form& form, const Rays<Real>& rays, Bits wanted) {
  const Vec3<Real> normal = field(form, rays.origin).gradient;
  const auto from_behind = normal.dot(rays.direction) >= -tolerance::parallel_ray;
  if ((bits(from_behind) & wanted) == 0) return normal;
  // A ray that runs along one face, and comes to an edge, has met the other.
  const FieldValue<Real> before = field(form, rays.origin.moved(rays.direction, -edge_look_back));
  return select(from_behind && before.distance > 0.0 &&
                    before.gradient.dot(normal) < tolerance::tangent_cosine,
                before.gradient, normal);
}

/// At points in the frame of the patch's boundary.
template <class Real>
HWY_INLINE Vec3<Real> normals_on(const Boundary& boundary, const Patch& patch,
                                 const Vec3<Real>& p) {
  const glm::dmat3& axes = patch.to_local;
  if (patch.is_flat()) return Vec3<Real>::of({axes[0].z, axes[1].z, axes[2].z});
  const Meridian& meridian = boundary.meridians[patch.meridian];
  const Vec3<Real> q = (p - patch.origin).transformed(axes);
  // A ruled surface's field rises away from its axis, whichever way its meridian runs.
  const Vec3<Real> gradient =
      patch.kind == Patch::Kind::ruled
          ? surface_field<Patch::Kind::ruled>(meridian, q).gradient *
                (meridian.direction.y > 0 ? meridian.facing : -meridian.facing)
          : surface_field<Patch::Kind::toroidal>(meridian, q).gradient * meridian.facing;
  const Vec3<Real> normal = gradient.transformed(glm::transpose(axes));
  return patch.has(Patch::non_rigid) ? normal * inverse_length(sqrt(normal.dot(normal))) : normal;
}

/// Describes the crossings of a packet whose rays and crossings fill their last vector.
class HitSurfaces {
 public:
  HWY_INLINE HitSurfaces(const SceneIndex& index, RayPacket& packet, bool with_texture_coordinates)
      : index_{index}, packet_{packet}, with_texture_coordinates_{with_texture_coordinates} {}

  HWY_INLINE void describe() {
    const Bits all = ~Bits{0} >> (64 - packet_.count);
    Bits pending = all & ~lanes_equal_to(packet_.instance, no_instance);
    while (pending != 0) {
      const int lane = *SetBits{pending};
      const Bits same = pending & lanes_equal_to(packet_.instance, packet_.instance[lane]) &
                        lanes_equal_to(packet_.patch, packet_.patch[lane]);
      const Instance& instance = index_.instances[packet_.instance[lane]];
      if (packet_.patch[lane] == no_patch) {
        describe_closed_form(instance, same);
      } else {
        describe_patch(instance, instance.part->boundary().patches[packet_.patch[lane]], same);
      }
      pending &= ~same;
    }
  }

 private:
  /// Calls `visit(first, lanes of that vector, rays)` with the rays moved on to their crossings, in
  /// the instance's frame.
  template <class Visit>
  HWY_INLINE void for_each_vector(const Instance& instance, Bits lanes, const Visit& visit) const {
    for (const int first : SetBits{vectors_with(lanes)}) {
      const Bits wanted = lanes >> first & all_lanes;
      const auto direction = Vec3<Lanes>::from(packet_.directions, first);
      const Lanes t = select(mask_of(wanted), load<Lanes>(&packet_.distance[first]), 0.0);
      const Rays<Lanes> rays{Vec3<Lanes>::from(packet_.origins, first).moved(direction, t),
                             direction};
      visit(first, wanted, rays.in(instance.origin, instance.to_local));
    }
  }

  HWY_INLINE void write_normals(const Instance& instance, int first, Bits wanted,
                                const Vec3<Lanes>& local) {
    select(mask_of(wanted), local.transformed(glm::transpose(instance.to_local)),
           Vec3<Lanes>::from(packet_.normals, first))
        .write(packet_.normals, first);
  }

  HWY_INLINE void describe_patch(const Instance& instance, const Patch& patch, Bits lanes) {
    const Boundary& boundary = instance.part->boundary();
    for_each_vector(
        instance, lanes, [&](int first, Bits wanted, const Rays<Lanes>& rays) IFCSDF_LAMBDA {
          write_normals(instance, first, wanted, normals_on(boundary, patch, rays.origin));
        });
    if (with_texture_coordinates_) map(instance, &patch, lanes);
  }

  HWY_INLINE void describe_closed_form(const Instance& instance, Bits lanes) {
    const Field& closed = instance.part->field();
    std::array<Bits, 6> on_face{};  // Of a boundary that is a box, in the order of its patches.
    with_closed_form(closed, [&]<class Form>(const Form& form) IFCSDF_LAMBDA {
      for_each_vector(
          instance, lanes, [&](int first, Bits wanted, const Rays<Lanes>& rays) IFCSDF_LAMBDA {
            const Vec3<Lanes> normal =
                normals_on(form, Rays<Lanes>{rays.origin + closed.shift, rays.direction}, wanted);
            write_normals(instance, first, wanted, normal);
            if (!std::is_same_v<Form, Block> || closed.boundary == nullptr) return;
            const Lanes face = box_face(normal);
            for (int i = 0; i < 6; ++i) on_face[i] |= (bits(face == i) & wanted) << first;
          });
    });
    if (!with_texture_coordinates_) return;
    if (closed.boundary == nullptr) return map(instance, nullptr, lanes);
    for (int i = 0; i < 6; ++i) {
      if (on_face[i] != 0) map(instance, &closed.boundary->patches[i], on_face[i]);
    }
  }

  HWY_NOINLINE void map(const Instance& instance, const Patch* patch, Bits lanes) {
    const TextureMapping& mapping = instance.part->texture_mapping(patch);
    const std::uint32_t tag = instance.part->tag_of(patch);
    with_mapping(mapping, [&](const auto& form) IFCSDF_LAMBDA {
      for_each_vector(
          instance, lanes, [&](int first, Bits wanted, const Rays<Lanes>& rays) IFCSDF_LAMBDA {
            const Vec3<Lanes> p =
                rays.origin.transformed(mapping.to_shape.linear) + mapping.to_shape.origin;
            const auto [s, t] = texture_coordinates(form, p, tag, wanted);
            store(select(mask_of(wanted), s, load<Lanes>(&packet_.s[first])), &packet_.s[first]);
            store(select(mask_of(wanted), t, load<Lanes>(&packet_.t[first])), &packet_.t[first]);
          });
    });
  }

  const SceneIndex& index_;
  RayPacket& packet_;
  bool with_texture_coordinates_;
};

/// Scattered rays each meet a surface of their own, at the end of a chain of pointers. Following
/// all chains a link at a time lets their cache misses overlap.
inline HWY_NOINLINE void fetch_surfaces(const SceneIndex& index, const RayPacket& packet,
                                        bool with_texture_coordinates) {
  const Bits hits = ~Bits{0} >> (64 - packet.count) & ~lanes_equal_to(packet.instance, no_instance);
  const Bits on_patch = hits & ~lanes_equal_to(packet.patch, no_patch);
  LaneArray<const Part*> parts;
  LaneArray<const Patch*> patches{};
  for (const int lane : SetBits{hits}) {
    const Instance& instance = index.instances[packet.instance[lane]];
    __builtin_prefetch(&instance);
    __builtin_prefetch(parts[lane] = instance.part);
  }
  for (const int lane : SetBits{on_patch}) {
    const Patch* const patch = patches[lane] = &parts[lane]->boundary().patches[packet.patch[lane]];
    __builtin_prefetch(patch);
    __builtin_prefetch(&patch->source);
  }
  if (!with_texture_coordinates) return;
  for (const int lane : SetBits{on_patch}) {
    const TextureMapping& mapping = parts[lane]->texture_mapping(patches[lane]);
    __builtin_prefetch(&mapping);
    __builtin_prefetch(&mapping.form);
    __builtin_prefetch(reinterpret_cast<const char*>(&mapping + 1) - 1);
  }
}

inline HWY_NOINLINE void describe_hits(const SceneIndex& index, RayPacket& packet,
                                       bool with_texture_coordinates) {
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    Vec3<Lanes>::of({0, 0, 0}).write(packet.normals, first);
    store(Lanes{0}, &packet.s[first]);
    store(Lanes{0}, &packet.t[first]);
  }
  HitSurfaces{index, packet, with_texture_coordinates}.describe();
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
