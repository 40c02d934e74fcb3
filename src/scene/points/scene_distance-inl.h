// The kernel for points: the least signed distance to any instance, for a tile.
//
// The tile traverses a BVH of instances as one, nearest first: that of its cell in the grid, and
// that of the whole scene only if an answer may lie beyond the cell. Each point carries a bound,
// and no distance above it can change the point's answer. The bound only falls, and a vector of
// points drops out of a subtree as soon as all of its lanes are farther from it than their bounds.
#if defined(IFCSDF_SCENE_POINTS_SCENE_DISTANCE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_POINTS_SCENE_DISTANCE_INL_H
#undef IFCSDF_SCENE_POINTS_SCENE_DISTANCE_INL_H
#else
#define IFCSDF_SCENE_POINTS_SCENE_DISTANCE_INL_H
#endif

#include "field/closed_form-inl.h"
#include "scene/index/scene_index.h"
#include "scene/index/ties-inl.h"
#include "scene/points/patch_search-inl.h"
#include "scene/points/point_tile.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

template <class Real>
class InstanceSearch : public QueryPoints<Real> {
 public:
  HWY_INLINE InstanceSearch(const SceneIndex& index, const DistanceQuery& query,
                            const CentredBox& extent)
      : QueryPoints<Real>{extent}, index_{index}, query_{query}, extent_{extent} {}

  /// Answers all lanes, or for a plain double the one at `first`.
  HWY_INLINE void run(PointTile& tile, int first) {
    const Bits vectors = first_vectors(tile.count);
    for (const int v : each_vector<Real>(vectors)) {
      this->set_point(v, Vec3<Real>::from(tile.points, first + v * lane_count<Real>));
      least_[v] = winner_distance_[v] = infinity;
      winner_[v] = no_instance;
      winner_patch_[v] = no_patch;
      set_bound(v, min(query_.max_distance, max_search_radius));
    }
    const bool is_done = index_.is_fused() && try_own_surfaces(tile, first, vectors);
    if (!is_done && !search_cell(vectors)) search(index_.bvh, nullptr);
    if (lost_runner_up_) search(index_.bvh, nullptr);
    for (const int v : each_vector<Real>(vectors)) {
      store(least_[v], &tile.distance[first + v * lane_count<Real>]);
      store(winner_[v], &tile.instance[first + v * lane_count<Real>]);
      store(winner_patch_[v], &tile.patch[first + v * lane_count<Real>]);
    }
  }

  HWY_INLINE void visit(std::uint32_t item, ChildBox /*child_box*/, Bits active) {
    const std::uint32_t id = candidates_ != nullptr ? candidates_[item] : item;
    const Instance& instance = index_.instances[id];
    const Field& part_field = instance.part->field();
    if (!part_field.has_closed_form() || instance.is_covered()) {
      const Boundary& boundary = instance.part->boundary();
      if (!boundary.index.empty()) measure_patches(id, boundary, active);
    } else if (!is_clearance() || !instance.is_transparent(part_field)) {
      // Moving the origin instead of each point takes the points straight to the form's frame.
      const glm::dvec3 origin = instance.origin - part_field.shift * instance.to_local;
      with_closed_form(part_field, [&](const auto& form) IFCSDF_LAMBDA {
        measure_form(id, form, origin, instance.to_local, active);
      });
    }
    this->culler.update();
  }

 private:
  using QueryPoints<Real>::point;
  using QueryPoints<Real>::radius2;

  /// `candidates` gives the instance of each item of the BVH, unless that is the scene's.
  HWY_NOINLINE void search(const Bvh& bvh, const std::uint32_t* candidates) {
    if (bvh.empty()) return;
    candidates_ = candidates;
    this->culler.update();
    traverse(bvh, this->culler, *this);
  }

  /// Each point comes with a solid, and with a distance that no exposed surface is nearer than.
  /// Most find some of that solid's just so far away, and need no search. True if all do.
  HWY_NOINLINE bool try_own_surfaces(const PointTile& tile, int first, Bits vectors) {
    const Bits all = is_scalar<Real> ? 1 : ~Bits{0} >> (64 - tile.count);
    for (Bits pending = all; pending != 0;) {
      const std::int32_t id = tile.instance[first + *SetBits{pending}];
      const Bits same = is_scalar<Real> ? 1 : pending & lanes_equal_to(tile.instance, id);
      pending &= ~same;
      const Bits active = is_scalar<Real> ? 1 : vectors_with(same);
      for (const int v : each_vector<Real>(active)) {
        const int lane = first + v * lane_count<Real>;
        const Real enough = tie_limit(abs(load<Real>(&tile.distance[lane])));
        set_bound(v, select(least_[v] <= enough, -infinity, enough));
      }
      visit(id + 1, {}, active);
      visit(id, {}, active);
    }
    bool is_done = true;
    for (const int v : each_vector<Real>(vectors)) {
      const auto is_open = winner_[v] < 0.0;
      set_bound(v, select(is_open, max_search_radius, -infinity));
      is_done = is_done && !any(is_open);
    }
    return is_done;
  }

  /// False if some point's answer may lie beyond the cell.
  HWY_INLINE bool search_cell(Bits vectors) {
    const InstanceGrid::Cell* const cell = index_.grid.cell_at(extent_.centre);
    if (cell == nullptr) return false;
    const double room = min_component(
        glm::min(extent_.centre - cell->box.min, cell->box.max - extent_.centre) - extent_.half);
    if (!(room > 0)) return false;
    search(cell->bvh, cell->instances.data());
    Real widest = -infinity;
    for (const int v : each_vector<Real>(vectors)) widest = max(widest, bound_[v]);
    return !any(widest >= room);
  }

  [[nodiscard]] HWY_INLINE bool is_clearance() const {
    return query_.kind == DistanceQuery::Kind::clearance;
  }

  /// The exposed surface of one instance is open, and so has no inside.
  [[nodiscard]] HWY_INLINE bool is_unsigned() const { return is_clearance() || index_.is_fused(); }

  [[nodiscard]] HWY_INLINE Vec3<Real> local_point(const Instance& instance, int v) const {
    return (point[v] - instance.origin).transformed(instance.to_local);
  }

  HWY_INLINE void set_bound(int v, Real bound) {
    bound_[v] = bound;
    this->set_radius2(v, select(bound > -infinity, squared(positive_part(bound)), -1.0));
  }

  template <class Form>
  HWY_INLINE void measure_form(std::uint32_t id, const Form& form, glm::dvec3 origin,
                               const glm::dmat3& to_local, Bits active) {
    const bool is_fused = index_.is_fused();
    for (const int v : each_vector<Real>(active)) {
      const Real distance = field(form, (point[v] - origin).transformed(to_local)).distance;
      keep_best(v, id, is_fused ? abs(distance) : distance, no_patch);
    }
  }

  /// Whether so many points of the tile lie too many patches apart to share a traversal.
  [[nodiscard]] HWY_INLINE bool is_sparse(int count, const Boundary& boundary) const {
    constexpr double few_patches = 64;
    constexpr double patches_for_each_point = 30;
    const auto patches = static_cast<double>(boundary.patches.size());
    if (is_scalar<Real> || patches <= few_patches) return false;
    const glm::dvec3 half = boundary.box.size() / 2.0;
    const double share = glm::dot(extent_.half, extent_.half) / glm::dot(half, half);
    return patches * std::min(share, 1.0) > patches_for_each_point * count;
  }

  HWY_NOINLINE void measure_patches(std::uint32_t id, const Boundary& boundary, Bits active) {
    const Instance& instance = index_.instances[id];
    PatchSearch<Real> patches{instance, extent_.transformed(instance.to_local, instance.origin),
                              query_.kind};
    const double depth = is_unsigned() ? 0 : boundary.depth_bound;
    Real wanted[max_vectors<Real>];
    Real deepest[max_vectors<Real>];  // Squared, and negative outside the box.
    int count = 0;
    for (const int v : each_vector<Real>(active)) {
      patches.set_point(v, local_point(instance, v));
      const Real gap = squared_gap(boundary.box, patches.point[v]);
      // A point in the box may be inside, and then its depth counts however great it is.
      const auto matters = gap <= radius2[v] && bound_[v] >= -depth;
      deepest[v] = select(gap > 0.0, -1.0, depth * depth);
      wanted[v] = select(matters, max(radius2[v], deepest[v]), -1.0);
      patches.add(v, select(matters, patches.widened(wanted[v]), -1.0));
      count += std::popcount(bits(matters));
    }
    if (count == 0) return;
    if (is_sparse(count, boundary)) patches.start_one_by_one();
    patches.run();
    // Two loops, since each is a long chain of dependent steps.
    Real distance[max_vectors<Real>];
    Bits found = 0;
    for (const int v : each_vector<Real>(active)) {
      const Real nearest = min(patches.in_front[v], patches.behind[v]);
      found |= any(nearest <= wanted[v]) ? vector_bit<Real>(v) : 0;
      distance[v] = select(nearest <= wanted[v], sqrt(nearest), infinity);
      if (!is_unsigned())
        distance[v] = patches.with_sign(v, distance[v], nearest <= min(wanted[v], deepest[v]));
    }
    if (found == 0) return;
    for (const int v : each_vector<Real>(found))
      keep_best(v, id, distance[v], patches.nearest_patch[v]);
  }

  /// Takes an instance's signed distances into account. Instances are in the order of their
  /// elements, so the lower number wins a tie.
  HWY_INLINE void keep_best(int v, std::uint32_t id, Real distance, Real patch) {
    const auto counts = distance <= bound_[v];
    const Real number = static_cast<double>(id);
    const Real least_before = least_[v];
    least_[v] = select(counts, min(least_before, distance), least_before);
    const Real tied = tie_limit(least_[v]);
    lost_runner_up_ |= any(winner_distance_[v] > tied && least_before <= tied);
    const auto wins = counts && (winner_distance_[v] > tied || number < winner_[v]);
    winner_[v] = select(wins, number, winner_[v]);
    if (query_.kind == DistanceQuery::Kind::nearest)
      winner_patch_[v] = select(wins, patch, winner_patch_[v]);
    winner_distance_[v] = select(wins, distance, winner_distance_[v]);
    set_bound(v, select(counts,
                        query_.kind == DistanceQuery::Kind::containment
                            ? select(distance < 0.0, -infinity, 0.0)
                            : tied,
                        bound_[v]));
  }

  const SceneIndex& index_;
  DistanceQuery query_;
  CentredBox extent_;
  const std::uint32_t* candidates_ = nullptr;

  /// A new least may leave the winner out of the tie, but not an instance that had lost to it. Then
  /// the search is run again, now knowing the least from the start.
  bool lost_runner_up_ = false;

  Real least_[max_vectors<Real>];
  Real bound_[max_vectors<Real>];  ///< No signed distance above this changes the answer.
  Real winner_[max_vectors<Real>];
  Real winner_patch_[max_vectors<Real>];
  Real winner_distance_[max_vectors<Real>];
};

/// In a fused scene, the distances are unsigned, and the tile comes with the answers of the solids.
inline HWY_NOINLINE void measure_instances(const SceneIndex& index, PointTile& tile,
                                           const DistanceQuery& query) {
  IFCSDF_EXPECT(tile.count <= lane_capacity);
  pad(tile.points, tile.count);
  if (tile.count >= min_lane_count)
    return InstanceSearch<Lanes>{index, query, CentredBox::of(tile.points, tile.count)}.run(tile,
                                                                                            0);
  // The lanes past the last point are read with it.
  for (int lane = tile.count; lane < lane_count<Lanes>; ++lane) {
    tile.distance[lane] = infinity;
    tile.instance[lane] = no_instance;
    tile.patch[lane] = no_patch;
  }
  for (int lane = 0; lane < tile.count; ++lane)
    InstanceSearch<double>{index, query, {tile.points[lane], glm::dvec3{0}}}.run(tile, lane);
}

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
