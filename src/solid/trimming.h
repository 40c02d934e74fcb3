#pragma once

#include "solid/survival.h"

namespace ifcsdf {

/// A leaf's face, with what decides which of its points survive.
struct JudgedFace {
  Face face;
  Survival survival;

  /// For a point of the face's cell.
  [[nodiscard]] bool survives(const Csg& csg, glm::dvec2 uv) const {
    return face.keeps(uv) && survival.holds(csg, face.surface.point(uv), face.surface.normal(uv));
  }
};

/// What is left of a face.
struct Remains {
  std::vector<Cell> whole;    ///< Cells that survive entirely.
  std::vector<Cell> trimmed;  ///< Cells in which each point has to be judged.
  Curve edges;                ///< Lines and circular arcs: where what survives of those ends.
};

/// How far from a curve or a border a point must be for its survival to be beyond doubt.
[[nodiscard]] inline double clearance(double precision) { return 1.5 * precision + 1e-6; }

/// `curves` lie on the face's surface, and hold every place at which survival changes.
[[nodiscard]] Remains trim(const JudgedFace& judged, const Csg& csg, const Curve& curves);

}  // namespace ifcsdf
