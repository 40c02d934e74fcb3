#include <fmt/format.h>

#include <algorithm>

#include "cli/subcommands.h"
#include "points/element_table.h"
#include "scene/element_queries.h"

namespace ifcsdf::cli {
namespace {

std::size_t count(const Scene& scene, Status status) {
  return std::ranges::count(scene.elements(), status, &Element::status);
}

/// Empty if every element is whole.
std::string describe_incomplete(const Scene& scene) {
  const std::size_t partial = count(scene, Status::partial);
  const std::size_t skipped = count(scene, Status::skipped);
  if (partial + skipped == 0) return {};
  std::vector<std::string> files;
  for (const Element& element : scene.elements()) {
    const std::string file = element.status >= Status::partial ? points::file_name(element) : "";
    if (!file.empty() && (files.empty() || files.back() != file)) files.push_back(file);
  }
  return fmt::format("{}: of {}, {} partial and {} skipped; `ifcsdf info` says why",
                     first_few(files), counted(scene.elements().size(), "element"),
                     grouped(partial), grouped(skipped));
}

}  // namespace

void enforce_strict(const Request& request, const Model& model) {
  if (const std::string fault = describe_incomplete(model.scene);
      request.strict && !fault.empty()) {
    throw Error{"--strict: " + fault};
  }
}

Model load_model(const Request& request, Console& console) {
  Model model = load(request.models, request.load);
  if (request.fuses) model.scene = model.scene.fused();
  const bool is_info = request.subcommand == run_info;
  if (is_info || request.strict) {
    model.scene.build();
    model.scene = model.scene.updated();
  }
  const std::size_t shown =
      is_info ? model.warnings.size() : std::min<std::size_t>(model.warnings.size(), 5);
  for (std::size_t i = 0; i < shown; ++i) console.warn(model.warnings[i]);
  if (shown < model.warnings.size()) {
    console.warn(fmt::format("{} more; `ifcsdf info` lists them", model.warnings.size() - shown));
  }
  if (!is_info) enforce_strict(request, model);
  if (const std::string fault = describe_incomplete(model.scene);
      !fault.empty() && !request.strict) {
    console.warn(fault);
  }
  return model;
}

Model load_nonempty_model(const Request& request, Console& console, const std::string& cause) {
  Model model = load_model(request, console);
  if (model.scene.bounds().empty())
    throw Error{first_few({request.models.begin(), request.models.end()}) + ": " + cause};
  return model;
}

void warn_of_late_problems(const Model& model, Console& console) {
  const Scene now = model.scene.updated();
  if (count(now, Status::partial) != count(model.scene, Status::partial))
    console.warn("a work limit was reached; " + describe_incomplete(now));
  if (!now.is_fused()) return;
  const Scene solids = unfused(model.scene).updated();
  std::size_t unjoined = 0;
  for (std::size_t i = 0; i < now.elements().size(); ++i)
    unjoined += now.elements()[i].problems.size() > solids.elements()[i].problems.size() ? 1 : 0;
  if (unjoined == 0) return;
  console.warn(fmt::format(
      "--fuse: the joints of {} could not be worked out, so some buried surface counts as exposed; "
      "`ifcsdf info --fuse` says why",
      counted(unjoined, "element")));
}

Plane plane_of(const Request& request, const Model& model, const std::string& option) {
  if (!request.plane) return {model.scene.bounds().centre(), {0, 0, 1}};
  try {
    return request.plane->in(model);
  } catch (const UsageError& error) {
    throw UsageError{option + ": " + error.what()};
  }
}

}  // namespace ifcsdf::cli
