// Pairs the edges of two cross-sections that differ in their corners, so that a loft can join them.
//
// Corners with the same tag are paired first. Between two such pairs, as many edges on both sides
// are paired in order. Any others are split, so that points at the same share of the way are
// paired.
#pragma once

#include <array>
#include <string>

#include "ifcsdf/curve.h"

namespace ifcsdf {

/// A profile, or an open curve as the outline of one.
struct TaggedProfile {
  Profile profile;
  std::vector<std::string> tags{};  ///< None, or one for each edge's start and the last one's end.
};

/// The same area, with no gaps in its loops and the material to their left. Unlike `cleaned`, it
/// keeps edges of no length.
[[nodiscard]] TaggedProfile oriented(TaggedProfile section, double precision);

/// Whether their edges can be paired in order.
[[nodiscard]] bool have_matching_edges(const TaggedProfile& a, const TaggedProfile& b);

/// Whether all their edges coincide, in order.
[[nodiscard]] bool coincide(const Profile& a, const Profile& b, double precision);

/// The same two shapes, with edges that can be paired in order. Some may have no length. Throws
/// Error if they differ in their numbers of voids.
[[nodiscard]] std::array<Profile, 2> with_matching_edges(const TaggedProfile& a,
                                                         const TaggedProfile& b, bool closed);

}  // namespace ifcsdf
