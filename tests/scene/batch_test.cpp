#include "scene/points/batch.h"

#include <mutex>

#include "support/scenes.h"

namespace ifcsdf::test {
namespace {

/// How a batch over a floor is cut up.
class Tiling final : public AnswerWriter {
 public:
  explicit Tiling(const std::vector<glm::dvec3>& points) {
    const Scene floor = scene_of({cuboid({0, 0, -0.2}, {12, 12, 0})});
    for_each_tile(SceneIndex::of(floor), points, *this);
  }

  [[nodiscard]] double mean_width() const { return widths_ / count_; }
  [[nodiscard]] bool was_sorted() const { return sorted_; }

 private:
  void answer(PointTile& tile, Places /*places*/) const override {
    Box box;
    for (int lane = 0; lane < tile.count; ++lane) box.add(tile.points[lane]);
    const std::scoped_lock lock{mutex_};
    widths_ += tile.count * max_component(box.size());
    count_ += tile.count;
  }

  void refuse(std::size_t /*place*/) const override {}

  void permute(std::size_t /*first*/, std::span<const std::uint16_t> /*order*/) const override {
    sorted_ = true;
  }

  mutable std::mutex mutex_;
  mutable double widths_ = 0;
  mutable int count_ = 0;
  mutable std::atomic<bool> sorted_ = false;
};

TEST_CASE("a scanner's lines are taken as they come") {
  std::vector<glm::dvec3> points;
  for (int line = 0; line < 100; ++line) {
    for (int step = 0; step < 400; ++step) points.emplace_back(0.12 * line, 0.03 * step, 0.01);
  }
  CHECK_FALSE(Tiling{points}.was_sorted());
}

TEST_CASE("points that are scattered within the nodes of an octree are sorted into narrow tiles") {
  constexpr double node_width = 1.5;
  Random random{43};
  std::vector<glm::dvec3> points;
  for (int row = 0; row < 8; ++row) {
    for (int column = 0; column < 8; ++column) {
      for (int i = 0; i < 2000; ++i) {
        const glm::dvec2 place{column + random.between(0, 1), row + random.between(0, 1)};
        points.emplace_back(node_width * place, 0.01);
      }
    }
  }
  // At this density, 64 points fill a square of 0.27 m.
  CHECK(Tiling{points}.mean_width() < node_width / 2);
}

}  // namespace
}  // namespace ifcsdf::test
