// Finds holes that are written as faces. Some exporters leave out a face's inner loop, and lay a
// second face in it whose loop runs the other way. The two cancel where they overlap.
#pragma once

#include "geometry/breps/face_region.h"

namespace ifcsdf {

/// A face of a brep, with the part of its surface that its loops enclose.
struct EnclosedFace {
  const SweptSurface* surface;
  bool same_sense;
  FaceLoops loops;
  std::vector<Face> bands;  ///< As `enclosed_faces` gives them.
  bool has_free_edges;
};

struct HoleFace {
  std::uint32_t face;
  std::uint32_t host;  ///< The face that it is a hole in.
};

/// The faces that lie within another, clear of its edges, and turn the other way. No host is a hole
/// itself. One with free edges is no hole, since no wall would lead on from its rim.
[[nodiscard]] std::vector<HoleFace> find_hole_faces(std::span<const EnclosedFace> faces,
                                                    const Faceting& faceting);

}  // namespace ifcsdf
