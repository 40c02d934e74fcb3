// The flat faces of floors, ceilings and walls, each as a grid of its deviations from the design.
//
// A plane is fitted to the cells by least squares. Its slope is how far the face is out of level
// or plumb, and what it leaves is the flatness. Each cell counts once, however many points it has.
#pragma once

#include <string>
#include <vector>

#include "ifcsdf/report.h"

namespace ifcsdf::report {

struct FaceMap {
  std::int32_t element;
  glm::dvec3 normal;  ///< Outward.

  /// The cells go row by row from the top left, as one who faces it sees them. A level face is seen
  /// as on a plan.
  glm::dvec3 corner{0};
  glm::dvec3 right{0};
  glm::dvec3 down{0};
  double cell = 0;
  glm::ivec2 size{0};
  std::vector<double> deviations{};  ///< NaN where there are no points.

  /// Of a level face, the way that it falls. Of an upright one, the way that its top leans.
  glm::dvec2 way{0};
  double run = 0;        ///< The length that was scanned along the fall, or the height.
  double tilt = 0;       ///< The fall or the lean over that length.
  double flatness = 0;   ///< 95 % of the cells are this near to the plane.
  double deviation = 0;  ///< 95 % of the cells are this near to the design.

  [[nodiscard]] bool is_level() const { return right == glm::dvec3{1, 0, 0} && down.y == -1; }
};

/// Those of which enough was scanned, with the most tolerances of deviation or tilt first.
[[nodiscard]] std::vector<FaceMap> face_maps(const Report& report);

/// "falls 60 mm to the east over 6.0 m, and is flat to ±4 mm"
[[nodiscard]] std::string describe_face(const FaceMap& face);

/// The map, with spot values.
[[nodiscard]] std::string face_svg(const Report& report, const FaceMap& face);

}  // namespace ifcsdf::report
