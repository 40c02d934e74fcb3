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
    closed,   ///< Watertight, with caps if need be. It holds all that it winds around.
    cracked,  ///< It has an inside, but the nearest polygon does not tell which side that is.
    open,     ///< It has no inside.
  };

  /// What is wrong with the shell as it was given. All but a watertight one have some of these.
  enum Flaw : std::uint8_t {
    no_inside = 1,     ///< It is open.
    cracks = 2,        ///< It is cracked.
    holes = 4,         ///< Its caps close holes that are wider than cracks,
    warped_holes = 8,  ///< and some of those are not flat.
  };

  struct Regularised;

  struct Polygon {
    std::uint32_t first;  ///< Into `corners`.
    std::uint32_t count;
    std::uint32_t face;  ///< In the mesh that it came from.
  };

  std::vector<glm::dvec3> corners;
  std::vector<Polygon> polygons;
  std::uint32_t cap_count = 0;  ///< The last polygons, which were added to close holes.
  Kind kind = Kind::closed;
  std::uint8_t flaws = 0;
  bool manifold = true;  ///< Whether it is connected, and each edge has just two faces.
  bool oriented = true;  ///< If not, it holds what it encloses by the even-odd rule.
  double precision = 0;  ///< Polygons that are nearer coincide.

  /// The faces of a curved brep. If it is set, there are no polygons.
  std::shared_ptr<const FaceSet> curved;

  /// The mesh that it came from, if that has colours, styles or texture coordinates.
  std::shared_ptr<const Mesh> source;

  [[nodiscard]] std::span<const glm::dvec3> corners_of(const Polygon& polygon) const {
    return {&corners[polygon.first], polygon.count};
  }

  [[nodiscard]] std::size_t given_count() const { return polygons.size() - cap_count; }

  /// A polygon of no area is left out.
  void add(std::span<const glm::dvec3> polygon, std::uint32_t face);

  /// The polygons that have the inside behind them and not in front. They differ from the shell's
  /// own where it passes through itself, and are found on first use.
  [[nodiscard]] const Shell& boundary() const;

  /// Whether finding them took too much work, so that `boundary` is the shell as it is.
  [[nodiscard]] bool is_past_limit() const;

  /// The polygons that have the outside on both sides. May be null.
  [[nodiscard]] const Shell* sheets() const;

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
  /// Crossings of the ray from `p`, and of the opposite ray: those that leave count 1, and those
  /// that enter -1.
  [[nodiscard]] std::array<int, 2> windings(glm::dvec3 p, glm::dvec3 direction) const;

  /// Null unless it is closed and passes through itself.
  [[nodiscard]] const Regularised* regularised() const;

  mutable std::once_flag regularised_once_;
  mutable std::shared_ptr<const Regularised> regularised_;
  mutable std::once_flag indexed_;
  mutable Bvh index_;  ///< About the first corner.
};

struct Shell::Regularised {
  Shell boundary;
  Shell sheets;
  bool finished = true;  ///< False past the limit on work. Then both are empty.
};

/// What to tell a user of these flaws, a line each.
[[nodiscard]] std::vector<std::string> describe_flaws(std::uint8_t flaws);

/// A shell with the shells of its cavities.
struct ShellBody {
  std::shared_ptr<const Shell> outer;
  std::vector<std::shared_ptr<const Shell>> voids;
};

/// Sorts a mesh into bodies that face outward, and says in `remarks` what it mended, besides their
/// flaws. Throws Error if it has a bad index or no area.
[[nodiscard]] std::vector<ShellBody> bodies_of(Mesh mesh, double precision,
                                               std::vector<std::string>& remarks);

}  // namespace ifcsdf
