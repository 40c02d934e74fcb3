// A solid or a sheet that is given by its faces, as a mesh gives it.
//
// Whether a point is inside is decided by ray stabbing (Nooruddin and Turk, "Simplification and
// Repair of Polygonal Models Using Volumetric Techniques"): rays in several directions count their
// crossings, and the majority wins.
#pragma once

#include <mutex>
#include <string>

#include "geometry/bvh.h"
#include "geometry/surfaces/face.h"
#include "ifcsdf/mesh.h"

namespace ifcsdf {

class FaceSet;

/// Faces that bound one body, or form an open surface: flat convex polygons, or else curved faces.
class Shell {
 public:
  /// A connected surface still has an inside if its holes are no more than this share of its area.
  static constexpr double max_hole_share = 0.25;

  enum class Kind : std::uint8_t {
    closed,   ///< Watertight, and every polygon faces outward.
    cracked,  ///< It has an inside, but the nearest polygon does not tell which side that is.
    open,     ///< It has no inside.
  };

  struct Polygon {
    std::uint32_t first;  ///< Into `corners`.
    std::uint32_t count;
    std::uint32_t face;  ///< In the mesh that it came from.
  };

  std::vector<glm::dvec3> corners;
  std::vector<Polygon> polygons;
  Kind kind = Kind::closed;

  /// The faces of a curved brep. If it is set, there are no polygons.
  std::shared_ptr<const FaceSet> curved;

  /// The mesh that it came from, if that has colours, styles or texture coordinates.
  std::shared_ptr<const Mesh> source;

  [[nodiscard]] std::span<const glm::dvec3> corners_of(const Polygon& polygon) const {
    return {&corners[polygon.first], polygon.count};
  }

  [[nodiscard]] Box bounds() const;

  /// Negative if the polygons face inward.
  [[nodiscard]] double volume() const;

  /// By the vote of several rays, so that neither an edge nor a crack decides.
  [[nodiscard]] bool contains(glm::dvec3 p) const;

  /// The share of rays from `p` that cross the shell an odd number of times.
  [[nodiscard]] double enclosure(glm::dvec3 p) const;

  [[nodiscard]] std::vector<Face> faces() const;

  /// Interpolated over a face of `source`, which must have them.
  [[nodiscard]] glm::dvec2 texture_coordinates(glm::dvec3 p, std::uint32_t face) const;

 private:
  /// Crossings of the ray from `p`: those that leave count 1, and those that enter -1.
  [[nodiscard]] int winding(glm::dvec3 p, glm::dvec3 direction) const;

  mutable std::once_flag indexed_;
  mutable Bvh index_;  ///< About the first corner.
};

/// A shell with the shells of its cavities.
struct ShellBody {
  std::shared_ptr<const Shell> outer;
  std::vector<std::shared_ptr<const Shell>> voids;
};

/// Sorts a mesh into bodies that face outward, and says in `remarks` what was wrong with it.
/// Throws Error if it has a bad index or no area.
[[nodiscard]] std::vector<ShellBody> bodies_of(Mesh mesh, double precision,
                                               std::vector<std::string>& remarks);

}  // namespace ifcsdf
