// What a scan shows of how a building was built. `Report::inspection` gives it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

enum class Condition : std::uint8_t {
  in_place,   ///< Its surface is within the tolerance of the design.
  displaced,  ///< It has its shape, but is moved or turned by more than the tolerance.
  deformed,   ///< No rigid move brings its surface within the tolerance.
  missing,    ///< The scan shows that it is not there, nor nearby.
  not_seen,   ///< There is too little to tell.
};

[[nodiscard]] std::string_view to_string(Condition condition);

/// One element as it was built. If it is missing or not seen, only `condition`, `tolerance` and
/// `reason` count.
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

  std::string reason{};    ///< Why it has its condition, in a few words.
  double uncertainty = 0;  ///< Half the width of the 95 % interval of the shift, along the shift.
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

/// The scan itself. What all elements share is taken for its error, and is left out of their
/// figures unless the scan is `registered`.
struct ScanQuality {
  double noise = 0;          ///< The standard deviation of its points about flat surfaces.
  double spacing = 0;        ///< The mean distance between neighbouring points.
  std::size_t stations = 0;  ///< Those that were used.

  glm::dvec3 shift{0};  ///< The scan less the model, at the scan's middle.
  double tilt = 0;      ///< From level.
  double turn = 0;      ///< Anticlockwise in plan.
  double drift = 0;     ///< The RMS of a smooth distortion beside those.
  double offset = 0;    ///< The RMS of all four together.
};

/// Counts of elements. One that is displaced or deformed is built.
struct BuiltCounts {
  std::size_t built = 0;
  std::size_t missing = 0;
  std::size_t not_seen = 0;
};

/// Elements that need attention for one cause: those of one class and storey that are missing,
/// those that touch and are moved alike, or a single one.
struct Defect {
  std::vector<std::int32_t> elements{};  ///< The gravest first.
  bool moves_with_scan =
      false;            ///< Whether they are off only as a `registered` scan is as a whole.
  bool is_new = false;  ///< Whether it is not so in the report of `Report::compare_with`.
};

/// What a report opens with. `Report::summary` gives it.
struct Summary {
  ScanQuality scan{};
  BuiltCounts progress{};
  std::map<std::string, BuiltCounts> by_class{};
  std::map<std::string, BuiltCounts> by_storey{};
  std::vector<Defect> defects{};  ///< Those that are surest and largest first.

  /// Elements that needed attention in that report, and are in place now.
  std::vector<std::int32_t> resolved{};
};

}  // namespace ifcsdf
