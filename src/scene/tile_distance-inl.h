// The scene's distance for a tile of points. The tile walks the index as one; each vector of it
// drops out of a subtree as soon as none of its lanes can gain there.

/// Points, each with its reach.
template <class Real>
struct Seekers {
  PointSieve<Real> sieve;
  Vec3<Real> point[most_vectors<Real>];
  Real reach[most_vectors<Real>];

  HWY_INLINE explicit Seekers(const Spread& spread) : sieve{spread} {}

  HWY_INLINE void set_point(int v, const Vec3<Real>& p) { sieve.set_point(v, point[v] = p); }
  HWY_INLINE void set_reach(int v, Real squared_distance) {
    sieve.set_reach(v, reach[v] = squared_distance);
  }
};

/// The nearest patches of one instance: of those that a point is in front of, and of those that it
/// is behind. If one of the two is clearly nearer, it gives the sign.
template <class Real>
struct PatchSearch : Seekers<Real> {
  using Seekers<Real>::point;
  using Seekers<Real>::reach;

  const Instance& instance;
  const Boundary& boundary;
  bool opaque_only;
  Bits vectors = 0;
  Real in_front[most_vectors<Real>];  ///< Squared, as is the next.
  Real behind[most_vectors<Real>];

  HWY_INLINE PatchSearch(const Instance& of, const Spread& spread, bool only_opaque)
      : Seekers<Real>{spread},
        instance{of},
        boundary{of.part->boundary()},
        opaque_only{only_opaque} {}

  /// At least the square of the distance plus the seams' width, with no square root.
  [[nodiscard]] HWY_INLINE Real widened(Real squared_distance) const {
    return squared_distance * 1.001 + 1001 * squared(boundary.slack);
  }

  HWY_INLINE void visit(std::uint32_t index, Slot /*slot*/, Bits active) {
    const Patch& patch = boundary.patches[index];
    if (opaque_only && instance.is_clear(patch)) return;
    with_kind_of(patch,
                 [&]<Patch::Kind Kind>() IFCSDF_LAMBDA { measure_patch<Kind>(patch, active); });
    this->sieve.update();
  }

  template <Patch::Kind Kind>
  HWY_INLINE void measure_patch(const Patch& patch, Bits active) {
    // An edge votes both ways, which leaves the sign to membership. A sheet has only fronts.
    const double front_from = patch.has(Patch::edge | Patch::sheet) ? -infinity : 0;
    const double behind_to = patch.has(Patch::sheet)  ? -infinity
                             : patch.has(Patch::edge) ? infinity
                                                      : 0;
    for (const int v : each_vector<Real>(active)) {
      const Vec3<Real> own = (point[v] - patch.origin).under(patch.to_local);
      Separation<Real> found = separation<Kind>(boundary, patch, own);
      if (Kind == Patch::Kind::ruled && patch.has(Patch::mitred)) {
        if (!any(found.squared <= reach[v])) continue;
        found = mitred_separation(boundary, patch, own, found, reach[v]);
      }
      if (patch.has(Patch::trimmed | Patch::non_rigid)) found = settle(patch, v, found);
      in_front[v] =
          select(!(found.side < front_from), min(in_front[v], found.squared), in_front[v]);
      behind[v] = select(!(found.side >= behind_to), min(behind[v], found.squared), behind[v]);
      this->set_reach(v, min(reach[v], widened(found.squared)));
    }
  }

  /// For a trimmed or non_rigid patch the vector code gives a bound; lanes that it leaves in doubt
  /// are worked out one by one.
  HWY_NOINLINE Separation<Real> settle(const Patch& patch, int v, Separation<Real> bound) const {
    const double shrink = patch.has(Patch::non_rigid) ? boundary.meridians[patch.detail].shrink : 1;
    Spilled<Real> squared_distance{infinity};
    Spilled side{bound.side};
    for (const int lane : Each{bits(bound.squared * squared(shrink) <= reach[v])}) {
      const glm::dvec3 p = point[v].lane(lane);
      const std::optional<glm::dvec3> foot = boundary.nearest(patch, p);
      if (!foot) continue;
      squared_distance[lane] = glm::dot(p - *foot, p - *foot);
      if (!patch.has(Patch::non_rigid)) continue;
      // On the border, as at an apex, one normal cannot speak for all: NaN votes both ways.
      side[lane] = glm::dot(p - *foot, boundary.normal(patch, *foot));
      if (squared(side[lane]) < 0.999 * squared_distance[lane]) side[lane] = std::nan("");
    }
    return {squared_distance.packed(), side.packed()};
  }

  /// Gives the sign to distances; a lane with an infinite one is left alone.
  [[nodiscard]] HWY_INLINE Real with_sign(int v, Real distance) const {
    const auto open = distance < infinity && squared_gap(boundary.box, point[v]) <= 0.0;
    const auto doubtful = boundary.votes_count ? open && max(in_front[v], behind[v]) <=
                                                             widened(min(in_front[v], behind[v]))
                                               : open;
    const Real voted = select(open && behind[v] < in_front[v], -distance, distance);
    if (!any(doubtful)) return voted;
    Spilled each{voted};
    for (const int lane : Each{bits(doubtful)}) {
      each[lane] =
          copysign(each[lane], boundary.contains(point[v].lane(lane), abs(each[lane])) ? -1 : 1);
    }
    return each.packed();
  }
};

template <class Real>
class InstanceSearch : public Seekers<Real> {
 public:
  HWY_INLINE InstanceSearch(const SceneIndex& index, const DistanceQuery& query,
                            const Spread& spread)
      : Seekers<Real>{spread}, index_{index}, query_{query}, spread_{spread} {}

  /// Answers all lanes, or for a plain double the one at `first`.
  HWY_INLINE void run(PointTile& tile, int first) {
    const Bits vectors = first_vectors(tile.count);
    for (const int v : each_vector<Real>(vectors)) {
      this->set_point(v, Vec3<Real>::from(tile.points, first + v * lane_count<Real>));
      least_[v] = winner_distance_[v] = infinity;
      winner_[v] = no_instance;
      set_bound(v, min(query_.max_distance, 1e18));
    }
    this->sieve.update();
    if (!index_.bvh.empty()) walk(index_.bvh, this->sieve, *this);
    for (const int v : each_vector<Real>(vectors)) {
      store(least_[v], &tile.distance[first + v * lane_count<Real>]);
      store(winner_[v], &tile.instance[first + v * lane_count<Real>]);
    }
  }

  HWY_INLINE void visit(std::uint32_t id, Slot /*slot*/, Bits active) {
    const Instance& instance = index_.instances[id];
    const Boundary& boundary = instance.part->boundary();
    if (boundary.is_box) {
      if (!is_clearance() || !instance.is_clear(boundary.patches[0]))
        measure_box(id, boundary.box, active);
    } else if (!boundary.index.empty()) {
      measure_patches(id, boundary, active);
    }
    this->sieve.update();
  }

 private:
  using Seekers<Real>::point;
  using Seekers<Real>::reach;

  [[nodiscard]] HWY_INLINE bool is_clearance() const {
    return query_.kind == DistanceQuery::Kind::clearance;
  }

  [[nodiscard]] HWY_INLINE Vec3<Real> own_point(const Instance& instance, int v) const {
    return (point[v] - instance.origin).under(instance.to_local);
  }

  HWY_INLINE void set_bound(int v, Real bound) {
    bound_[v] = bound;
    this->set_reach(v, select(bound > -infinity, squared(positive(bound)), -1.0));
  }

  HWY_INLINE void measure_box(std::uint32_t id, const Box& box, Bits active) {
    for (const int v : each_vector<Real>(active)) {
      const Vec3<Real> past = excess(box, own_point(index_.instances[id], v));
      const Real gap = squared_gap(past);
      if (any(gap <= reach[v]))
        offer(v, id, sqrt(gap) + min(max(max(past.x, past.y), past.z), 0.0));
    }
  }

  HWY_NOINLINE void measure_patches(std::uint32_t id, const Boundary& boundary, Bits active) {
    const Instance& instance = index_.instances[id];
    PatchSearch<Real> search{instance, spread_.under(instance.to_local, instance.origin),
                             is_clearance()};
    const double depth = is_clearance() ? 0 : boundary.depth_bound;
    Real wanted[most_vectors<Real>];
    for (const int v : each_vector<Real>(active)) {
      search.set_point(v, own_point(instance, v));
      const Real gap = squared_gap(boundary.box, search.point[v]);
      // A point in the box may be inside, and then its depth counts however great it is.
      const auto matters = gap <= reach[v] && bound_[v] >= -depth;
      if (!any(matters)) continue;
      wanted[v] = select(matters, select(gap > 0.0, reach[v], max(reach[v], depth * depth)), -1.0);
      search.set_reach(v, search.widened(wanted[v]));
      search.in_front[v] = search.behind[v] = infinity;
      search.vectors |= vector_bit<Real>(v);
    }
    if (search.vectors == 0) return;
    search.sieve.update();
    walk(boundary.index, search.sieve, search);
    for (const int v : each_vector<Real>(search.vectors)) {
      const Real nearest = min(search.in_front[v], search.behind[v]);
      if (!any(nearest <= wanted[v])) continue;
      const Real distance = select(nearest <= wanted[v], sqrt(nearest), infinity);
      offer(v, id, is_clearance() ? distance : search.with_sign(v, distance));
    }
  }

  /// Takes an instance's signed distances into account. Instances are in the order of their
  /// elements, so the lower number wins a tie.
  HWY_INLINE void offer(int v, std::uint32_t id, Real distance) {
    const auto counts = distance <= bound_[v];
    const Real number = static_cast<double>(id);
    least_[v] = select(counts, min(least_[v], distance), least_[v]);
    const Real tied = tie_limit(least_[v]);
    const auto wins = counts && (winner_distance_[v] > tied || number < winner_[v]);
    winner_[v] = select(wins, number, winner_[v]);
    winner_distance_[v] = select(wins, distance, winner_distance_[v]);
    set_bound(v, select(counts,
                        query_.kind == DistanceQuery::Kind::containment
                            ? select(distance < 0.0, -infinity, 0.0)
                            : tied,
                        bound_[v]));
  }

  const SceneIndex& index_;
  DistanceQuery query_;
  Spread spread_;

  Real least_[most_vectors<Real>];
  Real bound_[most_vectors<Real>];  ///< No signed distance above this changes the answer.
  Real winner_[most_vectors<Real>];
  Real winner_distance_[most_vectors<Real>];
};

void measure(const SceneIndex& index, PointTile& tile, const DistanceQuery& query) {
  if (tile.count >= worth_lanes) {
    pad(tile.points, tile.count);
    return InstanceSearch<Lanes>{index, query, Spread::of(tile.points, tile.count)}.run(tile, 0);
  }
  for (int lane = 0; lane < tile.count; ++lane)
    InstanceSearch<double>{index, query, {tile.points[lane], glm::dvec3{0}}}.run(tile, lane);
}
