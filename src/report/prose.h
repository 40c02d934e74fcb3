// The phrases that reports of every kind share. North is +y and east is +x.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/element.h"

namespace ifcsdf::report {

/// "a, b and c"
[[nodiscard]] std::string listed_in_prose(std::vector<std::string> parts);

/// Its name, or else its class and its GlobalId.
[[nodiscard]] std::string label_of(const Element& element);

/// What it is known by from one report to the next: its GlobalId, or else its name.
[[nodiscard]] inline const std::string& lasting_id(const Element& element) {
  return element.id.empty() ? element.name : element.id;
}

/// The nearest of eight points of the compass, such as "north-east".
[[nodiscard]] std::string_view compass_point(glm::dvec2 direction);

/// "30 mm", without a sign. Below 3 mm it has a decimal.
[[nodiscard]] std::string in_millimetres(double metres);

}  // namespace ifcsdf::report
