// Finds the edges of a trimmed face, by "generate and test" (Requicha and Voelcker, "Boolean
// Operations in Solid Modeling", 1985). Every curve on the face is a tentative edge. It is split
// where it meets another, and a piece is an edge if the face survives on one side of it alone.
#pragma once

#include "geometry/bvh.h"
#include "solid/evaluation/trimming.h"

namespace ifcsdf {

/// A curve on a face that may be an edge of what survives.
struct TentativeEdge {
  Segment segment;
  bool curved;  ///< In the face's parameters, so that it runs through cells and not between them.
};

/// The pieces of the candidates near `wanted` that have the surviving face on one side alone.
/// They are lines and circular arcs.
[[nodiscard]] std::vector<TentativeEdge> surviving_edges(
    const TrimmedFace& trimmed, double precision, std::span<const TentativeEdge> tentative_edges,
    const Bvh& wanted, LimitsReached& reached);

}  // namespace ifcsdf
