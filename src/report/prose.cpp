#include "report/prose.h"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "base/maths.h"
#include "base/words.h"

namespace ifcsdf::report {

std::string listed_in_prose(std::vector<std::string> parts) {
  if (parts.size() < 2) return joined(parts, "");
  const std::string last = std::move(parts.back());
  parts.pop_back();
  return joined(parts, ", ") + " and " + last;
}

std::string label_of(const Element& element) {
  if (!stripped(element.name).empty()) return element.name;
  return (element.ifc_class.empty() ? "Element" : element.ifc_class) + ' ' +
         (element.id.empty() ? "with no name" : element.id);
}

std::string_view compass_point(glm::dvec2 direction) {
  constexpr std::array<std::string_view, 8> names{"east", "north-east", "north", "north-west",
                                                  "west", "south-west", "south", "south-east"};
  return names.at((std::lround(std::atan2(direction.y, direction.x) / (pi / 4)) + 8) % 8);
}

std::string in_millimetres(double metres) {
  const double size = 1000 * std::abs(metres);
  return fmt::format("{:.{}f} mm", size, size < 2.95 ? 1 : 0);
}

}  // namespace ifcsdf::report
