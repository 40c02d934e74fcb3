// Finds where the polygons of one shell cross or cover each other, and what is left of them.
//
// Each polygon is cut into cells along the lines in which others meet its interior. The winding
// number is constant on either side of a cell, and the cell is on the boundary if it is zero on
// just one side (Zhou et al., "Mesh Arrangements for Solid Geometry", 2016).
#pragma once

#include "geometry/shells/shell.h"

namespace ifcsdf {

/// The boundary of what a closed shell winds around, or null if that is the shell itself.
[[nodiscard]] std::unique_ptr<const Shell::Regularised> regularise(const Shell& shell);

/// The polygons of a shell, indexed so that those which meet one of them can be found.
class Overlaps {
 public:
  /// The shell must outlive it.
  explicit Overlaps(const Shell& shell);

  /// A convex piece of a polygon, whose interior no other polygon meets unless it covers all of it.
  struct Fragment {
    std::vector<glm::dvec3> corners;
    glm::dvec3 witness;                 ///< A point well inside it.
    std::vector<std::uint32_t> covers;  ///< The other polygons that it lies in.
  };

  /// Whether any other polygon meets this one's interior.
  [[nodiscard]] bool is_met(std::uint32_t polygon);

  /// Empty if the polygon has no area.
  [[nodiscard]] std::vector<Fragment> fragments(std::uint32_t polygon);

  /// Whether the limit on work has been reached, so that the answers are no longer complete.
  [[nodiscard]] bool is_spent() const { return budget_ < 0; }

  [[nodiscard]] glm::dvec3 normal(std::uint32_t polygon) const { return normals_[polygon]; }

 private:
  /// Calls `visit(other, points)` for each polygon that meets this one's interior, with the ends of
  /// the line in which it does, or with its corners if it lies in the same plane.
  template <class Visit>
  void for_each_meeting(std::uint32_t polygon, const Visit& visit);

  const Shell& shell_;
  std::vector<glm::dvec3> normals_;
  std::vector<Box> boxes_;  ///< About the first corner.
  Bvh index_;
  std::int64_t budget_;  ///< In comparisons of two polygons.
};

}  // namespace ifcsdf
