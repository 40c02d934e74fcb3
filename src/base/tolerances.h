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

// Lengths in general

/// In metres. A shorter segment, side or size is rounding error, and counts as none.
inline constexpr double zero_length = 1e-9;

}  // namespace ifcsdf::tolerance
