// The tolerances that several files share, each with its unit and its reason. Write them as
// `tolerance::zero_length`. One that serves a single file stands in that file.
//
// The scales, from the largest to the smallest:
//
//   1e-4 m          how far facets, and a marched hit, may be from the true surface
//   1e-5 m          the accuracy that is promised for distances
//   1e-7 … 1e-5 m   the model's precision: faces that are nearer coincide
//   4e-7 m          how far a fitted arc may be from the curve that it stands for
//   1e-9 m          no length at all; about the spacing of doubles 10,000 km from the origin
#pragma once

namespace ifcsdf::tolerance {

// Rounding in general

/// In metres. A shorter segment, side or size is rounding error, and counts as none.
inline constexpr double zero_length = 1e-9;

/// In radians. A smaller angle is rounding error, and counts as none.
inline constexpr double zero_angle = 1e-9;

/// A share of a size or of a parameter's range. Less is rounding error, so a count or a side must
/// not depend on it.
inline constexpr double relative_rounding = 1e-9;

// The precision that a user or a file may ask for

/// In metres. The finest precision that is used, whatever a file states. Boundaries are not
/// computed more accurately than this.
inline constexpr double min_precision = 1e-7;

/// In metres. The coarsest precision that is used. A coarser one would break the accuracy that is
/// promised.
inline constexpr double max_precision = 1e-5;

/// In multiples of the model's precision. A wider gap in an outline, or a greater height above its
/// plane, is no longer put down to the exporter's rounding.
inline constexpr double open_gap_factor = 10;

// Directions and maps

/// The sine of an angle. Directions that are nearer to parallel give no usable third axis, so
/// another is chosen.
inline constexpr double parallel_sine = 1e-9;

// Roots and Newton's method

/// In metres. Newton's method has found a point once it is this near, well within `zero_length`.
inline constexpr double newton_residual = 1e-11;

// Lines and arcs

/// In metres. How far a fitted arc may stray from the curve that it stands for. It is below half
/// the default precision, so two fits of one curve still coincide.
inline constexpr double arc_fit = 4e-7;

/// In metres. A line of a path that is no longer joins a point to its repeat, and has no direction.
inline constexpr double empty_segment = 1e-12;

/// In metres. A smaller gap between the pieces of a centre line, or a smaller step past its end,
/// comes from rounded chainages.
inline constexpr double chainage_gap = 1e-3;

/// In metres. The step of central differences along a centre line. At survey coordinates it still
/// gives directions to 1e-7.
inline constexpr double chainage_step = 1e-2;

// Profiles

/// In metres. A shorter segment of a profile, or a narrower loop, would give a face with no
/// reliable normal, and is left out.
inline constexpr double profile_sliver = 1e-8;

/// In metres. A smaller gap in a loop is pulled shut, and loops that are nearer touch. It is the
/// coarsest precision.
inline constexpr double profile_gap = 1e-5;

// Surfaces of revolution

/// In metres. A part of a revolved profile that is nearer to the axis lies on it, and sweeps no
/// face. It is the finest precision.
inline constexpr double meridian_on_axis = 1e-7;

// Sweeps and lofts

/// In metres. How wide a gap a joint of a tube may open at its surface and still count as smooth.
/// Exporters round the tangents of arcs.
inline constexpr double tube_joint = 2e-6;

/// In radians. Along a directrix, tangents or profile axes that differ by less are the same: a
/// micrometre for each metre of profile.
inline constexpr double same_direction = 1e-6;

/// In radians. A corner that is nearer to a half turn has no usable mitre plane.
inline constexpr double directrix_reversal = 1e-3;

// Curved breps

/// In metres. An edge this near to a surface, or to a line of one parameter on it, lies on that. It
/// is past the error of a fitted arc, and twice it is less than `probe_distance`.
[[nodiscard]] constexpr double edge_on_surface(double precision) {
  return precision > 1e-6 ? precision / 2 : 5e-7;
}

/// In metres. A vertex that is farther from a surface does not belong to it. Exporters round
/// vertices, and fit edges, ten times as finely.
inline constexpr double vertex_gap = 1e-3;

// Numbers that exporters round

/// In radians. An angle that is past a full turn by less, such as 6.2832, is a full turn.
inline constexpr double turn_excess = 1e-3;

/// The sine of an angle. An axis of revolution that leans by less lies in its profile's plane.
inline constexpr double axis_tilt = 1e-5;

/// A share of another misfit. A reading of a file that misses by less than this share of what the
/// stated reading misses by is the one that was meant.
inline constexpr double better_reading = 1e-2;

// Seams and probes, which follow the model's precision

/// In metres. How far from a curve or a border a point must lie before the booleans can say on
/// which side it is: past the precision, and past the error of two fitted arcs.
[[nodiscard]] constexpr double probe_distance(double precision) { return 1.5 * precision + 1e-6; }

/// In metres. The seam between two patches of a single sweep or primitive, which is only rounding.
inline constexpr double rounding_seam = 1e-7;

// Making solids

/// In metres. How far a profile may reach across its axis of revolution, as files round it.
inline constexpr double axis_overlap = 1e-5;

/// In metres. How far a tube is drawn out past the mitre that cuts it, so that the cut is clean.
inline constexpr double mitre_overrun = 1e-4;

// Booleans

/// A slope. Planes that part faster cannot coincide, however small their overlap.
inline constexpr double coincident_slope = 1e-3;

/// The cosine between two normals, about 6°. Above it two surfaces run along each other.
inline constexpr double tangent_cosine = 0.995;

// The union of a scene

/// In metres. A narrower gap between two solids counts as filled. It is short of 0.5 mm by the
/// promised accuracy, so that a gap of just that width stays open however it was rounded.
inline constexpr double filled_gap = 4.9e-4;

/// In metres. A surface that is moved this far along its normal is in general position: clear of
/// the rounding in faces that coincide with it, and at no round number.
inline constexpr double general_position = 7.319e-7;

/// In metres. How far a fitted arc may stray from a curve in which two solids meet. Both keep such
/// arcs for each joint, so they are as few as the promised accuracy allows.
inline constexpr double joint_fit = 4e-6;

// Queries

/// In metres, and as a share of the distance. Together they are the promised accuracy, within which
/// two distances tie.
inline constexpr double tie_distance = 1e-5;
inline constexpr double tie_share = 1e-6;

/// In metres. Faces of two instances coincide if they are nearer, since their distances tie.
inline constexpr double flush_distance = tie_distance - general_position;

/// In metres. A point this near to a surface is on it, and its gradient is that face's normal.
inline constexpr double on_surface = 1e-9;

/// A slope. A ray that closes in on a plane more slowly runs along it.
inline constexpr double parallel_ray = 1e-10;

/// In metres. A ray that passes this near to a solid touches it, so that none slips between two
/// solids that meet. It covers the rounding of survey coordinates.
inline constexpr double ray_contact = 1e-8;

/// In metres. A ray starts this far back, so that it hits the surface that it stands on whichever
/// way its origin was rounded. The search for a further crossing starts as far on, for each metre.
inline constexpr double ray_offset = 1e-9;

/// The squared cosine between a normal and the way to a point. Below it the foot is on a border.
inline constexpr double interior_foot = 0.999;

// Marching

/// In metres. Towards a level set that is not convex, no step is shorter, so that a ball which
/// slides along an edge still gets on. It is a fifth of the clearance that is promised.
inline constexpr double min_level_step = 2e-5;

// Pairs and measures

/// In metres. The search for a gap ends when nothing can be nearer by this much: half of the
/// accuracy that is promised.
inline constexpr double gap_search = 1e-5;

/// In metres. The same for the depth of an overlap.
inline constexpr double depth_search = 5e-5;

/// In metres. A facet that strays less from its patch is flat, and one that reaches less far into a
/// cell does not cross it. A few of these fit in what the searches leave of the accuracy.
inline constexpr double flat_facet = 5e-6;

/// In metres. Solids whose surfaces are this near to each other everywhere are the same. One of
/// them may be faceted, to 0.1 mm.
inline constexpr double same_solid = 1.5e-4;

// Floats, which only rule boxes out

/// A share of a limit on a distance, several times a float's rounding of 6e-8. A test in floats is
/// widened by it.
inline constexpr double float_limit = 2e-6;

/// What stands for zero in a divisor. The product of three inverses is still finite.
inline constexpr double tiny_divisor = 1e-18;

/// What keeps a squared length from zero. Its root is far below any length, and its inverse finite.
inline constexpr double tiny_square = 1e-200;

// Pictures

/// In metres. A shadow ray starts this far off its surface, clear of the widest seam.
inline constexpr double shadow_bias = 2e-4;

/// In metres. Crossings that are nearer to each other are one layer of glass, and a face has the
/// material that lies this far behind it.
inline constexpr double layer_gap = 10 * tie_distance;

/// A sine, or one less a cosine. Two directions of a camera that differ less are parallel.
inline constexpr double parallel_view = 1e-9;

}  // namespace ifcsdf::tolerance
