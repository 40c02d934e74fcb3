// What the folders above `scene` may ask about single elements, beyond the public API.
#pragma once

#include <functional>

#include "ifcsdf/scene.h"

namespace ifcsdf {

struct Boundary;
struct Patch;

/// The scene whose elements are separate solids: that which a fused one was made from.
[[nodiscard]] Scene unfused(const Scene& scene);

/// A scene of one element, as its element 0. It shares that element's built parts with the whole.
[[nodiscard]] Scene scene_of_element(const Scene& whole, std::int32_t element);

/// In order, at least those elements that reach into a box. It builds nothing.
[[nodiscard]] std::vector<std::int32_t> elements_near(const Scene& scene, const Box& box);

/// The same scene with other styles on its elements. It shares the parts, and builds them all.
[[nodiscard]] Scene restyled(const Scene& whole, std::vector<Element> styled);

/// How many parts an element has, by their styles.
struct PartCounts {
  std::size_t all = 0;
  std::size_t transparent = 0;
  std::size_t unstyled = 0;  ///< Those that show the element's style, for want of their own.
};

/// It builds nothing. Throws Error if there is no such element.
[[nodiscard]] PartCounts count_parts(const Scene& scene, std::int32_t element);

[[nodiscard]] bool has_curved_faces(const Scene& scene, std::int32_t element);

/// The area in plan of the surface that faces down.
[[nodiscard]] double floor_area(const Scene& scene, std::int32_t element);

/// Takes a patch of a boundary, with the placement of that in the project frame.
using PatchVisitor = std::function<void(const Boundary&, const Patch&, const Placement&)>;

/// Visits at least those patches of an element that may lie between two heights along a unit
/// direction. In a fused scene they are the exposed ones. It builds only the parts that reach
/// there.
void for_each_patch_between(const Scene& scene, std::int32_t element, glm::dvec3 direction,
                            Interval heights, const PatchVisitor& visit);

}  // namespace ifcsdf
