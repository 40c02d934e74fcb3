// The laws that every signed distance field obeys. They hold one query against another, so they
// need no reference, and can be tried on any solid.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "ifcsdf/scene.h"
#include "scene/index/scene_index.h"
#include "support/random.h"

namespace ifcsdf::test {

/// A place where a law is broken.
struct Violation {
  std::string law;
  glm::dvec3 point;
  std::string evidence;
  std::optional<Ray> ray{};           ///< For a law of rays.
  std::optional<glm::dvec3> other{};  ///< For a law of two points, the second,
  double excess = 0;                  ///< and by how much the distances break it.

  [[nodiscard]] std::string text() const {
    return fmt::format("{}: at {:.9f},{:.9f},{:.9f} {}", law, point.x, point.y, point.z, evidence);
  }
};

/// Whether it is true of the ray and of those 20 µm beside it. A ray that passes within the
/// accuracy of an edge may be given either answer.
template <class Predicate>
[[nodiscard]] bool holds_around(const Ray& ray, const Predicate& predicate) {
  const glm::dmat3 axes = Placement::from_axis(ray.origin, ray.direction).axes;
  return std::ranges::all_of(std::array{glm::dvec3{0}, axes[0], -axes[0], axes[1], -axes[1]},
                             [&](glm::dvec3 aside) {
                               return predicate(Ray{ray.origin + 2e-5 * aside, ray.direction});
                             });
}

/// Tries the laws about one element of a scene, which has no other or is fused. `Queries` is Scene,
/// or a stand-in with its queries.
template <class Queries>
class FieldLaws {
 public:
  /// Unless the element is `solid` throughout, rays may cross it an odd number of times.
  FieldLaws(const Queries& scene, bool solid, std::uint64_t seed, std::int32_t element = 0)
      : scene_{scene}, solid_{solid}, random_{seed}, element_{element} {}

  std::vector<Violation> check(std::size_t count) {
    const std::vector<glm::dvec3> points = draw_points(count);
    const std::vector<SurfacePoint> feet = scene_.nearest(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      check_distances(points[i], feet[i]);
      if (std::abs(feet[i].distance) < 4 * accuracy) continue;
      // Half of the rays are aimed, so that a thin element is hit too.
      const glm::dvec3 aim =
          i % 2 == 0 ? (feet[i].point - points[i]) / std::abs(feet[i].distance) : glm::dvec3{0};
      const Ray ray{points[i], glm::normalize(aim + 0.5 * random_.direction())};
      const std::size_t before = found_.size();
      check_ray(ray, feet[i].distance);
      for (Violation& violation : std::span{found_}.subspan(before)) violation.ray = ray;
    }
    return std::move(found_);
  }

 private:
  /// In metres: what is promised for a distance, and for a marched hit.
  static constexpr double accuracy = 1e-5;
  static constexpr double march_accuracy = 1e-4;

  /// A third are anywhere about the element, a third near its faces, and a third near the feet of
  /// the first, which are mostly on edges. "Near" is from 50 µm up, evenly in its logarithm.
  std::vector<glm::dvec3> draw_points(std::size_t count) {
    const Box box = scene_.bounds(element_);
    if (box.empty()) return {};
    const double size = std::max(glm::length(box.size()), march_accuracy);
    std::vector<glm::dvec3> points((count + 2) / 3);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = random_.point(box.padded(i % 2 == 0 ? 0 : size / 5));
    }
    std::vector<SurfacePoint> anchors = scene_.nearest(points);
    std::ranges::copy(scene_.sample(element_, points.size(), random_.below(1 << 30)),
                      std::back_inserter(anchors));
    for (const SurfacePoint& anchor : anchors) {
      const double reach = std::exp(random_.between(std::log(5 * accuracy), std::log(size)));
      points.push_back(anchor.point + reach * random_.direction());
    }
    return points;
  }

  void check_distances(glm::dvec3 p, const SurfacePoint& foot) {
    const double distance = foot.distance;
    const double slack = 2 * (accuracy + 1e-6 * std::abs(distance));
    if (const double alone = scene_.signed_distance(p); !(std::abs(alone - distance) <= slack)) {
      note("the batch does not matter", p, "it is {:.6g} in a batch, and {:.6g} alone", distance,
           alone);
    }
    const double at_foot = scene_.signed_distance(foot.point);
    const double gap = glm::distance(p, foot.point);
    if (!(std::abs(at_foot) <= slack && std::abs(gap - std::abs(distance)) <= slack)) {
      note("the nearest point has distance zero", p,
           "the distance is {:.6g}, and {:.6g} at the nearest point, which is {:.6g} away",
           distance, at_foot, gap);
      found_.back().other = foot.point;
      found_.back().excess = std::max(std::abs(at_foot), std::abs(gap - std::abs(distance)));
    }
    for (const double share : {0.3, 1.5}) {
      const double step = share * std::abs(distance);
      const glm::dvec3 q = p + step * random_.direction();
      if (const double there = scene_.signed_distance(q);
          !(std::abs(there - distance) <= step + slack)) {
        note("the distance changes no faster than the point moves", p,
             "it is {:.6g}, and {:.6g} only {:.6g} away at {:.9f},{:.9f},{:.9f}", distance, there,
             step, q.x, q.y, q.z);
        found_.back().other = q;
        found_.back().excess = std::abs(there - distance) - step;
      }
    }
  }

  void check_ray(const Ray& ray, double distance) {
    const glm::dvec3 p = ray.origin;
    const std::string along = fmt::format("along {:.9f},{:.9f},{:.9f}", ray.direction.x,
                                          ray.direction.y, ray.direction.z);
    const Hit hit = scene_.raycast(ray, {});
    if (hit.distance < std::abs(distance) * (1 - 1e-6) - 2 * accuracy) {
      note("the ball of the distance holds no crossing", p,
           "the distance is {:.6g}, but {} a ray hits after {:.6g}", distance, along, hit.distance);
    }
    if (solid_ && holds_around(ray, [&](const Ray& each) {
          return (count_crossings(each) % 2 == 1) != (distance < 0);
        })) {
      note("the sign agrees with the parity of rays", p,
           "the distance is {:.6g}, but {} a ray has {} crossings", distance, along,
           count_crossings(ray));
    }
    if (holds_around(ray, [&](const Ray& each) { return !methods_agree(each); })) {
      note("march agrees with exact", p, "{} march gives {:.6g}, and exact {:.6g}", along,
           scene_.raycast(ray, {RayMethod::march}).distance, hit.distance);
    }
  }

  [[nodiscard]] std::size_t count_crossings(const Ray& ray) const {
    return scene_.crossings({&ray.origin.x, 1}, {&ray.direction.x, 1}, {})[0].size();
  }

  /// A marched ray may stop early where it grazes, but then it is at the surface.
  [[nodiscard]] bool methods_agree(const Ray& ray) const {
    const Hit exact = scene_.raycast(ray, {});
    const Hit marched = scene_.raycast(ray, {RayMethod::march});
    if (marched.element == no_element) return exact.element == no_element;
    if (!(std::abs(scene_.signed_distance(ray.at(marched.distance))) <= march_accuracy))
      return false;
    return marched.distance <= exact.distance ||
           (marched.distance - exact.distance) * std::abs(glm::dot(exact.normal, ray.direction)) <=
               march_accuracy;
  }

  template <class... Values>
  void note(const char* law, glm::dvec3 p, fmt::format_string<const Values&...> evidence,
            const Values&... values) {
    found_.push_back({law, p, fmt::format(evidence, values...)});
  }

  const Queries& scene_;
  bool solid_;
  Random random_;
  std::int32_t element_;
  std::vector<Violation> found_;
};

/// Whether any of the surface has the outside on both sides.
inline bool has_sheets(const Scene& scene) {
  return std::ranges::any_of(SceneIndex::of(scene).instances, [](const Instance& instance) {
    const Boundary* boundary = instance.part->field().boundary;
    return boundary != nullptr && std::ranges::any_of(boundary->patches, [](const Patch& patch) {
             return patch.has(Patch::sheet);
           });
  });
}

/// What breaks a law at about `count` seeded points, a line each. Empty if nothing does.
template <class Queries>
[[nodiscard]] std::string broken_laws(const Queries& scene, std::size_t count,
                                      std::uint64_t seed = 0, bool solid = true) {
  std::string lines;
  for (const Violation& each : FieldLaws{scene, solid, seed}.check(count))
    lines += each.text() + '\n';
  return lines;
}

}  // namespace ifcsdf::test
