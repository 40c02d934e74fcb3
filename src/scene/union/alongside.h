// Whether one face runs along another, flush with it or across a gap.
#pragma once

#include <optional>

#include "solid/plane_section.h"

namespace ifcsdf {

struct Alongside {
  Interval heights;  ///< Of the second face over the first, in metres.
  bool opposed;      ///< Whether they face each other.
};

/// Whether two unit normals are opposite, to the angle within which faces count as parallel.
[[nodiscard]] bool are_opposed(glm::dvec3 normal, glm::dvec3 other);

/// For two faces of which one at least is curved. The verdict is the same with the two swapped.
[[nodiscard]] std::optional<Alongside> alongside(const Face& face, const Face& other);

/// For a cell in the plane z = 0, and a patch that is placed in that frame.
[[nodiscard]] std::optional<Alongside> alongside(const Cell& cell, const PlaneSection& other);

/// The placed patch as a face, whether it is flat or curved. A degenerate one has an empty cell.
[[nodiscard]] Face face_of(const PlaneSection& section);

}  // namespace ifcsdf
