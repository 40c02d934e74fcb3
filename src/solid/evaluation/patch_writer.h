// Lays the surviving cells and edges of faces out as patches, and indexes them.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

class PatchWriter {
 public:
  explicit PatchWriter(Boundary& boundary) : boundary_{boundary} {}

  /// Says which face the next patches come from.
  void begin_face(const FaceClassifier& face, std::uint32_t tag);

  /// The face points out of its leaf, and has no region.
  void add_face(const Face& given, bool trimmed);
  void add_edge(const Segment& edge);

  /// Builds the index.
  void finish();

 private:
  void add_polygon(const Surface& surface, const Cell& cell, std::uint8_t flags);
  void add_curved(const Face& face, std::uint8_t flags);
  Patch& add_patch(Patch::Kind kind, glm::dvec3 origin, const glm::dmat3& to_local,
                   std::uint8_t flags, const Box& box);
  void recognise_box();

  Boundary& boundary_;
  std::vector<Box> boxes_;
  std::uint8_t face_flags_ = 0;
  bool flipped_ = false;
};

}  // namespace ifcsdf
