// A part's field: its signed distance as a function of a point in its local frame.
//
// A simple shape that no boolean touches has a closed form, and so has any part whose boundary is a
// box. Every other part's field is the distance to the nearest patch of its boundary.
#pragma once

#include "field/prism.h"
#include "field/swept_disk.h"
#include "solid/boundary.h"

namespace ifcsdf {

/// In place of a closed form.
struct NearestPatch {};

struct Field {
  /// The closed form of a shape, whose bounds are the part's local frame, if it has one. The
  /// simplest is taken: an extruded rectangle is a block, and a straight bar a cylinder.
  [[nodiscard]] static std::optional<Field> of(const Shape& shape, const OrientedBox& bounds);

  /// The boundary must outlive the field.
  [[nodiscard]] static Field of(const Boundary& boundary);

  [[nodiscard]] bool has_closed_form() const { return !std::holds_alternative<NearestPatch>(form); }
  [[nodiscard]] bool is_primitive() const {
    return form.index() < std::variant_size_v<PrimitiveOr<>>;
  }

  /// Null for any other form.
  [[nodiscard]] const SweptDiskField* swept_disk() const {
    const auto* disk = std::get_if<std::unique_ptr<const SweptDiskField>>(&form);
    return disk != nullptr ? disk->get() : nullptr;
  }

  struct Value {
    double distance;
    glm::dvec3 gradient;
  };

  /// For a closed form.
  [[nodiscard]] Value at(glm::dvec3 p) const;

  PrimitiveOr<NearestPatch, std::unique_ptr<const PrismField>,
              std::unique_ptr<const SweptDiskField>>
      form;
  glm::dvec3 shift{0};   ///< Takes a point from the part's frame to that of the form.
  double thickness = 0;  ///< About that of its thickest operand.

  /// Set if the field was made from it: for NearestPatch, and for a boundary that is a box.
  const Boundary* boundary = nullptr;
};

}  // namespace ifcsdf
