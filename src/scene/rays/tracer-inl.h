// Finds the first crossing of one ray, or of a coherent packet. It traverses the BVH of the
// instances and then, in each instance's local frame, goes to its closed form or through the BVH of
// its patches; or else it traverses the flat BVH alone. Every hit shortens the ray, which culls
// what lies behind.
#if defined(IFCSDF_SCENE_RAYS_TRACER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef IFCSDF_SCENE_RAYS_TRACER_INL_H
#undef IFCSDF_SCENE_RAYS_TRACER_INL_H
#else
#define IFCSDF_SCENE_RAYS_TRACER_INL_H
#endif

#include "field/closest_approach-inl.h"
#include "field/field_marcher-inl.h"
#include "scene/index/scene_index.h"
#include "scene/index/ties-inl.h"
#include "scene/rays/patch_crossing-inl.h"
#include "scene/rays/ray_culler-inl.h"
#include "scene/rays/ray_packet.h"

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

template <class Real>
HWY_INLINE Rays<Real> rays_in(const RayPacket& packet, int first) {
  return {Vec3<Real>::from(packet.origins, first), Vec3<Real>::from(packet.directions, first)};
}

/// Rays, each with the span that is still of interest and the best crossing so far.
template <class Real, class Culler = RayCuller<Real>>
class Tracer {
 public:
  /// `steps` is where the first lane's are counted. For a packet, `beam` holds all rays, and
  /// `widest` is the greatest `min_width` along them.
  HWY_INLINE Tracer(const SceneIndex& index, const RayQuery& query, Culler& culler, double* steps,
                    const Beam* beam = nullptr, double widest = 0)
      : index_{index},
        query_{query},
        culler_{culler},
        steps_{query.count_steps ? steps : nullptr},
        beam_{beam},
        widest_{widest} {}

  HWY_INLINE void add(int v, const Rays<Real>& given, Span<Real> span) {
    rays_[v] = given;
    span_[v] = span;
    distance_[v] = infinity;
    instance_[v] = no_instance;
    patch_[v] = no_patch;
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
    const FlatBvh::Item* const item = query_.flat != nullptr ? &query_.flat->items[leaf] : nullptr;
    const std::uint32_t id = item != nullptr ? item->instance : leaf;
    const Target target{id, index_.instances[id]};
    if (item == nullptr || item->is_whole()) {
      if (uses_patches(target.instance, query_.method)) {
        trace_patches(target, target.instance.part->boundary(), vectors);
      } else {
        trace_closed_form(target, target.instance.part->field(), all_pieces, child_box, vectors);
      }
    } else if (item->patch == nullptr) {
      trace_closed_form(target, *item->field, item->piece, child_box, vectors);
    } else {
      trace_patch(target, *item->boundary, *item->patch, {child_box, rays_, vectors},
                  [&](int v) IFCSDF_LAMBDA { return local_rays(target, v); });
    }
    culler_.update();
  }

 private:
  struct Target {
    std::uint32_t id;
    const Instance& instance;
  };

  /// A leaf of a BVH, with the vectors that reach it and their rays in its frame.
  struct Leaf {
    ChildBox box;
    const Rays<Real>* rays;
    Bits vectors;
  };

  /// Traverses the BVH of one instance's patches.
  struct PatchVisitor {
    Tracer& tracer;
    const Target& target;
    const Boundary& boundary;
    RayCuller<Real>& culler;
    Rays<Real> local[max_vectors<Real>];

    HWY_INLINE PatchVisitor(Tracer& of, const Target& in, const Boundary& over,
                            RayCuller<Real>& through)
        : tracer{of}, target{in}, boundary{over}, culler{through} {}

    HWY_INLINE void visit(std::uint32_t leaf, ChildBox child_box, Bits vectors) {
      const Patch& patch = boundary.patches[leaf];
      if ((patch.has(Patch::edge) && tracer.query_.level == 0) || target.instance.hides(leaf))
        return;
      tracer.trace_patch(target, boundary, patch, {child_box, local, vectors},
                         [&](int v) IFCSDF_LAMBDA { return local[v]; });
      for (const int v : each_vector<Real>(vectors)) culler.set_far(v, tracer.span_[v].far);
      culler.update();
    }
  };

  [[nodiscard]] HWY_INLINE Rays<Real> local_rays(const Target& target, int v) const {
    return rays_[v].in(target.instance.origin, target.instance.to_local);
  }

  [[nodiscard]] HWY_INLINE Span<Real> span_within(const Leaf& leaf, int v, double padding) const {
    return clip_by_box(span_[v], leaf.rays[v], leaf.box.box().padded(padding));
  }

  /// The most by which `min_width` widens a solid to each side, within a box of this frame.
  [[nodiscard]] HWY_INLINE double dilation(double thickness, const Box& box, glm::dvec3 eye) const {
    if (is_scalar<Real> || widest_ <= thickness) return 0;
    return positive_part(width_at(query_, glm::length(glm::max(eye - box.min, box.max - eye))) -
                         thickness) /
           2;
  }

  HWY_INLINE void trace_closed_form(const Target& target, const Field& field, int piece,
                                    ChildBox child_box, Bits vectors) {
    if (query_.opaque_only && target.instance.is_transparent(field)) return;
    if (query_.method == RayMethod::march) {
      return march(
          target, no_patch, field.thickness, {child_box, rays_, vectors},
          [&](int v) IFCSDF_LAMBDA { return local_rays(target, v); },
          [&](MarchedRays<Real>& marched)
              IFCSDF_LAMBDA { march_closed_form(field, piece, marched); },
          [&](const auto&... rest) IFCSDF_LAMBDA { return closest_approach(field, rest...); });
    }
    const glm::dvec3 origin = target.instance.origin - field.shift * target.instance.to_local;
    with_closed_form(field, [&]<class Form>(const Form& form) IFCSDF_LAMBDA {
      if constexpr (Primitive<Form>) {
        for (const int v : each_vector<Real>(vectors))
          keep_best(v, target.id,
                    cross_primitive(form, rays_[v].in(origin, target.instance.to_local), span_[v]),
                    no_patch);
      }
    });
  }

  HWY_NOINLINE void trace_patches(const Target& target, const Boundary& boundary, Bits vectors) {
    if (boundary.index.empty()) return;
    const auto traverse_with = [&](RayCuller<Real>& culler) IFCSDF_LAMBDA {
      PatchVisitor patches{*this, target, boundary, culler};
      for (const int v : each_vector<Real>(vectors)) patches.local[v] = local_rays(target, v);
      if constexpr (!is_scalar<Real>) {
        for (const int v : each_vector<Real>(vectors)) culler.add(v, patches.local[v], span_[v]);
        culler.prepare();
      }
      traverse(boundary.index, culler, patches);
    };
    if constexpr (is_scalar<Real>) {
      RayCuller<double> culler{local_rays(target, 0), span_[0], query_.level};
      traverse_with(culler);
    } else {
      const Beam beam = beam_->in(target.instance);
      const double padding =
          query_.level + dilation(boundary.thickness, boundary.box, beam.origins.centre);
      const Frustum frustum{beam, padding};
      RayCuller<Lanes> culler{frustum, padding};
      traverse_with(culler);
    }
  }

  /// `local(v)` gives the rays in the boundary's frame.
  template <class Local>
  HWY_INLINE void trace_patch(const Target& target, const Boundary& boundary, const Patch& patch,
                              const Leaf& leaf, const Local& local) {
    if (query_.opaque_only && target.instance.is_transparent(patch)) return;
    const auto number = static_cast<double>(&patch - boundary.patches.data());
    if (query_.method == RayMethod::march) {
      return march(
          target, number, boundary.thickness, leaf, local,
          [&](MarchedRays<Real>& marched) IFCSDF_LAMBDA { march_patch(boundary, patch, marched); },
          [&](const auto&... rest)
              IFCSDF_LAMBDA { return closest_approach(boundary, patch, rest...); });
    }
    with_kind_of(patch, [&]<Patch::Kind Kind>() IFCSDF_LAMBDA {
      for (const int v : each_vector<Real>(leaf.vectors)) {
        const Span<Real> span = Kind == Patch::Kind::toroidal ? span_within(leaf, v, 0) : span_[v];
        keep_best(v, target.id, PatchCrossing<Kind, Real>{boundary, patch, local(v)}.first(span),
                  number);
      }
    });
  }

  /// Marches the rays through a leaf's box, and gives those that just miss a thin solid their
  /// closest approach.
  template <class Local, class March, class Approach>
  HWY_NOINLINE void march(const Target& target, double patch, double thickness, const Leaf& leaf,
                          const Local& local, const March& march_field, const Approach& approach) {
    MarchedRays<Real> marched{leaf.vectors, query_.level, steps_};
    for (const int v : each_vector<Real>(leaf.vectors)) {
      marched.rays[v] = local(v);
      marched.span[v] = span_within(leaf, v, query_.level);
    }
    march_field(marched);
    if constexpr (!is_scalar<Real>) {
      if (widest_ > thickness) {
        const glm::dvec3 eye = leaf.rays[*each_vector<Real>(leaf.vectors)].origin.lane(0);
        const double padding = dilation(thickness, leaf.box.box(), eye);
        for (const int v : each_vector<Real>(padding > 0 ? leaf.vectors : 0)) {
          Span<Real> span = span_within(leaf, v, padding);
          span.far = select(marched.hit[v] < infinity, -infinity, span.far);
          marched.hit[v] =
              min(marched.hit[v],
                  approach(local(v), NearMiss{query_.min_width - glm::dvec2{thickness, 0}}, span));
        }
      }
    }
    for (const int v : each_vector<Real>(leaf.vectors))
      keep_best(v, target.id, marched.hit[v], patch);
  }

  HWY_INLINE void keep_best(int v, std::uint32_t id, Real t, Real at_patch) {
    if (!any(t < infinity)) return;
    const Real number = static_cast<double>(id);
    const Real tied = tie_limit(t);
    const auto wins = is_better_crossing(t, number, distance_[v], instance_[v]);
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
  double* steps_;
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
