// An instance: one placement of a part. Queries move into its local frame, and the part never
// moves.
#pragma once

#include "scene/index/exposure.h"

namespace ifcsdf {

inline constexpr std::int32_t no_instance = -1;

/// In place of a patch's number, where a query met a closed form.
inline constexpr std::int32_t no_patch = -1;

struct alignas(64) Instance {
  glm::dvec3 origin;    ///< From the index's origin.
  glm::dmat3 to_local;  ///< Orthonormal.
  const Part* part;
  const Style* style;        ///< For patches with none of their own.
  const Exposure* exposure;  ///< In a fused scene, for the part's own patches. Otherwise null.
  std::int32_t element;
  bool transparent;  ///< Whether that style lets light through.

  [[nodiscard]] glm::dvec3 local(glm::dvec3 p) const { return to_local * (p - origin); }
  [[nodiscard]] Placement placement() const { return {origin, glm::transpose(to_local)}; }

  /// Holds the part, but need not be tight.
  [[nodiscard]] Box box() const { return Affine::of(placement())(part->bounds().box); }

  /// Whether neighbours cover some of the part, so that its closed form does not hold.
  [[nodiscard]] bool is_covered() const { return exposure != nullptr && exposure->hides_any(); }

  [[nodiscard]] bool hides(std::size_t patch) const {
    return is_covered() && exposure->hidden()[patch];
  }

  /// The same, but for `no_patch` whether it hides any.
  [[nodiscard]] bool may_hide(std::int32_t patch) const {
    return patch == no_patch ? is_covered() : hides(patch);
  }

  [[nodiscard]] bool is_transparent(const Patch& patch) const {
    return patch.has(Patch::styled) ? patch.has(Patch::transparent) : transparent;
  }

  /// For a closed form, whose faces are all alike in this.
  [[nodiscard]] bool is_transparent(const Field& field) const {
    return field.boundary != nullptr ? is_transparent(field.boundary->patches[0]) : transparent;
  }
};

}  // namespace ifcsdf
