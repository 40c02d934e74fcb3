// Scene's queries for points. Each measures a batch, and turns the measurements into its own
// answers.
#include "base/scratch.h"
#include "ifcsdf/error.h"
#include "scene/points/batch.h"

namespace ifcsdf {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Fills `answers` with `answer(number of the point, its measurement)`.
template <class Answer, class Make>
void measure_all(const SceneIndex& index, Vectors points, const DistanceQuery& query,
                 std::span<Answer> answers, const Make& answer) {
  const auto sink = [&](std::size_t first, std::span<const Measurement> found) {
    Answer* const some = &answers[first];
    const std::size_t ahead = std::min(found.size(), answers.size() - first - found.size());
    for (std::size_t i = 0; i < found.size(); ++i) {
      __builtin_prefetch(&some[i + ahead], 1, 2);
      some[i] = answer(first + i, found[i]);
    }
  };
  measure_batch(index, points, query, std::cref(sink));
}

double distance_of(std::size_t /*point*/, Measurement found) { return found.distance; }

SurfacePoint surface_point(const SceneIndex& index, const Instance& instance, glm::dvec3 p,
                           double distance) {
  const std::optional<Part::Nearest> nearest = instance.part->nearest(instance.local(p), distance);
  if (!nearest) return {glm::dvec3{not_a_number}, glm::dvec3{0}, distance, instance.element};
  return {index.origin + instance.placement().to_world(nearest->point),
          nearest->gradient * instance.to_local, distance, instance.element};
}

}  // namespace

void Scene::classify(Vectors points, std::span<Label> labels,
                     const ClassifyOptions& options) const {
  if (labels.size() != points.size()) throw Error{"there must be as many labels as points"};
  if (!(options.tolerance >= 0)) throw Error{"the tolerance must not be negative"};
  if (!(options.max_distance >= 0)) throw Error{"the maximum distance must not be negative"};
  const Instance* const instances = index_->instances.data();
  const double tolerance = options.tolerance;
  measure_all(
      *index_, points, {.max_distance = options.max_distance}, labels,
      [=](std::size_t /*point*/, Measurement found) {
        const auto [distance, instance] = found;
        if (instance == no_instance)
          return Label{distance, no_element, std::isnan(distance) ? State::invalid : State::far};
        // Counted rather than branched on, since noisy points would defeat the predictor.
        const int depth = (distance <= tolerance ? 1 : 0) + (distance < -tolerance ? 1 : 0);
        static_assert(State{0} == State::outside && State{1} == State::on &&
                      State{2} == State::inside);
        return Label{distance, instances[instance].element, static_cast<State>(depth)};
      });
}

std::vector<Label> Scene::classify(Vectors points, const ClassifyOptions& options) const {
  std::vector<Label> labels = answers_for<Label>(points.size());
  classify(points, labels, options);
  return labels;
}

std::vector<double> Scene::signed_distance(Vectors points) const {
  std::vector<double> distances = answers_for<double>(points.size());
  measure_all<double>(*index_, points, {}, distances, distance_of);
  return distances;
}

double Scene::signed_distance(glm::dvec3 point) const {
  double distance = 0;
  measure_all<double>(*index_, {&point.x, 1}, {}, {&distance, 1}, distance_of);
  return distance;
}

std::vector<std::uint8_t> Scene::contains(Vectors points) const {
  std::vector<std::uint8_t> inside = answers_for<std::uint8_t>(points.size());
  measure_all<std::uint8_t>(*index_, points, {DistanceQuery::Kind::containment, 0}, inside,
                            [](std::size_t /*point*/, Measurement found) -> std::uint8_t {
                              return found.distance < 0 ? 1 : 0;
                            });
  return inside;
}

std::vector<SurfacePoint> Scene::nearest(Vectors points) const {
  std::vector<SurfacePoint> feet = answers_for<SurfacePoint>(points.size());
  measure_all<SurfacePoint>(*index_, points, {}, feet, [&](std::size_t point, Measurement found) {
    if (found.instance == no_instance)
      return SurfacePoint{glm::dvec3{not_a_number}, glm::dvec3{0}, found.distance, no_element};
    return surface_point(*index_, index_->instances[found.instance], points[point] - index_->origin,
                         found.distance);
  });
  return feet;
}

}  // namespace ifcsdf
