#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ifcsdf/block.h"
#include "ifcsdf/cone.h"
#include "ifcsdf/curve.h"
#include "ifcsdf/cylinder.h"
#include "ifcsdf/mesh.h"
#include "ifcsdf/placement.h"
#include "ifcsdf/pyramid.h"
#include "ifcsdf/sphere.h"
#include "ifcsdf/style.h"

namespace ifcsdf {

struct SolidNode;

/// Faces nearer than this coincide, unless a scene says otherwise. In metres.
inline constexpr double default_precision = 1e-6;

/// The recipe of a solid: an immutable value that is cheap to copy. Put it in a Scene to query it.
/// Copies share their geometry there, so place one solid many times rather than make it anew.
/// Whatever makes a solid throws Error, with the cause, if there is no such solid.
class Solid {
 public:
  /// The empty solid.
  Solid() = default;

  // NOLINTBEGIN(google-explicit-constructor): a primitive is a solid.
  Solid(const Block& block);
  Solid(const Sphere& sphere);
  Solid(const Cylinder& cylinder);
  Solid(const Cone& cone);
  Solid(const Pyramid& pyramid);
  // NOLINTEND(google-explicit-constructor)

  /// The profile moved along `offset`, which may lean or point down.
  [[nodiscard]] static Solid extrusion(const Profile& profile, glm::dvec3 offset);

  /// The profile turned counter-clockwise about an axis in its plane, by at most a full turn. If
  /// the axis crosses it, the solid is all that its two sides sweep.
  [[nodiscard]] static Solid revolution(const Profile& profile, glm::dvec2 axis_point,
                                        glm::dvec2 axis_direction, double angle);

  /// A disk swept along a curve, with mitred corners and flat ends. An inner radius makes a bore.
  [[nodiscard]] static Solid swept_disk(const Curve& directrix, double radius,
                                        double inner_radius = 0);

  /// What a mesh encloses, whichever way its faces turn and in spite of cracks, missing or repeated
  /// faces, or faces that pass through others. A mesh that encloses nothing is a surface, with an
  /// unsigned distance. `remarks`, if given, gains a line for each repair. Vertices nearer than
  /// `precision` are one.
  [[nodiscard]] static Solid shell(Mesh mesh, std::vector<std::string>* remarks = nullptr,
                                   double precision = default_precision);

  /// All that lies behind the plane: `normal` points out of the material. It has no bounds, so it
  /// must end up subtracted from a bounded solid or intersected with one.
  [[nodiscard]] static Solid half_space(glm::dvec3 point, glm::dvec3 normal);

  /// The profile extruded without end both ways along z. Unbounded, like a half-space.
  [[nodiscard]] static Solid prism(const Profile& profile);

  [[nodiscard]] static Solid union_of(std::span<const Solid> solids);

  [[nodiscard]] Solid placed(const Placement& placement) const;

  /// Under any invertible affine map. Distances are measured after it, so they stay exact.
  [[nodiscard]] Solid transformed(const glm::dmat4& affine) const;

  /// Gives the style to every face that has none yet. A cut face takes that of what was cut.
  [[nodiscard]] Solid styled(const Style& style) const;

  /// Whether the recipe is blank. One that has operands may still come to nothing.
  [[nodiscard]] bool empty() const { return node_ == nullptr; }

  /// Whether the solid is finite, as that of an element must be.
  [[nodiscard]] bool bounded() const;

 private:
  friend struct SolidNode;
  std::shared_ptr<const SolidNode> node_;
};

/// Regularised union, intersection and difference.
[[nodiscard]] Solid operator|(const Solid& a, const Solid& b);
[[nodiscard]] Solid operator&(const Solid& a, const Solid& b);
[[nodiscard]] Solid operator-(const Solid& a, const Solid& b);

}  // namespace ifcsdf
