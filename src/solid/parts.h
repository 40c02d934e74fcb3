// Parts: the pieces of an element's solid that do not touch each other, and so need no boolean
// between them. A part is the unit of instancing, and of the work that is put off until first use.
#pragma once

#include <atomic>
#include <deque>
#include <unordered_map>

#include "solid/boundary.h"

namespace ifcsdf {

/// A solid whose boundary is built on first use, and shared by all its placements.
class Part {
 public:
  Part(Solid solid, double precision) : solid_{std::move(solid)}, precision_{precision} {}

  /// Its frame is that of the boundary.
  [[nodiscard]] const OrientedBox& bounds() const { return *SolidNode::of(solid_).bounds; }

  [[nodiscard]] const Boundary& boundary() const {
    const Boundary* ready = ready_.load(std::memory_order_acquire);
    return ready != nullptr ? *ready : build();
  }

 private:
  const Boundary& build() const;

  mutable std::atomic<const Boundary*> ready_ = nullptr;
  mutable std::mutex building_;
  mutable std::unique_ptr<const Boundary> boundary_;
  Solid solid_;
  double precision_;
};

struct PlacedPart {
  Placement placement;  ///< Of the part's boundary. It may mirror.
  const Part* part;
  const Style* style;  ///< For faces with none of their own; may be null.
};

/// Splits solids into parts that do not touch, and so need no boolean between them. A solid that
/// comes again, under any rigid placement, gets the same parts. The solids must outlive this.
class PartLibrary {
 public:
  explicit PartLibrary(double precision) : precision_{precision} {}

  void add_parts_of(const Solid& solid, std::vector<PlacedPart>& parts) {
    if (!solid.empty()) add_parts(solid, {}, nullptr, 0, parts);
  }

  [[nodiscard]] const std::deque<Part>& parts() const { return parts_; }

 private:
  const Part& part_for(const Solid& solid);
  void add_parts(const Solid& solid, const Affine& map, const Style* style, int depth,
                 std::vector<PlacedPart>& parts);
  std::vector<PlacedPart> split(const Solid& solid, int depth);

  double precision_;
  std::deque<Part> parts_;
  std::unordered_map<const SolidNode*, const Part*> shared_;
  std::unordered_map<const SolidNode*, std::vector<PlacedPart>> unions_;
};

}  // namespace ifcsdf
