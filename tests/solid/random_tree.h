#pragma once

#include <algorithm>
#include <cstdlib>
#include <functional>

#include "support/scenes.h"

namespace ifcsdf::test {

/// A boolean tree twice over: as a Solid, and as plain logic on the primitives' own functions.
struct Tree {
  Solid solid;
  std::function<bool(glm::dvec3)> contains;
  std::function<void(const Ray&, std::vector<double>&)> add_stops;

  /// Where the ray truly goes in or out, for t > 0: stops that coincide are one, and that is a
  /// crossing only if the two sides differ.
  [[nodiscard]] std::vector<double> crossings(const Ray& ray) const {
    std::vector<double> stops{0, 100};
    add_stops(ray, stops);
    std::erase_if(stops, [](double t) { return t < 0; });
    std::ranges::sort(stops);
    stops.erase(
        std::unique(stops.begin(), stops.end(), [](double a, double b) { return b - a < 1e-9; }),
        stops.end());
    std::vector<double> found;
    for (std::size_t i = 1; i + 1 < stops.size(); ++i) {
      if (contains(ray.at((stops[i - 1] + stops[i]) / 2)) !=
          contains(ray.at((stops[i] + stops[i + 1]) / 2))) {
        found.push_back(stops[i]);
      }
    }
    return found;
  }
};

enum class Layout { general, grid, non_rigid };

inline glm::dmat4 random_frame(Random& random, Layout layout) {
  glm::dmat4 matrix = random.placement(0.5).matrix();
  const auto stretch = [&](double factor) { matrix[random.below(3)] *= factor; };
  if (layout == Layout::non_rigid) stretch(random.between(0.5, 2));
  if (layout != Layout::grid) return matrix;
  const int axis = random.below(6);
  const glm::dvec3 origin = glm::round(random.point(0.6) * 4.0) / 4.0;
  return Placement::from_axis(origin, glm::dmat3{axis < 3 ? 1.0 : -1.0}[axis % 3]).matrix();
}

/// On the grid, sizes and places are multiples of a quarter and axes are the world's, so faces that
/// coincide or touch are the rule.
class TreeMaker {
 public:
  TreeMaker(std::uint64_t seed, Layout layout) : random_{seed}, layout_{layout} {}

  Tree tree(int leaves) {
    if (leaves == 1) return leaf();
    const int left = 1 + random_.below(leaves - 1);
    const Tree a = tree(left);
    const Tree b = tree(leaves - left);
    const int kind = random_.below(5);
    return {kind < 2   ? a.solid | b.solid
            : kind < 4 ? a.solid - b.solid
                       : a.solid & b.solid,
            [=](glm::dvec3 p) {
              return kind < 2 ? a.contains(p) || b.contains(p)
                              : a.contains(p) && b.contains(p) == (kind == 4);
            },
            [=](const Ray& ray, std::vector<double>& stops) {
              a.add_stops(ray, stops);
              b.add_stops(ray, stops);
            }};
  }

 private:
  double size() {
    return layout_ == Layout::grid ? 0.5 * (1 + random_.below(3)) : random_.between(0.4, 1.6);
  }

  template <class Primitive>
  Tree placed(const Primitive& shape) {
    const glm::dmat4 matrix = random_frame(random_, layout_);
    const glm::dmat4 back = glm::inverse(matrix);
    return {Solid{shape}.transformed(matrix),
            [=](glm::dvec3 p) {
              return shape.distance(back * glm::dvec4{p, 1}) < 0;
            },
            [=](const Ray& ray, std::vector<double>& stops) {
              const Interval span = shape.clip(
                  {back * glm::dvec4{ray.origin, 1}, back * glm::dvec4{ray.direction, 0}});
              if (!span.empty()) stops.insert(stops.end(), {span.min, span.max});
            }};
  }

  Tree leaf() {
    switch (random_.below(6)) {
      case 0:
        return placed(Sphere{size() / 2});
      case 1:
        return placed(Cylinder{size() / 2, size()});
      case 2:
        return placed(Cone{size() / 2, size()});
      case 3:
        return placed(Pyramid{{size(), size()}, size()});
      default:
        return placed(Block{{size(), size(), size()}});
    }
  }

  Random random_;
  Layout layout_;
};

}  // namespace ifcsdf::test
