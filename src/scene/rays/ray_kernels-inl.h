// The kernels for rays, as `Kernels` lists them. They choose how a packet is traced.
#if defined(IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#undef IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#else
#define IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#endif

#include "scene/rays/interleaved_tracer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

inline bool normalise(const SceneIndex& index, RayPacket& packet) {
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    const auto [origin, direction] = Rays<Lanes>::from(packet, first);
    const Lanes length2 = direction.dot(direction);
    if (any(!(length2 > tolerance::tiny_square && length2 < 1 / tolerance::tiny_square &&
              abs(origin.x) + abs(origin.y) + abs(origin.z) < usable_range))) {
      return false;
    }
    (origin - index.origin).write(packet.origins, first);
    if (const Mask scaled = abs(length2 - 1.0) >= tolerance::normalised_ray; any(scaled)) {
      const Lanes scale = select(scaled, 1.0 / sqrt(length2), 1.0);
      Vec3<Lanes>{direction.x * scale, direction.y * scale, direction.z * scale}.write(
          packet.directions, first);
    }
  }
  return true;
}

template <class Real>
HWY_INLINE Span<Real> span_in(const RayPacket& packet, int first) {
  return span_of(load<Real>(&packet.near[first]), load<Real>(&packet.far[first]));
}

inline HWY_NOINLINE void trace_one_by_one(const SceneIndex& index, RayPacket& packet,
                                          const RayQuery& query) {
  for (int lane = 0; lane < packet.count; ++lane) {
    const auto ray = Rays<double>::from(packet, lane);
    const Span<double> span = span_in<double>(packet, lane);
    RayCuller<double> culler{ray, span};
    Tracer<double> tracer{index, query, culler};
    tracer.add(0, ray, span);
    tracer.run();
    tracer.write(0, packet, lane);
  }
}

HWY_INLINE void miss_all(RayPacket& packet) {
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    store(Lanes{infinity}, &packet.distance[first]);
    store(Lanes{no_instance}, &packet.instance[first]);
    store(Lanes{0.0}, &packet.patch[first]);
  }
}

inline HWY_NOINLINE void trace_interleaved(const SceneIndex& index, RayPacket& packet,
                                           const RayQuery& query, const RayCuller<Lanes>& culler) {
  miss_all(packet);
  InterleavedTracer{index, query, packet, culler}.run();
}

/// Whether the rays stay close across the scene, as a camera's or a scanner's do.
HWY_INLINE bool is_coherent(const Beam& beam, const Box& scene) {
  const double size = glm::length(scene.size());
  return glm::length(beam.origins.half) + size * glm::length(beam.directions.half) < 0.15 * size;
}

HWY_INLINE bool is_unit(glm::dvec3 v) {
  return std::abs(glm::dot(v, v) - 1) < tolerance::asserted_unit_length;
}

inline void trace_packet(const SceneIndex& index, RayPacket& packet, const RayQuery& query) {
  IFCSDF_EXPECT(packet.count > 0 && packet.count <= lane_capacity);
  IFCSDF_EXPECT(is_unit(packet.directions[0]));
  const Bvh& bvh = bvh_for(index, query);
  if (bvh.empty()) return miss_all(packet);
  const bool widens = query.min_width != glm::dvec2{0};
  if (packet.count < min_lane_count && !widens) return trace_one_by_one(index, packet, query);
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  pad(packet.near, packet.count);
  pad(packet.far, packet.count);
  const Beam beam{CentredBox::of(packet.origins, packet.count),
                  CentredBox::of(packet.directions, packet.count)};
  const glm::dvec3 eye = beam.origins.centre;
  const double widest =
      widens
          ? width_at(query, glm::length(glm::max(eye - bvh.bounds().min, bvh.bounds().max - eye)))
          : 0;
  const Frustum frustum{beam, widest / 2};
  if (!frustum.hits_any_of(*bvh.nodes())) return miss_all(packet);

  const Bits vectors = first_vectors(packet.count);
  RayCuller<Lanes> culler{frustum, widest / 2};
  Tracer<Lanes> tracer{index, query, culler, &beam, widest};
  for (const int v : each_vector<Lanes>(vectors)) {
    const auto rays = Rays<Lanes>::from(packet, v * lane_count<Lanes>);
    const Span<Lanes> span = span_in<Lanes>(packet, v * lane_count<Lanes>);
    culler.add(v, rays, span);
    tracer.add(v, rays, span);
  }
  culler.prepare();
  if (!widens && !is_coherent(beam, bvh.bounds()))
    return trace_interleaved(index, packet, query, culler);
  tracer.run();
  for (const int v : each_vector<Lanes>(vectors)) tracer.write(v, packet, v * lane_count<Lanes>);
}

/// Calls `visit(item, child)` for every item whose box one ray meets.
template <class Visit>
HWY_INLINE void for_each_box_hit(const Bvh& bvh, const Rays<double>& ray, Span<double> span,
                                 const Visit& visit) {
  struct {
    const Visit& each;
    HWY_INLINE void visit(std::uint32_t item, ChildBox child_box, Bits /*vectors*/) {
      each(item, child_box);
    }
  } visitor{visit};
  RayCuller<double> culler{ray, span};
  if (!bvh.empty()) traverse(bvh, culler, visitor);
}

inline void add_crossings(const SceneIndex& index, const Ray& ray, Interval range, RayMethod method,
                          std::vector<Crossing>& crossings) {
  const Span<double> span = span_of(range.min, range.max);
  const Rays<double> rays{{ray.origin.x, ray.origin.y, ray.origin.z},
                          {ray.direction.x, ray.direction.y, ray.direction.z}};
  for_each_box_hit(index.bvh, rays, span, [&](std::uint32_t id, ChildBox) HWY_ATTR {
    const Boundary& boundary = index.instances[id].part->boundary();
    const Rays<double> local = rays.in(index.instances[id]);
    for_each_box_hit(
        boundary.index, local, span, [&](std::uint32_t number, ChildBox child_box) HWY_ATTR {
          const Patch& patch = boundary.patches[number];
          for (double from = span.near; !patch.has(Patch::edge);) {
            const double t = with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
              return cross_patch<Kind, double>(boundary, patch, local, local, child_box, method,
                                               {from, span.far});
            });
            if (t == infinity) break;
            crossings.push_back(
                {t, static_cast<std::int32_t>(id), static_cast<std::int32_t>(number)});
            from = t + tolerance::ray_offset * (1 + abs(t));
          }
        });
  });
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
