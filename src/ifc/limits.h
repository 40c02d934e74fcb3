// What the reader refuses, so that a small file cannot take all time or memory. docs/limits.md
// lists these for users.
#pragma once

#include <cstdint>

#include "geometry/curves/bspline.h"

namespace ifcsdf::ifc::limits {

/// Curves within curves, profiles within profiles, units within units, and so on.
inline constexpr int nesting = 32;
inline constexpr int mapped_nesting = 100;
inline constexpr int aggregate_nesting = 100;

/// The solids that mapped items and booleans expand to, beyond one for each record in the file.
inline constexpr std::uint64_t instances_in_element = 100'000;
inline constexpr std::uint64_t instances_in_model = 10'000'000;

/// The curve segments, profiles and facets that one item expands to. A fuzzer would spend all its
/// time near the real limit.
#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::uint64_t pieces_in_item = 10'000;
#else
inline constexpr std::uint64_t pieces_in_item = 4'000'000;
#endif

/// The same for all items together: so many, and more for each record in the file.
inline constexpr std::uint64_t pieces_in_model = 5 * pieces_in_item;
inline constexpr std::uint64_t pieces_for_record = 2000;

/// Of a B-spline, and of a polynomial curve.
inline constexpr int spline_degree = BSplineBasis::max_degree;

/// A spline's weights, and the range of its knots. Products of a few of them are still finite.
inline constexpr double min_spline_number = 1e-100;
inline constexpr double max_spline_number = 1e100;

/// In metres. No model is this large, and its square is far from overflowing.
inline constexpr double length = 1e12;

/// In radians. The angle at which a conic is trimmed. Larger ones keep too few digits of a turn.
inline constexpr double trim_angle = 1e6;

/// The scale of a transformation operator or of a map conversion.
inline constexpr double min_scale = 1e-9;
inline constexpr double max_scale = 1e9;

/// The size of a unit in SI units. This is the range of the SI prefixes that IFC has.
inline constexpr double min_unit = 1e-18;
inline constexpr double max_unit = 1e18;

inline constexpr std::int64_t texture_pixels_in_model = std::int64_t{1} << 29;

/// Of a filter, which has no nesting: its length, its regular expressions, and the memory of each.
inline constexpr std::size_t filter_bytes = 100'000;
inline constexpr std::size_t patterns_in_filter = 100;
inline constexpr std::int64_t pattern_bytes = 2 << 20;

/// Further ones are only counted.
inline constexpr std::size_t messages = 50;

/// Among the projects of one file. Each set takes a pass of its own over the file's materials.
inline constexpr std::size_t sets_of_units = 16;

}  // namespace ifcsdf::ifc::limits
