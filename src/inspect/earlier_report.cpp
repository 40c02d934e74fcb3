#include "inspect/earlier_report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "ifcsdf/error.h"
#include "inspect/report_json.h"

namespace ifcsdf {
namespace {

std::optional<Condition> condition_named(const nlohmann::json& name) {
  for (int i = 0; i <= static_cast<int>(Condition::not_seen); ++i) {
    if (name.is_string() && name.get<std::string>() == to_string(static_cast<Condition>(i)))
      return static_cast<Condition>(i);
  }
  return {};
}

}  // namespace

EarlierReport parse_earlier_report(std::string_view text, const std::string& name) {
  using nlohmann::json;
  const auto fail = [&](const std::string& cause) { return Error{name + ": " + cause}; };
  constexpr std::array<std::string_view, 4> keys{"elements", "id", "condition", "shift"};
  json report = parse_report_json(text, name, keys);
  if (!report.is_object() || !report["elements"].is_array())
    throw fail("it has no list of elements, so it is no report on a scan");
  EarlierReport earlier;
  for (json& element : report["elements"]) {
    const auto wrong = [&](const char* part) {
      return fail(fmt::format("element {} of its list has no valid {}", earlier.size() + 1, part));
    };
    if (!element.is_object() || !element["id"].is_string()) throw wrong("id");
    const std::optional<Condition> condition = condition_named(element["condition"]);
    if (!condition) throw wrong("condition");
    const json& numbers = element["shift"];
    glm::dvec3 shift{0};
    for (int axis = 0; axis < 3 && !numbers.is_null(); ++axis) {
      if (!numbers.is_array() || numbers.size() != 3 || !numbers[axis].is_number())
        throw wrong("shift");
      shift[axis] = numbers[axis];
    }
    earlier.emplace(element["id"].get<std::string>(), EarlierElement{*condition, shift});
  }
  return earlier;
}

EarlierReport read_earlier_report(const std::filesystem::path& path) {
  return parse_earlier_report(read_report_text(path), path.string());
}

}  // namespace ifcsdf
