// The nearest points of the surface, for a tile whose distances are known. Neighbouring points
// mostly have the same closed form or patch, and share one evaluation of its field.
#if defined(IFCSDF_SCENE_POINTS_FEET_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_FEET_INL_H
#undef IFCSDF_SCENE_POINTS_FEET_INL_H
#else
#define IFCSDF_SCENE_POINTS_FEET_INL_H
#endif

#include "field/closed_form-inl.h"
#include "field/patch_distance-inl.h"
#include "scene/index/scene_index.h"
#include "scene/points/point_tile.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// In a part's frame.
struct Feet {
  Vec3<Lanes> points;
  Vec3<Lanes> normals;
};

HWY_INLINE Feet feet_on_closed_form(const Field& closed, const Vec3<Lanes>& p) {
  FieldValue<Lanes> value{0.0, p};
  with_closed_form(closed,
                   [&](const auto& form) IFCSDF_LAMBDA { value = field(form, p + closed.shift); });
  return {p.moved(value.gradient, -value.distance), value.gradient};
}

/// As `Part::nearest` finds them, for points at these signed distances.
HWY_INLINE Feet feet_on_flat_patch(const Boundary& boundary, const Patch& patch,
                                   const Vec3<Lanes>& p, Lanes distance) {
  const Vec3<Lanes> local = (p - patch.origin).transformed(patch.to_local);
  const FieldValue<Lanes> value =
      patch.kind == Patch::Kind::rectangle
          ? flat_field<Patch::Kind::rectangle>(boundary, patch, local, 0)
          : flat_field<Patch::Kind::polygon>(boundary, patch, local, 0);
  const glm::dmat3 to_part = glm::transpose(patch.to_local);
  const Vec3<Lanes> away = value.gradient.transformed(to_part);
  return {p.moved(away, -value.distance),
          select(value.distance > Part::clear_of(boundary), away * copysign(1.0, distance),
                 Vec3<Lanes>::of(to_part[2]))};
}

/// One lane at a time.
inline HWY_NOINLINE Feet feet_on_any_patch(const Part& part, const Patch& patch,
                                           const Vec3<Lanes>& p, Lanes distance, Bits lanes) {
  TileFeet feet;
  p.write(feet.points, 0);
  p.write(feet.normals, 0);
  for (const int lane : SetBits{lanes}) {
    const Part::Nearest nearest =
        part.nearest(p.lane(lane), Spilled{distance}[lane], &patch)
            .value_or(Part::Nearest{glm::dvec3{std::nan("")}, glm::dvec3{0}, nullptr});
    feet.points.set(lane, nearest.point);
    feet.normals.set(lane, nearest.gradient);
  }
  return {Vec3<Lanes>::from(feet.points, 0), Vec3<Lanes>::from(feet.normals, 0)};
}

HWY_INLINE Feet feet_on(const Part& part, std::int32_t number, const Vec3<Lanes>& p, Lanes distance,
                        Bits lanes) {
  if (number == no_patch) return feet_on_closed_form(part.field(), p);
  const Patch& patch = part.boundary().patches[number];
  return patch.is_flat() && !patch.has(Patch::edge | Patch::non_rigid)
             ? feet_on_flat_patch(part.boundary(), patch, p, distance)
             : feet_on_any_patch(part, patch, p, distance, lanes);
}

inline TileFeet find_feet(const SceneIndex& index, const PointTile& tile) {
  TileFeet found;
  for (int first = 0; first < tile.count; first += lane_count<Lanes>) {
    const auto p = Vec3<Lanes>::from(tile.points, first);
    const Lanes instances = load(&tile.instance[first]);
    const Lanes patches = load(&tile.patch[first]);
    Feet feet{p, p};
    Bits pending = bits(instances >= 0.0) & ~Bits{0} >> (64 - (tile.count - first));
    while (pending != 0) {
      const int lane = first + *SetBits{pending};
      const Mask same = instances == tile.instance[lane] && patches == tile.patch[lane];
      const Instance& instance = index.instances[tile.instance[lane]];
      const Feet local = feet_on(*instance.part, tile.patch[lane],
                                 (p - instance.origin).transformed(instance.to_local),
                                 load<Lanes>(&tile.distance[first]), bits(same) & pending);
      const glm::dmat3 to_index = glm::transpose(instance.to_local);
      feet = {select(same, local.points.transformed(to_index) + instance.origin, feet.points),
              select(same, local.normals.transformed(to_index), feet.normals)};
      pending &= ~bits(same);
    }
    feet.points.write(found.points, first);
    feet.normals.write(found.normals, first);
  }
  return found;
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
