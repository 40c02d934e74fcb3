#pragma once

#include <optional>

#include "ifc/model/placements.h"
#include "ifc/model/structure.h"
#include "ifc/solids/shapes.h"

namespace ifcsdf::ifc {

struct Product {
  Element element;
  glm::dvec3 origin{0};
  std::uint64_t instances = 0;
  bool has_damaged_text = false;
};

/// Makes elements of products, for any number of threads.
class Products {
 public:
  Products(const Document& document, const Structure& structure, Placements& placements,
           Shared& shared)
      : structure_{structure},
        placements_{placements},
        shared_{shared},
        shapes_{document, shared} {}

  /// Nothing if the product has no body.
  [[nodiscard]] std::optional<Product> read(Entity product);

 private:
  /// Adds representations to `shape`, and returns their solids.
  std::vector<Solid> solids_of(std::span<const Entity> representations, Shape& shape);

  /// The union of openings or projections, in their host's frame.
  Solid features(std::span<const Attribute> references, const Frame& host, Shape& shape);

  const Structure& structure_;
  Placements& placements_;
  Shared& shared_;
  Shapes shapes_;
};

}  // namespace ifcsdf::ifc
