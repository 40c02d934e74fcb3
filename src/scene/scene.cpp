// Scene's constructor, and its queries about whole elements.
#include "ifcsdf/scene.h"

#include <algorithm>
#include <numeric>
#include <random>

#include "base/parallel.h"
#include "scene/index/scene_index.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// In its local frame, less what it hides.
const MassProperties& surface_of(const Instance& instance) {
  return instance.is_covered() ? instance.exposure->unhidden_mass_properties()
                               : instance.part->mass_properties();
}

/// From the index's origin.
MassProperties mass_properties_of(const SceneIndex& index, std::int32_t element) {
  MassProperties sum;
  for (const Instance& instance : index.instances_of(element))
    sum += surface_of(instance).placed(instance.placement());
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

Scene Scene::fused() const { return SceneIndex::fused(*this); }

bool Scene::is_fused() const { return index_->is_fused(); }

double Scene::precision() const { return index_->precision; }

Box Scene::bounds() const { return index_->bounds(); }

Box Scene::bounds(std::int32_t element) const { return index_->bounds(element); }

double Scene::area(std::int32_t element) const { return mass_properties_of(*index_, element).area; }

std::optional<double> Scene::volume(std::int32_t element) const {
  const MassProperties sum = mass_properties_of(index_->unfused(), element);
  return sum.closed_area > 0 ? std::optional{std::max(sum.volume, 0.0)} : std::nullopt;
}

// The divergence theorem over all exposed surface. Each part's integral is taken in its own frame,
// and only what fusing changes is moved to the index's, so a hole in a cracked part costs no more
// than it does by itself.
double Scene::volume() const {
  const Scene whole = fused();
  const std::span<const Instance> instances = whole.index_->instances;
  std::vector<double> volumes(instances.size());
  for_each_index(0, instances.size(), [&](std::size_t i) {
    const Instance& instance = instances[i];
    const MassProperties& exposed = surface_of(instance);
    glm::dvec3 change = exposed.vector_area;
    if (instance.exposure != nullptr) change -= instance.part->mass_properties().vector_area;
    volumes[i] = exposed.volume + glm::dot(instance.to_local * instance.origin, change) / 3;
  });
  return std::max(std::accumulate(volumes.begin(), volumes.end(), 0.0), 0.0);
}

std::optional<glm::dvec3> Scene::centroid(std::int32_t element) const {
  const MassProperties sum = mass_properties_of(index_->unfused(), element);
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
      if (!patch.has(Patch::edge | Patch::infill) &&
          !instance.hides(&patch - boundary.patches.data()))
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
