// The search for first crossings, by one ray or by a packet.

HWY_INLINE const Bvh& bvh_for(const SceneIndex& index, const RayQuery& query) {
  return query.flat != nullptr ? query.flat->bvh : index.bvh;
}

/// See `RayQuery::least_width`.
HWY_INLINE double width_at(const RayQuery& query, double t) {
  return query.least_width.x + query.least_width.y * t;
}

/// A finite span, or one that ends at minus infinity if it is empty.
template <class Real>
HWY_INLINE Span<Real> span_of(Real near, Real far) {
  return {near, select(near <= far, min(far, 1e18), -infinity)};
}

/// Rays, each with the span that is still of interest and the best crossing so far.
template <class Real, class Sieve = RaySieve<Real>>
class Trace {
 public:
  /// For a packet, `beam` holds all rays, and `widest` is their greatest least width.
  HWY_INLINE Trace(const SceneIndex& index, const RayQuery& query, Sieve& sieve,
                   const Beam* beam = nullptr, double widest = 0)
      : index_{index}, query_{query}, sieve_{sieve}, beam_{beam}, widest_{widest} {}

  HWY_INLINE void add(int v, const Rays<Real>& given, Span<Real> span) {
    rays_[v] = given;
    span_[v] = span;
    distance_[v] = infinity;
    instance_[v] = no_instance;
    patch_[v] = 0.0;
  }

  /// For one ray that has met something already.
  HWY_INLINE void resume(const Crossing& best) {
    distance_[0] = best.distance;
    instance_[0] = best.instance;
    patch_[0] = best.patch;
  }

  [[nodiscard]] HWY_INLINE Real far(int v) const { return span_[v].far; }

  HWY_INLINE void run() { walk(bvh_for(index_, query_), sieve_, *this); }

  /// Writes the crossings of vector v to a packet's lanes from `first` on.
  HWY_INLINE void write(int v, RayPacket& packet, int first) const {
    store(distance_[v], &packet.distance[first]);
    store(instance_[v], &packet.instance[first]);
    store(patch_[v], &packet.patch[first]);
  }

  HWY_INLINE void visit(std::uint32_t leaf, Slot slot, Bits vectors) {
    const auto [boundary, only, id] =
        query_.flat != nullptr
            ? query_.flat->items[leaf]
            : FlatIndex::Item{&index_.instances[leaf].part->boundary(), nullptr, leaf};
    const Target target{id, index_.instances[id], *boundary,
                        widening(index_.instances[id], *boundary)};
    if (only != nullptr) {
      cross(target, *only, slot, vectors, rays_,
            [&](int v) IFCSDF_LAMBDA { return rays_[v].in(target.placed); });
    } else if (boundary->is_box && target.widening == 0) {
      cross_whole_box(target, vectors);
    } else if (!boundary->index.empty()) {
      cross_patches(target, vectors);
    }
    sieve_.update();
  }

 private:
  struct Target {
    std::uint32_t id;
    const Instance& placed;
    const Boundary& boundary;
    double widening;  ///< The most by which it is widened to each side.
  };

  /// Walks the index of one instance's boundary.
  struct PatchWalk {
    Trace& trace;
    const Target& target;
    RaySieve<Real>& sieve;
    Rays<Real> own[most_vectors<Real>];

    HWY_INLINE PatchWalk(Trace& of, const Target& in, RaySieve<Real>& through)
        : trace{of}, target{in}, sieve{through} {}

    HWY_INLINE void visit(std::uint32_t leaf, Slot slot, Bits vectors) {
      const Patch& candidate = target.boundary.patches[leaf];
      if (candidate.has(Patch::edge)) return;
      trace.cross(target, candidate, slot, vectors, own,
                  [&](int v) IFCSDF_LAMBDA { return own[v]; });
      for (const int v : each_vector<Real>(vectors)) sieve.set_far(v, trace.span_[v].far);
      sieve.update();
    }
  };

  [[nodiscard]] HWY_INLINE double widening(const Instance& placed, const Boundary& boundary) const {
    if (is_single<Real> || widest_ <= boundary.thickness) return 0;
    const double farthest =
        glm::distance(placed.origin, beam_->origins.centre) + glm::length(boundary.box.max);
    return positive(width_at(query_, farthest) - boundary.thickness) / 2;
  }

  HWY_INLINE void cross_whole_box(const Target& target, Bits vectors) {
    if (query_.opaque_only && target.placed.is_clear(target.boundary.patches[0])) return;
    for (const int v : each_vector<Real>(vectors)) {
      Real face = 0.0;
      const Real t = cross_box(target.boundary.box, rays_[v].in(target.placed), span_[v], face);
      offer(v, target.id, t, face);
    }
  }

  HWY_NOINLINE void cross_patches(const Target& target, Bits vectors) {
    const auto walk_through = [&](RaySieve<Real>& sieve) IFCSDF_LAMBDA {
      PatchWalk patches{*this, target, sieve};
      for (const int v : each_vector<Real>(vectors)) patches.own[v] = rays_[v].in(target.placed);
      if constexpr (!is_single<Real>) {
        for (const int v : each_vector<Real>(vectors)) sieve.add(v, patches.own[v], span_[v]);
        sieve.prepare();
      }
      walk(target.boundary.index, sieve, patches);
    };
    if constexpr (is_single<Real>) {
      RaySieve<double> sieve{rays_[0].in(target.placed), span_[0]};
      walk_through(sieve);
    } else {
      const Frustum frustum{beam_->in(target.placed), target.widening};
      RaySieve<Lanes> sieve{frustum, target.widening};
      walk_through(sieve);
    }
  }

  /// `rays` are in the slot's frame, and `local(v)` gives them in the boundary's.
  template <class Own>
  HWY_INLINE void cross(const Target& target, const Patch& candidate, Slot slot, Bits vectors,
                        const Rays<Real>* rays, const Own& local) {
    if (query_.opaque_only && target.placed.is_clear(candidate)) return;
    const auto number = static_cast<double>(&candidate - target.boundary.patches.data());
    with_kind_of(candidate, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
      for (const int v : each_vector<Real>(vectors)) {
        Real t = cross_patch<Kind>(target.boundary, candidate, local(v), rays[v], slot,
                                   query_.method, span_[v]);
        if constexpr (!is_single<Real>) {
          if (target.widening > 0) {
            t = graze_patch(target.boundary, candidate, local(v), query_.least_width,
                            rays[v].clip(slot.box().padded(target.widening), span_[v]), t);
          }
        }
        offer(v, target.id, t, number);
      }
    });
  }

  /// Instances are in the order of their elements, so the lower number wins a tie.
  HWY_INLINE void offer(int v, std::uint32_t id, Real t, Real at_patch) {
    if (!any(t < infinity)) return;
    const Real number = static_cast<double>(id);
    const Real tied = tie_limit(t);
    const auto wins = t < infinity && (tied < distance_[v] || number < instance_[v] ||
                                       (number <= instance_[v] && t < distance_[v]));
    distance_[v] = select(wins, t, distance_[v]);
    instance_[v] = select(wins, number, instance_[v]);
    patch_[v] = select(wins, at_patch, patch_[v]);
    span_[v].far =
        select(wins, query_.any_hit ? Real{-infinity} : min(span_[v].far, tied), span_[v].far);
    sieve_.set_far(v, span_[v].far);
  }

  const SceneIndex& index_;
  const RayQuery& query_;
  Sieve& sieve_;
  const Beam* beam_;
  double widest_;
  Rays<Real> rays_[most_vectors<Real>];
  Span<Real> span_[most_vectors<Real>];
  Real distance_[most_vectors<Real>];
  Real instance_[most_vectors<Real>];
  Real patch_[most_vectors<Real>];
};
