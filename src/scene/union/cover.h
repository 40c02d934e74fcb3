// What the neighbours cover of one side of a face.
//
// A point of the face is covered if a neighbour holds a probe on its normal. For each neighbour the
// probes stand at a few heights, which are just past those of its faces that run along this one:
//
//        touching or piercing       across a gap          flush, and the neighbour owns it
//           |  neighbour  |       |  neighbour  |
//           |      •      |       |______•______|
//        ---+-------------+---    ---------------         ----+===========+----
//                                                             |     •     |
//
// The face, offset to such a height, is in general position. So the curves in which the neighbour
// cuts it are all that bounds the covered area, and no two faces need to be found coincident.
#pragma once

#include "scene/union/neighbours.h"
#include "solid/plane_section.h"

namespace ifcsdf {

/// In metres: the least width of a cell on the face.
[[nodiscard]] double width_of(const Face& face, const Cell& cell);

/// Says which points of a face are covered. It is small, since trimmed patches keep a copy.
struct Probes {
  struct Probe {
    std::uint32_t instance;
    bool finds_sheet;  ///< It asks for a sheet that coincides with this one, and not for material.
    double height;
  };

  Neighbours neighbours;
  std::vector<Probe> each{};  ///< In the order of their instances.

  [[nodiscard]] bool cover(glm::dvec3 p, glm::dvec3 normal) const;
};

struct Cover {
  Probes probes;

  /// On the face's surface. They hold every place at which the probes' answer changes.
  Curve curves{};

  /// Strips that stand on a flat face, along the straight borders of a gap above it.
  std::vector<Face> infills{};
};

enum class FaceRole : std::uint8_t {
  boundary,  ///< Of two that coincide, the one of the earlier instance is exposed.
  sheet,     ///< It gives way to an earlier sheet alone.
  infill,    ///< It gives way to any face.
};

/// For the faces of one instance, in turn.
struct CoverFinder {
  Neighbours neighbours;
  LimitsReached& reached;
  std::size_t pairs_compared = 0;
  std::vector<PlaneSection> scratch{};

  /// For a face in the own frame, and the instances that may be near it, in their order.
  [[nodiscard]] Cover find(const Face& face, FaceRole role, std::span<const std::uint32_t> near);

  /// Whether another face of the own part looks at this one across a gap.
  [[nodiscard]] bool has_own_gap(const Face& face);
};

}  // namespace ifcsdf
