// Scene's constructor, and its queries about whole elements.
#include "ifcsdf/scene.h"

#include <algorithm>
#include <random>

#include "scene/index/scene_index.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// From the index's origin.
MassProperties mass_properties_of(const SceneIndex& index, std::int32_t element) {
  MassProperties sum;
  for (const Instance& instance : index.instances_of(element))
    sum += instance.part->mass_properties().placed(instance.placement());
  return sum;
}

}  // namespace

std::string_view to_string(Status status) {
  return std::array{"exact", "approximate", "partial", "skipped"}.at(
      static_cast<std::size_t>(status));
}

std::string_view to_string(State state) {
  return std::array{"outside", "on", "inside", "far", "invalid"}.at(
      static_cast<std::size_t>(state));
}

Scene::Scene(std::vector<Element> elements, double precision)
    : index_{std::make_shared<SceneIndex>(std::move(elements), precision)} {}

std::span<const Element> Scene::elements() const {
  return updated_elements_ ? *updated_elements_ : index_->elements;
}

void Scene::build() const { index_->build_all(); }

Scene Scene::updated() const {
  Scene scene = *this;
  scene.updated_elements_ = index_->updated_elements();
  return scene;
}

double Scene::precision() const { return index_->precision; }

Box Scene::bounds() const { return index_->bounds(); }

Box Scene::bounds(std::int32_t element) const { return index_->bounds(element); }

double Scene::area(std::int32_t element) const { return mass_properties_of(*index_, element).area; }

std::optional<double> Scene::volume(std::int32_t element) const {
  const MassProperties sum = mass_properties_of(*index_, element);
  return sum.closed_area > 0 ? std::optional{std::max(sum.volume, 0.0)} : std::nullopt;
}

std::optional<glm::dvec3> Scene::centroid(std::int32_t element) const {
  const MassProperties sum = mass_properties_of(*index_, element);
  if (sum.volume > 0) return index_->origin + sum.volume_moment / sum.volume;
  if (sum.area > 0) return index_->origin + sum.area_moment / sum.area;
  return std::nullopt;
}

std::vector<SurfacePoint> Scene::sample(std::int32_t element, std::size_t count,
                                        std::uint64_t seed) const {
  struct Choice {
    const Instance* instance;
    const Patch* patch;
    double area_so_far;
  };
  std::vector<Choice> choices;
  double total = 0;
  for (const Instance& instance : index_->instances_of(element)) {
    const Boundary& boundary = instance.part->boundary();
    for (const Patch& patch : boundary.patches) {
      if (!patch.has(Patch::edge))
        choices.push_back({&instance, &patch, total += area_bound(boundary, patch)});
    }
  }
  std::mt19937_64 random{seed ^ (0x9e3779b97f4a7c15 * (static_cast<std::uint64_t>(element) + 1))};
  const auto draw = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
  std::vector<SurfacePoint> points;
  constexpr int max_rejections = 1'000'000;  // In a row, before the surface counts as none.
  for (int missed = 0; total > 0 && points.size() < count && missed < max_rejections; ++missed) {
    const auto& [instance, patch, area_so_far] =
        *std::ranges::lower_bound(choices, draw() * total, {}, &Choice::area_so_far);
    const Boundary& boundary = instance->part->boundary();
    if (const std::optional<glm::dvec3> p =
            try_sample(boundary, *patch, {draw(), draw(), draw()})) {
      points.push_back({index_->origin + instance->placement().to_world(*p),
                        boundary.normal(*patch, *p) * instance->to_local, 0, element});
      missed = 0;
    }
  }
  return points;
}

}  // namespace ifcsdf
