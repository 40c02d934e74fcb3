#include "render/palette.h"

#include <algorithm>
#include <array>

#include "render/colour.h"
#include "scene/element_queries.h"

namespace ifcsdf {
namespace {

struct Swatch {
  std::string_view word;  ///< Matches each class whose name holds it, which covers most subtypes.
  unsigned rgb;
  float opacity = 1;
};

constexpr std::array<Swatch, 33> swatches{{
    {"CurtainWall", 0x9fb8c6},  {"Wall", 0xe6dfd2},       {"Slab", 0xbdbab4},
    {"Roof", 0xa8604c},         {"Column", 0xcfcac0},     {"Beam", 0x8f9bab},
    {"Member", 0x7f8b99},       {"Plate", 0x9aa7b3},      {"Window", 0x9cc3d9, 0.5},
    {"Door", 0xa67c52},         {"Stair", 0xb9ae9c},      {"Ramp", 0xb9ae9c},
    {"Railing", 0x646b73},      {"Footing", 0x9e9a93},    {"Pile", 0x9e9a93},
    {"Covering", 0xe9e6df},     {"Furni", 0xc9a777},      {"Reinforc", 0x9a5b3f},
    {"Tendon", 0x9a5b3f},       {"Fastener", 0x5d6166},   {"Accessory", 0x767c84},
    {"Pipe", 0x5f93b0},         {"Duct", 0xaab6bd},       {"Cable", 0xd6a54b},
    {"Terminal", 0xe3e6e8},     {"Flow", 0x6f9db3},       {"Valve", 0xb5533f},
    {"Site", 0x9db584},         {"Geographic", 0x8fae7b}, {"Space", 0x8fc7c0, 0.35},
    {"Opening", 0xe0a060, 0.4}, {"Pavement", 0x6b6d70},   {"Course", 0x85837e},
}};

}  // namespace

glm::vec4 class_colour(std::string_view ifc_class) {
  const auto* found = std::ranges::find_if(swatches, [&](const Swatch& swatch) {
    return ifc_class.find(swatch.word) != std::string_view::npos;
  });
  const Swatch swatch =
      found != swatches.end() && ifc_class != "IfcSpaceHeater" ? *found : Swatch{"", 0xc2c0bb};
  return {from_hex(swatch.rgb), swatch.opacity};
}

Scene with_glazed_windows(const Scene& scene) {
  std::vector<Element> elements;
  for (std::int32_t i = 0; i < std::ssize(scene.elements()); ++i) {
    const Element& element = scene.elements()[i];
    if (!element.ifc_class.starts_with("IfcWindow") || element.style.colour ||
        element.style.texture)
      continue;
    const PartCounts parts = count_parts(scene, i);
    if (parts.unstyled == 0 || parts.transparent > 0) continue;
    if (elements.empty()) elements.assign(scene.elements().begin(), scene.elements().end());
    elements[i].style.transparency = 1 - class_colour(element.ifc_class).a;
  }
  return elements.empty() ? scene : restyled(scene, std::move(elements));
}

}  // namespace ifcsdf
