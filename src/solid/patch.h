// Patches: the simple pieces that a boundary is made of, each with a closed form for its distance
// and for its crossing with a ray. A patch has a local frame in which that form is shortest.
#pragma once

#include <cstdint>

#include "geometry/affine.h"

namespace ifcsdf {

/// A piece of a solid's boundary, laid out for the kernels. The distance to a patch covers its own
/// border, and the side of it that a point is on is evidence for the sign.
struct alignas(64) Patch {
  enum class Kind : std::uint8_t {
    rectangle,  ///< In z = 0, facing +z, and centred.
    polygon,    ///< In z = 0, facing +z, and convex.
    ruled,      ///< A line turned about z, as far on either side of +x.
    toroidal,   ///< A circular arc, turned likewise.
  };

  enum Flag : std::uint8_t {
    edge = 1,          ///< A curve where a trimmed patch ends. It has no sides, and no ray hits it.
    trimmed = 2,       ///< Only some of its points survive.
    non_rigid = 4,     ///< Its frame changes lengths.
    sheet = 8,         ///< Both of its sides are outside.
    styled = 16,       ///< It has a style of its own,
    transparent = 32,  ///< which lets light through.
    mitred = 64,       ///< A whole cylinder that ends in two slanting planes.
    infill = 128,      ///< It closes the mouth of a filled gap, and is the face of no solid.
  };

  glm::dvec3 origin;
  glm::dmat3 to_local;
  glm::dvec2 half;  ///< Of a rectangle's sides, or the cosine and sine of half the turn.
  union {
    std::uint32_t first_side;  ///< Of a flat patch, into `Boundary::sides`.
    std::uint32_t meridian;    ///< Of a curved patch, into `Boundary::meridians`.
  };
  std::uint32_t source;  ///< Into `Boundary::sources`.
  union {
    std::uint32_t curved_face;  ///< Of a curved patch, into `Boundary::curved_faces`.
    std::uint32_t edge_curve;   ///< Of an edge, into `Boundary::edges`.
  };
  std::uint16_t side_count;
  Kind kind;
  std::uint8_t flags;

  [[nodiscard]] bool has(int any_of) const { return (flags & any_of) != 0; }
  [[nodiscard]] bool is_flat() const { return kind <= Kind::polygon; }
};

/// One side of a polygon, in its patch's frame.
struct Side {
  glm::dvec2 normal;  ///< Outward.
  double offset;      ///< Along the normal.
  double middle;      ///< Along the side, counter-clockwise.
  double half_length;
};

/// What a curved patch turns, in (rho, z).
struct Meridian {
  glm::dvec2 centre;     ///< The middle of a line, or the centre of an arc.
  glm::dvec2 direction;  ///< Along a line, or towards the middle of an arc.
  glm::dvec2 half;  ///< Half a line's length in x, or the cosine and sine of half an arc's sweep.
  double radius;
  double facing;  ///< As in Surface.
  double shrink;  ///< A length in the patch's frame, times this, is at most that in space.
  std::uint32_t first_mitre = 0;
};

/// An end of a mitred patch: an ellipse, on which z is mean + rise · cos(angle from `uphill`).
struct Mitre {
  double mean;
  glm::dvec2 uphill;
  double rise;
  double major;  ///< Half of the long axis.
};

}  // namespace ifcsdf
