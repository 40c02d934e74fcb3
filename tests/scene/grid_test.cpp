#include "scene/index/scene_index.h"
#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

/// Bars that run every way through some 20 m, and a crowd of short ones about the origin.
class Bars {
 public:
  explicit Bars(int crowd) {
    Random random{41};
    for (int i = 0; i < 100 + crowd; ++i) {
      const bool is_long = i < 100;
      bars_.push_back(
          {random.placement(is_long ? 8 : 0.3), {0.1, 0.3, is_long ? random.between(1, 12) : 0.2}});
    }
  }

  [[nodiscard]] Scene scene() const {
    std::vector<Element> elements;
    elements.reserve(bars_.size());
    for (const Bar& bar : bars_)
      elements.push_back({cuboid(-bar.size / 2.0, bar.size / 2.0).placed(bar.placement)});
    return Scene{std::move(elements)};
  }

  [[nodiscard]] double distance(std::size_t bar, glm::dvec3 p) const {
    const auto& [placement, size] = bars_[bar];
    return distance_to_box({-size / 2.0, size / 2.0}, (p - placement.origin) * placement.axes);
  }

  [[nodiscard]] double distance(glm::dvec3 p) const {
    double least = infinity;
    for (std::size_t bar = 0; bar < bars_.size(); ++bar) least = std::min(least, distance(bar, p));
    return least;
  }

  /// In clusters: beside bars, between them, and beyond them all.
  [[nodiscard]] std::vector<glm::dvec3> points() const {
    Random random{42};
    std::vector<glm::dvec3> points;
    for (int cluster = 0; cluster < 300; ++cluster) {
      const Bar& bar = bars_[random.below(static_cast<int>(bars_.size()))];
      const glm::dvec3 centre = cluster % 2 == 0
                                    ? bar.placement.to_world(random.point(0.5) * bar.size)
                                    : random.point(16);
      const double spread = random.between(0.01, 1);
      for (int i = 0; i < 12; ++i) points.push_back(centre + spread * random.in_ball());
    }
    return points;
  }

 private:
  struct Bar {
    Placement placement;
    glm::dvec3 size;
  };

  std::vector<Bar> bars_;
};

}  // namespace

TEST_CASE("a search from a cell of the grid finds the nearest of all, in it or beyond") {
  const int crowd = GENERATE(0, 400);
  const Bars bars{crowd};
  const Scene scene = bars.scene();
  const SceneIndex& index = SceneIndex::of(scene);
  const InstanceGrid::Cell* const middle = index.grid.cell_at(-index.origin);
  REQUIRE(middle != nullptr);
  CHECK(middle->box.empty() == (crowd > 0));
  CHECK(index.grid.cell_at({100, 0, 0}) == nullptr);

  const std::vector<glm::dvec3> points = bars.points();
  const std::vector<Label> labels = scene.classify(points);
  const std::vector<Label> limited = scene.classify(points, {.max_distance = 0.7});
  const std::vector<std::uint8_t> inside = scene.contains(points);
  const std::vector<double> few = scene.signed_distance(Vectors{&points[0].x, 100, 36});
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double expected = bars.distance(points[i]);
    REQUIRE_THAT(labels[i].distance, Near(expected));
    REQUIRE_THAT(bars.distance(labels[i].element, points[i]), Near(expected, 3e-5));
    REQUIRE_THAT(scene.signed_distance(points[i]), Near(expected));
    REQUIRE(limited[i].element == (expected <= 0.7 ? labels[i].element : no_element));
    REQUIRE((inside[i] == 1) == (expected < 0));
    if (i % 12 == 0 && i / 12 < few.size()) REQUIRE_THAT(few[i / 12], Near(expected));
  }
}

TEST_CASE("the cells that earlier queries filled change no answer") {
  const Bars bars{0};
  const std::vector<glm::dvec3> points = bars.points();
  const Scene used = bars.scene();
  for (const glm::dvec3& p : points) static_cast<void>(used.signed_distance(0.9 * p));
  CHECK(used.signed_distance(points) == bars.scene().signed_distance(points));
}

TEST_CASE("a tie with an element that lies beyond the cell goes to the first") {
  // A row of cubes, a metre apart. Midway between two, the cell may hold either or neither.
  std::vector<Element> elements;
  elements.reserve(40);
  for (int i = 0; i < 40; ++i) elements.push_back({cuboid({-2 * i, 0, 0}, {1 - 2 * i, 1, 1})});
  const Scene scene{std::move(elements)};
  const std::size_t count = GENERATE(1, 64);
  for (int i = 0; i < 39; ++i) {
    const std::vector points(count, glm::dvec3{-0.5 - 2 * i - 4e-6, 0.5, 0.5});
    REQUIRE(scene.classify(points).back().element == i);
  }
}

}  // namespace ifcsdf::test
