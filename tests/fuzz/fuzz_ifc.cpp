// Fuzzes the IFC reader, and the geometry behind it by querying whatever loads.

#include <tbb/global_control.h>

#include <cmath>
#include <cstdint>
#include <cstdlib>

#include "ifcsdf/error.h"
#include "ifcsdf/keys.h"
#include "ifcsdf/rooms.h"

namespace {

using namespace ifcsdf;

/// Whatever loads must answer, with numbers. An Error here is a bug too.
void query(const Scene& scene) {
  const Box box = scene.bounds();
  if (box.empty()) return;
  const std::vector<glm::dvec3> points{box.centre(), box.min, box.max + 1.0};
  for (const SurfacePoint& nearest : scene.nearest(points)) {
    if (std::isnan(nearest.distance)) std::abort();
  }
  const Ray diagonal{box.max + 1.0, -1.0 - box.size() / 2.0};
  for (const RayMethod method : {RayMethod::exact, RayMethod::march}) {
    if (std::isnan(scene.raycast(diagonal, {.method = method}).distance)) std::abort();
  }
}

void ask_for_facts(const Model& model) {
  for (const char* key : {"type", "material", "classification", "building", "group", "whole",
                          "PredefinedType", "Fire.Rating"})
    static_cast<void>(key_values(model.scene, key, [](const std::string&) {}));
  static_cast<void>(
      select_elements(model.scene, "IfcPipeSegment + parent=a + location=a + /F/./R/>1"));
  const std::vector<glm::dvec3> point{{0, 0, 1}};
  static_cast<void>(locate(model, point));
}

}  // namespace

/// Any bytes must load or throw Error.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const tbb::global_control repeatable{tbb::global_control::max_allowed_parallelism, 1};
  Model model;
  try {
    // Coarse facets keep runs short. Every other size also draws curves.
    model = load_bytes({reinterpret_cast<const char*>(data), size},
                       {.facet_tolerance = 0.05, .curve_radius = size % 2 == 0 ? 0 : 0.01});
  } catch (const Error&) {
    return 0;
  }
  query(model.scene);
  ask_for_facts(model);
  return 0;
}
