// The list of the primitives. Each is convex, and has three files: its public header, an -inl.h
// with its field, its crossing with rays and its texture mapping, and a .cpp with its faces.
#pragma once

#include <variant>

#include "geometry/surfaces/face.h"
#include "ifcsdf/block.h"
#include "ifcsdf/cone.h"
#include "ifcsdf/cylinder.h"
#include "ifcsdf/pyramid.h"
#include "ifcsdf/sphere.h"

namespace ifcsdf {

/// One of the primitives, or of the other types.
template <class... Others>
using PrimitiveOr = std::variant<Block, Sphere, Cylinder, Cone, Pyramid, Others...>;

template <class Type>
concept Primitive = requires(const Type& shape) {
  shape.clip(Ray{});
};

/// The faces, turned outward, which a boolean needs. Each primitive's .cpp defines this for it.
template <Primitive Type>
[[nodiscard]] std::vector<Face> local_faces(const Type& primitive);

}  // namespace ifcsdf
