// A boundary representation whose faces lie on swept surfaces, and the exact shells that it bounds.
//
// The surfaces are the truth, and the edges only say where the faces end. So an edge that is not on
// both of its faces, as a polyline or a spline seldom is, is moved to where they cross.
#pragma once

#include "geometry/shells/shell.h"
#include "geometry/surfaces/swept_surface.h"
#include "ifcsdf/error.h"

namespace ifcsdf {

struct Brep {
  struct Edge {
    std::array<std::uint32_t, 2> ends;  ///< Into `vertices`.
    Curve curve;                        ///< Empty if the edge has no length.
  };

  struct OrientedEdge {
    std::uint32_t edge;
    bool forward;
  };

  struct BoundedFace {
    /// It lies on the one that its edges are nearest to. With none, it is a flat polygon.
    std::vector<SweptSurface> surfaces;

    /// With the face on their left, seen from outside.
    std::vector<std::vector<OrientedEdge>> loops;

    bool same_sense = true;  ///< Whether the surface's normal points outside.
    bool has_outer_loop = false;
  };

  std::vector<glm::dvec3> vertices;
  std::vector<Edge> edges;
  std::vector<BoundedFace> faces;
};

/// Why a brep has no exact form.
struct BrepError : Error {
  BrepError(std::uint32_t at, const std::string& cause) : Error{cause}, face{at} {}

  std::uint32_t face;
};

/// Runs `work`, and puts any Error down to that face.
template <class Work>
void blaming(std::uint32_t face, const Work& work) {
  try {
    work();
  } catch (const Error& error) {
    throw BrepError{face, error.what()};
  }
}

struct ExactShells {
  std::vector<ShellBody> bodies;  ///< The tag of a face is its number in the brep.
  glm::dvec3 origin;              ///< Of the frame that the bodies are in.
  std::vector<std::string> remarks;

  /// The edges that only one face has. No second surface has corrected them.
  std::vector<std::uint32_t> free_edges;
};

/// Sorts the faces into bodies that face outward, as `bodies_of` does for a mesh. `source` may be
/// null, and becomes that of each shell. Throws BrepError.
[[nodiscard]] ExactShells exact_shells(Brep brep, const std::shared_ptr<const Mesh>& source,
                                       const Faceting& faceting);

}  // namespace ifcsdf
