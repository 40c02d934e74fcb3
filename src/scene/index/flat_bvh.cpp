#include "scene/index/flat_bvh.h"

#include <algorithm>
#include <numeric>

#include "base/parallel.h"
#include "geometry/surfaces/partition.h"

namespace ifcsdf {
namespace {

/// A slope. A flat face that leans less along an axis is not split across it.
constexpr double split_slope = 0.01;

double half_area(const Box& box) {
  const glm::dvec3 size = box.size();
  return size.x * size.y + size.y * size.z + size.z * size.x;
}

/// A piece of a rotated box.
struct BoxPiece {
  Box local;
  Affine map;

  [[nodiscard]] Box bounds() const { return map(local); }

  [[nodiscard]] std::array<BoxPiece, 2> halves(int axis) const {
    std::array pieces{*this, *this};
    pieces[0].local.max[axis] = pieces[1].local.min[axis] = local.centre()[axis];
    return pieces;
  }
};

struct FacePiece {
  Face face;

  [[nodiscard]] Box bounds() const { return face.bounds(); }

  /// A plane is cut across an axis of space, and any other surface across u or v.
  [[nodiscard]] std::array<FacePiece, 2> halves(int axis) const {
    std::array pieces{*this, *this};
    const Affine& map = face.surface.to_parent;
    if (!face.surface.is_plane()) {
      const glm::dvec2 middle = face.centre();
      pieces[0].face.cell = axis == 0 ? rectangle({face.u().min, middle.x}, face.v())
                                      : rectangle(face.u(), {face.v().min, middle.y});
      pieces[1].face.cell = axis == 0 ? rectangle({middle.x, face.u().max}, face.v())
                                      : rectangle(face.u(), {middle.y, face.v().max});
    } else if (const glm::dvec2 slope{map.linear[0][axis], map.linear[1][axis]};
               glm::length(slope) > split_slope) {
      const double offset = (bounds().centre()[axis] - map.origin[axis]) / glm::length(slope);
      pieces[0].face.cell = clipped(face.cell, glm::normalize(slope), offset, 0);
      pieces[1].face.cell = clipped(face.cell, -glm::normalize(slope), -offset, 0);
    }
    return pieces;
  }
};

/// Covers a piece with boxes. Something large and slanting gets several, if each cut saves at least
/// `least_gain` of their area, since rays would otherwise try it far more often than they hit it.
template <class Piece>
void split_into_boxes(const Piece& piece, const Box& box, double least_gain,
                      std::vector<Box>& boxes) {
  double best = half_area(box) - least_gain;
  std::optional<std::array<Piece, 2>> cut;
  for (int axis = 0; axis < 3 && best > least_gain; ++axis) {
    std::array<Piece, 2> halves = piece.halves(axis);
    const Box first = halves[0].bounds();
    const Box second = halves[1].bounds();
    const double area = half_area(first) + half_area(second);
    if (first.empty() || second.empty() || area >= best) continue;
    best = area;
    cut = std::move(halves);
  }
  if (!cut) return boxes.push_back(box);
  for (const Piece& half : *cut) split_into_boxes(half, half.bounds(), least_gain, boxes);
}

template <class Act>
void with_piece(const FlatBvh::Item& item, const Instance& instance, const Act& act) {
  const Affine map = Affine::of(instance.placement());
  if (item.is_whole()) return act(BoxPiece{instance.part->boundary().box, map});
  if (item.patch == nullptr) {
    const SweptDiskField* disk = item.field->swept_disk();
    if (disk == nullptr)
      return act(BoxPiece{
          item.field->boundary != nullptr ? item.field->boundary->box : instance.part->bounds().box,
          map});
    const SweptDiskField::Piece& piece = disk->pieces[item.piece];
    return act(BoxPiece{disk->bounds_of(piece), map * Affine::of(piece.placement())});
  }
  Face face = item.boundary->face_of(*item.patch);
  face.surface.to_parent = map * face.surface.to_parent;
  face.surface.to_local = face.surface.to_local * instance.to_local;
  act(FacePiece{std::move(face)});
}

int piece_count(const Field& field) {
  return field.swept_disk() != nullptr ? static_cast<int>(field.swept_disk()->pieces.size()) : 1;
}

std::optional<Slabs> slabs_of(const FlatBvh::Item& item, const Instance& instance) {
  if (item.is_whole()) return std::nullopt;
  std::optional<Slabs> slabs = item.patch != nullptr
                                   ? Slabs::of(instance, *item.boundary, *item.patch)
                                   : Slabs::of(instance, *item.field);
  if (slabs) slabs->instance = static_cast<std::int32_t>(item.instance);
  return slabs;
}

/// A random ray meets a box in proportion to its area.
double area_per_patch(const Boundary& boundary) {
  return boundary.patches.empty()
             ? 0
             : half_area(boundary.box) / static_cast<double>(boundary.patches.size());
}

}  // namespace

FlatBvh::Plan::Plan(std::span<const Instance> instances, RayMethod for_method)
    : method{for_method} {
  std::vector<const Boundary*> boundaries;
  for (const Instance& instance : instances) {
    size += uses_patches(instance, method) ? 1 : piece_count(instance.part->field());
    if (uses_patches(instance, method)) boundaries.push_back(&instance.part->boundary());
  }
  std::ranges::sort(boundaries, std::greater{},
                    [](const Boundary* b) { return area_per_patch(*b); });
  const std::size_t budget = size + std::max<std::size_t>(1 << 17, 16 * boundaries.size());
  for (const Boundary* boundary : boundaries) {
    if (size + boundary->patches.size() > budget) {
      min_area_per_patch = area_per_patch(*boundary);
      break;
    }
    size += boundary->patches.size();
  }
}

FlatBvh::FlatBvh(std::span<const Instance> instances, const Plan& plan, double margin)
    : method{plan.method} {
  items.reserve(plan.size);
  for (std::uint32_t id = 0; id < instances.size(); ++id) {
    const Field& field = instances[id].part->field();
    if (!uses_patches(instances[id], method)) {
      for (int piece = 0; piece < piece_count(field); ++piece) {
        items.push_back({{nullptr}, nullptr, id, piece});
        items.back().field = &field;
      }
      continue;
    }
    const Boundary& boundary = instances[id].part->boundary();
    if (!boundary.patches.empty() && area_per_patch(boundary) <= plan.min_area_per_patch) {
      items.push_back({{nullptr}, nullptr, id, 0});
      items.back().field = nullptr;
      continue;
    }
    for (std::size_t i = 0; i < boundary.patches.size(); ++i) {
      const Patch& patch = boundary.patches[i];
      if (!patch.has(Patch::edge) && !instances[id].hides(i))
        items.push_back({{&boundary}, &patch, id, 0});
    }
  }
  std::vector<Box> boxes(items.size());
  for_each_index(0, items.size(), [&](std::size_t i) {
    with_piece(items[i], instances[items[i].instance],
               [&](const auto& piece) { boxes[i] = piece.bounds(); });
  });
  // The gains cannot sum to more than the whole area, which bounds the number of cuts.
  const double least_gain =
      std::transform_reduce(boxes.begin(), boxes.end(), 0.0, std::plus{}, half_area) /
      static_cast<double>(items.size() + 1000);
  std::vector<Box> pieces;
  for (std::size_t i = 0, count = items.size(); i < count; ++i) {
    if (half_area(boxes[i]) <= 2 * least_gain || items[i].is_whole()) continue;
    pieces.clear();
    with_piece(items[i], instances[items[i].instance],
               [&](const auto& piece) { split_into_boxes(piece, boxes[i], least_gain, pieces); });
    boxes[i] = pieces[0];
    boxes.insert(boxes.end(), pieces.begin() + 1, pieces.end());
    items.resize(boxes.size(), Item{items[i]});
  }
  // Small items are seldom met, and would fill the cache.
  for (std::size_t i = 0; i < items.size() && method == RayMethod::exact; ++i) {
    if (half_area(boxes[i]) < least_gain / 16) continue;
    const std::optional<Slabs> found = slabs_of(items[i], instances[items[i].instance]);
    if (!found) continue;
    std::swap(items[i], items[slabs.size()]);
    std::swap(boxes[i], boxes[slabs.size()]);
    slabs.push_back(*found);
  }
  slabs.shrink_to_fit();
  bvh = Bvh{boxes, margin};
}

FlatBvh::FlatBvh(const FlatBvh& base, std::span<const std::uint32_t> renumbered,
                 std::span<const Instance> instances, std::span<const std::uint32_t> inserted,
                 double margin)
    : method{base.method}, slabs{base.slabs} {
  std::vector<Instance> others;
  others.reserve(inserted.size());
  for (const std::uint32_t id : inserted) others.push_back(instances[id]);
  const FlatBvh added{others, Plan{others, method}, margin};
  // The items of a removed instance keep their places, but no leaf refers to them.
  std::vector<std::uint32_t> leaves;
  leaves.reserve(base.items.size() + added.items.size());
  items.reserve(leaves.capacity());
  const auto append = [&](const FlatBvh& from, std::span<const std::uint32_t> ids) {
    for (Item item : from.items) {
      item.instance = ids[item.instance];
      leaves.push_back(item.instance == Bvh::no_item ? Bvh::no_item
                                                     : static_cast<std::uint32_t>(items.size()));
      items.push_back(item);
    }
  };
  append(base, renumbered);
  append(added, inserted);
  for (std::size_t i = 0; i < slabs.size(); ++i)
    slabs[i].instance = static_cast<std::int32_t>(items[i].instance);
  bvh = Bvh::refitted({base.bvh, leaves}, {added.bvh, std::span{leaves}.last(added.items.size())});
}

}  // namespace ifcsdf
