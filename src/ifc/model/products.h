// Turns an IfcProduct into an Element: its body and projections, less its openings, in its place.
#pragma once

#include <optional>

#include "ifc/model/placements.h"
#include "ifc/relationships.h"
#include "ifc/solids/item_cache.h"

namespace ifcsdf::ifc {

struct Product {
  Element element;
  glm::dvec3 origin{0};
  std::uint64_t instances = 0;
  bool has_damaged_text = false;
};

/// Makes elements of products, for any number of threads.
class ProductReader {
 public:
  ProductReader(const Document& document, const Relationships& relationships,
                PlacementTree& placements, ModelContext& model, const Materials& materials)
      : relationships_{relationships},
        placements_{placements},
        model_{model},
        materials_{materials},
        items_{document, model, materials} {}

  /// Nothing if the product has no body.
  [[nodiscard]] std::optional<Product> read(Entity product);

 private:
  /// Products share their items only if those have the same constituents.
  ItemCache& items_for(Entity product, const Material* material);

  /// Adds representations to `built`, and returns their solids.
  static std::vector<Solid> solids_of(std::span<const Entity> representations, ItemCache& items,
                                      BuiltItem& built);

  /// The union of openings or projections, in their host's frame.
  Solid features(std::span<const Attribute> references, const PlacementNode& host,
                 BuiltItem& built);

  const Relationships& relationships_;
  PlacementTree& placements_;
  ModelContext& model_;
  const Materials& materials_;
  ItemCache items_;
  std::mutex finding_items_;
  std::map<Constituents, ItemCache> items_by_constituents_;
};

}  // namespace ifcsdf::ifc
