// What the folders above `scene` may ask about single elements, beyond the public API.
#pragma once

#include "ifcsdf/scene.h"

namespace ifcsdf {

/// A scene of one element, as its element 0. It shares that element's built parts with the whole.
[[nodiscard]] Scene scene_of_element(const Scene& whole, std::int32_t element);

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

}  // namespace ifcsdf
