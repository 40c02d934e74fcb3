#include "ifc/model/projects.h"

#include <fmt/format.h>

#include <algorithm>

#include "ifc/limits.h"
#include "ifc/units.h"

namespace ifcsdf::ifc {

Projects::Projects(const Document& document, const Relationships& relationships,
                   Diagnostics& warnings)
    : relationships_{relationships}, units_{document.units} {
  const std::vector<Entity> projects = document.all(IfcProject);
  if (projects.size() < 2) return;
  for (const Entity project : projects) {
    const Units units = read_units(document, warnings, project);
    const auto same = std::ranges::find_if(units_, [&](const Units& other) {
      return other.length == units.length && other.angle == units.angle;
    });
    const auto index = static_cast<std::size_t>(same - units_.begin());
    if (index == limits::sets_of_units) {
      project.fail(fmt::format("the file is past the limit of {} projects with different units",
                               limits::sets_of_units));
    }
    if (same == units_.end()) units_.push_back(units);
    units_of_[project.id()] = index;
    if (!project[7].value().is_list()) continue;
    for (const Attribute item : project[7]) {
      const std::optional<Entity> context = item.find();
      if (!context) continue;
      std::optional<std::size_t>& known = units_of_.try_emplace(context->id(), index).first->second;
      if (known != index) known.reset();
    }
  }
  if (units_.size() > 1) {
    warnings.add(
        fmt::format("the file holds {} projects whose units differ, and each element is read in "
                    "those of its own",
                    projects.size()));
  }
}

std::vector<std::vector<Entity>> Projects::by_units(std::span<const Entity> products,
                                                    Diagnostics& warnings) const {
  if (units_.size() == 1) return {{products.begin(), products.end()}};
  std::vector<std::vector<Entity>> groups(units_.size());
  for (const Entity product : products) {
    const std::optional<std::size_t> by_context = units_by_context(product);
    const std::optional<std::size_t> by_parent = units_by_parent(product);
    if (by_context && by_parent && by_context != by_parent) {
      warnings.add(product,
                   "its shape and its container are of projects with different units; it is read "
                   "in those of its shape");
    } else if (!by_context && !by_parent && product[6]) {
      warnings.add(product, "it is of no one project, and is read in the units of the first");
    }
    groups[by_context.value_or(by_parent.value_or(0))].push_back(product);
  }
  return groups;
}

std::optional<std::size_t> Projects::units_by_context(Entity product) const {
  const std::optional<Entity> shape = product[6].find();
  if (!shape || !(*shape)[2].value().is_list()) return {};
  for (const Attribute item : (*shape)[2]) {
    const std::optional<Entity> representation = item.find();
    std::optional<Entity> context = representation ? (*representation)[0].find() : std::nullopt;
    if (context && context->is(IfcGeometricRepresentationSubContext))
      context = (*context)[6].find();
    const auto found = context ? units_of_.find(context->id()) : units_of_.end();
    if (found != units_of_.end()) return found->second;
  }
  return {};
}

std::optional<std::size_t> Projects::units_by_parent(Entity product) const {
  std::optional<Entity> whole = product;
  for (int depth = 0; whole && depth < limits::aggregate_nesting; ++depth) {
    if (whole->is(IfcProject)) return units_of_.at(whole->id());
    whole = relationships_.parent(*whole);
  }
  return {};
}

}  // namespace ifcsdf::ifc
