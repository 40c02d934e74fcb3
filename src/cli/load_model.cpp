#include <fmt/format.h>

#include <algorithm>

#include "cli/subcommands.h"

namespace ifcsdf::cli {
namespace {

std::size_t count(const Model& model, Status status) {
  const std::span<const Element> elements = model.scene.elements();
  return std::count_if(elements.begin(), elements.end(),
                       [&](const Element& element) { return element.status == status; });
}

/// Empty if every element is whole.
std::string describe_incomplete(const Request& request, const Model& model) {
  const std::size_t partial = count(model, Status::partial);
  const std::size_t skipped = count(model, Status::skipped);
  if (partial + skipped == 0) return {};
  return fmt::format("{}: of {}, {} partial and {} skipped; `ifcsdf info` says why",
                     request.model.string(), counted(model.scene.elements().size(), "element"),
                     grouped(partial), grouped(skipped));
}

}  // namespace

void enforce_strict(const Request& request, const Model& model) {
  if (const std::string fault = describe_incomplete(request, model);
      request.strict && !fault.empty()) {
    throw Error{"--strict: " + fault};
  }
}

Model load_model(const Request& request, Console& console) {
  Model model = load(request.model, request.load);
  const bool is_info = request.subcommand == run_info;
  const std::size_t shown =
      is_info ? model.warnings.size() : std::min<std::size_t>(model.warnings.size(), 5);
  for (std::size_t i = 0; i < shown; ++i) console.warn(model.warnings[i]);
  if (shown < model.warnings.size()) {
    console.warn(fmt::format("{} more; `ifcsdf info` lists them", model.warnings.size() - shown));
  }
  if (!is_info) enforce_strict(request, model);
  if (const std::string fault = describe_incomplete(request, model);
      !fault.empty() && !request.strict) {
    console.warn(fault);
  }
  return model;
}

}  // namespace ifcsdf::cli
