#include "scene/pairs/congruent_pairs.h"

#include <cmath>
#include <map>

namespace ifcsdf {
namespace {

/// In metres. Placements are rounded to this, which is far below the accuracy of a gap.
constexpr double placement_resolution = 1e-7;

using RoundedPlacement = std::array<double, 12>;

/// `reach` is how far from its origin the placement matters.
RoundedPlacement rounded_placement(const Instance& of, const Instance& in, double reach) {
  const Affine map = Affine::into(in.placement()) * Affine::of(of.placement());
  RoundedPlacement numbers{};
  for (int i = 0; i < 3; ++i) {
    numbers[i] = std::round(map.origin[i] / placement_resolution);
    for (int j = 0; j < 3; ++j)
      numbers[3 + 3 * i + j] = std::round(map.linear[i][j] * reach / placement_resolution);
  }
  return numbers;
}

/// Numbers the elements by their parts, as placed in the frame of the first.
class ElementShapes {
 public:
  struct Shape {
    std::size_t number;
    double reach;  ///< A power of two that holds all its parts, from the first one's origin.
  };

  explicit ElementShapes(const SceneIndex& index) : index_{index}, shapes_(index.elements.size()) {}

  Shape of(std::int32_t element) {
    std::optional<Shape>& shape = shapes_[element];
    if (shape) return *shape;
    const std::span<const Instance> parts = index_.instances_of(element);
    double reach = 1;
    for (const Instance& part : parts) {
      const Box& box = part.part->bounds().box;
      reach = std::max(reach, glm::distance(part.origin, parts[0].origin) +
                                  glm::length(glm::max(-box.min, box.max)));
    }
    reach = std::exp2(std::ceil(std::log2(reach)));
    Layout layout;
    layout.reserve(parts.size());
    for (const Instance& part : parts)
      layout.emplace_back(part.part, rounded_placement(part, parts[0], reach));
    return shape.emplace(
        Shape{numbers_.try_emplace(std::move(layout), numbers_.size()).first->second, reach});
  }

 private:
  using Layout = std::vector<std::pair<const Part*, RoundedPlacement>>;

  const SceneIndex& index_;
  std::vector<std::optional<Shape>> shapes_;
  std::map<Layout, std::size_t> numbers_;
};

}  // namespace

std::vector<std::size_t> first_congruent(const SceneIndex& index,
                                         std::span<const std::span<const PartPair>> runs) {
  ElementShapes shapes{index};
  std::map<std::tuple<std::size_t, std::size_t, RoundedPlacement>, std::size_t> seen;
  std::vector<std::size_t> firsts(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::int32_t a = runs[i][0].a->element;
    const std::int32_t b = runs[i][0].b->element;
    const RoundedPlacement placement =
        rounded_placement(index.instances_of(b)[0], index.instances_of(a)[0], shapes.of(b).reach);
    firsts[i] =
        seen.try_emplace({shapes.of(a).number, shapes.of(b).number, placement}, i).first->second;
  }
  return firsts;
}

Clash carried_over(const SceneIndex& index, Clash clash, const PartPair& to) {
  if (clash.a == to.a->element && clash.b == to.b->element) return clash;
  const Affine map = Affine::of(index.instances_of(to.a->element)[0].placement()) *
                     Affine::into(index.instances_of(clash.a)[0].placement());
  clash.a = to.a->element;
  clash.b = to.b->element;
  clash.point_a = map(clash.point_a);
  clash.point_b = map(clash.point_b);
  clash.move = map.linear * clash.move;
  return clash;
}

}  // namespace ifcsdf
