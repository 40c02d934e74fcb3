#include "points/las/wkt.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/length_units.h"
#include "base/text.h"
#include "base/words.h"
#include "points/text/numbers.h"

namespace ifcsdf::points {
namespace {

/// A share of a foot. A unit that is called the US survey foot and is this near is that foot,
/// written with as few as four digits.
constexpr double rounded_foot_tolerance = 1e-5;

/// A keyword with its children, or a text, a number or a word with none.
struct WktNode {
  std::string_view word;
  std::vector<WktNode> children{};

  /// Whether the word is one of these, which have blanks between them.
  [[nodiscard]] bool is(std::string_view keywords) const {
    const std::vector<std::string_view> all = split(keywords, " ");
    return std::any_of(all.begin(), all.end(),
                       [&](std::string_view one) { return equal_ignoring_case(word, one); });
  }

  /// The first child that is one of the keywords, or null.
  [[nodiscard]] const WktNode* find(std::string_view keywords) const {
    for (const WktNode& child : children) {
      if (!child.children.empty() && child.is(keywords)) return &child;
    }
    return nullptr;
  }
};

/// Reads nodes up to a closing bracket or the end of the text. False if they nest too deeply.
bool parse_wkt(std::string_view& text, std::vector<WktNode>& nodes, int depth) {
  constexpr int max_depth = 32;
  while (!text.empty()) {
    const char c = text[0];
    const std::size_t size = c == '"' ? std::min(text.find('"', 1), text.size() - 1) + 1
                                      : std::min(text.find_first_of("[](),\" \t\r\n"), text.size());
    if (size > 0) {
      // A doubled quote, which stands for one, leaves two texts in a row: they are one node.
      nodes.push_back({text.substr(0, size)});
      text.remove_prefix(size);
      while (c == '"' && text.starts_with('"')) {
        text.remove_prefix(std::min(text.find('"', 1), text.size() - 1) + 1);
      }
      continue;
    }
    text.remove_prefix(1);
    if (c == ']' || c == ')') return true;
    if ((c == '[' || c == '(') && (nodes.empty() || depth == max_depth ||
                                   !parse_wkt(text, nodes.back().children, depth + 1))) {
      return false;
    }
  }
  return depth == 0;
}

std::optional<double> wkt_unit_size(const WktNode* unit, StatedUnits& units) {
  if (unit == nullptr) return {};
  const std::string_view name = unit->children[0].word;
  const std::optional<double> named = length_unit_named(name);
  const double size =
      unit->children.size() > 1 ? parse_number(unit->children[1].word).value_or(0) : 0;
  const bool is_size = size > 0 && std::isnormal(size * size * size);
  if (named == us_survey_foot && std::abs(size / us_survey_foot - 1) < rounded_foot_tolerance) {
    return named;
  }
  // Some writers give every unit the size 1.
  if (is_size && (size != 1 || named.value_or(1) == 1)) return size;
  units.doubts.push_back(fmt::format("its unit {} has the size {:g} m, so {}", abridged(name), size,
                                     named ? "the name is believed" : "it is not used"));
  return named;
}

/// WKT 2 may give a unit to each axis, or one to all.
const WktNode* wkt_unit_of(const WktNode& system, bool upward) {
  for (const WktNode& axis : system.children) {
    if (axis.children.size() < 2 || !axis.is("AXIS")) continue;
    const WktNode* unit = axis.find("LENGTHUNIT UNIT");
    if (unit != nullptr && axis.children[1].is("UP DOWN") == upward) return unit;
  }
  return nullptr;
}

void add_wkt_units(const WktNode& node, StatedUnits& units) {
  if (node.children.empty()) return;
  const WktNode* axes = node.find("CS");
  const WktNode* shared = node.find("LENGTHUNIT UNIT");
  const auto either = [](const WktNode* a, const WktNode* b) { return a != nullptr ? a : b; };
  if (node.is("GEOGCS") || (axes != nullptr && axes->children[0].is("ELLIPSOIDAL"))) {
    units.doubts.emplace_back(geographic_doubt);
  } else if (node.is("VERT_CS VERTCS VERTCRS VERTICALCRS")) {
    units.vertical = wkt_unit_size(either(wkt_unit_of(node, true), shared), units);
  } else if (axes != nullptr || node.is("PROJCS PROJCRS PROJECTEDCRS LOCAL_CS GEOCCS")) {
    units.horizontal = wkt_unit_size(either(wkt_unit_of(node, false), shared), units);
    // Esri calls the unit of a third axis LINUNIT, and some writers put the heights in here.
    if (const WktNode* up = either(wkt_unit_of(node, true), node.find("LINUNIT"))) {
      units.vertical = wkt_unit_size(up, units);
    }
    if (const WktNode* heights = node.find("VERT_CS VERTCS")) add_wkt_units(*heights, units);
  } else if (node.is("COMPD_CS COMPOUNDCRS BOUNDCRS SOURCECRS COORDINATEMETADATA")) {
    for (const WktNode& part : node.children) add_wkt_units(part, units);
  }
}

}  // namespace

StatedUnits units_in_wkt(std::string_view text) {
  constexpr std::size_t max_wkt_size = std::size_t{1} << 20;
  std::vector<WktNode> systems;
  if (text.size() > max_wkt_size || !parse_wkt(text, systems, 0)) {
    return {.doubts = {"its coordinate system is not well-known text within the limits, so it "
                       "gives no units"}};
  }
  StatedUnits units;
  for (const WktNode& system : systems) add_wkt_units(system, units);
  return units;
}

}  // namespace ifcsdf::points
