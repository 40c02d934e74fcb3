#pragma once

#include "ifc/links.h"

namespace ifcsdf::ifc {

/// How a model's products hang together.
class Structure {
 public:
  explicit Structure(const Document& document);

  /// The product, the aggregate that it is part of, and so on. Throws Fault for a cycle.
  [[nodiscard]] std::vector<Entity> lineage(Entity product) const;

  /// References to the openings that cut a product, given its lineage.
  [[nodiscard]] std::vector<Attribute> openings(std::span<const Entity> lineage) const;

  /// References to what is added to a product.
  [[nodiscard]] std::vector<Attribute> projections(Entity product) const;

  /// What holds a product in the spatial structure: its container, aggregate or host.
  [[nodiscard]] std::optional<Entity> holder(Entity product) const;

  /// The nearest storey among a product's holders.
  [[nodiscard]] std::optional<Entity> storey(Entity product) const;

 private:
  Links aggregates_;  ///< From parts.
  Links nests_;       ///< From parts.
  Links containers_;  ///< From elements.
  Links voids_;       ///< From hosts.
  Links hosts_;       ///< From openings.
  Links fillings_;    ///< From doors and windows.
  Links projections_;
};

}  // namespace ifcsdf::ifc
