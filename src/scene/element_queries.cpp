#include "scene/element_queries.h"

#include <algorithm>

#include "scene/index/scene_index.h"

namespace ifcsdf {

Scene scene_of_element(const Scene& whole, std::int32_t element) {
  return SceneIndex::of_element(whole, element);
}

Scene restyled(const Scene& whole, std::vector<Element> styled) {
  return SceneIndex::restyled(whole, std::move(styled));
}

PartCounts count_parts(const Scene& scene, std::int32_t element) {
  const SceneIndex& index = SceneIndex::of(scene);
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
      SceneIndex::of(scene).instances_of(element),
      [](const Instance& instance) { return !instance.part->boundary().curved_faces.empty(); });
}

}  // namespace ifcsdf
