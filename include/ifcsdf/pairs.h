#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "ifcsdf/box.h"

namespace ifcsdf {

/// How near two solids are.
struct Proximity {
  std::int32_t a;  ///< Indices into `Scene::elements()`.
  std::int32_t b;

  /// If they are apart, their gap, to 20 µm. If they overlap, minus the depth of the deepest point
  /// of either within the other, to 0.1 mm. Infinite if either is empty.
  double distance;

  /// Equal to `distance`, unless the search reached its work limit. Then the true distance lies
  /// between the two.
  double lower_bound;

  /// A point of each that shows the distance: the nearest two, or else the deepest point and the
  /// nearest to it on the other's surface.
  glm::dvec3 point_a;
  glm::dvec3 point_b;
};

enum class ClashKind : std::uint8_t {
  touch,  ///< Wherever the two meet, a nudge of the tolerance would close the gap or part them.
  gap,
  overlap,    ///< Deeper than the tolerance, or passing through each other, however thin.
  duplicate,  ///< The same solid in the same place, however each is written.
};

[[nodiscard]] std::string_view to_string(ClashKind kind);

/// What the model says of two elements. If several hold, a clash has the first.
enum class ClashRelation : std::uint8_t {
  none,
  whole,      ///< They are parts of one whole.
  connected,  ///< They or their wholes are joined, or one fills or covers the other.
  file,       ///< They are from one file among several.
};

/// Empty for `none`.
[[nodiscard]] std::string_view to_string(ClashRelation relation);

struct Clash : Proximity {
  ClashKind kind;

  /// A translation of `a` that frees it from `b`, in plain cases the shortest to 10 %. Zero for a
  /// touch and for a gap.
  glm::dvec3 move{0};

  ClashRelation relation = ClashRelation::none;
};

struct ClashOptions {
  /// Pairs whose distance is less are listed. It may be negative, but never hides elements that
  /// pass through each other.
  double clearance = 0;

  double tolerance = 0.001;
  bool touching = false;  ///< Whether pairs that touch are listed.

  /// A pair needs one element from each, which become `a` and `b`. One that is not set holds all.
  std::optional<std::vector<std::int32_t>> between{};
  std::optional<std::vector<std::int32_t>> against{};

  /// Hears the share that is done, on the caller's thread. It may throw, to stop the search.
  std::function<void(double)> progress{};

  /// Pairs for which any of these holds are left out, unmeasured.
  std::vector<ClashRelation> ignore{};
};

}  // namespace ifcsdf
