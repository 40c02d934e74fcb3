// The entry points for rays: see Kernels.

bool normalise(const SceneIndex& index, RayPacket& packet) {
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    const auto [origin, direction] = Rays<Lanes>::from(packet, first);
    const Lanes length2 = direction.dot(direction);
    if (any(!(length2 > 1e-200 && length2 < 1e200 &&
              abs(origin.x) + abs(origin.y) + abs(origin.z) < usable_range))) {
      return false;
    }
    (origin - index.origin).write(packet.origins, first);
    if (const Mask scaled = abs(length2 - 1.0) >= 1e-15; any(scaled)) {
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

HWY_NOINLINE void trace_one_by_one(const SceneIndex& index, RayPacket& packet,
                                   const RayQuery& query) {
  for (int lane = 0; lane < packet.count; ++lane) {
    const auto ray = Rays<double>::from(packet, lane);
    const Span<double> span = span_in<double>(packet, lane);
    RaySieve<double> sieve{ray, span};
    Trace<double> trace{index, query, sieve};
    trace.add(0, ray, span);
    trace.run();
    trace.write(0, packet, lane);
  }
}

HWY_INLINE void miss_all(RayPacket& packet) {
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    store(Lanes{infinity}, &packet.distance[first]);
    store(Lanes{no_instance}, &packet.instance[first]);
    store(Lanes{0.0}, &packet.patch[first]);
  }
}

HWY_NOINLINE void trace_scattered(const SceneIndex& index, RayPacket& packet, const RayQuery& query,
                                  const RaySieve<Lanes>& sieve) {
  miss_all(packet);
  ScatteredTrace{index, query, packet, sieve}.run();
}

/// Whether the rays stay close across the scene, as a camera's or a scanner's do.
HWY_INLINE bool run_together(const Beam& beam, const Box& scene) {
  const double size = glm::length(scene.size());
  return glm::length(beam.origins.half) + size * glm::length(beam.directions.half) < 0.15 * size;
}

void trace_packet(const SceneIndex& index, RayPacket& packet, const RayQuery& query) {
  const Bvh& bvh = bvh_for(index, query);
  if (bvh.empty()) return miss_all(packet);
  const bool widens = query.least_width != glm::dvec2{0};
  if (packet.count < worth_lanes && !widens) return trace_one_by_one(index, packet, query);
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  pad(packet.near, packet.count);
  pad(packet.far, packet.count);
  const Beam beam{Spread::of(packet.origins, packet.count),
                  Spread::of(packet.directions, packet.count)};
  const glm::dvec3 eye = beam.origins.centre;
  const double widest =
      widens
          ? width_at(query, glm::length(glm::max(eye - bvh.bounds().min, bvh.bounds().max - eye)))
          : 0;
  const Frustum frustum{beam, widest / 2};
  if (!frustum.meets_any_of(*bvh.nodes())) return miss_all(packet);

  const Bits vectors = first_vectors(packet.count);
  RaySieve<Lanes> sieve{frustum, widest / 2};
  Trace<Lanes> trace{index, query, sieve, &beam, widest};
  for (const int v : each_vector<Lanes>(vectors)) {
    const auto rays = Rays<Lanes>::from(packet, v * lane_count<Lanes>);
    const Span<Lanes> span = span_in<Lanes>(packet, v * lane_count<Lanes>);
    sieve.add(v, rays, span);
    trace.add(v, rays, span);
  }
  sieve.prepare();
  if (!widens && !run_together(beam, bvh.bounds()))
    return trace_scattered(index, packet, query, sieve);
  trace.run();
  for (const int v : each_vector<Lanes>(vectors)) trace.write(v, packet, v * lane_count<Lanes>);
}

/// Calls `visit(item, slot)` for every item whose box one ray meets.
template <class Visit>
HWY_INLINE void for_each_met(const Bvh& bvh, const Rays<double>& ray, Span<double> span,
                             const Visit& visit) {
  struct {
    const Visit& each;
    HWY_INLINE void visit(std::uint32_t item, Slot slot, Bits /*vectors*/) { each(item, slot); }
  } visitor{visit};
  RaySieve<double> sieve{ray, span};
  if (!bvh.empty()) walk(bvh, sieve, visitor);
}

void add_crossings(const SceneIndex& index, const Ray& ray, Interval range, RayMethod method,
                   std::vector<Crossing>& crossings) {
  const Span<double> span = span_of(range.min, range.max);
  const Rays<double> rays{{ray.origin.x, ray.origin.y, ray.origin.z},
                          {ray.direction.x, ray.direction.y, ray.direction.z}};
  for_each_met(index.bvh, rays, span, [&](std::uint32_t id, Slot) HWY_ATTR {
    const Boundary& boundary = index.instances[id].part->boundary();
    const Rays<double> own = rays.in(index.instances[id]);
    for_each_met(boundary.index, own, span, [&](std::uint32_t number, Slot slot) HWY_ATTR {
      const Patch& patch = boundary.patches[number];
      for (double from = span.near; !patch.has(Patch::edge);) {
        const double t = with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
          return cross_patch<Kind, double>(boundary, patch, own, own, slot, method,
                                           {from, span.far});
        });
        if (t == infinity) break;
        crossings.push_back({t, static_cast<std::int32_t>(id), static_cast<std::int32_t>(number)});
        from = t + 1e-9 * (1 + abs(t));
      }
    });
  });
}
