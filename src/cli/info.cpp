#include <fmt/format.h>

#include <array>
#include <map>

#include "base/output_file.h"
#include "base/text.h"
#include "cli/problems.h"
#include "cli/subcommands.h"
#include "report/elements/quantities.h"
#include "report/elements/table.h"
#include "report/json.h"

namespace ifcsdf::cli {
namespace {

std::string overview(const Model& model) {
  std::string text = fmt::format("Schema       {}\nLength unit  {:g} m\n", printable(model.schema),
                                 model.length_unit);
  if (const Box box = model.scene.bounds(); !box.empty()) {
    text += fmt::format("Bounds       {:.3f}, {:.3f}, {:.3f} to {:.3f}, {:.3f}, {:.3f} m\n",
                        box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z);
  }
  if (model.to_map) {
    const glm::dvec3 origin{(*model.to_map)[3]};
    text += fmt::format("On the map   origin at {:.3f}, {:.3f}, {:.3f} m\n", origin.x, origin.y,
                        origin.z);
  }
  for (const Storey& storey : model.storeys) {
    text += fmt::format("Storey       {} at {:.3f} m\n", printable(storey.name), storey.elevation);
  }
  return text;
}

std::string classes(const Model& model) {
  using Counts = std::array<std::size_t, 4>;
  std::map<std::string, Counts> by_class;
  Counts all{};
  for (const Element& element : model.scene.elements()) {
    ++by_class[element.ifc_class].at(static_cast<std::size_t>(element.status));
    ++all.at(static_cast<std::size_t>(element.status));
  }
  const auto row = [](std::string_view name, const auto& cells) {
    return fmt::format("{:<34}{:>8}{:>13}{:>9}{:>9}\n", printable(name), cells[0], cells[1],
                       cells[2], cells[3]);
  };
  std::string text = "\n" + row("Class", std::array{"exact", "approximate", "partial", "skipped"});
  for (const auto& [name, counts] : by_class) text += row(name, counts);
  return text + row(counted(model.scene.elements().size(), "element"), all);
}

std::string left_out(const Model& model) {
  std::string text = model.left_out.empty() ? "" : "\nWith a shape, but left out\n";
  for (const auto& [name, count] : model.left_out)
    text += fmt::format("{:<34}{:>8}\n", printable(name), count);
  return text;
}

/// Each element's measures, and then each class's sums.
std::string measures(const Scene& scene, std::span<const report::Quantities> quantities) {
  std::map<std::string, report::Quantities> by_class;
  double all_area = 0;
  std::string text =
      fmt::format("\n{:<24}{:<28}{:>16}{:>16}  {}\n", "GlobalId", "Class", "Volume, m³",
                  scene.is_fused() ? "Exposed, m²" : "Area, m²", "Name");
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    const Element& element = scene.elements()[i];
    const std::optional<double> volume = scene.volume(i);
    const double area = scene.area(i);
    all_area += area;
    by_class[element.ifc_class] += quantities[i];
    text += fmt::format(
        "{:<24}{:<28}{:>16}{:>16.6f}  {}{}\n", printable(element.id), printable(element.ifc_class),
        volume ? fmt::format("{:.6f}", *volume)
               : (!scene.bounds(i).empty() ? "none: a sheet" : "none: empty"),
        area, printable(element.name),
        element.status == Status::exact ? "" : fmt::format(" ({})", to_string(element.status)));
  }
  text += "\nSums, in which elements that overlap each count in full\n";
  for (const auto& [name, sum] : by_class) {
    text += fmt::format("{:<24}{:<28}{:>16.6f}{:>16.6f}\n", counted(sum.count, "element"),
                        printable(name), sum.volume, sum.area);
  }
  if (scene.is_fused()) {
    text +=
        fmt::format("\n{:<52}{:>16.6f}{:>16.6f}\n",
                    "As one solid, in which what overlaps counts once", scene.volume(), all_area);
  }
  return text;
}

}  // namespace

void run_info(const Request& request, Console& console) {
  const bool has_table =
      request.has_output || !request.sum_keys.empty() || (!request.fields.empty() && !request.json);
  std::optional<OutputFile> table_file;
  if (has_table) table_file.emplace(request.output);
  Model model = load_model(request, console);
  const auto progress = [&](double share) { console.progress("Measuring", share); };
  std::vector<report::Quantities> quantities;
  if (table_file) {
    table_file->write(
        report::to_csv(tabulate(model.scene, {request.fields, request.measures, request.sum_keys,
                                              console.warner(), progress})));
  } else if (request.measures) {
    quantities = report::quantities_of(model.scene, console.warner(), progress);
  }
  warn_of_late_problems(model, console);
  model.scene = model.scene.updated();
  if (table_file) table_file->commit();
  OutputFile out{"-"};
  if (request.json) {
    out.write(report::to_json(
        model, request.measures,
        points::read_fields(model.scene, request.fields, has_table ? nullptr : console.warner())));
  } else if (!has_table || (request.output != "-" && !request.quiet)) {
    out.write(overview(model) + classes(model) + left_out(model) + describe_problems(model.scene) +
              (request.measures && !has_table ? measures(model.scene, quantities) : ""));
  }
  out.commit();
  enforce_strict(request, model);
}

}  // namespace ifcsdf::cli
