#pragma once

#include "solid/trimming.h"

namespace ifcsdf {

/// A curve on a face that may be an edge of what survives.
struct Candidate {
  Segment segment;
  bool curved;  ///< In the face's parameters, so that it runs through cells and not between them.
};

/// The pieces of the candidates near `wanted` that have the surviving face on one side alone.
/// They are lines and circular arcs.
[[nodiscard]] std::vector<Candidate> surviving_edges(const JudgedFace& judged, const Csg& csg,
                                                     std::span<const Candidate> candidates,
                                                     const Bvh& wanted);

}  // namespace ifcsdf
