// What all code shares that replaces curves by chords, or surfaces by flat facets.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "base/assert.h"

namespace ifcsdf {

/// How finely to facet, and whom to tell. A few numbers can ask for any number of facets, so the
/// algorithms announce their work first, and an override may throw to stop them. This base class
/// sets no limit.
class Faceting {
 public:
  Faceting(double facet_tolerance, double model_precision)
      : tolerance_{facet_tolerance}, precision_{model_precision} {
    IFCSDF_EXPECT(facet_tolerance > 0 && model_precision > 0);
  }
  Faceting(const Faceting&) = delete;
  Faceting& operator=(const Faceting&) = delete;
  virtual ~Faceting() = default;

  /// How far a facet may be from the true surface, in metres.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// Points that are nearer than this coincide. In metres.
  [[nodiscard]] double precision() const { return precision_; }

  /// Counts segments or facets that are about to be made. The count may be infinite or NaN.
  virtual void spend(double /*pieces*/) const {}

  /// Throws as `spend` would, but counts nothing.
  virtual void check_budget(double /*pieces*/) const {}

  /// Called when the result is only near the true shape.
  virtual void note_approximation() const {}

  /// Called when the result may be farther from it than the tolerance.
  virtual void note_shortfall(std::string_view /*cause*/) const {}

 private:
  double tolerance_;
  double precision_;
};

/// Adaptive subdivision. Offers each interval between two breakpoints to `accept(from, to)`, and
/// halves those that it rejects. The accepted ones come in order, each starting where the last
/// ended.
template <class Accept>
void subdivide(std::span<const double> breakpoints, const Accept& accept) {
  IFCSDF_EXPECT(!breakpoints.empty());
  double from = breakpoints.front();
  std::vector<double> ends{breakpoints.rbegin(), breakpoints.rend() - 1};
  while (!ends.empty()) {
    const double to = ends.back();
    if (accept(from, to)) {
      from = to;
      ends.pop_back();
    } else {
      ends.push_back((from + to) / 2);
    }
  }
}

}  // namespace ifcsdf
