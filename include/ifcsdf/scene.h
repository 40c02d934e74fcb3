#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "ifcsdf/element.h"
#include "ifcsdf/pairs.h"
#include "ifcsdf/vectors.h"

namespace ifcsdf {

/// In place of an index into `Scene::elements()`.
inline constexpr std::int32_t no_element = -1;

enum class State : std::uint8_t {
  outside,
  on,
  inside,
  far,      ///< Outside by more than `max_distance`. The distance is infinite.
  invalid,  ///< The point is not finite, or past 1e15 m. The distance is NaN.
};

[[nodiscard]] std::string_view to_string(State state);

struct Label {
  double distance;  ///< Negative inside.
  std::int32_t element;
  State state;
};

struct ClassifyOptions {
  double tolerance = 0.01;  ///< A point this near to the surface is `on` it.
  double max_distance = infinity;
};

struct SurfacePoint {
  glm::dvec3 point;
  glm::dvec3 normal;  ///< Outward, of unit length.
  double distance;    ///< Signed, from the point that was asked about.
  std::int32_t element;
};

enum class RayMethod : std::uint8_t {
  exact,  ///< Solves for the crossing.
  march,  ///< Steps along the ray, by the values and gradients of the distance field.
};

struct RayOptions {
  RayMethod method = RayMethod::exact;
  double min_distance = 0;
  double max_distance = infinity;
  bool texture_coordinates = true;  ///< If false, `Hit::uv` is zero, which saves time.

  /// If positive, each ray is the path of a ball's centre, and is marched whatever `method` says.
  /// `Hit::distance` is how far the centre gets before the ball first touches, and `Hit::normal`
  /// points from the point of contact to the centre. A ball that starts in contact, or inside,
  /// stops at `min_distance`, with the outward normal of the nearest surface.
  double radius = 0;

  /// Unless they are empty, one for each ray, in place of `max_distance` and of `radius`. Rays are
  /// traced together only where neighbours have the same radius.
  std::span<const double> max_distances{};
  std::span<const double> radii{};
};

struct Hit {
  double distance;    ///< Along the normalised direction. Infinite for a miss; NaN for no ray.
  glm::dvec3 normal;  ///< Outward, of unit length. On an open surface it faces the ray.
  glm::dvec2 uv;      ///< Texture coordinates (s, t), before any texture transform.
  std::int32_t element;
  bool entering;  ///< False if the ray leaves the element here.
};

struct SceneIndex;

/// Elements, frozen for queries. Lengths are metres. Every call is safe from any thread, runs in
/// TBB's threads, and gives the same answers for any number of them. Copies share all their data.
///
/// The scene's distance is the least signed distance to any element. Elements within 10 µm plus a
/// millionth of that least tie, and the first of them wins.
class Scene {
 public:
  /// Faces nearer than `precision` coincide; it is clamped to 1e-7…1e-5.
  /// Throws Error if a solid is unbounded.
  explicit Scene(std::vector<Element> elements, double precision = default_precision);
  Scene() : Scene{std::vector<Element>{}} {}

  [[nodiscard]] std::span<const Element> elements() const;
  [[nodiscard]] double precision() const;

  /// The same elements as one solid, their union, in which gaps narrower than 0.5 mm are filled.
  /// Distances, rays, samples and areas are then those of its surface, which is called exposed, and
  /// name the element that owns it. Bounds, volumes and pairs of elements stay as they are.
  [[nodiscard]] Scene fused() const;
  [[nodiscard]] bool is_fused() const;

  /// Scenes from this one, which share its built solids and so take only milliseconds. They are
  /// fused if it is, and then work out their joints anew.
  ///
  /// A subset has those elements, in that order. An extended scene has the elements of `more` after
  /// its own. In a moved one, some are turned and shifted by a matrix, or each by its own. They
  /// throw Error if there is no such element, or if a matrix is not rigid.
  [[nodiscard]] Scene subset(const std::vector<std::int32_t>& elements) const;
  [[nodiscard]] Scene extended(const Scene& more) const;
  [[nodiscard]] Scene moved(const std::vector<std::int32_t>& elements,
                            const glm::dmat4& matrix) const;
  [[nodiscard]] Scene moved(const std::vector<std::int32_t>& elements,
                            std::span<const glm::dmat4> matrices) const;

  /// Works out every solid's booleans now, and in a fused scene its joints. Otherwise each waits
  /// for the first query near it.
  void build() const;

  /// Building a solid can reach a work limit, which makes its element `partial`, or `approximate`
  /// if that was for its joints. This is the same scene, with all that has been found so far in the
  /// status and problems of its elements.
  [[nodiscard]] Scene updated() const;

  /// The tight box of all elements, or of one. Empty if nothing is left of it.
  [[nodiscard]] Box bounds() const;
  [[nodiscard]] Box bounds(std::int32_t element) const;

  /// Measures of an element after its booleans, right to 1 part in 100,000 if it is exact. A sheet
  /// has no volume, and its centroid is that of its area. An empty element has neither.
  [[nodiscard]] double area(std::int32_t element) const;
  [[nodiscard]] std::optional<double> volume(std::int32_t element) const;
  [[nodiscard]] std::optional<glm::dvec3> centroid(std::int32_t element) const;

  /// That of the union of all elements, in which what overlaps counts once.
  [[nodiscard]] double volume() const;

  [[nodiscard]] Proximity distance(std::int32_t a, std::int32_t b) const;

  /// The elements no farther than `distance` from a bounded solid, nearest first. Each is an `a`,
  /// and `b` is `no_element`.
  [[nodiscard]] std::vector<Proximity> within(const Solid& solid, double distance = 0) const;

  /// Each pair that is too near, worst first. Duplicates are always listed, and so is a pair that
  /// may be too near when its search reaches the work limit. A whole that has a body beside those
  /// of its parts does not clash with them, nor with anything that one of them is listed with.
  [[nodiscard]] std::vector<Clash> clashes(const ClashOptions& options = {}) const;

  /// Points spread evenly over an element's surface.
  [[nodiscard]] std::vector<SurfacePoint> sample(std::int32_t element, std::size_t count,
                                                 std::uint64_t seed = 0) const;

  [[nodiscard]] std::vector<Label> classify(Vectors points,
                                            const ClassifyOptions& options = {}) const;
  void classify(Vectors points, std::span<Label> labels, const ClassifyOptions& options = {}) const;

  [[nodiscard]] std::vector<double> signed_distance(Vectors points) const;
  [[nodiscard]] double signed_distance(glm::dvec3 point) const;

  /// 1 for each point inside some element, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> contains(Vectors points) const;

  /// The nearest point on the surface of the element that `classify` names. A point that is outside
  /// by more than `max_distance` gets no element, and an infinite distance.
  [[nodiscard]] std::vector<SurfacePoint> nearest(Vectors points,
                                                  double max_distance = infinity) const;

  /// Each ray's first crossing of any element's boundary. A ray that is not finite, or has a zero
  /// direction, is no ray.
  [[nodiscard]] std::vector<Hit> raycast(Vectors origins, Vectors directions,
                                         const RayOptions& options = {}) const;
  void raycast(Vectors origins, Vectors directions, std::span<Hit> hits,
               const RayOptions& options = {}) const;
  [[nodiscard]] Hit raycast(const Ray& ray, const RayOptions& options = {}) const;

  /// All of each ray's crossings, nearest first. It takes no radius.
  [[nodiscard]] std::vector<std::vector<Hit>> crossings(Vectors origins, Vectors directions,
                                                        const RayOptions& options = {}) const;

  /// 1 for each ray that crosses anything, and 0 for the others.
  [[nodiscard]] std::vector<std::uint8_t> occluded(Vectors origins, Vectors directions,
                                                   const RayOptions& options = {}) const;

 private:
  friend struct SceneIndex;
  std::shared_ptr<const SceneIndex> index_;
  std::shared_ptr<const std::vector<Element>> updated_elements_;  ///< If they differ from its own.
};

}  // namespace ifcsdf
