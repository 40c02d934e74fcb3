// Classifies points of an operand's face against the whole CSG tree. A point *survives*, which is
// to say it is on the solid's boundary, if there is material on one side of the face and none on
// the other. This is neighbourhood classification (Tilove, "Set Membership Classification", 1980),
// and it is what regularises the booleans: a flush cut leaves no film, and a buried face is no
// surface.
#pragma once

#include "solid/csg.h"

namespace ifcsdf {

/// Where a face runs along another leaf's surface, so that plain membership there is noise.
struct Contact {
  std::uint32_t leaf;
  Surface surface;
  Box box;
  int side;  ///< The face touches it from outside (1) or inside (-1), or coincides with it (0).
};

/// Decides which points of one leaf's face are on the boundary of the whole solid.
struct FaceClassifier {
  std::uint32_t leaf;

  /// In the order of their leaves. Its own leaf has some where that is so thin that both of its
  /// sides coincide with one face of another.
  std::vector<Contact> contacts;

  bool sheet = false;  ///< Whether the face has none of its leaf's material on either side.

  /// Whether the material differs across the face at `p`, where its normal points out of its leaf.
  /// Of faces that coincide, taken in the order of their leaves, the one that makes the change
  /// survives.
  [[nodiscard]] bool survives(const Csg& csg, glm::dvec3 p, glm::dvec3 normal) const;
};

}  // namespace ifcsdf
