#include "scene/index/scene_index.h"

#include <tbb/task_arena.h>

#include <fmt/format.h>
#include <algorithm>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/tolerances.h"
#include "base/with_key.h"
#include "ifcsdf/error.h"
#include "scene/index/part_library.h"
#include "scene/material_layers.h"

namespace ifcsdf {
namespace {

/// Enough for a median.
template <class Measure>
auto sample_of(const std::vector<PlacedPart>& parts, const Measure& measure) {
  std::vector<decltype(measure(parts[0]))> values;
  for (std::size_t i = 0; i < parts.size(); i += 1 + parts.size() / 1024)
    values.push_back(measure(parts[i]));
  return values;
}

/// It grows with the parts, but where they crowd, as bars do, a wide tile would meet them all.
double tile_size_for(const std::vector<PlacedPart>& parts, const Box& bounds) {
  constexpr std::size_t crowd = 32;
  std::vector<double> sizes = sample_of(
      parts, [](const PlacedPart& part) { return glm::length(part.part->bounds().box.size()); });
  std::ranges::sort(sizes);
  const double size = std::clamp(sizes[sizes.size() / 2] / 4, 2.0, 10.0);
  if (parts.size() < crowd || bounds.empty()) return size;
  const glm::dvec3 room = glm::max(bounds.size(), max_component(bounds.size()) / 10);
  return std::min(size,
                  0.75 * std::cbrt(room.x * room.y * room.z / static_cast<double>(parts.size())));
}

/// For a part that has no style of its own.
void take_style_of(const Element& element, Instance& instance) {
  instance.style = &element.style;
  instance.transparent =
      element.layers ? element.layers->are_all_transparent() : element.style.transparency > 0;
}

/// Isolated, or a thread that waits in parallel work could take up a task that asks for it again.
template <class Work>
void do_once(std::once_flag& done, const Work& work) {
  std::call_once(done, [&] { tbb::this_task_arena::isolate(work); });
}

}  // namespace

SceneIndex::SceneIndex(std::vector<Element> given, double given_precision)
    : elements{std::move(given)},
      precision{given_precision > tolerance::min_precision
                    ? std::min(given_precision, tolerance::max_precision)
                    : tolerance::min_precision} {
  PartLibrary library{precision};
  std::vector<PlacedPart> placed;
  reserve_populated(placed, elements.size());
  std::vector<std::int32_t> owners;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (!elements[i].solid.bounded())
      throw Error{"the solid of element " + std::to_string(i) + " has no bounds"};
    library.add_parts_of(elements[i].solid, placed);
    owners.resize(placed.size(), static_cast<std::int32_t>(i));
  }
  parts = std::move(library).release();
  if (placed.empty()) return;
  origin =
      origin_among(sample_of(placed, [](const PlacedPart& part) { return part.placement.origin; }));
  instances = answers_for<Instance>(placed.size());
  std::vector<Box> boxes = answers_for<Box>(placed.size());
  const auto place = [&](std::size_t i) {
    const auto& [placement, part, part_style] = placed[i];
    instances[i] = {placement.origin - origin,
                    glm::transpose(placement.axes),
                    part,
                    part_style,
                    nullptr,
                    owners[i],
                    part_style != nullptr && part_style->transparency > 0};
    if (part_style == nullptr) take_style_of(elements[owners[i]], instances[i]);
    boxes[i] = instances[i].box();
  };
  for_each_run(placed.size(), 1024, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) place(i);
  });
  IFCSDF_ASSERT(std::ranges::is_sorted(instances, {}, &Instance::element));
  bvh = Bvh{boxes, tolerance::probe_distance(precision)};
  grid = InstanceGrid{instances, bvh, tolerance::probe_distance(precision)};
  tile_size = tile_size_for(placed, bvh.bounds());
}

glm::dvec3 SceneIndex::origin_among(std::vector<glm::dvec3> places) {
  glm::dvec3 median{0};
  for (int axis = 0; axis < 3 && !places.empty(); ++axis) {
    const auto middle = places.begin() + std::ssize(places) / 2;
    std::ranges::nth_element(places, middle, {}, [&](glm::dvec3 place) { return place[axis]; });
    median[axis] = (*middle)[axis];
  }
  return glm::round(median);
}

std::shared_ptr<SceneIndex> SceneIndex::sharing_parts_of(const Scene& whole) {
  IFCSDF_EXPECT(!of(whole).is_fused());
  auto index = std::make_shared<SceneIndex>(std::vector<Element>{}, whole.precision());
  index->whole_ = whole.index_;
  index->origin = of(whole).origin;
  index->tile_size = of(whole).tile_size;
  return index;
}

Scene SceneIndex::scene_with(std::shared_ptr<const SceneIndex> index, Scene scene) {
  scene.index_ = std::move(index);
  scene.updated_elements_.reset();
  return scene;
}

Instance SceneIndex::adopted(Instance instance, const SceneIndex& all) const {
  if (instance.style == &all.elements[instance.element].style)
    take_style_of(elements[instance.element], instance);
  return instance;
}

Scene SceneIndex::restyled(const Scene& whole, std::vector<Element> styled) {
  const SceneIndex& all = of(whole);
  IFCSDF_EXPECT(styled.size() == all.elements.size());
  const std::shared_ptr<SceneIndex> index = sharing_parts_of(whole);
  index->elements = std::move(styled);
  index->instances = all.instances;
  for (Instance& instance : index->instances) instance = index->adopted(instance, all);
  index->bvh = all.bvh;
  index->grid =
      InstanceGrid{index->instances, index->bvh, tolerance::probe_distance(all.precision)};
  std::call_once(index->boxed_, [&] {
    index->bounds_ = all.bounds();
    index->kept_boxes_ = all.kept_boxes_;
  });
  return scene_with(index, whole);
}

Scene SceneIndex::fused(const Scene& scene) {
  const SceneIndex& all = of(scene);
  if (all.is_fused()) return scene;
  const std::shared_ptr<SceneIndex> index = sharing_parts_of(scene);
  index->is_fused_ = true;
  index->elements = all.elements;
  index->instances.reserve(2 * all.instances.size());
  std::vector<Box> boxes;
  boxes.reserve(2 * all.instances.size());
  for (std::uint32_t id = 0; id < all.instances.size(); ++id) {
    const Exposure& exposure =
        index->exposures_.emplace_back(all, id, index->own_gaps_[all.instances[id].part]);
    const Instance instance = index->adopted(all.instances[id], all);
    index->instances.emplace_back(instance).exposure = &exposure;
    index->instances.emplace_back(instance).part = &exposure.fragments();
    boxes.insert(boxes.end(), 2, instance.box());
  }
  const double margin = tolerance::filled_gap + tolerance::probe_distance(all.precision);
  index->bvh = Bvh{boxes, margin};
  index->grid = InstanceGrid{index->instances, index->bvh, margin};
  Scene result = scene;
  result.index_ = index;
  return result;
}

Scene SceneIndex::unfused(const Scene& scene) {
  Scene result = scene;
  if (of(scene).is_fused()) result.index_ = of(scene).whole_;
  return result;
}

std::span<const Instance> SceneIndex::instances_of(std::int32_t element) const {
  if (element < 0 || static_cast<std::size_t>(element) >= elements.size())
    throw Error{"the scene has no element " + std::to_string(element)};
  return with_key<Instance>(instances, &Instance::element, element);
}

void SceneIndex::for_each_part(const std::function<void(const Part&)>& work) const {
  for_each_index(0, parts.empty() ? instances.size() : parts.size(),
                 [&](std::size_t i) { work(parts.empty() ? *instances[i].part : parts[i]); });
}

void SceneIndex::build_all() const {
  if (built_) return;
  if (is_fused_) {
    whole_->build_all();
  } else {
    for_each_part([](const Part& part) { static_cast<void>(part.field()); });
  }
  for_each_index(
      0, exposures_.size(),
      [&](std::size_t i) { static_cast<void>(exposures_[i].fragments().field()); },
      tbb::simple_partitioner{});
  built_ = true;
}

std::shared_ptr<const std::vector<Element>> SceneIndex::updated_elements() const {
  const std::lock_guard lock{updating_};
  const std::size_t now = Part::unfinished_count();
  if (now == updated_at_) return updated_;
  updated_at_ = now;
  std::shared_ptr<std::vector<Element>> copy;
  for (const Instance& instance : instances) {
    const bool is_of_joints = is_fused_ && instance.exposure == nullptr;
    for (const std::string_view limit : instance.part->limits_reached()) {
      if (!copy) copy = std::make_shared<std::vector<Element>>(elements);
      Element& element = (*copy)[instance.element];
      const std::string problem = fmt::format(
          "{}{} reached the work limit on {}, so {}",
          element.entity != 0 ? fmt::format("#{} {}: ", element.entity, element.ifc_class) : "",
          is_of_joints ? "working out its joints" : "building its solid", limit,
          is_of_joints ? "it keeps its buried surface" : "some of its surface may be missing");
      element.status =
          std::max(element.status, is_of_joints ? Status::approximate : Status::partial);
      if (std::ranges::count(element.problems, problem) == 0)
        element.problems.insert(element.problems.begin(), problem);
    }
  }
  return updated_ = std::move(copy);
}

void SceneIndex::prepare_for(std::size_t queries) const {
  if (queries >= 100 * instances.size()) build_all();
}

const FlatBvh* SceneIndex::prepare_for_rays(std::size_t rays, RayMethod method) const {
  if (rays < 20 * instances.size()) return nullptr;
  LazyFlatBvh& flat = flat_[static_cast<std::size_t>(method)];
  do_once(flat.counted, [&] {
    unfused().for_each_part([&](const Part& part) {
      if (uses_patches(part.field(), method)) static_cast<void>(part.boundary());
    });
    if (is_fused_) build_all();
    if (!base_) flat.plan = FlatBvh::Plan{instances, method};
  });
  const FlatBvh* const of_base = base_ ? base_->prepare_for_rays(rays, method) : nullptr;
  if (base_ ? of_base == nullptr : rays < 2 * flat.plan.size) return nullptr;
  do_once(flat.built, [&] {
    const double margin = tolerance::probe_distance(precision);
    flat.bvh = of_base != nullptr ? FlatBvh{*of_base, renumbered_, instances, inserted_, margin}
                                  : FlatBvh{instances, flat.plan, margin};
  });
  return &flat.bvh;
}

Box SceneIndex::tight_bounds(const Instance& instance) const {
  return instance.part->tight_bounds(Placement{origin} * instance.placement());
}

const Box& SceneIndex::bounds() const {
  if (is_fused_) return whole_->bounds();
  do_once(boxed_, [&] {
    build_all();
    std::vector<Box> boxes = answers_for<Box>(instances.size());
    if (base_) static_cast<void>(base_->bounds());
    for_each_index(0, instances.size(), [&](std::size_t i) {
      const Loan* const loan = base_ ? &loans_[instances[i].element] : nullptr;
      const bool is_in_place = loan != nullptr && loan->owner == base_ && !loan->motion;
      boxes[i] = is_in_place ? base_->bounds(loan->element) : tight_bounds(instances[i]);
    });
    kept_boxes_.clear();
    for (std::size_t first = 0, last = 0; first < instances.size(); first = last) {
      ElementBox whole{instances[first].element, {}};
      for (; last < instances.size() && instances[last].element == whole.element; ++last)
        whole.box.add(boxes[last]);
      bounds_.add(whole.box);
      if (last > first + 1 || !instances[first].part->field().is_primitive())
        kept_boxes_.push_back(whole);
    }
  });
  return bounds_;
}

Box SceneIndex::bounds(std::int32_t element) const {
  if (is_fused_) return whole_->bounds(element);
  if (instances_of(element).empty() || bounds().empty()) return {};
  const std::span kept = with_key<ElementBox>(kept_boxes_, &ElementBox::element, element);
  return kept.empty() ? tight_bounds(instances_of(element)[0]) : kept[0].box;
}

}  // namespace ifcsdf
