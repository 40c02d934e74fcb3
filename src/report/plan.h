// The plans of storeys, with numbered marks on them.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "ifcsdf/model.h"

namespace ifcsdf::report {

struct PlanMark {
  std::size_t number;  ///< It links to `#finding-NUMBER`. If it is 0, the element is only coloured.
  std::int32_t element;
  glm::dvec3 place;
  glm::dvec3 colour;
  std::string text;                ///< Plain. It shows under the pointer.
  std::optional<Storey> storey{};  ///< Where the place is. If it is not set, that of the element.
};

struct Plans {
  std::string html;        ///< A figure for each storey.
  std::size_t marked = 0;  ///< Fewer than all if the marks are on more storeys than a page shows.
};

/// The scene from above, cut a little over the floor of each storey that has a mark,
/// with north up. The marks' elements must have bodies. The first mark's storey comes first.
[[nodiscard]] Plans draw_plans(const Scene& scene, std::span<const PlanMark> marks,
                               const std::function<void(double)>& progress);

}  // namespace ifcsdf::report
