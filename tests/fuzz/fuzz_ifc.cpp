#include <cstddef>
#include <cstdint>

#include "ifcsdf/error.h"
#include "ifcsdf/model.h"

/// Any bytes must load or throw Error, and whatever loads must answer.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    // Coarse facets keep runs short. Every other size also draws curves.
    const ifcsdf::Model model =
        ifcsdf::load_bytes({reinterpret_cast<const char*>(data), size},
                           {.facet_tolerance = 0.01, .curve_radius = size % 2 == 0 ? 0 : 0.01});
    const ifcsdf::Box box = model.scene.bounds();
    if (box.empty()) return 0;
    (void)model.scene.signed_distance(box.centre());
    (void)model.scene.signed_distance(box.max + 1.0);
    (void)model.scene.raycast(ifcsdf::Ray{box.min, box.size()});
  } catch (const ifcsdf::Error&) {
    return 0;
  }
  return 0;
}
