// Every tolerance of the engine, each with its unit and its reason. Lengths are in metres and
// angles in radians. Write them as `tolerance::zero_length`.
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

// The precision and the facet tolerance that a user or a file may ask for

/// In metres. The finest precision that is used, whatever a file states. Boundaries are not
/// computed more accurately than this.
inline constexpr double min_precision = 1e-7;

/// In metres. The coarsest precision that is used. A coarser one would break the accuracy that is
/// promised.
inline constexpr double max_precision = 1e-5;

/// In metres. The finest facet tolerance. Finer facets would be welded together at any precision.
inline constexpr double min_facet = 1e-7;

/// In multiples of the model's precision. A wider gap in an outline, or a greater height above its
/// plane, is no longer put down to the exporter's rounding.
inline constexpr double open_gap_factor = 10;

// Directions and maps

/// No unit. How far from 1 the length of a unit vector may be in a contract.
inline constexpr double unit_length = 1e-9;

/// The sine of an angle. Directions that are nearer to parallel give no usable third axis, so
/// another is chosen.
inline constexpr double parallel_sine = 1e-9;

/// The sine of an angle. Two axes that are nearer to parallel define no frame, and are refused.
inline constexpr double degenerate_axes = 1e-12;

/// No unit. How far the Gram matrix of a map may be from the identity for it to count as keeping
/// lengths: a micrometre in 10 km.
inline constexpr double rigid_map = 1e-10;

/// No unit. The same for the frame of a curved surface. It is looser, since that frame comes from
/// rounded arcs and a non-rigid surface is much slower to query.
inline constexpr double rigid_surface = 1e-8;

/// No unit. A map within a plane that is this near to the identity leaves a face's region as it is,
/// so that the region can be shared.
inline constexpr double identity_map = 1e-13;

// Roots and Newton's method

/// A share of the first bracket. A root search ends at a shorter step.
inline constexpr double root_bracket = 1e-14;

/// A share of the root's size, about two units in its last place. No shorter step can be taken.
inline constexpr double root_rounding = 4e-16;

/// In metres. Newton's method has found a point once it is this near, well within `zero_length`.
inline constexpr double newton_residual = 1e-11;

/// A share of the distance from the origin. It is added to `newton_residual`, which rounding puts
/// out of reach far away.
inline constexpr double newton_rounding = 1e-14;

/// The sine of an angle. Curves that meet at a smaller one are tangent, and Newton's method cannot
/// tell where.
inline constexpr double tangent_crossing = 1e-6;

// Bounding volume hierarchies

/// A share of the largest coordinate, about eight units in the last place of a float. Boxes grow by
/// it, to cover the rounding of float queries.
inline constexpr double bvh_padding = 1e-6;

/// In metres. The least spread of centres that binning divides by, which keeps the quotient a
/// finite float.
inline constexpr float bvh_min_extent = 1e-20F;

// Lines and arcs

/// In metres. How far a fitted arc may stray from the curve that it stands for. It is below half
/// the default precision, so two fits of one curve still coincide.
inline constexpr double arc_fit = 4e-7;

/// The height of a triangle as a share of its length. Three points that are flatter give a line,
/// since the centre of their arc would be mostly rounding error.
inline constexpr double collinear_arc = 1e-8;

/// A share of the radius. An ellipse whose axes differ by less is a circle.
inline constexpr double circular_arc = 1e-9;

/// A share of the distance from the origin. An arc's axes are differences of coordinates, and so
/// carry this much rounding error.
inline constexpr double centre_rounding = 1e-15;

/// Per metre of radius. On a circle of more than 1 km, `zero_length` grows with the radius, as the
/// rounding of its angles does.
inline constexpr double zero_length_growth = 1e-3;

/// In metres. A line of a path that is no longer joins a point to its repeat, and has no direction.
inline constexpr double empty_segment = 1e-12;

/// A share of a segment. If trimming leaves less of it, the trim was meant to be at its end.
inline constexpr double path_sliver = 1e-10;

/// In metres. A shorter fillet, or a shorter edge between two fillets, is left out.
inline constexpr double fillet_remnant = 1e-11;

/// In metres. Fillets that overrun their edge by less were meant to meet, so shrinking them is not
/// reported.
inline constexpr double fillet_overrun = 1e-7;

/// In metres. How near the search for a distance along a curve must come to it.
inline constexpr double station_residual = 1e-10;

/// In metres. A smaller gap between the pieces of an alignment, or a smaller step past its end,
/// comes from rounded stations.
inline constexpr double station_gap = 1e-3;

/// A share of an integral and of its range. Two estimates that differ by less have converged.
inline constexpr double quadrature = 1e-12;

/// In metres. The step of central differences along an alignment. At survey coordinates it still
/// gives directions to 1e-7.
inline constexpr double station_step = 1e-2;

// Profiles

/// In metres. A shorter segment of a profile, or a narrower loop, would give a face with no
/// reliable normal, and is left out.
inline constexpr double profile_sliver = 1e-8;

/// In metres. A smaller gap in a loop is pulled shut, and loops that are nearer touch. It is the
/// coarsest precision.
inline constexpr double profile_gap = 1e-5;

/// A share of a profile's width. In a tiny profile, loops must be this near to touch.
inline constexpr double profile_gap_share = 1e-3;

// Surfaces of revolution

/// In metres. A straight meridian that rises by less sweeps a flat ring, and not a cone.
inline constexpr double flat_meridian = 1e-8;

/// In metres. A part of a revolved profile that is nearer to the axis lies on it, and sweeps no
/// face. It is the finest precision.
inline constexpr double meridian_on_axis = 1e-7;

/// In metres. An arc whose centre is nearer to the axis sweeps a sphere, and not a torus.
inline constexpr double sphere_centre = 1e-10;

/// In metres. A point on the axis is moved out by this much before it is tested against a profile
/// whose border runs along the axis.
inline constexpr double axis_clearance = 1e-10;

/// In metres. A point that is nearer to the axis has no meaningful angle about it.
inline constexpr double azimuth_radius = 1e-11;

/// In metres. The least radius by which a face's angles are turned into lengths, so that it can be
/// divided by.
inline constexpr double min_face_radius = 1e-12;

// Meshes

/// In metres. When a flat face is cut into convex pieces, a corner this near to a cut lies on it,
/// so that no sliver is made.
inline constexpr double face_partition = 1e-8;

/// The sine of an angle. A corner that turns inward by less is straight, and leaves its polygon
/// convex.
inline constexpr double reflex_sine = 1e-10;

/// In square metres. A triangle of a polygon's fan may have this much negative area, doubled, as
/// three points on a line do after rounding.
inline constexpr double reflex_area = 1e-14;

/// In radians. Faces around an edge are turned by this much into their material before they are
/// sorted, so that two that touch get a definite order.
inline constexpr double radial_bias = 1e-4;

/// In metres. A narrower hole in a shell is a crack, and no missing face. Some exporters round
/// coordinates to the millimetre.
inline constexpr double crack_width = 2e-3;

/// In metres. A hole whose border is this near to a plane lacks a flat face. It is the default
/// facet tolerance.
inline constexpr double flat_hole = 1e-4;

/// A share of a face's area. A smaller lobe that turns the other way comes from rounding, and so
/// few rays meet it that the others outvote them.
inline constexpr double crossed_face = 1e-3;

/// A share of the area of their sheets and holes. Surfaces that close less of it when they are
/// joined differ only by rounding, and stay apart.
inline constexpr double joined_area = 1e-4;

// Sweeps and lofts

/// In metres. How wide a gap a joint of a tube may open at its surface and still count as smooth.
/// Exporters round the tangents of arcs.
inline constexpr double tube_joint = 2e-6;

/// In radians. Along a directrix, tangents or profile axes that differ by less are the same: a
/// micrometre for each metre of profile.
inline constexpr double same_direction = 1e-6;

/// In radians. A corner that is nearer to a half turn has no usable mitre plane.
inline constexpr double directrix_reversal = 1e-3;

/// A share of a segment. A reference surface is asked this far from the segment's ends, where it
/// may have a crease.
inline constexpr double end_inset = 1e-3;

/// In square metres, the square of `zero_length`. A smaller quadrilateral has no normal.
inline constexpr double degenerate_quad = 1e-18;

/// In metres. Flat faces that are this near to a loft are the loft, so it counts as exact. It is
/// the finest precision.
inline constexpr double exact_loft = 1e-7;

/// In radians. Chords that stand for a smooth curve turn by less, so a larger turn is a corner.
inline constexpr double chord_turn = 0.3;

// Faceting of parametric surfaces

/// A share of a parameter's range. The step of central differences, near the cube root of a
/// double's precision, where their error is least.
inline constexpr double difference_step = 1e-6;

/// A share of the surface's squared size. It keeps a Gauss-Newton step finite at a pole.
inline constexpr double inversion_damping = 1e-12;

/// A share of the distance to the surface. A Gauss-Newton step that gains less has converged.
inline constexpr double inversion_progress = 1e-9;

/// A share of a period. A loop that leaves a pole this near to the meridian by which it came has
/// gone all the way round.
inline constexpr double pole_turn = 1e-6;

/// A share of a pole's side in the parameter plane. No two vertices on that side are nearer, so
/// that they make no slivers.
inline constexpr double pole_spacing = 1e-4;

/// Steps in a period. The ends of a seam are compared in whole steps, so that rounding does not
/// choose among them.
inline constexpr double seam_steps = 1e6;

// Curved breps

/// In metres. An edge this near to a surface, or to a line of one parameter on it, lies on that. It
/// is past the error of a fitted arc, and twice it is less than `probe_distance`.
[[nodiscard]] constexpr double edge_on_surface(double precision) {
  return precision > 1e-6 ? precision / 2 : 5e-7;
}

/// In metres. A vertex that is farther from a surface does not belong to it. Exporters round
/// vertices, and fit edges, ten times as finely.
inline constexpr double vertex_gap = 1e-3;

/// A share of an edge's size. So far may it be from where its faces cross: a chord of a quarter
/// circle is just within it.
inline constexpr double edge_sag = 0.25;

/// In metres. Two edges this near to each other are one edge, written twice and faceted apart.
inline constexpr double same_edge = 1e-4;

/// The sine of an angle. Faces that meet at a smaller one all along an edge are tangent, and their
/// surfaces do not tell where the edge is.
inline constexpr double tangent_faces = 1e-2;

/// A squared sine. It keeps a step towards the crossing of surfaces short where they are tangent.
inline constexpr double crossing_damping = 1e-6;

/// A share of the squared gap. A step towards a crossing that gains less has met surfaces that do
/// not quite touch.
inline constexpr double crossing_progress = 1e-2;

/// In metres. A spline surface this near to a revolved or an extruded curve is taken as that. It is
/// well within the widest seam.
inline constexpr double swept_spline = 2e-6;

// Numbers that exporters round

/// A share of a degree. A unit of angle that is this near is the degree, written with as few as
/// four digits.
inline constexpr double rounded_degree = 1e-3;

/// A share of a foot. A unit that is called the US survey foot and is this near is that foot,
/// written with as few as four digits.
inline constexpr double rounded_foot = 1e-5;

/// In radians. An angle that is past a full turn by less, such as 6.2832, is a full turn.
inline constexpr double turn_excess = 1e-3;

/// In radians. A revolution that is short of a full turn by less, such as 6.28318, is closed.
inline constexpr double turn_shortfall = 1e-5;

/// The sine of an angle. An axis of revolution that leans by less lies in its profile's plane.
inline constexpr double axis_tilt = 1e-5;

/// A share of another misfit. A reading of a file that misses by less than this share of what the
/// stated reading misses by is the one that was meant.
inline constexpr double better_reading = 1e-2;

/// A share of a curve's length. Ends that are nearer were meant to meet, and were only rounded.
inline constexpr double rounded_joint = 1e-3;

/// The cosine of about 84°. A cross-section whose normal is farther from the tangent would lie
/// along its directrix, so the file means something else.
inline constexpr double edgewise_section = 0.1;

/// A share of a directrix's range or length. Limits that span it this nearly mean all of it.
inline constexpr double whole_directrix = 1e-6;

/// A share of a directrix's range. Limits that overrun it by less are clamped with no remark.
inline constexpr double directrix_overrun = 1e-4;

// Seams and probes, which follow the model's precision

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

/// In radians. Two sides of a patch this near to parallel bound one slab. Along a kilometre that
/// moves a side by far less than any seam.
inline constexpr double opposite_sides = 1e-12;

/// In metres. How far half the perimeter of a patch may be from that of the box's face that it is.
inline constexpr double box_perimeter = 1e-8;

/// In metres. Membership is asked at most this far from a point, so that few operands are near.
inline constexpr double membership_step = 1e-3;

// Queries

/// In metres, and as a share of the distance. Together they are the promised accuracy, within which
/// two distances tie.
inline constexpr double tie_distance = 1e-5;
inline constexpr double tie_share = 1e-6;

/// In metres. A point this near to a surface is on it, and its gradient is that face's normal.
inline constexpr double on_surface = 1e-9;

/// A slope. A ray that closes in on a plane more slowly runs along it.
inline constexpr double parallel_ray = 1e-10;

/// In metres. A ray that passes this near to a solid touches it, so that none slips between two
/// solids that meet. It covers the rounding of survey coordinates.
inline constexpr double ray_contact = 1e-8;

/// In metres. How far back along a ray to look for the face that it came to, where it hit an edge.
inline constexpr double edge_look_back = 1e-6;

/// In radians. A normal that turns less over that length is that of a flat face: the surface has a
/// radius of over 10 km.
inline constexpr double flat_normal = 1e-10;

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

// Marching

/// In metres. A Newton step shorter than this is the last one.
inline constexpr double last_step = 1e-7;

/// A slope. A ray that closes in more slowly grazes, and its Newton step says nothing.
inline constexpr double grazing_slope = 1e-5;

/// In metres. Once a ray touches, a step up to this long takes it on to the surface itself.
inline constexpr double polishing_step = 1e-4;

/// In metres. How far a ray moves on from a root that turned out to be no crossing.
inline constexpr double restart_step = 1e-6;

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

/// Two unit gradients that differ by less are those of one plane.
inline constexpr double same_gradient = 1e-6;

/// In metres. Solids whose surfaces are this near to each other everywhere are the same. One of
/// them may be faceted, to 0.1 mm.
inline constexpr double same_solid = 1.5e-4;

/// A share of a solid's area. Two estimates of a strip of it that differ by less have converged. It
/// is far below the promised 1e-5, since the volume of a thin wall is a small difference.
inline constexpr double measure_quadrature = 1e-9;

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

/// In metres. Crossings that are nearer to each other are one layer of glass, and a face has the
/// material that lies this far behind it.
inline constexpr double layer_gap = 10 * tie_distance;

/// A share of their thickness. A body that is within this of its layers is a flat stack of them.
inline constexpr double layer_fit = 0.02;

/// In lightness, from 0 to 1: about ten steps of a byte. An edge between colours that are nearer
/// shows no stairs at four samples a pixel, so it gets no more.
inline constexpr float visible_step = 0.04F;

/// A share of the sum of two neighbouring pixels' light. If they differ by more, the edge of a
/// shadow runs between them, and it is too sharp for one sample of the light in each.
inline constexpr float shadow_step = 0.12F;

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

// Point files

/// A share of a coordinate: about two roundings of a double. A coordinate this near to a number
/// with six decimals is written as that number. LAS's integer times scale plus offset is so near.
inline constexpr double decimal_relative = 4e-16;

/// In the file's unit. Added to the above, for a small coordinate that is the difference of two
/// large numbers and has their rounding error.
inline constexpr double decimal_absolute = 1e-12;

// Grids

/// In grid steps. A side that is longer than a whole number of steps by no more than this is so
/// only by rounding, and gets no further layer of points.
inline constexpr double grid_overhang = 1e-9;

// Several models

/// In metres. Two files' frames, or their storeys, are the same if they differ by less: exporters
/// round the offsets of a map conversion to a tenth of a millimetre.
inline constexpr double same_map_position = 2e-4;

// Alignment

/// In metres. Surface that is scanned this near to the model fits it. Buildings are built, and
/// models drawn from them, to a centimetre or two.
inline constexpr double aligned_surface = 0.03;

/// A cosine, of about 20°. A patch and a face whose normals agree so well may be one surface.
inline constexpr double aligned_normal = 0.94;

/// In metres. Poses that put a scan nearer together are one. A thin partition is thicker.
inline constexpr double same_pose = 0.07;

/// In metres. A pose is refined until a step moves the scan by less, which no scanner resolves.
inline constexpr double pose_step = 5e-5;

// Scans

/// In metres. A scan's noise is taken as at least this, so that a simulated scan with none still
/// has flat patches on gently curved surfaces.
inline constexpr double min_scan_noise = 1e-3;

/// In metres. Nor as more than this, since what is thicker is foliage or clutter, and not noise.
inline constexpr double max_scan_noise = 0.015;

/// In multiples of a scan's noise. Points are flat if they scatter about their plane by no more.
inline constexpr double flat_patch_noises = 2;

/// In metres. Ranges from a station that differ by less are of one surface. It is several times a
/// scanner's noise, and less than a door is thick.
inline constexpr double same_range = 0.02;

/// In metres, beyond the tolerance. A ray that went on for this far past a surface passed through
/// it.
inline constexpr double seen_through = 0.03;

/// In standard deviations of a patch's centre. Noise puts about one patch in a thousand farther
/// out.
inline constexpr double patch_noises = 3.5;

/// In metres. A patch's centre lies this far inside a round surface, however many points it has.
inline constexpr double patch_bias = 0.002;

/// The cosine of 32°. A patch may be of a surface if their normals agree this well. It is wide,
/// since a small patch has a noisy normal, and a large one may lie around a bend.
inline constexpr double patch_cosine = 0.85;

/// The cosine of 18°. Away from a face, a patch must agree this well to count as parallel to it.
inline constexpr double parallel_patch_cosine = 0.95;

/// In metres. Votes for shifts that differ by less are for the same one.
inline constexpr double vote_radius = 0.008;

// Reports

/// In metres. Surface is hidden from every scanner if a point this far in front of it is inside an
/// element. It is well above the model's precision, and below any gap that a scanner sees into.
inline constexpr double hidden_surface_gap = 1e-3;

/// In multiples of the report's tolerance. A point that is nearer than this to where its element
/// meets another may be the other's, moved by noise.
inline constexpr double interior_margin = 1.5;

/// In metres. The least such margin: about a scanner's noise, which no tolerance makes smaller.
inline constexpr double min_interior_margin = 0.002;

/// In metres. The greatest such margin, so that a loose tolerance leaves narrow elements some data.
inline constexpr double max_interior_margin = 0.03;

/// In metres. The histogram reaches at least this far, so that its bins have a width even if the
/// tolerance is zero.
inline constexpr double min_histogram_range = 1e-4;

/// In the unit shown: half of the last decimal in the report's table. A smaller number is shown as
/// zero, so that none reads "-0.0".
inline constexpr double shown_as_zero = 0.05;

/// In metres. A smaller gap between the pieces of a centre line, or a smaller step past its end,
/// comes from rounded chainages.
inline constexpr double chainage_gap = 1e-3;

/// In metres. The step of central differences along a centre line. At survey coordinates it still
/// gives directions to 1e-7.
inline constexpr double chainage_step = 1e-2;

/// In multiples of a scan's noise. Points are flat if they scatter about their plane by no more.
inline constexpr double flat_surfel_noises = 2;

/// In metres. A surfel's centre lies this far inside a round surface, however many points it has.
inline constexpr double surfel_bias = 0.002;

/// The cosine of 18°. Away from a face, a surfel must agree this well to count as parallel to it.
inline constexpr double parallel_surfel_cosine = 0.95;

}  // namespace ifcsdf::tolerance
