#include <ifcsdf/ifcsdf.h>

#include <algorithm>
#include <cmath>
#include <iostream>

int main(int /*argc*/, char** argv) {
  const ifcsdf::Scene scene = ifcsdf::load(argv[1]).scene;
  const std::vector<glm::dvec3> on_axis{{-6.1, -2.7, 1.5}};
  const ifcsdf::Label label = scene.classify(on_axis)[0];
  const std::vector<std::int32_t> seen =
      ifcsdf::render(scene, {.width = 160, .height = 120}).element;
  const auto pixels = std::count(seen.begin(), seen.end(), label.element);
  std::cout << scene.elements()[label.element].name << ": " << label.distance << " m, " << pixels
            << " pixels\n";
  return std::abs(label.distance + 0.16) < 1e-5 && pixels > 0 ? 0 : 1;
}
