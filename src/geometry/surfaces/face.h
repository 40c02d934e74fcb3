// Faces: the bounded pieces of planes and of surfaces of revolution that make up the boundary of
// every shape.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "base/assert.h"
#include "geometry/polygon.h"
#include "geometry/profiles/region.h"
#include "geometry/surfaces/surface.h"
#include "ifcsdf/ray.h"

namespace ifcsdf {

/// A convex polygon, counter-clockwise.
using Cell = std::vector<glm::dvec2>;

/// The edges of a brep's face that run through a cell, in space.
struct TrimmingCurves {
  Curve edges;

  /// Whether a point of the surface is on the face's side of them.
  std::function<bool(glm::dvec3)> enclose;
};

/// A bounded piece of a surface.
struct Face {
  Surface surface;

  /// Its (u, v): any convex polygon on a plane, and otherwise a rectangle from its least corner.
  Cell cell;

  /// If set, the face is only the part of its cell that lies in this region. Planes alone have one.
  std::shared_ptr<const Region> region;

  /// The mesh face that it comes from.
  std::uint32_t tag = 0;

  /// If set, the face is a whole cylinder whose ends are cut by slanting planes. At each end, v is
  /// its mean there plus this · (cos u, sin u); the cell just holds both ends.
  std::optional<std::array<glm::dvec2, 2>> mitres{};

  /// If set, the face is only the part of its cell that these enclose.
  std::shared_ptr<const TrimmingCurves> trimming{};

  /// From convex corners that turn counter-clockwise about the outward normal. Its cell is empty if
  /// they enclose no area.
  [[nodiscard]] static Face polygon(std::span<const glm::dvec3> corners);

  /// A region of the plane z = 0, facing up or down.
  [[nodiscard]] static Face flat(const std::shared_ptr<const Region>& region, bool up);

  /// A line or circular arc in (rho, z) = (x, y), with the material to its left, turned about z.
  [[nodiscard]] static Face revolved(const Segment& meridian, double sweep);

  /// The ranges of a cell that is a rectangle.
  [[nodiscard]] Interval u() const {
    IFCSDF_EXPECT(cell.size() > 2);
    return {cell[0].x, cell[2].x};
  }
  [[nodiscard]] Interval v() const {
    IFCSDF_EXPECT(cell.size() > 2);
    return {cell[0].y, cell[2].y};
  }
  [[nodiscard]] glm::dvec2 centre() const;

  /// Metres for each unit of u and of v, at most.
  [[nodiscard]] glm::dvec2 scale() const;

  /// Whether the face is less than its cell.
  [[nodiscard]] bool is_trimmed() const { return region || mitres || trimming; }

  /// The mean v of the two mitred ends.
  [[nodiscard]] Interval mitre_means() const {
    IFCSDF_EXPECT(mitres.has_value());
    return {v().min + glm::length((*mitres)[0]), v().max - glm::length((*mitres)[1])};
  }

  /// Whether the region, the mitres and the trimming curves leave a point of the cell.
  [[nodiscard]] bool keeps(glm::dvec2 uv) const;
  [[nodiscard]] bool contains(glm::dvec2 uv) const;
  [[nodiscard]] Face transformed(const Affine& map) const;

  /// The same points, facing the other way.
  [[nodiscard]] Face reversed() const;

  /// The curves in space that bound it, seams included. Mitred ends come first. With trimming
  /// curves, they are those and the whole border of the cell.
  [[nodiscard]] Curve border() const;

  /// The support point: that of its cell which lies farthest along `direction`.
  [[nodiscard]] glm::dvec3 support_point(glm::dvec3 direction) const;
  [[nodiscard]] Box bounds() const;

  /// The (u, v) of the cell's point nearest to `p`, as measured in the surface's local frame.
  [[nodiscard]] glm::dvec2 local_closest_uv(glm::dvec3 p) const;

  /// The (u, v) at which the distance from `p` has a local minimum over the cell. If the surface is
  /// non_rigid, the cell should span an eighth of a turn at most.
  void add_closest_uvs(glm::dvec3 p, std::vector<glm::dvec2>& feet) const;
};

[[nodiscard]] Cell rectangle(Interval u, Interval v);

}  // namespace ifcsdf
