// The plan of a storey, with numbered marks on it.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "ifcsdf/scene.h"

namespace ifcsdf::survey {

struct PlanMark {
  std::size_t number;  ///< It links to `#finding-NUMBER`.
  std::int32_t element;
  glm::dvec3 place;
  glm::dvec3 colour;
  std::string text;  ///< Plain. It shows under the pointer.
};

/// The scene from above, cut a little over the storey's floor, with north up. The marks' elements
/// must have bodies, and there must be a mark.
[[nodiscard]] std::string plan_svg(const Scene& scene, const std::string& storey,
                                   std::span<const PlanMark> marks,
                                   const std::function<void(double)>& progress);

}  // namespace ifcsdf::survey
