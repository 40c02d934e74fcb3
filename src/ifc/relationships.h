// Follows the relationships between products: which is part of which, and which openings cut it.
#pragma once

#include <array>

#include "ifc/inverse_attribute.h"

namespace ifcsdf::ifc {

/// How a model's products hang together.
class Relationships {
 public:
  explicit Relationships(const Document& document);

  /// The product, the aggregate that it is part of, and so on. Throws EntityError for a cycle.
  [[nodiscard]] std::vector<Entity> ancestors(Entity product) const;

  /// The elements that a product is a part of, at any depth, nearest first.
  [[nodiscard]] std::vector<Entity> wholes(Entity product) const;

  /// Those of a class among a product, its `parent`, that one's, and so on.
  [[nodiscard]] std::vector<Entity> above(Entity product, Class type) const;

  /// The nearest of those. A building may be any facility, such as a bridge.
  [[nodiscard]] std::optional<Entity> storey(Entity product) const;
  [[nodiscard]] std::optional<Entity> building(Entity product) const;

  /// The spatial element that contains a product, or else the nearest of its parents.
  [[nodiscard]] std::optional<Entity> container(Entity product) const;
  [[nodiscard]] std::optional<Entity> aggregate(Entity part) const {
    return aggregates_.first(part);
  }

  /// References to the openings that cut a product, given its `ancestors`.
  [[nodiscard]] std::vector<Attribute> openings(std::span<const Entity> ancestors) const;

  /// References to what is added to a product.
  [[nodiscard]] std::vector<Attribute> projections(Entity product) const;

  /// What holds a product in the spatial structure: its container, aggregate or host.
  [[nodiscard]] std::optional<Entity> parent(Entity product) const;

  /// All that hold it in any of those ways, at any depth.
  [[nodiscard]] std::vector<Entity> all_parents(Entity product) const;

 private:
  [[nodiscard]] std::array<const InverseAttribute*, 6> ways_up() const {
    return {&containers_, &aggregates_, &nests_, &hosts_, &fillings_, &adhesions_};
  }

  InverseAttribute aggregates_;  ///< From parts.
  InverseAttribute nests_;       ///< From parts.
  InverseAttribute containers_;  ///< From elements.
  InverseAttribute voids_;       ///< From hosts.
  InverseAttribute hosts_;       ///< From openings.
  InverseAttribute fillings_;    ///< From doors and windows.
  InverseAttribute adhesions_;   ///< From surface features.
  InverseAttribute projections_;
};

}  // namespace ifcsdf::ifc
