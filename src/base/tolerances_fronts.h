// The tolerances of point files, reports, grids and pictures, each with its unit and its reason.
#pragma once

namespace ifcsdf::tolerance {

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

// Pictures

/// In lightness, from 0 to 1: about ten steps of a byte. An edge between colours that are nearer
/// shows no stairs at four samples a pixel, so it gets no more.
inline constexpr float visible_step = 0.04F;

/// A share of the sum of two neighbouring pixels' light. If they differ by more, the edge of a
/// shadow runs between them, and it is too sharp for one sample of the light in each.
inline constexpr float shadow_step = 0.12F;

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

}  // namespace ifcsdf::tolerance
