#include "inspect/earlier_report.h"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "ifcsdf/codecs.h"
#include "ifcsdf/error.h"
#include "points/input.h"

namespace ifcsdf {
namespace {

/// An element takes about a kilobyte.
constexpr std::size_t max_report_bytes = std::size_t{512} << 20;
constexpr int max_report_depth = 8;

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
  if (text.size() > max_report_bytes) throw fail("it is past the limit of 512 MiB for a report");
  json report;
  try {
    report = json::parse(text, [&](int depth, json::parse_event_t event, const json& value) {
      if (depth > max_report_depth) throw fail("it nests past the limit of 8 levels for a report");
      return event != json::parse_event_t::key || value == "elements" || value == "id" ||
             value == "condition" || value == "shift";
    });
  } catch (const json::parse_error& error) {
    throw fail(fmt::format("at byte {} it is not the JSON that --report writes", error.byte));
  } catch (const json::out_of_range&) {
    throw fail("it holds a number that is too large");
  }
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
  const std::unique_ptr<ByteSource> source = points::open_file(path);
  std::string text;
  std::vector<char> buffer(1 << 20);
  while (text.size() <= max_report_bytes) {
    const std::size_t count = source->read(buffer);
    if (count == 0) break;
    text.append(buffer.data(), count);
  }
  return parse_earlier_report(text, path.string());
}

}  // namespace ifcsdf
