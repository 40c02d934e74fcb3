// Reads the colours and textures that a file gives to items and materials.
#pragma once

#include <unordered_map>

#include "ifc/diagnostics.h"
#include "ifc/inverse_attribute.h"
#include "ifcsdf/style.h"

namespace ifcsdf::ifc {

class Textures;

/// The look of a model's items and materials. A broken style is a warning, and counts as none.
class Styles {
 public:
  /// With no `textures`, styles have only their colours.
  Styles(const Document& document, Textures* textures, Diagnostics& warnings);

  /// Null if the item has no style of its own.
  [[nodiscard]] const Style* of_item(Entity item) const;

  /// That of the product's material, or else of its type's. Null if neither has one.
  [[nodiscard]] const Style* of_product(Entity product) const;

  [[nodiscard]] std::optional<Entity> texture_map(Entity set) const {
    return texture_maps_.first(set);
  }
  [[nodiscard]] std::optional<Entity> colour_map(Entity set) const {
    return colour_maps_.first(set);
  }

 private:
  using StyleById = std::unordered_map<std::uint64_t, const Style*>;

  const Style* read_styled_item(Entity styled, Textures* textures, Diagnostics& warnings);
  const Style* read_material(Entity material, int depth);

  std::unordered_map<std::uint64_t, Style> styles_;
  StyleById of_items_;
  StyleById of_materials_;     ///< Of sets and usages too.
  StyleById of_associations_;  ///< Of each IfcRelAssociatesMaterial.
  InverseAttribute associations_;
  InverseAttribute types_;
  InverseAttribute texture_maps_;
  InverseAttribute colour_maps_;
};

}  // namespace ifcsdf::ifc
