#include "ifc/model/model_file.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/rounds.h"
#include "base/scratch.h"
#include "base/text.h"
#include "ifc/limits.h"
#include "ifc/model/georeference.h"
#include "ifc/model/left_out.h"
#include "ifc/model/products.h"
#include "ifc/model/projects.h"
#include "ifc/model/storeys.h"
#include "ifc/styles.h"
#include "ifc/textures.h"
#include "ifc/units.h"

namespace ifcsdf::ifc {
namespace {

void warn_about_file(const step::Source& source, const Document& document, Diagnostics& warnings) {
  if (document.file().stray_bytes() > 0) {
    warnings.add("line 1: what stands before ISO-10303-21 is ignored");
  }
  for (std::string& warning : document.irregularities()) warnings.add(std::move(warning));
  if (source.other_models() > 0) {
    warnings.add(fmt::format("the archive holds {} models, and only {} is read",
                             source.other_models() + 1, abridged(source.member())));
  }
  if (const auto ids = document.file().repeated_ids(); !ids.empty()) {
    warnings.add(fmt::format("#{}: different records have this number, and the last is read{}",
                             ids[0],
                             ids.size() > 1 ? fmt::format(" ({} such in all)", ids.size()) : ""));
  }
}

/// A whole, a part or a host that is not in the file has no element to tell of it.
void warn_about_relations(const Document& document, Diagnostics& warnings) {
  const auto follow = [&](Attribute reference) {
    if (reference.value().is_reference()) warnings.attempt([&] { (void)reference.entity(); });
  };
  for (const Class type :
       {IfcRelAggregates, IfcRelContainedInSpatialStructure, IfcRelVoidsElement}) {
    for (const Entity relation : document.all(type)) {
      for (const Attribute side : {relation[4], relation[5]}) {
        follow(side);
        if (!side.value().is_list()) continue;
        for (const Attribute item : side) follow(item);
      }
    }
  }
}

std::string why_empty(const Document& document, std::span<const Entity> chosen) {
  const std::size_t maps = document.all(IfcRepresentationMap).size();
  if (maps > 0 && document.all(IfcMappedItem).empty()) {
    return fmt::format("the file has no placed body: its geometry is on types only ({} maps)",
                       maps);
  }
  const auto shaped = std::ranges::find_if(chosen, [](Entity product) { return bool{product[6]}; });
  if (shaped == chosen.end()) return "the file has no placed body";
  return "the file has no placed body; " + shaped->message("none of its representations is a Body");
}

/// Adds each chosen product to `products`, or else to `without_body`.
void read_products(std::span<const Entity> chosen, ProductReader& reader,
                   const std::function<void(double)>& progress, std::vector<Product>& products,
                   std::vector<Entity>& without_body) {
  std::vector<Product> read = answers_for<Product>(chosen.size());
  in_rounds(chosen.size(), 1024, progress, [&](std::size_t i) {
    std::optional<Product> product = reader.read(chosen[i]);
    if (product) read[i] = *std::move(product);
  });
  // Only a product with a body is given its class.
  const auto is_unread = [](const Product& product) { return product.element.ifc_class.empty(); };
  for (std::size_t i = 0; i < read.size(); ++i) {
    if (is_unread(read[i])) without_body.push_back(chosen[i]);
  }
  std::erase_if(read, is_unread);
  if (products.empty()) return products.swap(read);
  const auto earlier = std::ssize(products);
  std::ranges::move(read, std::back_inserter(products));
  std::ranges::inplace_merge(products, products.begin() + earlier, {},
                             [](const Product& product) { return product.element.entity; });
}

/// A whole whose shape is in its parts is not left out.
void drop_wholes(std::vector<Entity>& without_body, std::span<const Product> products,
                 const Relationships& relationships) {
  if (std::ranges::none_of(without_body, [](Entity product) { return bool{product[6]}; })) return;
  const Document& document = without_body[0].document();
  std::unordered_set<std::uint64_t> wholes;
  for (const Product& part : products) {
    for (const Entity whole : relationships.wholes(document.at(part.element.entity)))
      wholes.insert(whole.id());
  }
  std::erase_if(without_body, [&](Entity product) { return wholes.contains(product.id()); });
}

std::vector<Element> take_elements(std::vector<Product> products, const Document& document,
                                   Diagnostics& warnings) {
  const std::uint64_t limit = limits::instances_in_model + document.file().records().size();
  std::uint64_t instances = 0;
  std::vector<Element> elements;
  reserve_populated(elements, products.size());
  for (Product& product : products) {
    if ((instances += product.instances) > limit) {
      throw Error{fmt::format("the model is past the limit of {} instances", limit)};
    }
    if (product.has_damaged_text) {
      warnings.add(fmt::format("#{} {}: its name has a broken escape, which is kept as written",
                               product.element.entity, product.element.ifc_class));
    }
    elements.push_back(std::move(product.element));
  }
  return elements;
}

/// The origin of the product whose distance from the project's is the median.
glm::dvec3 typical_origin(std::span<const Product> products) {
  std::vector<glm::dvec3> origins;
  for (const Product& product : products) origins.push_back(product.origin);
  if (origins.empty()) return glm::dvec3{0};
  const auto middle = origins.begin() + std::ssize(origins) / 2;
  std::ranges::nth_element(origins, middle, {}, [](glm::dvec3 p) { return glm::dot(p, p); });
  return *middle;
}

}  // namespace

ModelFile read_model_file(const std::shared_ptr<SourceFile>& file, const LoadOptions& options,
                          Selector& selector, const std::filesystem::path& folder) {
  const step::Source source{file->bytes()};
  Document document{source.text()};
  Diagnostics warnings;
  warn_about_file(source, document, warnings);
  warn_about_relations(document, warnings);
  document.units = read_units(document, warnings);
  const double precision = read_precision(document);

  const Relationships relationships{document};
  const Selection selection = selector.select(document, relationships, *file->path, warnings);
  const Projects projects{document, relationships, warnings};
  const auto chosen = projects.by_units(selection.chosen, warnings);
  const auto storeys = projects.by_units(document.all(IfcBuildingStorey), warnings);
  Textures textures{source, folder};
  Model model;
  std::vector<Product> products;
  std::vector<Entity> without_body;
  std::vector<StoreyInFile> levels;
  for (std::size_t i = 0; i < projects.units().size(); ++i) {
    // All that keeps lengths is made anew for each set of units.
    document.units = projects.units()[i];
    const Styles styles{document, options.textures ? &textures : nullptr, warnings};
    ModelContext context{document, options, styles, precision};
    PlacementTree placements{document, context};
    const Materials materials{document, styles, warnings};
    ProductReader reader{document, relationships, placements, context, materials};
    read_products(chosen[i], reader, share_of(options.progress, i, chosen.size()), products,
                  without_body);
    context.check_pieces();
    std::ranges::copy(read_storeys(storeys[i], relationships, placements, reader, warnings),
                      std::back_inserter(levels));
    placements.warn_of_contradictions(warnings);
  }
  document.units = projects.units()[0];
  if (products.empty() && options.include.empty() && options.exclude.empty())
    warnings.add(why_empty(document, selection.chosen), Status::partial);

  const glm::dvec3 typical = typical_origin(products);
  model.schema = abridged(document.file().schema());
  model.length_unit = document.units.length;
  drop_wholes(without_body, products, relationships);
  model.left_out = count_left_out(selection.not_physical, without_body, warnings);
  read_georeference(document, typical, model, warnings);
  std::vector<Element> elements = take_elements(std::move(products), document, warnings);
  Provenances provenances{elements, document, relationships, levels, file};
  for (const std::vector<std::uint64_t>& numbers : selection.groups) {
    std::vector<std::int32_t>& group = model.groups.emplace_back();
    for (std::int32_t i = 0; i < std::ssize(elements); ++i) {
      if (std::ranges::binary_search(numbers, elements[i].entity)) group.push_back(i);
    }
  }
  model.warnings = warnings.messages();
  return {std::move(model), std::move(elements), precision,
          typical,          std::move(levels),   std::move(provenances)};
}

std::function<void(double)> share_of(const std::function<void(double)>& progress, std::size_t step,
                                     std::size_t steps) {
  if (!progress) return {};
  return [=, &progress](double share) {
    progress((static_cast<double>(step) + share) / static_cast<double>(steps));
  };
}

}  // namespace ifcsdf::ifc
