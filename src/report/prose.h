// The phrases that reports of every kind share. North is +y and east is +x.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/scene.h"

namespace ifcsdf::report {

/// "a, b and c"
[[nodiscard]] std::string listed_in_prose(std::vector<std::string> parts);

/// Its name, or else its class and its GlobalId.
[[nodiscard]] std::string label_of(const Element& element);

/// What an element is known by from one report to the next: its GlobalId, or else its index.
[[nodiscard]] inline std::string lasting_id(const std::string& global_id, std::int64_t index) {
  return global_id.empty() ? '#' + std::to_string(index) : global_id;
}

[[nodiscard]] inline std::string lasting_id(const Scene& scene, std::int32_t element) {
  return lasting_id(scene.elements()[element].id, element);
}

/// The nearest of eight points of the compass, such as "north-east".
[[nodiscard]] std::string_view compass_point(glm::dvec2 direction);

/// "30 mm", without a sign. Below 3 mm it has a decimal.
[[nodiscard]] std::string in_millimetres(double metres);

}  // namespace ifcsdf::report
