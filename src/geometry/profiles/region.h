// Tells whether a point lies in an area that lines and arcs bound.
//
// A ray from the point towards +x crosses the border an odd number of times if the point is inside.
// The border is cut into pieces that are monotone in y, so that the ray crosses each at most once.
// A piece holds its lower end and not its upper, so a ray through a corner is counted correctly.
#pragma once

#include <cstdint>
#include <glm/mat2x2.hpp>
#include <optional>

#include "ifcsdf/curve.h"

namespace ifcsdf {

/// The part of the plane z = 0 that closed loops enclose, by the even-odd rule.
class Region {
 public:
  /// A piece of the border that is monotone in x and in y, with `low` below `high`.
  struct MonotonePiece {
    glm::dvec2 low;
    glm::dvec2 high;
    int bulge;  ///< 1 if it lies to the left of its chord, -1 if to the right, 0 if straight.
    glm::dvec2 centre;
    glm::dmat2 to_unit_circle;
  };

  explicit Region(Curve border);

  [[nodiscard]] const Curve& border() const { return border_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] std::span<const MonotonePiece> pieces() const { return pieces_; }
  [[nodiscard]] bool contains(glm::dvec2 p) const;

 private:
  void make_slabs();
  [[nodiscard]] std::size_t slab_at(double y) const;

  Curve border_;
  Box bounds_;
  std::vector<MonotonePiece> pieces_;

  /// If there are many pieces, those that reach into each horizontal slab of equal height.
  std::vector<std::vector<std::uint32_t>> slabs_;
};

/// A disc, or with an inner radius a ring.
struct Annulus {
  glm::dvec3 centre;
  double radius;
  double inner_radius;
};

/// The region as an annulus, if it is one.
[[nodiscard]] std::optional<Annulus> as_annulus(const Region& region);

/// Positive if the closed loop turns counter-clockwise.
[[nodiscard]] double signed_area(std::span<const Segment> loop);

}  // namespace ifcsdf
