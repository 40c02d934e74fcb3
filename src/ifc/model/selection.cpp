#include "ifc/model/selection.h"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <unordered_set>

#include "base/text.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

using Ids = std::unordered_set<std::uint64_t>;

struct Filter {
  std::string text;
  std::function<bool(Entity)> matches;
  bool reaches_all = false;  ///< It can ask for what is not physical.
  bool matched = false;
};

bool is_physical(Entity product) {
  if (product.is(IfcElement)) {
    return !product.is(IfcVirtualElement) && !product.is(IfcFeatureElementSubtraction) &&
           !product.is(IfcFeatureElementAddition);
  }
  return product.is(IfcProxy) || product.is(IfcSite) || product.type() == unknown_class;
}

/// With those of classes that only drafts of IFC4X3 had, which are known by their shape.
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

/// What a layer holds, and every item, representation and shape that leads to something it holds.
Ids on_layer(const Document& document, std::string_view name) {
  std::vector<Entity> stack;
  for (const Entity layer : document.all(IfcPresentationLayerAssignment)) {
    if (!equal_ignoring_case(layer[0].text(), name) || !layer[2].value().is_list()) continue;
    for (const Attribute item : layer[2]) {
      if (const std::optional<Entity> held = item.find()) stack.push_back(*held);
    }
  }
  const InverseAttribute users[] = {{document, IfcRepresentation, 3},
                                    {document, IfcRepresentationMap, 1},
                                    {document, IfcMappedItem, 0},
                                    {document, IfcProductRepresentation, 2},
                                    {document, IfcProduct, 6}};
  Ids found;
  while (!stack.empty()) {
    const Entity entity = stack.back();
    stack.pop_back();
    if (!found.insert(entity.id()).second) continue;
    for (const InverseAttribute& inverse : users) {
      std::ranges::copy(inverse.all(entity), std::back_inserter(stack));
    }
  }
  return found;
}

bool is_on_storey(Entity product, std::string_view name, const Relationships& relationships) {
  std::optional<Entity> parent = product;
  for (int depth = 0; parent && depth < limits::aggregate_nesting; ++depth) {
    if (parent->is(IfcBuildingStorey) &&
        (equal_ignoring_case((*parent)[2].text(), name) || (*parent)[0].text() == name)) {
      return true;
    }
    parent = relationships.parent(*parent);
  }
  return false;
}

Filter make_filter(const std::string& text, const Document& document,
                   const Relationships& relationships) {
  const std::string upper = upper_case(text);
  const std::string name = text.substr(text.find(':') + 1);
  if (upper.starts_with("LAYER:")) {
    return {text, [ids = on_layer(document, name)](Entity e) { return ids.contains(e.id()); }};
  }
  if (upper.starts_with("STOREY:")) {
    return {text,
            [name, &relationships](Entity e) { return is_on_storey(e, name, relationships); }};
  }
  if (const Class type = class_named(text); type != unknown_class) {
    return {text, [type](Entity e) { return e.is(type); }, !is_a(IfcElement, type)};
  }
  return {text,
          [text, upper](Entity e) {
            return e[0].text() == text || (e.type() == unknown_class && e.class_name() == upper);
          },
          true};
}

}  // namespace

std::string unmatched_warning(const std::string& filter) {
  const std::string upper = upper_case(filter);
  const bool is_global_id = upper.size() == 22 && upper[0] >= '0' && upper[0] <= '3';
  const std::string quoted = '"' + abridged(filter) + '"';
  if (!is_global_id && !upper.starts_with("LAYER:") && !upper.starts_with("STOREY:") &&
      class_named(upper) == unknown_class) {
    throw Error{fmt::format(
        "the filter {} is not an IFC class, a GlobalId of this model, layer:NAME or storey:NAME",
        quoted)};
  }
  return fmt::format("the filter {} matches nothing that has a shape", quoted);
}

Selection select_products(const Document& document, const Relationships& relationships,
                          const LoadOptions& options) {
  const auto make_filters = [&](const std::vector<std::string>& texts) {
    std::vector<Filter> filters;
    filters.reserve(texts.size());
    for (const std::string& text : texts)
      filters.push_back(make_filter(text, document, relationships));
    return filters;
  };
  std::vector<Filter> include = make_filters(options.include);
  std::vector<Filter> exclude = make_filters(options.exclude);
  std::vector<std::vector<Filter>> groups;
  std::ranges::transform(options.groups, std::back_inserter(groups), make_filters);

  Selection selection;
  selection.groups.resize(groups.size());
  for (const Entity product : all_products(document)) {
    const bool by_default =
        is_physical(product) || (options.curve_radius > 0 && product.is(IfcAnnotation));
    bool wanted = include.empty() && by_default;
    if (!(include.empty() && exclude.empty()) && !product[6]) continue;
    const auto asks_for_it = [&](std::vector<Filter>& filters) {
      bool any = false;
      for (Filter& filter : filters) {
        if ((by_default || filter.reaches_all) && product[6] && filter.matches(product))
          any = filter.matched = true;
      }
      return any;
    };
    if (asks_for_it(include)) wanted = true;
    bool excluded = false;
    for (Filter& filter : exclude) {
      if (filter.matches(product)) excluded = filter.matched = true;
    }
    if (excluded) continue;
    for (std::size_t i = 0; i < groups.size(); ++i) {
      if ((by_default && !wanted) || !asks_for_it(groups[i])) continue;
      wanted = true;
      selection.groups[i].push_back(product.id());
    }
    if (wanted) selection.chosen.push_back(product);
    if (!wanted && include.empty() && product[6]) selection.not_physical.push_back(product);
  }
  auto& [matched, unmatched] = selection.filters;
  for (const std::vector<Filter>& group : groups)
    std::ranges::copy(group, std::back_inserter(include));
  for (const Filter& filter : include)
    (filter.matched ? matched : unmatched).push_back(filter.text);
  for (const Filter& filter : exclude) {
    // Leaving out a class that this model does not have is no mistake.
    const Class type = class_named(filter.text);
    if (type == unknown_class || !document.all(type).empty())
      (filter.matched ? matched : unmatched).push_back(filter.text);
  }
  return selection;
}

}  // namespace ifcsdf::ifc
