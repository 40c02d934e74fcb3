// Faces of any kind under a BVH, for counting the crossings of a ray with them.
#pragma once

#include "geometry/bvh.h"
#include "geometry/surfaces/face.h"

namespace ifcsdf {

/// The faces should lie near the origin.
class FaceSet {
 public:
  explicit FaceSet(std::vector<Face> faces);

  [[nodiscard]] const std::vector<Face>& faces() const { return faces_; }
  [[nodiscard]] const Box& bounds() const { return index_.bounds(); }

  /// The sum over the ray's crossings: 1 where it comes out of a face's front, and else -1.
  [[nodiscard]] int winding(const Ray& ray) const;

 private:
  std::vector<Face> faces_;
  Bvh index_;
};

}  // namespace ifcsdf
