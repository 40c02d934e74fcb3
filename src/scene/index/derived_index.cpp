// Scenes from scenes. A derived index lists, for each of its elements, the index that built its
// parts and the motion since then. So a scene that is moved a million times is no deeper than one
// that is moved once, and keeps none of those before it alive.
//
// If most of one index stays in place, that is the base: its BVHs are refitted and not built again.
#include <algorithm>
#include <map>

#include "base/tolerances.h"
#include "ifcsdf/error.h"
#include "scene/index/scene_index.h"
#include "scene/motion.h"

namespace ifcsdf {

SceneIndex::Loan SceneIndex::loan_of(const Scene& scene, std::int32_t element) {
  const std::shared_ptr<const SceneIndex> index = unfused(scene).index_;
  static_cast<void>(index->instances_of(element));  // Which throws if there is none.
  return index->loans_.empty() ? Loan{index, element, {}} : index->loans_[element];
}

std::vector<SceneIndex::Loan> SceneIndex::loans_of(const Scene& scene) {
  const std::shared_ptr<const SceneIndex> index = unfused(scene).index_;
  std::vector<Loan> loans = index->loans_;
  for (auto i = static_cast<std::int32_t>(loans.size()); i < std::ssize(index->elements); ++i)
    loans.push_back({index, i, {}});
  return loans;
}

Scene SceneIndex::derived(const Scene& from, std::vector<Loan> loans) {
  const auto index = std::make_shared<SceneIndex>(std::vector<Element>{}, from.precision());
  index->loans_ = std::move(loans);
  index->choose_base();
  index->borrow_instances();
  index->index_borrowed_instances();
  Scene scene = scene_with(index, from);
  if (from.is_fused()) scene = fused(scene);
  return from.updated_elements_ ? scene.updated() : scene;
}

void SceneIndex::choose_base() {
  std::map<const SceneIndex*, std::size_t> in_place;
  std::size_t most = 0;
  for (const auto& [owner, element, motion] : loans_) {
    precision = std::max(precision, owner->precision);
    if (motion) continue;
    const std::size_t count = in_place[owner.get()] += owner->instances_of(element).size();
    if (count <= most || 2 * count < owner->instances.size()) continue;
    most = count;
    base_ = owner;
  }
  // Boxes are padded by the precision.
  if (base_ && base_->precision != precision) base_ = nullptr;
  if (loans_.empty()) return;
  tile_size = (base_ ? base_ : loans_[0].owner)->tile_size;
}

void SceneIndex::borrow_instances() {
  elements.reserve(loans_.size());
  std::size_t count = 0;
  std::vector<glm::dvec3> places;
  for (const auto& [owner, element, motion] : loans_) {
    elements.push_back(owner->elements[element]);
    if (motion) move_element(elements.back(), *motion);
    const std::span<const Instance> own = owner->instances_of(element);
    count += own.size();
    if (!base_ && !own.empty())
      places.push_back(motion.value_or(Placement{}).to_world(owner->origin + own[0].origin));
  }
  origin = base_ ? base_->origin : origin_among(std::move(places));
  if (base_) renumbered_.assign(base_->instances.size(), Bvh::no_item);
  instances.reserve(count);
  for (std::int32_t i = 0; i < std::ssize(loans_); ++i) {
    const auto& [owner, element, motion] = loans_[i];
    for (const Instance& original : owner->instances_of(element)) {
      const auto id = static_cast<std::uint32_t>(instances.size());
      Instance& instance = instances.emplace_back(original);
      instance.element = i;
      if (original.style == &owner->elements[element].style) instance.style = &elements[i].style;
      glm::dvec3 from = owner->origin;
      if (motion) {
        from = motion->to_world(from);
        instance.origin = motion->axes * original.origin;
        instance.to_local = original.to_local * glm::transpose(motion->axes);
      }
      instance.origin += from - origin;
      const auto old_id = static_cast<std::size_t>(&original - owner->instances.data());
      if (owner == base_ && !motion && renumbered_[old_id] == Bvh::no_item) {
        renumbered_[old_id] = id;
      } else {
        inserted_.push_back(id);
      }
    }
  }
}

void SceneIndex::index_borrowed_instances() {
  const double margin = tolerance::probe_distance(precision);
  std::vector<Box> boxes;
  boxes.reserve(inserted_.size());
  for (const std::uint32_t id : inserted_) boxes.push_back(instances[id].box());
  bvh = Bvh{boxes, margin};
  if (base_) bvh = Bvh::refitted({base_->bvh, renumbered_}, {bvh, inserted_});
  grid = InstanceGrid{instances, bvh, margin};
}

Scene Scene::subset(const std::vector<std::int32_t>& elements) const {
  std::vector<SceneIndex::Loan> loans;
  loans.reserve(elements.size());
  for (const std::int32_t element : elements) loans.push_back(SceneIndex::loan_of(*this, element));
  return SceneIndex::derived(*this, std::move(loans));
}

Scene Scene::extended(const Scene& more) const {
  std::vector<SceneIndex::Loan> loans = SceneIndex::loans_of(*this);
  std::ranges::copy(SceneIndex::loans_of(more), std::back_inserter(loans));
  return SceneIndex::derived(*this, std::move(loans));
}

Scene Scene::moved(const std::vector<std::int32_t>& elements,
                   std::span<const glm::dmat4> matrices) const {
  if (matrices.size() != elements.size() && matrices.size() != 1)
    throw Error{"there must be one matrix, or one for each element that moves"};
  const SceneIndex& index = index_->unfused();
  std::vector<SceneIndex::Loan> loans = SceneIndex::loans_of(*this);
  std::vector<bool> has_moved(loans.size());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    const std::span<const Instance> own = index.instances_of(elements[i]);
    if (has_moved[elements[i]]) {
      if (matrices.size() == 1) continue;
      throw Error{"element " + std::to_string(elements[i]) + " is given more than one matrix"};
    }
    has_moved[elements[i]] = true;
    const Placement step = rigid_motion(matrices[matrices.size() == 1 ? 0 : i],
                                        own.empty() ? index.origin : index.origin + own[0].origin);
    std::optional<Placement>& motion = loans[elements[i]].motion;
    // Made rigid again, so that rounding does not build up over many steps.
    motion =
        !motion ? step : rigid_motion((step * *motion).matrix(), loans[elements[i]].owner->origin);
  }
  return SceneIndex::derived(*this, std::move(loans));
}

Scene Scene::moved(const std::vector<std::int32_t>& elements, const glm::dmat4& matrix) const {
  return moved(elements, {&matrix, 1});
}

}  // namespace ifcsdf
