// Lays the surviving cells and edges of faces out as patches, and indexes them.
#pragma once

#include "solid/boundary.h"

namespace ifcsdf {

class PatchWriter {
 public:
  explicit PatchWriter(Boundary& boundary) : boundary_{boundary} {}

  /// The next patches come from this face of a leaf, and point out of that.
  void begin_face(std::uint32_t leaf, std::uint32_t tag, bool sheet);

  /// The next patches come from a patch of a boundary with the same leaves, and point outward.
  void begin_face(const Boundary& whole, const Patch& patch, std::uint8_t more_flags);

  /// The face has no region.
  void add_face(const Face& given, bool trimmed);
  void add_fragments(TrimmedFace trimmed, const FaceFragments& fragments);

  /// Sets `is_box` if the patches are the six faces of their box, and puts them in that order.
  void recognise_box();

  /// Builds the index.
  void finish();

 private:
  void add_polygon(const Surface& surface, const Cell& cell, std::uint8_t flags);
  void add_curved(const Face& face, std::uint8_t flags);
  void add_edge(const Segment& edge);
  Patch& add_patch(Patch::Kind kind, glm::dvec3 origin, const glm::dmat3& to_local,
                   std::uint8_t flags, const Box& box);

  Boundary& boundary_;
  std::vector<Box> boxes_;
  std::uint8_t face_flags_ = 0;
  bool flipped_ = false;
};

}  // namespace ifcsdf
