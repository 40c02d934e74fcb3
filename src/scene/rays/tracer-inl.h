// Finds the first crossing of one ray, or of a coherent packet. It traverses the BVH of the
// instances and then, in each instance's local frame, that of its patches; or else the flat BVH
// alone. Every hit shortens the ray, which culls what lies behind.
#if defined(IFCSDF_SCENE_RAYS_TRACER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_TRACER_INL_H
#undef IFCSDF_SCENE_RAYS_TRACER_INL_H
#else
#define IFCSDF_SCENE_RAYS_TRACER_INL_H
#endif

#include "scene/index/ties-inl.h"
#include "scene/rays/patch_crossing-inl.h"
#include "scene/rays/ray_culler-inl.h"

HWY_BEFORE_NAMESPACE();
namespace ifcsdf::HWY_NAMESPACE {

HWY_INLINE const Bvh& bvh_for(const SceneIndex& index, const RayQuery& query) {
  return query.flat != nullptr ? query.flat->bvh : index.bvh;
}

/// See `RayQuery::min_width`.
HWY_INLINE double width_at(const RayQuery& query, double t) {
  return query.min_width.x + query.min_width.y * t;
}

/// A finite span, or one that ends at minus infinity if it is empty.
template <class Real>
HWY_INLINE Span<Real> span_of(Real near, Real far) {
  return {near, select(near <= far, min(far, 1e18), -infinity)};
}

/// Rays, each with the span that is still of interest and the best crossing so far.
template <class Real, class Culler = RayCuller<Real>>
class Tracer {
 public:
  /// For a packet, `beam` holds all rays, and `widest` is the greatest `min_width` along them.
  HWY_INLINE Tracer(const SceneIndex& index, const RayQuery& query, Culler& culler,
                    const Beam* beam = nullptr, double widest = 0)
      : index_{index}, query_{query}, culler_{culler}, beam_{beam}, widest_{widest} {}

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

  HWY_INLINE void run() { traverse(bvh_for(index_, query_), culler_, *this); }

  /// Writes the crossings of vector v to a packet's lanes from `first` on.
  HWY_INLINE void write(int v, RayPacket& packet, int first) const {
    store(distance_[v], &packet.distance[first]);
    store(instance_[v], &packet.instance[first]);
    store(patch_[v], &packet.patch[first]);
  }

  HWY_INLINE void visit(std::uint32_t leaf, ChildBox child_box, Bits vectors) {
    const auto [boundary, only, id] =
        query_.flat != nullptr
            ? query_.flat->items[leaf]
            : FlatBvh::Item{&index_.instances[leaf].part->boundary(), nullptr, leaf};
    const Target target{id, index_.instances[id], *boundary,
                        dilation(index_.instances[id], *boundary)};
    if (only != nullptr) {
      cross(target, *only, child_box, vectors, rays_,
            [&](int v) IFCSDF_LAMBDA { return rays_[v].in(target.instance); });
    } else if (boundary->is_box && target.dilation == 0) {
      cross_whole_box(target, vectors);
    } else if (!boundary->index.empty()) {
      cross_patches(target, vectors);
    }
    culler_.update();
  }

 private:
  struct Target {
    std::uint32_t id;
    const Instance& instance;
    const Boundary& boundary;
    double dilation;  ///< The most by which it is widened to each side.
  };

  /// Traverses the index of one instance's boundary.
  struct PatchVisitor {
    Tracer& tracer;
    const Target& target;
    RayCuller<Real>& culler;
    Rays<Real> local[max_vectors<Real>];

    HWY_INLINE PatchVisitor(Tracer& of, const Target& in, RayCuller<Real>& through)
        : tracer{of}, target{in}, culler{through} {}

    HWY_INLINE void visit(std::uint32_t leaf, ChildBox child_box, Bits vectors) {
      const Patch& candidate = target.boundary.patches[leaf];
      if (candidate.has(Patch::edge)) return;
      tracer.cross(target, candidate, child_box, vectors, local,
                   [&](int v) IFCSDF_LAMBDA { return local[v]; });
      for (const int v : each_vector<Real>(vectors)) culler.set_far(v, tracer.span_[v].far);
      culler.update();
    }
  };

  [[nodiscard]] HWY_INLINE double dilation(const Instance& instance,
                                           const Boundary& boundary) const {
    if (is_scalar<Real> || widest_ <= boundary.thickness) return 0;
    const double farthest =
        glm::distance(instance.origin, beam_->origins.centre) + glm::length(boundary.box.max);
    return positive_part(width_at(query_, farthest) - boundary.thickness) / 2;
  }

  HWY_INLINE void cross_whole_box(const Target& target, Bits vectors) {
    if (query_.opaque_only && target.instance.is_transparent(target.boundary.patches[0])) return;
    for (const int v : each_vector<Real>(vectors)) {
      Real face = 0.0;
      const Real t = cross_box(target.boundary.box, rays_[v].in(target.instance), span_[v], face);
      keep_best(v, target.id, t, face);
    }
  }

  HWY_NOINLINE void cross_patches(const Target& target, Bits vectors) {
    const auto traverse_with = [&](RayCuller<Real>& culler) IFCSDF_LAMBDA {
      PatchVisitor patches{*this, target, culler};
      for (const int v : each_vector<Real>(vectors))
        patches.local[v] = rays_[v].in(target.instance);
      if constexpr (!is_scalar<Real>) {
        for (const int v : each_vector<Real>(vectors)) culler.add(v, patches.local[v], span_[v]);
        culler.prepare();
      }
      traverse(target.boundary.index, culler, patches);
    };
    if constexpr (is_scalar<Real>) {
      RayCuller<double> culler{rays_[0].in(target.instance), span_[0]};
      traverse_with(culler);
    } else {
      const Frustum frustum{beam_->in(target.instance), target.dilation};
      RayCuller<Lanes> culler{frustum, target.dilation};
      traverse_with(culler);
    }
  }

  /// `rays` are in the child's frame, and `local(v)` gives them in the boundary's.
  template <class Local>
  HWY_INLINE void cross(const Target& target, const Patch& candidate, ChildBox child_box,
                        Bits vectors, const Rays<Real>* rays, const Local& local) {
    if (query_.opaque_only && target.instance.is_transparent(candidate)) return;
    const auto number = static_cast<double>(&candidate - target.boundary.patches.data());
    with_kind_of(candidate, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
      for (const int v : each_vector<Real>(vectors)) {
        Real t = cross_patch<Kind>(target.boundary, candidate, local(v), rays[v], child_box,
                                   query_.method, span_[v]);
        if constexpr (!is_scalar<Real>) {
          if (target.dilation > 0) {
            t = closest_approach(target.boundary, candidate, local(v), query_.min_width,
                                 rays[v].clip(child_box.box().padded(target.dilation), span_[v]),
                                 t);
          }
        }
        keep_best(v, target.id, t, number);
      }
    });
  }

  /// Instances are in the order of their elements, so the lower number wins a tie.
  HWY_INLINE void keep_best(int v, std::uint32_t id, Real t, Real at_patch) {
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
    culler_.set_far(v, span_[v].far);
  }

  const SceneIndex& index_;
  const RayQuery& query_;
  Culler& culler_;
  const Beam* beam_;
  double widest_;
  Rays<Real> rays_[max_vectors<Real>];
  Span<Real> span_[max_vectors<Real>];
  Real distance_[max_vectors<Real>];
  Real instance_[max_vectors<Real>];
  Real patch_[max_vectors<Real>];
};

}  // namespace ifcsdf::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
