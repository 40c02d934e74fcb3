// An instance: one placement of a part. Queries move into its local frame, and the part never
// moves.
#pragma once

#include "field/part.h"

namespace ifcsdf {

inline constexpr std::int32_t no_instance = -1;

/// In place of a patch's number, where a query met a closed form.
inline constexpr std::int32_t no_patch = -1;

struct alignas(64) Instance {
  glm::dvec3 origin;    ///< From the index's origin.
  glm::dmat3 to_local;  ///< Orthonormal.
  const Part* part;
  const Style* style;  ///< For patches with none of their own.
  std::int32_t element;
  bool transparent;  ///< Whether that style lets light through.

  [[nodiscard]] glm::dvec3 local(glm::dvec3 p) const { return to_local * (p - origin); }
  [[nodiscard]] Placement placement() const { return {origin, glm::transpose(to_local)}; }

  [[nodiscard]] bool is_transparent(const Patch& patch) const {
    return patch.has(Patch::styled) ? patch.has(Patch::transparent) : transparent;
  }

  /// For a closed form, whose faces are all alike in this.
  [[nodiscard]] bool is_transparent(const Field& field) const {
    return field.boundary != nullptr ? is_transparent(field.boundary->patches[0]) : transparent;
  }
};

}  // namespace ifcsdf
