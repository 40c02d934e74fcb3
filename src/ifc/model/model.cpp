// `load`, the way into the reader. It indexes the file, selects the products, reads them in
// parallel, and makes a Scene of them.

#include "ifcsdf/model.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/mapped_file.h"
#include "base/rounds.h"
#include "base/text.h"
#include "base/tolerances.h"
#include "ifc/limits.h"
#include "ifc/model/georeference.h"
#include "ifc/model/products.h"
#include "ifc/model/selection.h"
#include "ifc/styles.h"
#include "ifc/textures.h"
#include "ifc/units.h"

namespace ifcsdf::ifc {
namespace {

void check(const LoadOptions& options) {
  if (!(options.facet_tolerance >= tolerance::min_facet &&
        std::isfinite(options.facet_tolerance))) {
    throw Error{"the facet tolerance must be at least 1e-7 m"};
  }
  if (!(options.curve_radius >= 0 && std::isfinite(options.curve_radius))) {
    throw Error{"the curve radius must be zero or a positive length"};
  }
}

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

std::string why_empty(const Document& document, std::span<const Entity> chosen,
                      const LoadOptions& options) {
  if (!options.include.empty() || !options.exclude.empty()) {
    return "the filters leave no element with a body";
  }
  const std::size_t maps = document.all(IfcRepresentationMap).size();
  if (maps > 0 && document.all(IfcMappedItem).empty()) {
    return fmt::format("the file has no placed body: its geometry is on types only ({} maps)",
                       maps);
  }
  const auto shaped = std::ranges::find_if(chosen, [](Entity product) { return bool{product[6]}; });
  if (shaped == chosen.end()) return "the file has no placed body";
  return "the file has no placed body; " + shaped->message("none of its representations is a Body");
}

std::vector<Product> read_products(std::span<const Entity> chosen, ProductReader& reader,
                                   const LoadOptions& options) {
  std::vector<std::optional<Product>> slots(chosen.size());
  in_rounds(chosen.size(), 1024, options.progress,
            [&](std::size_t i) { slots[i] = reader.read(chosen[i]); });
  std::vector<Product> products;
  products.reserve(slots.size());
  for (std::optional<Product>& slot : slots) {
    if (slot) products.push_back(std::move(*slot));
  }
  return products;
}

std::vector<Element> take_elements(std::vector<Product> products, const Document& document,
                                   Diagnostics& warnings) {
  const std::uint64_t limit = limits::instances_in_model + document.file().records().size();
  std::uint64_t instances = 0;
  std::vector<Element> elements;
  elements.reserve(products.size());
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

std::vector<Storey> read_storeys(const Document& document, PlacementTree& placements,
                                 Diagnostics& warnings) {
  std::vector<Storey> storeys;
  std::vector<double> stated;
  for (const Entity storey : document.all(IfcBuildingStorey)) {
    warnings.attempt([&] {
      const double elevation = storey[9].length_or(0);
      storeys.push_back({storey[2].text(), placements.of(storey).world.origin.z});
      stated.push_back(storey[5] ? elevation : storeys.back().elevation = elevation);
    });
  }
  // Some exporters place every storey at the building's origin, and only state its elevation.
  const auto is_level = [&](const Storey& storey) {
    return storey.elevation == storeys[0].elevation;
  };
  if (storeys.size() > 1 && std::ranges::all_of(storeys, is_level) &&
      std::ranges::min(stated) < std::ranges::max(stated)) {
    for (std::size_t i = 0; i < storeys.size(); ++i) storeys[i].elevation += stated[i];
  }
  std::ranges::stable_sort(storeys, {}, &Storey::elevation);
  return storeys;
}

Model read_model(std::string_view bytes, const LoadOptions& options,
                 const std::filesystem::path& folder) {
  const step::Source source{bytes};
  Document document{source.text()};
  Diagnostics warnings;
  warn_about_file(source, document, warnings);
  warn_about_relations(document, warnings);
  document.units = read_units(document, warnings);

  const Relationships relationships{document};
  const std::vector<Entity> chosen = select_products(document, relationships, options, warnings);
  Textures textures{source, folder};
  const Styles styles{document, options.textures ? &textures : nullptr, warnings};
  ModelContext context{options, styles, read_precision(document)};
  PlacementTree placements{document, context};
  const Materials materials{document, styles, warnings};
  ProductReader reader{document, relationships, placements, context, materials};
  std::vector<Product> products = read_products(chosen, reader, options);
  context.check_pieces(document);
  if (products.empty()) warnings.add(why_empty(document, chosen, options), Status::partial);

  Model model;
  model.schema = abridged(document.file().schema());
  model.length_unit = document.units.length;
  model.storeys = read_storeys(document, placements, warnings);
  read_georeference(document, typical_origin(products), model, warnings);
  model.scene = Scene{take_elements(std::move(products), document, warnings), context.precision};
  model.warnings = warnings.messages();
  return model;
}

Model read_named(std::string_view bytes, const LoadOptions& options,
                 const std::filesystem::path& path, const std::filesystem::path& folder) {
  check(options);
  try {
    return read_model(bytes, options, folder);
  } catch (const Error& error) {
    throw Error{path.string() + ": " + error.what()};
  }
}

}  // namespace
}  // namespace ifcsdf::ifc

namespace ifcsdf {

Model load(const std::filesystem::path& path, const LoadOptions& options) {
  const MappedFile file{path};
  return ifc::read_named(file.bytes(), options, path,
                         path.has_parent_path() ? path.parent_path() : ".");
}

Model load_bytes(std::string_view bytes, const LoadOptions& options,
                 const std::filesystem::path& path) {
  return ifc::read_named(bytes, options, path, path.parent_path());
}

bool is_a(std::string_view ifc_class, std::string_view ancestor) {
  const ifc::Class type = ifc::class_named(ifc_class);
  if (type == ifc::unknown_class) return equal_ignoring_case(ifc_class, ancestor);
  return ifc::is_a(type, ifc::class_named(ancestor));
}

}  // namespace ifcsdf
