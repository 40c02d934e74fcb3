#include "inspect/geometry_signature.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/words.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In metres. Measures that differ by no more are of one solid, which two machines may have faceted
/// apart, to 0.1 mm each.
constexpr double same_measure = 2e-4;

template <std::size_t size>
bool are_same(const std::array<double, size>& a, const std::array<double, size>& b) {
  return std::ranges::equal(a, b,
                            [](double x, double y) { return std::abs(x - y) <= same_measure; });
}

}  // namespace

GeometrySignature GeometrySignature::of(const Scene& scene, std::span<const std::int32_t> scanned) {
  GeometrySignature signature;
  signature.boxes.resize(scene.elements().size());
  signature.moments.resize(scanned.size());
  for_each_index(0, signature.boxes.size(), [&](std::size_t i) {
    const Box box = scene.bounds(static_cast<std::int32_t>(i));
    if (!box.empty())
      signature.boxes[i] = {box.min.x, box.min.y, box.min.z, box.max.x, box.max.y, box.max.z};
  });
  for_each_index(0, scanned.size(), [&](std::size_t i) {
    const glm::dvec3 centroid = scene.centroid(scanned[i]).value_or(glm::dvec3{0});
    signature.moments[i] = {centroid.x, centroid.y, centroid.z, std::sqrt(scene.area(scanned[i]))};
  });
  return signature;
}

void GeometrySignature::require_same(const Scene& scene,
                                     std::span<const std::int32_t> scanned) const {
  IFCSDF_EXPECT(boxes.size() == scene.elements().size() && moments.size() == scanned.size());
  if (revision != current_revision) return;
  const auto require = [&](bool same, std::size_t element) {
    if (same) return;
    const std::string& id = scene.elements()[element].id;
    throw Error{
        fmt::format("the reports differ in their scenes: element {} has another shape or place",
                    id.empty() ? std::to_string(element) : excerpt(id))};
  };
  const GeometrySignature own = of(scene, scanned);
  for (std::size_t i = 0; i < boxes.size(); ++i) require(are_same(boxes[i], own.boxes[i]), i);
  for (std::size_t i = 0; i < moments.size(); ++i)
    require(are_same(moments[i], own.moments[i]), scanned[i]);
}

}  // namespace ifcsdf
