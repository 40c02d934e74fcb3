// What a scan shows of how a building was built. `Report::inspection` gives it.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

enum class Condition : std::uint8_t {
  in_place,   ///< Its surface is within the tolerance of the design.
  displaced,  ///< It has its shape, but is moved or turned by more than the tolerance.
  deformed,   ///< No rigid move brings its surface within the tolerance.
  missing,    ///< The scanner saw through where it should be, and it is not nearby.
  not_seen,   ///< There is too little to tell.
};

[[nodiscard]] std::string_view to_string(Condition condition);

/// One element as it was built. If it is missing or not seen, only the first two members count.
struct AsBuilt {
  Condition condition = Condition::not_seen;
  double tolerance = 0;  ///< The one that it was held to.

  std::uint64_t points = 0;  ///< Those of its own surface, with no clutter.
  glm::dvec3 centre{0};      ///< Of what was seen of it.
  glm::dvec3 shift{0};       ///< As built less designed, at that centre.
  glm::dvec3 rotation{0};    ///< Along the axis that it is turned about, and as long as the angle.

  /// The directions that the scan could not fix, as along a wall whose ends it did not see. They
  /// are of unit length and at right angles, and the shift is zero along them.
  std::vector<glm::dvec3> loose{};

  double deviation = 0;  ///< How far its surface lies from the design at most, with noise removed.
  double residual = 0;  ///< The RMS distance of its points from it, once it is moved and turned so.
};

/// Something in the scan that the model lacks.
struct Unmodelled {
  Box box;
  std::uint64_t points;
};

struct Inspection {
  std::vector<AsBuilt> elements;       ///< One for each element of the scene.
  std::vector<Unmodelled> unmodelled;  ///< Those with the most points first.

  /// What limits these findings, such as a scan that is off the model as a whole. Gravest first.
  std::vector<std::string> warnings;
};

}  // namespace ifcsdf
