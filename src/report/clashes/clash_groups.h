// Rolls clashes up to wholes, and groups them by their cause.
#pragma once

#include <span>
#include <string>

#include "ifcsdf/scene.h"

namespace ifcsdf::report {

/// The outermost whole that an element is a part of, or else the element itself.
struct Product {
  std::string id;  ///< As `lasting_id` gives it.
  std::string ifc_class;
  std::string name;
  std::int32_t element;  ///< That which it was found from.
};

[[nodiscard]] Product product_of(const Scene& scene, std::int32_t element);

/// Clashes are given by their indices, worst first: by their move, and then by their distance.
struct ClashGroup {
  struct Counterpart {
    Product product;
    std::vector<std::size_t> clashes;

    /// The element of its worst clash that gives way: services to fittings, those to walls, and
    /// walls to the structure. Among equals it is a cause of several, or else the smaller.
    std::int32_t moving;
  };

  Product cause;
  std::vector<Counterpart> counterparts;  ///< Worst first.
  std::vector<std::size_t> clashes;       ///< Of all of them.
};

/// Of the clashes with no relation, worst first. It is the greedy vertex cover: the cause is the
/// product that clashes with the most others which no group has yet. The order of the files and of
/// the clashes plays no part.
[[nodiscard]] std::vector<ClashGroup> group_clashes(const Scene& scene,
                                                    std::span<const Clash> clashes);

}  // namespace ifcsdf::report
