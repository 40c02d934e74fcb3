// All that a Scene holds: its elements, split into instances of parts, under a BVH. With the BVH
// that each part has over its patches, that is a two-level acceleration structure.
//
// Whatever is made on first use is made once and never changes, so any thread may query.
#pragma once

#include <deque>
#include <unordered_map>

#include "ifcsdf/scene.h"
#include "scene/index/flat_bvh.h"
#include "scene/index/instance_grid.h"
#include "scene/usable_range.h"

namespace ifcsdf {

/// All but the elements is measured from `origin`, which lies among them, so that
/// survey coordinates cost no accuracy.
struct SceneIndex {
  SceneIndex(std::vector<Element> given, double given_precision);

  /// An element whose parts another index has built, and how it has moved since.
  struct Loan {
    std::shared_ptr<const SceneIndex> owner;
    std::int32_t element;
    std::optional<Placement> motion;
  };

  /// The first throws Error if there is no such element.
  [[nodiscard]] static Loan loan_of(const Scene& scene, std::int32_t element);
  [[nodiscard]] static std::vector<Loan> loans_of(const Scene& scene);

  /// A scene of those elements, which is fused if `from` is.
  [[nodiscard]] static Scene derived(const Scene& from, std::vector<Loan> loans);

  /// The same scene with other styles on its elements. It shares the parts, and builds them all.
  /// It takes a scene that is not fused.
  [[nodiscard]] static Scene restyled(const Scene& whole, std::vector<Element> styled);

  /// The scene as one solid, and back. Each is the scene itself if it is that already.
  [[nodiscard]] static Scene fused(const Scene& scene);
  [[nodiscard]] static Scene unfused(const Scene& scene);

  [[nodiscard]] static const SceneIndex& of(const Scene& scene) { return *scene.index_; }

  /// A fused index holds exposed surface alone. Instance i of the unfused one becomes two: 2i is
  /// the same part, less the patches that its Exposure hides, and 2i + 1 has the fragments of
  /// those.
  [[nodiscard]] bool is_fused() const { return is_fused_; }
  [[nodiscard]] const SceneIndex& unfused() const { return is_fused_ ? *whole_ : *this; }

  /// Throws Error if there is no such element.
  [[nodiscard]] std::span<const Instance> instances_of(std::int32_t element) const;

  /// Tight boxes in world coordinates: of all elements, and of one.
  [[nodiscard]] const Box& bounds() const;
  [[nodiscard]] Box bounds(std::int32_t element) const;

  /// Builds every field that is still to be built, in parallel.
  void build_all() const;

  /// The elements with the problems that building has found so far, or null if it has found none.
  [[nodiscard]] std::shared_ptr<const std::vector<Element>> updated_elements() const;

  /// Builds all if that many points or rays would build most of them anyway.
  void prepare_for(std::size_t queries) const;

  /// The same, and gives the flat BVH if that many rays repay its making, or else null.
  /// The choice does not depend on earlier calls, so no answer does.
  [[nodiscard]] const FlatBvh* prepare_for_rays(std::size_t rays, RayMethod method) const;

  std::vector<Element> elements;
  double precision;
  glm::dvec3 origin{0};
  double tile_size = 2;  ///< A few points farther apart than this share too little work.
  std::deque<Part> parts;
  std::vector<Instance> instances;  ///< In the order of their elements.
  Bvh bvh;                          ///< Of the instances.
  InstanceGrid grid;

 private:
  struct ElementBox {
    std::int32_t element;
    Box box;
  };

  /// An index with no elements yet, in the same frame.
  [[nodiscard]] static std::shared_ptr<SceneIndex> sharing_parts_of(const Scene& whole);
  [[nodiscard]] static Scene scene_with(std::shared_ptr<const SceneIndex> index, Scene scene);

  /// A copy of an instance of `all`, with the style of this index's element in place of that one's.
  [[nodiscard]] Instance adopted(Instance instance, const SceneIndex& all) const;

  /// In whole metres, and amid the places.
  [[nodiscard]] static glm::dvec3 origin_among(std::vector<glm::dvec3> places);

  /// The steps of `derived`.
  void choose_base();
  void borrow_instances();
  void index_borrowed_instances();

  /// In parallel, for each part at least once.
  void for_each_part(const std::function<void(const Part&)>& work) const;

  [[nodiscard]] Box tight_bounds(const Instance& instance) const;

  struct LazyFlatBvh {
    std::once_flag counted;
    FlatBvh::Plan plan;
    std::once_flag built;
    FlatBvh bvh;
  };

  std::shared_ptr<const SceneIndex> whole_;  ///< If the parts are another's.
  bool is_fused_ = false;
  std::deque<Exposure> exposures_;  ///< If it is fused: for each instance of the whole.
  std::unordered_map<const Part*, OwnGaps> own_gaps_;

  std::vector<Loan> loans_;                 ///< If it is derived: for each element.
  std::shared_ptr<const SceneIndex> base_;  ///< An owner of which most stays in place, if any does.
  std::vector<std::uint32_t> renumbered_;   ///< Each instance of the base here, or `Bvh::no_item`.
  std::vector<std::uint32_t> inserted_;     ///< All other instances.

  mutable std::mutex updating_;
  mutable std::size_t updated_at_ = 0;  ///< `Part::unfinished_count` when the next was made.
  mutable std::shared_ptr<const std::vector<Element>> updated_;

  mutable std::atomic<bool> built_ = false;
  mutable std::array<LazyFlatBvh, 2> flat_;  ///< For each method.
  mutable std::once_flag boxed_;
  mutable Box bounds_;
  mutable std::vector<ElementBox>
      kept_boxes_;  ///< Of all elements but single primitives, in order.
};

}  // namespace ifcsdf
