// The kernels for rays, as `RayKernels` lists them. They choose how a packet is traced.
#if defined(IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#undef IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#else
#define IFCSDF_SCENE_RAYS_RAY_KERNELS_INL_H
#endif

#include "base/tolerances.h"
#include "scene/rays/hit_surfaces-inl.h"
#include "scene/rays/interleaved_tracer-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

/// A direction whose squared length is this near to 1 is left as it is.
inline constexpr double normalised_ray_tolerance = 1e-15;

/// A squared length's distance from 1 that an assertion takes for a unit vector.
inline constexpr double asserted_unit_length_tolerance = 1e-6;

inline bool normalise(const SceneIndex& index, RayPacket& packet) {
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    const auto [origin, direction] = rays_in<Lanes>(packet, first);
    const Lanes length2 = direction.dot(direction);
    if (any(!(length2 > tolerance::tiny_square && length2 < 1 / tolerance::tiny_square &&
              abs(origin.x) + abs(origin.y) + abs(origin.z) < usable_range))) {
      return false;
    }
    (origin - index.origin).write(packet.origins, first);
    if (const Mask scaled = abs(length2 - 1.0) >= normalised_ray_tolerance; any(scaled)) {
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

HWY_INLINE bool wants_normals(const RayQuery& query) { return !query.any_hit && query.level == 0; }

inline HWY_NOINLINE void trace_one_by_one(const SceneIndex& index, RayPacket& packet,
                                          const RayQuery& query) {
  for (int lane = 0; lane < packet.count; ++lane) {
    const auto ray = rays_in<double>(packet, lane);
    const Span<double> span = span_in<double>(packet, lane);
    RayCuller<double> culler{ray, span, query.level};
    Tracer<double> tracer{index, query, culler, &packet.steps[lane]};
    tracer.add(0, ray, span);
    tracer.run();
    tracer.write(0, packet, lane);
  }
}

HWY_INLINE void miss_all(RayPacket& packet) {
  for (int first = 0; first < lane_capacity; first += lane_count<Lanes>) {
    store(Lanes{infinity}, &packet.distance[first]);
    store(Lanes{no_instance}, &packet.instance[first]);
    store(Lanes{no_patch}, &packet.patch[first]);
  }
}

inline HWY_NOINLINE void trace_interleaved(const SceneIndex& index, RayPacket& packet,
                                           const RayQuery& query, const RayCuller<Lanes>& culler) {
  InterleavedTracer{index, query, packet, culler}.run();
}

/// Whether the rays stay close across the scene, as a camera's do.
HWY_INLINE bool is_narrow(const Beam& beam, const Box& scene) {
  const double size = glm::length(scene.size());
  return glm::length(beam.origins.half) + size * glm::length(beam.directions.half) < 0.15 * size;
}

/// Whether each ray stays close to the one before it, as in a scanner's line. They then meet the
/// same surfaces a vector at a time, however wide their beam is.
HWY_INLINE bool is_fan(const RayPacket& packet, const Box& scene) {
  constexpr int step = 4;
  constexpr double max_angle = 0.02;  // In radians, from one ray to the next.
  const double size = glm::length(scene.size());
  double spread = 0;
  for (int lane = step; lane < packet.count; lane += step) {
    spread += glm::distance(packet.origins[lane], packet.origins[lane - step]) +
              size * glm::distance(packet.directions[lane], packet.directions[lane - step]);
    if (spread > max_angle * size * packet.count) return false;
  }
  return packet.count > step;
}

HWY_INLINE bool is_unit(glm::dvec3 v) {
  return std::abs(glm::dot(v, v) - 1) < asserted_unit_length_tolerance;
}

inline void trace_packet(const SceneIndex& index, RayPacket& packet, const RayQuery& query) {
  IFCSDF_EXPECT(packet.count > 0 && packet.count <= lane_capacity);
  IFCSDF_EXPECT(is_unit(packet.directions[0]));
  IFCSDF_EXPECT(query.flat == nullptr || (query.flat->method == query.method && query.level == 0));
  IFCSDF_EXPECT(query.level == 0 ||
                (query.method == RayMethod::march && query.min_width == glm::dvec2{0}));
  const Bvh& bvh = bvh_for(index, query);
  miss_all(packet);
  if (bvh.empty()) return;
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  const bool widens = query.min_width != glm::dvec2{0};
  if (packet.count < min_lane_count && !widens) {
    trace_one_by_one(index, packet, query);
    if (wants_normals(query)) describe_hits(index, packet, query.texture_coordinates);
    return;
  }
  pad(packet.near, packet.count);
  pad(packet.far, packet.count);
  const Beam beam{CentredBox::of(packet.origins, packet.count),
                  CentredBox::of(packet.directions, packet.count)};
  const glm::dvec3 eye = beam.origins.centre;
  const double widest =
      widens
          ? width_at(query, glm::length(glm::max(eye - bvh.bounds().min, bvh.bounds().max - eye)))
          : 0;
  const double padding = query.level + widest / 2;
  const Frustum frustum{beam, padding};
  if (!frustum.hits_any_of(*bvh.nodes())) return;

  const Bits vectors = first_vectors(packet.count);
  RayCuller<Lanes> culler{frustum, padding};
  Tracer<Lanes> tracer{index, query, culler, packet.steps.data(), &beam, widest};
  for (const int v : each_vector<Lanes>(vectors)) {
    const auto rays = rays_in<Lanes>(packet, v * lane_count<Lanes>);
    const Span<Lanes> span = span_in<Lanes>(packet, v * lane_count<Lanes>);
    culler.add(v, rays, span);
    tracer.add(v, rays, span);
  }
  culler.prepare();
  if (widens || is_narrow(beam, bvh.bounds()) || is_fan(packet, bvh.bounds())) {
    tracer.run();
    for (const int v : each_vector<Lanes>(vectors)) tracer.write(v, packet, v * lane_count<Lanes>);
  } else {
    trace_interleaved(index, packet, query, culler);
    if (wants_normals(query)) fetch_surfaces(index, packet, query.texture_coordinates);
  }
  if (wants_normals(query)) describe_hits(index, packet, query.texture_coordinates);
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
  RayCuller<double> culler{ray, span, 0};
  if (!bvh.empty()) traverse(bvh, culler, visitor);
}

/// Calls `visit(t)` for each crossing within the span, given `first(span)` to find the first.
template <class First, class Visit>
HWY_INLINE void for_each_crossing(Span<double> span, const First& first, const Visit& visit) {
  // A ray that still touches where it starts again is moved on twice as far.
  double skip = 0;
  for (double t = first(span); t < infinity; t = first(span)) {
    const bool still_touches = skip > 0 && t <= span.near;
    if (!still_touches) visit(t);
    skip = still_touches ? 2 * skip : tolerance::ray_offset * (1 + abs(t));
    span.near = t + skip;
  }
}

/// Gives a normal and texture coordinates to crossings of one ray.
inline HWY_NOINLINE void describe_crossings(const SceneIndex& index, const Ray& ray,
                                            std::span<Crossing> crossings) {
  RayPacket packet;
  miss_all(packet);
  for (std::size_t first = 0; first < crossings.size(); first += packet.count) {
    packet.count = static_cast<int>(std::min<std::size_t>(crossings.size() - first, lane_capacity));
    for (int lane = 0; lane < packet.count; ++lane) {
      packet.set(lane, ray, {});
      packet.distance[lane] = crossings[first + lane].distance;
      packet.instance[lane] = crossings[first + lane].instance;
      packet.patch[lane] = crossings[first + lane].patch;
    }
    pad(packet.origins, packet.count);
    pad(packet.directions, packet.count);
    describe_hits(index, packet, true);
    for (int lane = 0; lane < packet.count; ++lane) crossings[first + lane] = packet.crossing(lane);
  }
}

inline void add_crossings(const SceneIndex& index, const Ray& ray, Interval range, RayMethod method,
                          std::vector<Crossing>& crossings) {
  const std::size_t known = crossings.size();
  const Span<double> whole = span_of(range.min, range.max);
  const Rays<double> rays{Vec3<double>::of(ray.origin), Vec3<double>::of(ray.direction)};
  for_each_box_hit(index.bvh, rays, whole, [&](std::uint32_t id, ChildBox instance_box) HWY_ATTR {
    const Instance& instance = index.instances[id];
    const Field& field = instance.part->field();
    const Rays<double> local = rays.in(instance.origin, instance.to_local);
    const auto add_all = [&](std::int32_t patch, Span<double> within, const auto& solve,
                             const auto& march) HWY_ATTR {
      const auto first = [&](Span<double> span) HWY_ATTR {
        if (method == RayMethod::exact) return solve(span);
        MarchedRays<double> marched{1, 0, nullptr};
        marched.rays[0] = local;
        marched.span[0] = span;
        march(marched);
        return marched.hit[0];
      };
      for_each_crossing(within, first, [&](double t) HWY_ATTR {
        crossings.push_back({t, static_cast<std::int32_t>(id), patch});
      });
    };
    if (!uses_patches(instance, method)) {
      const auto solve = [&](Span<double> span) HWY_ATTR {
        double t = infinity;
        with_closed_form(field, [&]<class Form>(const Form& form) IFCSDF_LAMBDA {
          if constexpr (Primitive<Form>)
            t = cross_primitive(form, Rays<double>{local.origin + field.shift, local.direction},
                                span);
        });
        return t;
      };
      return add_all(no_patch, clip_by_box(whole, rays, instance_box.box()), solve,
                     [&](MarchedRays<double>& marched)
                         HWY_ATTR { march_closed_form(field, all_pieces, marched); });
    }
    const Boundary& boundary = instance.part->boundary();
    for_each_box_hit(
        boundary.index, local, whole, [&](std::uint32_t number, ChildBox patch_box) HWY_ATTR {
          const Patch& patch = boundary.patches[number];
          if (patch.has(Patch::edge) || instance.hides(number)) return;
          const auto solve = [&](Span<double> span) HWY_ATTR {
            return with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
              return PatchCrossing<Kind, double>{boundary, patch, local}.first(span);
            });
          };
          add_all(static_cast<std::int32_t>(number), clip_by_box(whole, local, patch_box.box()),
                  solve, [&](MarchedRays<double>& marched) HWY_ATTR {
                    march_patch(boundary, patch, marched);
                  });
        });
  });
  describe_crossings(index, ray, std::span{crossings}.subspan(known));
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
