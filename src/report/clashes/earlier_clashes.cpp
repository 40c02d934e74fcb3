#include "report/clashes/earlier_clashes.h"

#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "ifcsdf/error.h"
#include "inspect/report_json.h"
#include "report/clashes/clash_wording.h"
#include "report/prose.h"
#include "scene/usable_range.h"

namespace ifcsdf::report {
namespace {

using nlohmann::json;

/// Reads the members of one row, and names it in an error.
class EarlierRow {
 public:
  explicit EarlierRow(std::string place) : place_{std::move(place)} {}

  [[nodiscard]] EarlierClash read(json& row) const {
    require(row.is_object() && row["a"].is_object() && row["b"].is_object(), "pair of elements");
    require(row["distance"].is_number(), "distance");
    return {{side(row["a"]), side(row["b"])}, kind(text(row, "kind")),
            row["distance"].get<double>(),    (point(row["a"]) + point(row["b"])) / 2.0,
            !text(row, "relation").empty(),   text(row, "cause")};
  }

 private:
  void require(bool holds, std::string_view part) const {
    if (!holds) throw Error{fmt::format("{} has no valid {}", place_, part)};
  }

  /// Empty if it is absent.
  [[nodiscard]] std::string text(json& object, const char* key) const {
    require(object[key].is_null() || object[key].is_string(), key);
    return object[key].is_null() ? "" : object[key].get<std::string>();
  }

  [[nodiscard]] EarlierClash::Side side(json& element) const {
    require(element["id"].is_string(), "id");
    const std::string id = text(element, "id");
    require(!id.empty() || element["index"].is_number_integer(), "index");
    return {lasting_id(id, id.empty() ? element["index"].get<std::int64_t>() : 0),
            text(element, "class"), text(element, "name"), text(element, "file")};
  }

  [[nodiscard]] glm::dvec3 point(json& element) const {
    const json& list = element["point"];
    require(list.is_array() && list.size() == 3 &&
                std::all_of(list.begin(), list.end(), [](const json& x) { return x.is_number(); }),
            "point");
    const glm::dvec3 p{list[0].get<double>(), list[1].get<double>(), list[2].get<double>()};
    require(is_usable(p), "point");
    return p;
  }

  [[nodiscard]] ClashKind kind(const std::string& name) const {
    const auto* found =
        std::ranges::find(clash_kinds, name, [](ClashKind each) { return to_string(each); });
    require(found != clash_kinds.end(), "kind");
    return *found;
  }

  std::string place_;
};

}  // namespace

EarlierClashes parse_earlier_clashes(std::string_view text, const std::string& name) {
  constexpr std::array<std::string_view, 14> keys{"clashes",  "files",    "a",     "b",     "id",
                                                  "class",    "name",     "file",  "point", "kind",
                                                  "distance", "relation", "cause", "index"};
  json report = parse_report_json(text, name, keys);
  if (!report.is_object() || !report["clashes"].is_array())
    throw Error{name + ": it has no list of clashes, so it is no report of them"};
  EarlierClashes earlier;
  for (json& row : report["clashes"]) {
    const EarlierRow reader{
        fmt::format("{}: clash {} of its list", name, earlier.pairs.size() + 1)};
    earlier.pairs.push_back(reader.read(row));
    for (const EarlierClash::Side& side : earlier.pairs.back().sides)
      earlier.files.insert(side.file);
  }
  for (const json& file : report["files"]) {
    if (!file.is_string())
      throw Error{name + ": its list of files holds something other than names"};
    earlier.files.insert(file.get<std::string>());
  }
  return earlier;
}

EarlierClashes read_earlier_clashes(const std::filesystem::path& path) {
  return parse_earlier_clashes(read_report_text(path), path.string());
}

}  // namespace ifcsdf::report
