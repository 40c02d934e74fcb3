#include "scene/element_queries.h"

#include <algorithm>
#include <set>

#include "base/tolerances.h"
#include "scene/index/scene_index.h"

namespace ifcsdf {

Scene unfused(const Scene& scene) { return SceneIndex::unfused(scene); }

Scene scene_of_element(const Scene& whole, std::int32_t element) {
  return unfused(whole).subset({element});
}

std::vector<std::int32_t> elements_near(const Scene& scene, const Box& box) {
  const SceneIndex& index = SceneIndex::of(scene).unfused();
  std::set<std::int32_t> near;
  index.bvh.for_each_overlap({box.min - index.origin, box.max - index.origin},
                             [&](std::uint32_t i) { near.insert(index.instances[i].element); });
  return {near.begin(), near.end()};
}

Scene restyled(const Scene& whole, std::vector<Element> styled) {
  return SceneIndex::restyled(unfused(whole), std::move(styled));
}

PartCounts count_parts(const Scene& scene, std::int32_t element) {
  const SceneIndex& index = SceneIndex::of(scene).unfused();
  PartCounts counts;
  for (const Instance& instance : index.instances_of(element)) {
    ++counts.all;
    counts.transparent += instance.transparent ? 1 : 0;
    counts.unstyled += instance.style == &index.elements[element].style ? 1 : 0;
  }
  return counts;
}

bool has_curved_faces(const Scene& scene, std::int32_t element) {
  return std::ranges::any_of(
      SceneIndex::of(scene).unfused().instances_of(element),
      [](const Instance& instance) { return !instance.part->boundary().curved_faces.empty(); });
}

double floor_area(const Scene& scene, std::int32_t element) {
  double area = 0;
  for (const Instance& instance : SceneIndex::of(scene).unfused().instances_of(element))
    area += projected_area(instance.part->boundary(), instance.to_local * glm::dvec3{0, 0, -1});
  return area;
}

void for_each_patch_between(const Scene& scene, std::int32_t element, glm::dvec3 direction,
                            Interval heights, const PatchVisitor& visit) {
  const SceneIndex& index = SceneIndex::of(scene);
  for (const Instance& instance : index.instances_of(element)) {
    const Placement placement = Placement{index.origin} * instance.placement();
    const glm::dvec3 local = direction * placement.axes;
    const auto reaches = [&](const Box& box) {
      const double middle = glm::dot(placement.origin, direction) + glm::dot(box.centre(), local);
      const double half = glm::dot(box.size() / 2.0, glm::abs(local));
      return middle + half >= heights.min && middle - half <= heights.max;
    };
    if (!reaches(instance.part->bounds().box.padded(tolerance::filled_gap))) continue;
    const Boundary& boundary = instance.part->boundary();
    boundary.index.search(reaches, [&](std::uint32_t patch) {
      if (!instance.hides(patch)) visit(boundary, boundary.patches[patch], placement);
    });
  }
}

}  // namespace ifcsdf
