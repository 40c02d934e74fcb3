// The texture coordinates of one shape of a part, laid out for texture_mapping-inl.h.
#pragma once

#include "field/prism.h"
#include "geometry/shape.h"

namespace ifcsdf {

/// A point's x and y, from 0 to 1 over a box. It serves shapes that have no mapping of their own.
struct PlanarMapping {
  explicit PlanarMapping(const Box& box);

  glm::dvec2 low;
  glm::dvec2 scale;
};

/// IFC's default for an extrusion. On the sides s runs round each loop and t along the offset; each
/// cap spans the profile's box.
struct ExtrusionMapping {
  struct Side {
    PrismField::Edge edge;  ///< Unset for an elliptic arc.
    double middle;          ///< s at the middle of the edge.
    double half_share;      ///< How far s reaches to either side of that.
    double rate;            ///< Of s: by the metre, or by the counter-clockwise radian of a circle.
    const Segment* ellipse;  ///< Null for a line or a circle.
  };

  /// The extrusion must outlive it.
  explicit ExtrusionMapping(const Extrusion& extrusion);

  glm::dvec3 offset;
  double inverse_height;  ///< Signed.
  PlanarMapping cap;
  std::vector<Side> sides;  ///< For each segment of the border.
};

/// The coordinates that a mesh gives at its corners.
struct MeshMapping {
  const Shell* shell;
  PlanarMapping elsewhere;  ///< For faces that have none.
};

struct TextureMapping {
  /// In place of a face's tag, on a closed form.
  static constexpr std::uint32_t any_face = ~0U;

  /// `part_box` is in the part's frame. The shape must outlive the mapping.
  TextureMapping(const Shape& shape, const Affine& from_part, const Box& part_box);

  /// For a point in the part's frame, on the face with that tag or near it.
  [[nodiscard]] glm::dvec2 at(glm::dvec3 p, std::uint32_t tag) const;

  Affine to_shape;
  PrimitiveOr<PlanarMapping, ExtrusionMapping, MeshMapping> form;
};

}  // namespace ifcsdf
