// Scene's queries for points. Each measures a batch tile by tile, and writes its own answers.
#include "base/scratch.h"
#include "ifcsdf/error.h"
#include "scene/index/scene_index.h"
#include "scene/points/batch.h"
#include "scene/points/point_kernels.h"

namespace ifcsdf {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Gives `invalid` to each point that is not usable. For the others, `answers_of(tile)` gives a
/// function from a lane to its answer.
template <class Answer, class Make>
class TypedAnswerWriter final : public AnswerWriter {
 public:
  TypedAnswerWriter(const SceneIndex& index, const DistanceQuery& query, Answer* answers,
                    const Answer& invalid, const Make& answers_of)
      : index_{index},
        query_{query},
        answers_{answers},
        invalid_{invalid},
        answers_of_{answers_of} {}

  void answer(PointTile& tile, Places places) const override {
    Answer* const all = answers_;
    for (const std::size_t place : places) __builtin_prefetch(all + place, 1);
    kernels_.measure(index_, tile, query_);
    const auto answer_in = answers_of_(tile);
    for (int lane = 0; lane < std::ssize(places); ++lane) all[places[lane]] = answer_in(lane);
  }

  void refuse(std::size_t place) const override { answers_[place] = invalid_; }

  void permute(std::size_t first, std::span<const std::uint16_t> order) const override {
    Answer* const slice = answers_ + first;
    const Scratch<Answer> moved{order.size()};
    for (std::size_t i = 0; i < order.size(); ++i) moved[order[i]] = slice[i];
    std::copy_n(&moved[0], order.size(), slice);
  }

 private:
  PointKernels kernels_ = PointKernels::best();
  const SceneIndex& index_;
  DistanceQuery query_;
  Answer* answers_;
  Answer invalid_;
  const Make& answers_of_;
};

template <class Answer, class Make>
void measure_all(const SceneIndex& index, Vectors points, const DistanceQuery& query,
                 std::span<Answer> answers, const Answer& invalid, const Make& answers_of) {
  for_each_tile(index.unfused(), points,
                TypedAnswerWriter{index, query, answers.data(), invalid, answers_of});
}

auto distances_of(const PointTile& tile) {
  return [&](int lane) { return tile.distance[lane]; };
}

}  // namespace

void Scene::classify(Vectors points, std::span<Label> labels,
                     const ClassifyOptions& options) const {
  if (labels.size() != points.size()) throw Error{"there must be as many labels as points"};
  if (!(options.tolerance >= 0)) throw Error{"the tolerance must not be negative"};
  if (!(options.max_distance >= 0)) throw Error{"the maximum distance must not be negative"};
  const Instance* const instances = index_->instances.data();
  const double tolerance = options.tolerance;
  const auto labels_of = [=](const PointTile& tile) {
    return [=, &tile](int lane) {
      const double distance = tile.distance[lane];
      if (tile.instance[lane] == no_instance) return Label{distance, no_element, State::far};
      // Counted rather than branched on, since noisy points would defeat the predictor.
      const int depth = (distance <= tolerance ? 1 : 0) + (distance < -tolerance ? 1 : 0);
      static_assert(State{0} == State::outside && State{1} == State::on &&
                    State{2} == State::inside);
      return Label{distance, instances[tile.instance[lane]].element, static_cast<State>(depth)};
    };
  };
  measure_all(*index_, points, {.max_distance = options.max_distance}, labels,
              Label{not_a_number, no_element, State::invalid}, labels_of);
}

std::vector<Label> Scene::classify(Vectors points, const ClassifyOptions& options) const {
  std::vector<Label> labels = answers_for<Label>(points.size());
  classify(points, labels, options);
  return labels;
}

std::vector<double> Scene::signed_distance(Vectors points) const {
  std::vector<double> distances = answers_for<double>(points.size());
  measure_all<double>(*index_, points, {}, distances, not_a_number, distances_of);
  return distances;
}

double Scene::signed_distance(glm::dvec3 point) const {
  double distance = 0;
  measure_all<double>(*index_, {&point.x, 1}, {}, {&distance, 1}, not_a_number, distances_of);
  return distance;
}

std::vector<std::uint8_t> Scene::contains(Vectors points) const {
  std::vector<std::uint8_t> inside = answers_for<std::uint8_t>(points.size());
  measure_all<std::uint8_t>(
      *index_, points, {DistanceQuery::Kind::containment, 0}, inside, 0, [](const PointTile& tile) {
        return [&](int lane) -> std::uint8_t { return tile.distance[lane] < 0 ? 1 : 0; };
      });
  return inside;
}

std::vector<SurfacePoint> Scene::nearest(Vectors points, double max_distance) const {
  if (!(max_distance >= 0)) throw Error{"the maximum distance must not be negative"};
  std::vector<SurfacePoint> feet = answers_for<SurfacePoint>(points.size());
  const auto nowhere = [](double distance) {
    return SurfacePoint{glm::dvec3{not_a_number}, glm::dvec3{0}, distance, no_element};
  };
  const SceneIndex& index = *index_;
  const auto feet_of = [&, find_feet = PointKernels::best().find_feet](const PointTile& tile) {
    return [&, found = find_feet(index, tile)](int lane) {
      if (tile.instance[lane] == no_instance) return nowhere(tile.distance[lane]);
      return SurfacePoint{index.origin + found.points[lane], found.normals[lane],
                          tile.distance[lane], index.instances[tile.instance[lane]].element};
    };
  };
  measure_all<SurfacePoint>(index, points, {DistanceQuery::Kind::nearest, max_distance}, feet,
                            nowhere(not_a_number), feet_of);
  return feet;
}

}  // namespace ifcsdf
