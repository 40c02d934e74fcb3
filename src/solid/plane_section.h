// Where a plane cuts a patch. The plane is z = level in some frame, and must be in general
// position: no face lies in it.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

/// The line in which the plane cuts a convex polygon, if it does.
[[nodiscard]] std::optional<Segment> level_line(std::span<const glm::dvec3> corners, double level);

/// One patch at a time, in the frame of the plane. It keeps its memory from one to the next.
class PlaneSection {
 public:
  /// The map must keep lengths. The patch is no edge.
  void place(const Boundary& boundary, const Patch& patch, const Affine& to_frame);

  /// Of a flat patch.
  [[nodiscard]] std::span<const glm::dvec3> corners() const { return corners_; }

  /// Of a curved patch.
  [[nodiscard]] const Face& face() const { return face_; }

  /// Around the patch.
  [[nodiscard]] const Box& box() const { return box_; }

  /// The one that it has, or would have, at a point of its surface.
  [[nodiscard]] glm::dvec3 normal(glm::dvec3 p) const;

  /// Lines and circular arcs with the back of the patch on their left, as seen from above. They
  /// cover at least what lies over `window`. Trimming is not applied.
  [[nodiscard]] Curve curves(double level, const Box& window, LimitsReached& reached) const;

  /// The pieces of one of those curves that trimming leaves.
  [[nodiscard]] Curve surviving(const Segment& curve, double level) const;

 private:
  const Boundary* boundary_ = nullptr;
  const Patch* patch_ = nullptr;
  Affine to_frame_;
  std::vector<glm::dvec3> corners_;
  glm::dvec3 flat_normal_{0};
  Face face_;
  Box box_;
};

}  // namespace ifcsdf
