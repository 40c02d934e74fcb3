// Gives the values of a `Colouring` their colours.
#pragma once

#include "ifcsdf/colouring.h"

namespace ifcsdf {

/// Colours are sRGB. Numbers of one sign get a sequential scale, and those of both a diverging one.
class ColourMap {
 public:
  /// Throws Error unless the colouring has a fit value for each of that many elements.
  ColourMap(const Colouring& colouring, std::size_t elements);

  /// Of a number, of a category's index, or of NaN.
  [[nodiscard]] glm::dvec3 operator()(double value) const;

  /// The numbers at the ends of the scale. It is empty if there are no numbers.
  [[nodiscard]] Interval range() const { return range_; }

 private:
  bool is_categorical_;
  Interval range_;
};

}  // namespace ifcsdf
