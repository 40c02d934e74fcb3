// First crossings, for one ray or for a packet. One ray tests a node's boxes across the lanes; a
// packet tests them against its frustum, and then each vector of rays against each box that is
// left.

/// Rays in one frame, each with the span that is still of interest.
template <class Real>
struct Bundle {
  std::conditional_t<is_single<Real>, RayTest, FrustumTest> test;
  Rays<Real> rays[most_vectors<Real>];
  Span<Real> span[most_vectors<Real>];
  float farthest = 0;
  double margin = 0;  ///< By which each box is widened.

  template <class... Arguments>
  HWY_INLINE explicit Bundle(const Arguments&... arguments) : test{arguments...} {}

  HWY_INLINE void update_farthest(Bits vectors) {
    Real most = -1.0;
    for (const int v : each_vector<Real>(vectors)) most = max(most, span[v].far);
    farthest = float_limit(highest(most));
  }

  HWY_INLINE Bits score(const Bvh::Node& node, Scores& scores) const {
    return test(node, farthest, scores);
  }

  [[nodiscard]] HWY_INLINE Bits narrow(Slot slot, float entry, Bits active) const {
    if (is_single<Real> || entry > farthest) return bits(entry <= farthest);
    const Box box = slot.box().padded(margin);
    Bits kept = 0;
    for (const int v : each_vector<Real>(active)) {
      const Span<Real> inside = rays[v].clip(box, span[v]);
      kept |= bits(any(inside.near <= inside.far)) << v;
    }
    return kept;
  }
};

/// The first crossings of one instance's patches.
template <class Real>
struct PatchTrace : Bundle<Real> {
  const Instance& instance;
  const Boundary& boundary;
  const RayQuery& query;
  Bits vectors = 0;
  Real distance[most_vectors<Real>];
  Real patch[most_vectors<Real>];

  template <class... Arguments>
  HWY_INLINE PatchTrace(const Instance& of, const Boundary& its, const RayQuery& asked,
                        const Arguments&... arguments)
      : Bundle<Real>{arguments...}, instance{of}, boundary{its}, query{asked} {}

  HWY_INLINE void add(int v, const Rays<Real>& own, Span<Real> range) {
    this->rays[v] = own;
    this->span[v] = range;
    distance[v] = infinity;
    patch[v] = 0.0;
    vectors |= Bits{1} << v;
  }

  HWY_INLINE void run() {
    this->update_farthest(vectors);
    walk(boundary.index, *this, vectors);
  }

  HWY_INLINE void visit(std::uint32_t index, Slot slot, Bits active) {
    const Patch& candidate = boundary.patches[index];
    if (candidate.has(Patch::edge) || (query.opaque_only && instance.is_clear(candidate))) return;
    bool found = false;
    for (const int v : each_vector<Real>(active)) {
      Real t = cross_patch(boundary, candidate, this->rays[v], query.method, slot, this->span[v]);
      if constexpr (!is_single<Real>) {
        if (this->margin > 0)
          t = graze_patch(boundary, candidate, this->rays[v], query.least_width,
                          this->rays[v].clip(slot.box().padded(this->margin), this->span[v]), t);
      }
      const auto hit = t < distance[v];
      if (!any(hit)) continue;
      found = true;
      distance[v] = min(t, distance[v]);
      patch[v] = select(hit, static_cast<double>(index), patch[v]);
      this->span[v].far = select(hit, query.any_hit ? Real{-infinity} : t, this->span[v].far);
    }
    if (found) this->update_farthest(vectors);
  }
};

/// The most by which a thin solid about `centre` is widened, as seen from `eye`.
HWY_INLINE double widening(const RayQuery& query, const Boundary& boundary, glm::dvec3 centre,
                           glm::dvec3 eye) {
  if (query.least_width == glm::dvec2{0}) return 0;
  const double farthest = glm::distance(centre, eye) + glm::length(boundary.box.max);
  return positive(query.least_width.x + query.least_width.y * farthest - boundary.thickness) / 2;
}

template <class Real>
struct InstanceTrace : Bundle<Real> {
  using Bundle<Real>::rays;
  using Bundle<Real>::span;

  const SceneIndex& index;
  const RayQuery& query;
  Bits vectors = 0;
  Spread origins{};  ///< Of a packet, as are the directions.
  Spread directions{};
  Real distance[most_vectors<Real>];
  Real instance[most_vectors<Real>];
  Real patch[most_vectors<Real>];

  template <class... Arguments>
  HWY_INLINE InstanceTrace(const SceneIndex& scene, const RayQuery& asked,
                           const Arguments&... arguments)
      : Bundle<Real>{arguments...}, index{scene}, query{asked} {}

  HWY_INLINE void add(int v, const Rays<Real>& given, Span<Real> range) {
    rays[v] = given;
    span[v] = {range.near, select(range.near <= range.far, min(range.far, 1e18), -infinity)};
    distance[v] = infinity;
    instance[v] = no_instance;
    patch[v] = 0.0;
    vectors |= Bits{1} << v;
  }

  HWY_INLINE void run() {
    this->update_farthest(vectors);
    if (!index.bvh.empty()) walk(index.bvh, *this, vectors);
  }

  HWY_INLINE void visit(std::uint32_t id, Slot /*slot*/, Bits active) {
    const Instance& placed = index.instances[id];
    const Boundary& boundary = placed.part->boundary();
    const double widened =
        is_single<Real> ? 0 : widening(query, boundary, placed.origin, origins.centre);
    if (boundary.is_box && widened == 0) {
      if (query.opaque_only && placed.is_clear(boundary.patches[0])) return;
      for (const int v : each_vector<Real>(active)) {
        Real face = 0.0;
        const Real t = cross_box(boundary.box, rays[v].in(placed), span[v], face);
        offer(v, id, t, face);
      }
    } else if (!boundary.index.empty()) {
      trace_patches(id, placed, boundary, widened, active);
    }
    this->update_farthest(vectors);
  }

  HWY_INLINE void trace_patches(std::uint32_t id, const Instance& placed, const Boundary& boundary,
                                double widened, Bits active) {
    if constexpr (is_single<Real>) {
      const Rays<double> own = rays[0].in(placed);
      PatchTrace<double> trace{
          placed, boundary, query, own.origin.lane(0), own.inverse.lane(0), span[0].near};
      trace.add(0, own, span[0]);
      trace.run();
      offer(0, id, trace.distance[0], trace.patch[0]);
    } else {
      PatchTrace<Real> trace{placed, boundary, query,
                             origins.under(placed.to_own, placed.origin).padded(widened),
                             directions.under(placed.to_own)};
      trace.margin = widened;
      for (const int v : each_vector<Real>(active)) trace.add(v, rays[v].in(placed), span[v]);
      trace.run();
      for (const int v : each_vector<Real>(active)) offer(v, id, trace.distance[v], trace.patch[v]);
    }
  }

  /// Instances are in the order of their elements, so the lower number wins a tie.
  HWY_INLINE void offer(int v, std::uint32_t id, Real t, Real at_patch) {
    const Real number = static_cast<double>(id);
    const Real tied = tie_limit(t);
    const auto wins = t < infinity && (tied < distance[v] || number < instance[v]);
    if (!any(wins)) return;
    distance[v] = select(wins, t, distance[v]);
    instance[v] = select(wins, number, instance[v]);
    patch[v] = select(wins, at_patch, patch[v]);
    span[v].far =
        select(wins, query.any_hit ? Real{-infinity} : min(span[v].far, tied), span[v].far);
  }
};

HWY_INLINE Rays<double> rays_of(const Ray& ray) {
  return Rays<double>::from({ray.origin.x, ray.origin.y, ray.origin.z},
                            {ray.direction.x, ray.direction.y, ray.direction.z});
}

Crossing trace_ray(const SceneIndex& index, const Ray& ray, Interval range, const RayQuery& query) {
  const Rays<double> rays = rays_of(ray);
  InstanceTrace<double> trace{index, query, ray.origin, rays.inverse.lane(0), range.min};
  trace.add(0, rays, {range.min, range.max});
  trace.run();
  return {trace.distance[0], static_cast<std::int32_t>(trace.instance[0]),
          static_cast<std::int32_t>(trace.patch[0])};
}

void trace_packet(const SceneIndex& index, RayPacket& packet, const RayQuery& query) {
  pad(packet.origins, packet.count);
  pad(packet.directions, packet.count);
  pad(packet.near, packet.count);
  pad(packet.far, packet.count);
  const Spread origins = Spread::of<Lanes>(packet.origins, packet.count);
  const Spread directions = Spread::of<Lanes>(packet.directions, packet.count);
  const Box& all = index.bvh.bounds();
  const double farthest =
      all.empty() ? 0 : glm::length(glm::max(origins.centre - all.min, all.max - origins.centre));
  const double margin = (query.least_width.x + query.least_width.y * farthest) / 2;
  InstanceTrace<Lanes> trace{index, query, origins.padded(margin), directions};
  trace.margin = margin;
  trace.origins = origins;
  trace.directions = directions;
  for (int first = 0; first < packet.count; first += lane_count<Lanes>) {
    trace.add(first / lane_count<Lanes>,
              Rays<Lanes>::from(Vec3<Lanes>::from(packet.origins, first),
                                Vec3<Lanes>::from(packet.directions, first)),
              {load<Lanes>(&packet.near[first]), load<Lanes>(&packet.far[first])});
  }
  trace.run();
  for (const int v : Each{trace.vectors}) {
    const int first = v * lane_count<Lanes>;
    store(trace.distance[v], &packet.distance[first]);
    store(trace.instance[v], &packet.instance[first]);
    store(trace.patch[v], &packet.patch[first]);
  }
}

/// Visits every item whose box one ray meets.
template <class Visit>
struct EveryLeaf : Bundle<double> {
  Visit visit;

  HWY_INLINE EveryLeaf(const Rays<double>& ray, Interval range, Visit visitor)
      : Bundle<double>{ray.origin.lane(0), ray.inverse.lane(0), range.min}, visit{visitor} {
    farthest = float_limit(min(range.max, 1e18));
  }
};

void add_crossings(const SceneIndex& index, const Ray& ray, Interval range, RayMethod method,
                   std::vector<Crossing>& crossings) {
  if (index.bvh.empty()) return;
  const Rays<double> rays = rays_of(ray);
  EveryLeaf instances{
      rays, range, [&](std::uint32_t id, Slot, Bits) HWY_ATTR {
        const Boundary& boundary = index.instances[id].part->boundary();
        const Rays<double> own = rays.in(index.instances[id]);
        EveryLeaf patches{
            own, range, [&](std::uint32_t patch, Slot slot, Bits) HWY_ATTR {
              for (double from = range.min; !boundary.patches[patch].has(Patch::edge);) {
                const double t = cross_patch<double>(boundary, boundary.patches[patch], own, method,
                                                     slot, {from, min(range.max, 1e18)});
                if (t == infinity) break;
                crossings.push_back(
                    {t, static_cast<std::int32_t>(id), static_cast<std::int32_t>(patch)});
                from = t + 1e-9 * (1 + abs(t));
              }
            }};
        if (!boundary.index.empty()) walk(boundary.index, patches, 1);
      }};
  walk(index.bvh, instances, 1);
}
