// The volumes and areas of elements, as they count in a sum.
#pragma once

#include <functional>

#include "ifcsdf/scene.h"

namespace ifcsdf::report {

struct Quantities {
  std::size_t count = 0;
  double volume = 0;
  double area = 0;

  Quantities& operator+=(const Quantities& other) {
    return *this = {count + other.count, volume + other.volume, area + other.area};
  }
};

/// For each element. A whole that has a body beside its parts has only the volume that they leave.
/// If they fill most of it, it is the same thing said twice, and has no count or area either.
[[nodiscard]] std::vector<Quantities> quantities_of(
    const Scene& scene, const std::function<void(const std::string&)>& warn,
    const std::function<void(double)>& progress);

}  // namespace ifcsdf::report
