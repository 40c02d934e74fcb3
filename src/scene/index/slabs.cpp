#include "scene/index/slabs.h"

#include <algorithm>

namespace ifcsdf {
namespace {

/// In radians. Two sides of a patch this near to parallel bound one slab. Along a kilometre that
/// moves a side by far less than any seam.
constexpr double opposite_sides_tolerance = 1e-12;

/// The slab is given in a local frame, from which `frame` leads to the index's.
void set_slab(Slabs& slabs, int i, const Placement& frame, glm::dvec3 local_normal, Interval span) {
  const glm::dvec3 normal = frame.axes * local_normal;
  for (int axis = 0; axis < 3; ++axis) slabs.normal[axis][i] = normal[axis];
  slabs.low[i] = span.min + glm::dot(normal, frame.origin);
  slabs.high[i] = span.max + glm::dot(normal, frame.origin);
}

}  // namespace

std::optional<Slabs> Slabs::of(const Instance& instance, const Field& field) {
  const auto* block = std::get_if<Block>(&field.form);
  if (block == nullptr) return std::nullopt;
  Slabs slabs{};
  const Placement frame = instance.placement() * Placement{-field.shift};
  for (int i = 0; i < count; ++i)
    set_slab(slabs, i, frame, glm::dmat3{1}[i % 3], {0, block->size[i % 3]});
  slabs.patch = no_patch;
  slabs.transparent = instance.is_transparent(field);
  return slabs;
}

std::optional<Slabs> Slabs::of(const Instance& instance, const Boundary& boundary,
                               const Patch& patch) {
  if (!patch.is_flat() || patch.has(Patch::trimmed)) return std::nullopt;
  const Placement frame =
      instance.placement() * Placement{patch.origin, glm::transpose(patch.to_local)};
  const double seam = boundary.seam_width;
  Slabs slabs{};
  for (int i = 0; i < count; ++i) set_slab(slabs, i, frame, {0, 0, 1}, {0, 0});
  if (patch.kind == Patch::Kind::rectangle) {
    set_slab(slabs, 1, frame, {1, 0, 0}, {-patch.half.x - seam, patch.half.x + seam});
    set_slab(slabs, 2, frame, {0, 1, 0}, {-patch.half.y - seam, patch.half.y + seam});
  }
  const std::span sides = std::span{boundary.sides}.subspan(patch.first_side, patch.side_count);
  int used = 1;
  for (auto side = sides.begin(); side != sides.end(); ++side) {
    const auto is_opposite = [&](const Side& other) {
      return glm::length(other.normal + side->normal) < opposite_sides_tolerance;
    };
    const auto opposite = std::ranges::find_if(sides, is_opposite);
    if (opposite < side) continue;
    if (used == count) return std::nullopt;
    const double low = opposite != sides.end() ? -opposite->offset - seam : -infinity;
    set_slab(slabs, used++, frame, {side->normal, 0}, {low, side->offset + seam});
  }
  slabs.patch = static_cast<std::int32_t>(&patch - boundary.patches.data());
  slabs.transparent = instance.is_transparent(patch);
  return slabs;
}

}  // namespace ifcsdf
