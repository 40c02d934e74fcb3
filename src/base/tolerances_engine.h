#pragma once

#include "base/tolerances.h"

namespace ifcsdf::tolerance {

// The model's precision, within which faces coincide

/// In metres. How far from a curve or a border a point must lie before the booleans can say on
/// which side it is: past the precision, and past the error of two fitted arcs.
[[nodiscard]] constexpr double probe_distance(double precision) { return 1.5 * precision + 1e-6; }

/// In metres. The seam between two patches of a single sweep or primitive, which is only rounding.
inline constexpr double rounding_seam = 1e-7;

// Making solids

/// In radians. A revolution by less has no volume.
inline constexpr double zero_revolution = 1e-9;

/// In radians. A revolution this near to a full turn is one: files round 2π to a few digits.
inline constexpr double full_revolution = 1e-7;

/// In metres. How far a profile may reach across its axis of revolution, as files round it.
inline constexpr double axis_overlap = 1e-5;

/// A determinant over the cube of the map's greatest scale. Below it the inverse has too few
/// digits.
inline constexpr double singular_map = 1e-12;

/// In metres. A shorter gap or line in a swept disk's path comes from rounding, and is no corner.
inline constexpr double directrix_gap = 1e-4;

/// In metres. How far a tube is drawn out past the mitre that cuts it, so that the cut is clean.
inline constexpr double mitre_overrun = 1e-4;

// Booleans

/// In metres, and again as a share of the size. Room around a solid's box, so that the ends of a
/// half-space's face lie well clear of the solid.
inline constexpr double clip_margin = 1e-3;

/// A slope. Planes that part faster cannot coincide, however small their overlap.
inline constexpr double coincident_slope = 1e-3;

/// A slope. Planes that part more slowly have no line in common that doubles can place.
inline constexpr double parallel_slope = 1e-11;

/// A slope. A polygon is cut back early to a half-space only if they meet at least this steeply.
inline constexpr double early_clip_slope = 1e-2;

/// The cosine between two normals, about 6°. Above it two surfaces run along each other.
inline constexpr double tangent_cosine = 0.995;

/// In metres. Surface intersection halves no smaller window, since arcs are fitted no finer.
inline constexpr double smallest_window = 3e-7;

/// In metres. The first windows stand this far inside a face, where no neighbour's border runs.
inline constexpr double window_inset = 1e-7;

/// In metres. The rounding error in a difference of two sampled distances.
inline constexpr double sample_noise = 1e-14;

/// In metres, and as a share of the height on the other side. A surface that dips through another
/// by less than either only touches it.
inline constexpr double touching_depth = 1e-13;
inline constexpr double touching_share = 1e-3;

/// In metres. Pieces of an intersection curve this near to one line or circle are joined into it.
inline constexpr double same_curve = 1e-8;

/// A slope. A cut that strays less from a line of constant u or v is that line.
inline constexpr double upright_cut = 1e-5;

/// In metres. Corners this near to a rectangle's make one, which has a quicker kernel.
inline constexpr double rectangle_corner = 1e-10;

/// In metres. How far half the perimeter of a patch may be from that of the box's face that it is.
inline constexpr double box_perimeter = 1e-8;

/// In metres. Membership is asked at most this far from a point, so that few operands are near.
inline constexpr double membership_step = 1e-3;

// Queries

/// In metres, and as a share of the distance. Together they are the promised accuracy, within which
/// two distances tie.
inline constexpr double tie_distance = 1e-5;
inline constexpr double tie_share = 1e-6;

/// In metres. A marched ray this near to a surface has reached it.
inline constexpr double march_contact = 1e-4;

/// In metres. Boxes grow by this for a ray, so that none slips between two that touch.
inline constexpr double box_overlap = 1e-8;

/// In metres. A ray starts this far back, so that it hits the surface that it stands on whichever
/// way its origin was rounded. The search for a further crossing starts as far on, for each metre.
inline constexpr double ray_offset = 1e-9;

/// A share of b² in a quadratic. A discriminant that is negative by less may be a tangent, rounded.
inline constexpr double tangent_discriminant = 1e-10;

/// A direction whose squared length is this near to 1 is left as it is.
inline constexpr double normalised_ray = 1e-15;

/// A squared length's distance from 1 that an assertion takes for a unit vector.
inline constexpr double asserted_unit_length = 1e-6;

/// The squared cosine between a normal and the way to a point. Below it the foot is on a border.
inline constexpr double interior_foot = 0.999;

/// A slope. A flat face that leans less along an axis is not split across it.
inline constexpr double split_slope = 0.01;

/// In metres. The least side of the box that points are sorted in, so that no scale is infinite.
inline constexpr double morton_extent = 1e-12;

// Floats, which only rule boxes out

/// Shares of a value, each several times a float's rounding of 6e-8, by which a test in floats is
/// widened: for a coordinate, for a box's size, for a limit on a distance, and for its square.
inline constexpr double float_coordinate = 5e-7;
inline constexpr double float_extent = 1e-6;
inline constexpr double float_limit = 2e-6;
inline constexpr float float_square = 1e-5F;

/// What stands for zero in a divisor. The product of three inverses is still finite.
inline constexpr double tiny_divisor = 1e-18;

/// What keeps a component of a unit vector from zero, so that the vector can be normalised again.
inline constexpr double tiny_component = 1e-30;

/// What keeps a squared length from zero. Its root is far below any length, and its inverse finite.
inline constexpr double tiny_square = 1e-200;

// Pictures

/// In metres. A shadow ray starts this far off its surface, clear of the widest seam.
inline constexpr double shadow_bias = 2e-4;

/// In metres. Crossings that are nearer to each other are one layer of glass.
inline constexpr double layer_gap = 10 * tie_distance;

/// An opacity above which less than a byte's step comes through.
inline constexpr float opaque_alpha = 0.995F;

/// A cosine of incidence. At a flatter angle a texture's footprint grows no longer.
inline constexpr double grazing_footprint = 1e-3;

/// A sine, or one less a cosine. Two directions of a camera that differ less are parallel.
inline constexpr double parallel_view = 1e-9;

/// The z of a unit normal, within 1° of upright. Above it a flat face is level, and has no uphill.
inline constexpr double level_face = 0.9999;

/// In radians. A narrower field of view is none.
inline constexpr double zero_field_of_view = 1e-9;

/// A slope of the distance across a slice. Where it is flatter there are no contours.
inline constexpr double level_field = 1e-3;

/// Added to a logarithm before it is rounded down, so that a power of ten stays one.
inline constexpr double decade_rounding = 1e-9;

}  // namespace ifcsdf::tolerance
