#pragma once

#include "solid/parts.h"

namespace ifcsdf {

/// One placement of a part.
struct alignas(64) Instance {
  glm::dvec3 origin;    ///< From the index's origin.
  glm::dmat3 to_local;  ///< Orthonormal.
  const Part* part;
  const Style* style;  ///< For patches with none of their own.
  std::int32_t element;
  bool clear;  ///< Whether that style lets light through.

  [[nodiscard]] glm::dvec3 local(glm::dvec3 p) const { return to_local * (p - origin); }
  [[nodiscard]] Placement placement() const { return {origin, glm::transpose(to_local)}; }

  [[nodiscard]] bool is_clear(const Patch& patch) const {
    return patch.has(Patch::styled) ? patch.has(Patch::clear) : clear;
  }
};

}  // namespace ifcsdf
