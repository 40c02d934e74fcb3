#include "report/json.h"

#include <nlohmann/json.hpp>

#include "inspect/analysis.h"
#include "points/element_table.h"
#include "report/elements/table.h"
#include "report/inspection/report_format.h"
#include "scene/element_queries.h"

namespace ifcsdf::report {
namespace {

using Json = nlohmann::ordered_json;

std::string text_of(const Json& json) {
  return json.dump(2, ' ', true, Json::error_handler_t::replace) + '\n';
}

Json identity(std::size_t index, const Element& element) {
  return {{"index", index},
          {"id", element.id},
          {"class", element.ifc_class},
          {"name", element.name},
          {"file", points::file_name(element)},
          {"status", to_string(element.status)}};
}

void add_box(Json& to, const Box& box) {
  to["min"] = box.empty() ? Json{} : Json{box.min.x, box.min.y, box.min.z};
  to["max"] = box.empty() ? Json{} : Json{box.max.x, box.max.y, box.max.z};
}

void add_deviations(Json& to, const Deviations& deviations) {
  to.update(Json{{"points", deviations.points},
                 {"mean", deviations.mean},
                 {"rms", deviations.rms},
                 {"p95", deviations.p95},
                 {"max", deviations.max},
                 {"within", deviations.within}});
}

Json to_json(glm::dvec3 v) { return {v.x, v.y, v.z}; }

Json to_json(const KeyValue& value) {
  return std::visit(
      []<class Type>(const Type& plain) {
        if constexpr (std::is_same_v<Type, std::monostate>) {
          return Json{};
        } else {
          return Json(plain);
        }
      },
      value);
}

void add_fields(Json& to, std::span<const points::Field> fields, std::int32_t element) {
  for (const points::Field& field : fields) to["fields"][field.key] = to_json(field.of(element));
}

void add_measures(Json& to, const Scene& scene, std::int32_t element) {
  const std::optional<double> volume = scene.volume(element);
  const std::optional<glm::dvec3> centroid = scene.centroid(element);
  to["volume"] = volume ? Json(*volume) : Json{};
  to["area"] = scene.area(element);
  to["centroid"] = centroid ? to_json(*centroid) : Json{};
  to["sheet"] = centroid && !volume;
}

void add_as_built(Json& to, const AsBuilt& built) {
  const bool is_seen =
      built.condition != Condition::missing && built.condition != Condition::not_seen;
  Json loose = Json::array();
  for (const glm::dvec3& direction : built.loose) loose.push_back(to_json(direction));
  to["condition"] = to_string(built.condition);
  to["tolerance"] = built.tolerance;
  to["own_points"] = built.points;
  const Json figures{{"centre", to_json(built.centre)},     {"shift", to_json(built.shift)},
                     {"rotation", to_json(built.rotation)}, {"loose", loose},
                     {"deviation", built.deviation},        {"residual", built.residual}};
  for (const auto& figure : figures.items()) to[figure.key()] = is_seen ? figure.value() : Json{};
  to["reason"] = built.reason;
  to["uncertainty"] = is_seen ? Json(built.uncertainty) : Json{};
}

Json to_json(const BuiltCounts& progress) {
  return {
      {"built", progress.built}, {"missing", progress.missing}, {"not_seen", progress.not_seen}};
}

void add_summary(Json& to, const Report& report) {
  const Summary& summary = Analysis::of(report).summary;
  const ScanQuality& scan = summary.scan;
  to["registered"] = report.options().registered;
  to["scan"] = {{"noise", scan.noise},       {"spacing", scan.spacing},
                {"stations", scan.stations}, {"shift", to_json(scan.shift)},
                {"tilt", scan.tilt},         {"turn", scan.turn},
                {"drift", scan.drift},       {"offset", scan.offset}};
  to["progress"] = to_json(summary.progress);
  for (const auto& [key, parts] :
       {std::pair{"by_class", &summary.by_class}, std::pair{"by_storey", &summary.by_storey}}) {
    to[key] = Json::object();
    for (const auto& [name, progress] : *parts) to[key][name] = to_json(progress);
  }
  to["defects"] = Json::array();
  for (const Defect& defect : summary.defects) {
    to["defects"].push_back({{"elements", defect.elements},
                             {"moves_with_scan", defect.moves_with_scan},
                             {"is_new", defect.is_new}});
  }
  to["resolved"] = summary.resolved;
}

Json to_json(std::span<const EarlierClash> pairs) {
  const auto side = [](const EarlierClash::Side& of) {
    return Json{{"id", of.id}, {"class", of.ifc_class}, {"name", of.name}, {"file", of.file}};
  };
  Json rows = Json::array();
  for (const EarlierClash& pair : pairs) {
    rows.push_back({{"a", side(pair.sides[0])},
                    {"b", side(pair.sides[1])},
                    {"distance", pair.distance},
                    {"kind", to_string(pair.kind)}});
  }
  return rows;
}

}  // namespace

std::string to_json(const ClashReview& review) {
  const Scene& scene = review.scene;
  const auto side = [&](std::int32_t element, glm::dvec3 point) {
    Json entry = identity(element, scene.elements()[element]);
    entry["storey"] = scene.elements()[element].storey;
    entry["point"] = to_json(point);
    add_fields(entry, review.fields, element);
    return entry;
  };
  Json rows = Json::array();
  for (std::size_t i = 0; i < review.clashes.size(); ++i) {
    const Clash& clash = review.clashes[i];
    const std::optional<std::size_t> group = review.group_of[i];
    rows.push_back({{"a", side(clash.a, clash.point_a)},
                    {"b", side(clash.b, clash.point_b)},
                    {"distance", clash.distance},
                    {"kind", to_string(clash.kind)},
                    {"lower_bound", clash.lower_bound},
                    {"move", glm::length(clash.move)},
                    {"move_x", clash.move.x},
                    {"move_y", clash.move.y},
                    {"move_z", clash.move.z},
                    {"relation", to_string(clash.relation)},
                    {"group", group ? Json(*group + 1) : Json{}},
                    {"cause", group ? Json(review.groups[*group].cause.id) : Json{}}});
    if (review.changes) rows.back()["since"] = review.since(i);
  }
  Json json{{"title", review.options.title},
            {"clashes", std::move(rows)},
            {"files", Json::array()},
            {"warnings", review.distant_files}};
  for (const auto& [path, name] : review.files) json["files"].push_back(path);
  if (review.changes) {
    json["resolved"] = to_json(review.changes->resolved);
    json["not_checked"] = to_json(review.changes->not_checked);
  }
  return text_of(json);
}

std::string to_json(const Model& model, bool with_measures, std::span<const points::Field> fields) {
  Json json{{"schema", model.schema}, {"length_unit", model.length_unit}};
  add_box(json, model.scene.bounds());
  json["to_map"] = nullptr;
  for (int row = 0; row < 4 && model.to_map; ++row) {
    const glm::dmat4& m = *model.to_map;
    json["to_map"].push_back({m[0][row], m[1][row], m[2][row], m[3][row]});
  }
  json["storeys"] = Json::array();
  for (const Storey& storey : model.storeys) {
    json["storeys"].push_back({{"name", storey.name}, {"elevation", storey.elevation}});
  }
  json["left_out"] = model.left_out;
  json["warnings"] = model.warnings;
  const std::vector<KeyValue> long_names = long_names_of_rooms(model.scene);
  Json& elements = json["elements"] = Json::array();
  for (const Element& element : model.scene.elements()) {
    Json entry = identity(elements.size(), element);
    entry["entity"] = element.entity;
    entry["problems"] = element.problems;
    const auto index = static_cast<std::int32_t>(elements.size());
    add_box(entry, model.scene.bounds(index));
    if (with_measures) add_measures(entry, model.scene, index);
    entry["storey"] = element.storey;
    if (is_room(element)) {
      entry["long_name"] = to_json(long_names[index]);
      entry["floor_area"] = floor_area(model.scene, index);
    }
    add_fields(entry, fields, index);
    elements.push_back(std::move(entry));
  }
  if (with_measures && model.scene.is_fused()) json["volume"] = model.scene.volume();
  return text_of(json);
}

std::string to_json(const Report& report, std::span<const Finding> findings) {
  const ReportOptions& options = report.options();
  Json json{{"title", options.title},
            {"tolerance", options.tolerance},
            {"max_distance", options.max_distance.value_or(infinity)},
            {"bands", options.bands},
            {"cell", options.cell},
            {"min_points", options.min_points},
            {"clutter", report.clutter()},
            {"invalid", report.invalid()}};
  add_deviations(json, report.deviations());
  for (const Verdict verdict :
       {Verdict::within_tolerance, Verdict::out_of_tolerance, Verdict::no_data}) {
    json["verdicts"][std::string{to_string(verdict)}] = count_verdicts(findings, verdict);
  }
  const Inspection& inspection = current_inspection(report);
  for (const Condition condition : conditions) {
    json["conditions"][std::string{to_string(condition)}] =
        std::ranges::count(inspection.elements, condition, &AsBuilt::condition);
  }
  json["search"] = options.search;
  json["warnings"] = inspection.warnings;
  json["unmodelled"] = Json::array();
  for (const Unmodelled& thing : inspection.unmodelled) {
    Json entry;
    add_box(entry, thing.box);
    entry["points"] = thing.points;
    json["unmodelled"].push_back(std::move(entry));
  }
  Json& elements = json["elements"] = Json::array();
  const Scene scene = report.scene().updated();
  for (const Finding& finding : findings) {
    Json entry = identity(finding.element, scene.elements()[finding.element]);
    entry["verdict"] = to_string(finding.verdict);
    add_deviations(entry, finding.deviations);
    entry["coverage"] = finding.coverage;
    add_as_built(entry, inspection.elements[finding.element]);
    elements.push_back(std::move(entry));
  }
  add_summary(json, report);
  return text_of(json);
}

}  // namespace ifcsdf::report
