#include "scene/index/part_library.h"

#include "geometry/disjoint_sets.h"

namespace ifcsdf {
namespace {

/// A solid under rigid placements and styles.
struct PlacedSolid {
  const Solid* solid;
  Affine map;
  const Style* style;

  [[nodiscard]] const SolidNode& node() const { return SolidNode::of(*solid); }

  [[nodiscard]] bool is_union() const {
    const auto* operation = node().get<Operation>();
    return operation != nullptr && *operation == Operation::unite;
  }

  [[nodiscard]] OrientedBox bounds() const {
    const OrientedBox inner = node().bounds();
    return {Placement{map.origin, map.linear} * inner.frame, inner.box};
  }

  /// With the rigid maps and styles at the top of its tree moved into `map` and `style`.
  [[nodiscard]] PlacedSolid unwrapped() const {
    PlacedSolid inner = *this;
    for (;; inner.solid = inner.node().operands().data()) {
      if (const auto* inner_style = inner.node().get<Style>()) {
        inner.style = inner_style;
      } else if (const auto* step = inner.node().get<Affine>();
                 step != nullptr && step->is_rigid()) {
        inner.map = inner.map * *step;
      } else {
        return inner;
      }
    }
  }
};

/// The operands of a union and of the unions in it. With `keep_placed`, one of those that has a
/// placement of its own stays whole, since it may be placed elsewhere too.
std::vector<PlacedSolid> items_of(const Solid& solid, bool keep_placed) {
  std::vector<PlacedSolid> items;
  for (std::vector<PlacedSolid> stack{{&solid, {}, nullptr}}; !stack.empty();) {
    const PlacedSolid top = stack.back().unwrapped();
    const bool opens = top.is_union() && !(keep_placed && top.map.matrix() != glm::dmat4{1});
    stack.pop_back();
    if (!opens) items.push_back(top);
    for (std::size_t i = opens ? top.node().operands().size() : 0; i-- > 0;)
      stack.push_back({&top.node().operands()[i], top.map, top.style});
  }
  return items;
}

/// For each item, the first of those that it may touch, directly or through others.
DisjointSets clusters_of(const std::vector<PlacedSolid>& items, const Placement& frame,
                         double margin) {
  std::vector<OrientedBox> bounds;
  std::vector<Box> boxes;
  for (const PlacedSolid& item : items) {
    bounds.push_back(item.bounds());
    boxes.push_back(bounds.back().bounds(Affine::into(frame)));
  }
  const auto reaches = [&](std::uint32_t from, std::uint32_t to) {
    return bounds[from]
        .bounds(Affine::into(bounds[to].frame))
        .padded(margin)
        .overlaps(bounds[to].box);
  };
  const Bvh index{boxes, margin};
  DisjointSets clusters{items.size()};
  for (std::uint32_t i = 0; i < items.size(); ++i) {
    index.for_each_overlap(boxes[i], [&](std::uint32_t j) {
      if (j < i && clusters.find(i) != clusters.find(j) && reaches(i, j) && reaches(j, i))
        clusters.join(i, j);
    });
  }
  return clusters;
}

}  // namespace

const Part& PartLibrary::part_for(const Solid& solid) {
  const SolidNode& node = SolidNode::of(solid);
  // To look a primitive up would cost as much as its part does.
  if (const auto* shape = node.get<Shape>(); shape != nullptr && is_primitive(*shape))
    return parts_.emplace_back(solid, precision_);
  const Part*& part = shared_[&interned_.first_like(node)];
  if (part == nullptr) part = &parts_.emplace_back(solid, precision_);
  return *part;
}

std::vector<PlacedPart> PartLibrary::split(const Solid& solid, int depth) {
  constexpr int max_nesting = 32;
  const std::vector<PlacedSolid> items = items_of(solid, depth < max_nesting);
  DisjointSets clusters = clusters_of(items, SolidNode::of(solid).bounds().frame, 3 * precision_);
  std::vector<std::vector<const PlacedSolid*>> members(items.size());
  for (std::uint32_t i = 0; i < items.size(); ++i) members[clusters.find(i)].push_back(&items[i]);
  std::vector<PlacedPart> result;
  for (const std::vector<const PlacedSolid*>& cluster : members) {
    if (cluster.empty()) continue;
    if (cluster.size() == 1) {
      add_parts(*cluster[0]->solid, cluster[0]->map, cluster[0]->style, depth + 1, result);
      continue;
    }
    std::vector<Solid> touching;
    for (const PlacedSolid* item : cluster) {
      const Solid placed = item->solid->transformed(item->map.matrix());
      touching.push_back(item->style != nullptr ? placed.styled(*item->style) : placed);
    }
    const Part& part = parts_.emplace_back(Solid::union_of(touching), precision_);
    result.push_back({part.bounds().frame, &part, nullptr});
  }
  return result;
}

void PartLibrary::add_parts(const Solid& solid, const Affine& map, const Style* style, int depth,
                            std::vector<PlacedPart>& parts) {
  const PlacedSolid top = PlacedSolid{&solid, map, style}.unwrapped();
  if (!top.is_union())
    return parts.push_back({top.bounds().frame, &part_for(*top.solid), top.style});
  std::vector<PlacedPart>& known = unions_[&interned_.first_like(top.node())];
  if (known.empty()) known = split(*top.solid, depth);
  for (const PlacedPart& placed : known) {
    parts.push_back({Placement{top.map.origin, top.map.linear} * placed.placement, placed.part,
                     placed.style != nullptr ? placed.style : top.style});
  }
}

}  // namespace ifcsdf
