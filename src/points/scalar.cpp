#include "points/scalar.h"

#include <cmath>
#include <limits>

namespace ifcsdf::points {

bool store_as(ScalarType type, char* at, double value) {
  return visit_type(type, [&](auto zero) {
    using T = decltype(zero);
    using Limits = std::numeric_limits<T>;
    if constexpr (Limits::is_integer) {
      const T nearest = std::isnan(value)                             ? zero
                        : value <= static_cast<double>(Limits::min()) ? Limits::min()
                        : value >= static_cast<double>(Limits::max())
                            ? Limits::max()
                            : static_cast<T>(std::round(value));
      store(at, nearest);
      return static_cast<double>(nearest) == value;
    } else {
      store(at, static_cast<T>(value));
      return true;
    }
  });
}

}  // namespace ifcsdf::points
