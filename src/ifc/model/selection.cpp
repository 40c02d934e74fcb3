#include "ifc/model/selection.h"

#include <algorithm>

#include "base/interruption.h"

namespace ifcsdf::ifc {
namespace {

std::vector<Subject> lineage_of(Entity product, const Relationships& relationships) {
  std::vector<Entity> entities = relationships.wholes(product);
  entities.insert(entities.begin(), product);
  std::vector<Subject> lineage;
  lineage.reserve(entities.size());
  for (const Entity entity : entities)
    lineage.push_back({entity.id(), entity[0].text(), entity.type(), entity.class_name()});
  return lineage;
}

/// Each is tried, so that each knows whether it has matched.
bool any_matches(std::span<FilterMatcher> filters, const Candidate& candidate) {
  return std::ranges::count_if(
             filters, [&](FilterMatcher& filter) { return filter.matches(candidate); }) > 0;
}

}  // namespace

std::vector<Entity> all_products(const Document& document) {
  std::vector<Entity> products = document.all(IfcProduct);
  const auto known = std::ssize(products);
  for (const Entity entity : document.all(unknown_class)) {
    const std::optional<Entity> shape = entity[6].find();
    if (shape && shape->is(IfcProductDefinitionShape)) products.push_back(entity);
  }
  std::ranges::inplace_merge(products, products.begin() + known, {}, &Entity::id);
  return products;
}

Selector::Selector(const LoadOptions& options)
    : takes_annotations_{options.curve_radius > 0},
      include_(options.include.begin(), options.include.end()),
      exclude_(options.exclude.begin(), options.exclude.end()) {
  for (const std::vector<std::string>& group : options.groups)
    groups_.emplace_back(group.begin(), group.end());
}

Selection Selector::select(const Document& document, const Relationships& relationships,
                           const std::filesystem::path& path, Diagnostics& warnings) {
  std::optional<Facts> facts;
  FileFacts file{path, document.is_ifc2x3(),
                 [&]() -> const Facts& { return facts ? *facts : facts.emplace(document); }};
  const bool is_filtered = !include_.empty() || !exclude_.empty();
  Selection selection;
  selection.groups.resize(groups_.size());
  for (const Entity product : all_products(document)) {
    const bool by_default =
        is_physical(product.type()) || (takes_annotations_ && product.is(IfcAnnotation));
    bool wanted = include_.empty() && by_default;
    if ((is_filtered || !groups_.empty()) && product[6]) {
      poll_interrupt();
      Candidate candidate{file, lineage_of(product, relationships), true, true};
      const bool is_excluded = any_matches(exclude_, candidate);
      candidate.is_physical = candidate.is_default = by_default;
      if (any_matches(include_, candidate)) wanted = true;
      if (is_excluded) continue;
      candidate.is_default = wanted;
      for (std::size_t i = 0; i < groups_.size(); ++i) {
        if ((by_default && !wanted) || !any_matches(groups_[i], candidate)) continue;
        wanted = true;
        selection.groups[i].push_back(product.id());
      }
    } else if (is_filtered) {
      continue;
    }
    if (wanted) selection.chosen.push_back(product);
    if (!wanted && include_.empty() && product[6]) selection.not_physical.push_back(product);
  }
  if (facts && !facts->damage().empty()) warnings.add(facts->damage());
  return selection;
}

std::vector<std::string> Selector::warnings() const {
  std::vector<std::string> lines;
  const auto add = [&](const Filters& filters, FilterMatcher::Use use) {
    for (const FilterMatcher& filter : filters) {
      for (std::string& line : filter.misses(use)) {
        if (std::ranges::count(lines, line) == 0) lines.push_back(std::move(line));
      }
    }
  };
  add(include_, FilterMatcher::Use::to_load);
  for (const Filters& group : groups_) add(group, FilterMatcher::Use::to_load);
  add(exclude_, FilterMatcher::Use::to_leave_out);
  return lines;
}

}  // namespace ifcsdf::ifc
