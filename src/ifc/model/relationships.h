// Follows the relationships between products: which is part of which, and which openings cut it.
#pragma once

#include "ifc/inverse_attribute.h"

namespace ifcsdf::ifc {

/// How a model's products hang together.
class Relationships {
 public:
  explicit Relationships(const Document& document);

  /// The product, the aggregate that it is part of, and so on. Throws EntityError for a cycle.
  [[nodiscard]] std::vector<Entity> ancestors(Entity product) const;

  /// The nearest storey among a product's parents, theirs, and so on.
  [[nodiscard]] std::optional<Entity> storey(Entity product) const;

  /// References to the openings that cut a product, given its `ancestors`.
  [[nodiscard]] std::vector<Attribute> openings(std::span<const Entity> ancestors) const;

  /// References to what is added to a product.
  [[nodiscard]] std::vector<Attribute> projections(Entity product) const;

  /// What holds a product in the spatial structure: its container, aggregate or host.
  [[nodiscard]] std::optional<Entity> parent(Entity product) const;

 private:
  InverseAttribute aggregates_;  ///< From parts.
  InverseAttribute nests_;       ///< From parts.
  InverseAttribute containers_;  ///< From elements.
  InverseAttribute voids_;       ///< From hosts.
  InverseAttribute hosts_;       ///< From openings.
  InverseAttribute fillings_;    ///< From doors and windows.
  InverseAttribute projections_;
};

}  // namespace ifcsdf::ifc
