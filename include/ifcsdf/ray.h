#pragma once

#include "ifcsdf/box.h"

namespace ifcsdf {

struct Ray {
  glm::dvec3 origin;
  glm::dvec3 direction;

  [[nodiscard]] glm::dvec3 at(double t) const { return origin + t * direction; }
};

/// A closed range of parameters, empty by default.
struct Interval {
  double min = infinity;
  double max = -infinity;

  [[nodiscard]] bool empty() const { return !(min <= max); }
  [[nodiscard]] double middle() const { return (min + max) / 2; }
  [[nodiscard]] double length() const { return max - min; }
};

}  // namespace ifcsdf
