#include "cli/focus.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace ifcsdf::cli {
namespace {

/// Only the file knows its layers and its structure, so it is read again through the filters.
Model load_focused(const Request& request) {
  for (const std::filesystem::path& model : request.models) {
    if (!std::filesystem::is_regular_file(model))
      throw UsageError{"--focus: the model is read twice, so it must be a file and not a pipe"};
  }
  LoadOptions options = request.load;
  options.include = request.focus;
  options.exclude.clear();
  options.textures = false;
  try {
    return load(request.models, options);
  } catch (const Error& error) {
    throw UsageError{fmt::format("--focus: {}", error.what())};
  }
}

}  // namespace

std::vector<std::int32_t> focused_elements(const Request& request, const Model& model,
                                           Console& console) {
  const Model focused = load_focused(request);
  std::set<std::pair<std::filesystem::path, std::uint64_t>> entities;
  for (const Element& element : focused.scene.elements())
    entities.emplace(*element.file, element.entity);
  if (entities.empty())
    throw UsageError{fmt::format("--focus: no element matches {}", joined(request.focus, " or "))};
  for (const std::string& warning : focused.warnings) {
    if (std::ranges::count(model.warnings, warning) == 0) console.warn("--focus: " + warning);
  }

  const std::span<const Element> elements = model.scene.elements();
  std::vector<std::int32_t> indices;
  for (std::int32_t i = 0; i < std::ssize(elements); ++i) {
    if (entities.contains({*elements[i].file, elements[i].entity})) indices.push_back(i);
  }
  if (indices.size() < entities.size()) {
    const std::string cause = fmt::format(
        "--focus: the model is loaded without {} of the {} that it matches; see --include and "
        "--exclude",
        grouped(entities.size() - indices.size()), counted(entities.size(), "element"));
    if (indices.empty()) throw UsageError{cause};
    console.warn(cause);
  }
  return indices;
}

}  // namespace ifcsdf::cli
