// Splits solids into parts that do not touch, and so need no boolean between them. A solid that
// comes again, under any rigid placement, gets the same parts, even if it was made anew.
#pragma once

#include <deque>
#include <memory_resource>
#include <unordered_map>

#include "field/part.h"
#include "solid/interned_nodes.h"

namespace ifcsdf {

struct PlacedPart {
  Placement placement;  ///< Of the part's local frame. It may mirror.
  const Part* part;
  const Style* style;  ///< For faces with none of their own; may be null.
};

/// The solids must outlive it.
class PartLibrary {
 public:
  explicit PartLibrary(double precision) : precision_{precision} {}

  void add_parts_of(const Solid& solid, std::vector<PlacedPart>& parts) {
    if (!solid.empty()) add_parts(solid, {}, nullptr, 0, parts);
  }

  /// The parts stay where they are.
  [[nodiscard]] std::deque<Part> release() && { return std::move(parts_); }

 private:
  const Part& part_for(const Solid& solid);
  void add_parts(const Solid& solid, const Affine& map, const Style* style, int depth,
                 std::vector<PlacedPart>& parts);
  std::vector<PlacedPart> split(const Solid& solid, int depth);

  double precision_;
  std::deque<Part> parts_;
  InternedNodes interned_;
  std::pmr::monotonic_buffer_resource arena_;  ///< Keeps the next from leaving holes between parts.
  std::pmr::unordered_map<const SolidNode*, const Part*> shared_{&arena_};
  std::unordered_map<const SolidNode*, std::vector<PlacedPart>> unions_;
};

}  // namespace ifcsdf
