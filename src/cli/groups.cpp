#include "cli/groups.h"

#include <fmt/format.h>

namespace ifcsdf::cli {

void add_filter(Request& request, Group group, std::string_view filter) {
  const auto index = static_cast<std::size_t>(group);
  if (request.load.groups.size() <= index) request.load.groups.resize(index + 1);
  request.load.groups[index].emplace_back(filter);
}

std::optional<std::vector<std::int32_t>> elements_of(Group group, const Request& request,
                                                     const Model& model) {
  const auto index = static_cast<std::size_t>(group);
  if (index >= model.groups.size() || request.load.groups[index].empty()) return std::nullopt;
  if (!model.groups[index].empty()) return model.groups[index];
  const bool is_filtered = !request.load.include.empty() || !request.load.exclude.empty();
  throw UsageError{fmt::format(
      "{}: no element matches {}{}", std::array{"--focus", "--between", "--and"}.at(index),
      joined(request.load.groups[index], " or "),
      is_filtered ? ", among those that --include and --exclude leave" : "")};
}

}  // namespace ifcsdf::cli
