#include "geometry/curves/arc_fit.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/affine.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

constexpr int max_fit_depth = 10;

struct Sample {
  double t;
  glm::dvec3 point;
};

/// Tries the arc through three samples. If it misses the curve between them, fits each half.
/// Returns whether what it appends is near enough.
bool fit(const std::function<glm::dvec3(double)>& point, const Sample& start, const Sample& middle,
         const Sample& end, int depth, double within, Curve& into) {
  const auto between = [&](const Sample& a, const Sample& b) {
    return Sample{(a.t + b.t) / 2, point((a.t + b.t) / 2)};
  };
  const Sample early = between(start, middle);
  const Sample late = between(middle, end);
  const Segment chord = Segment::line(start.point, end.point);
  const bool straight = chord.distance(middle.point) < tolerance::zero_length;
  const Segment guess = straight ? chord : Segment::arc(start.point, middle.point, end.point);
  // The error of an arc through three points peaks near the quarters.
  if (guess.sweep() < pi &&
      std::max(guess.distance(early.point), guess.distance(late.point)) < 0.8 * within) {
    into.push_back(guess);
    return true;
  }
  if (depth == max_fit_depth || !(chord.length() > within)) {
    into.push_back(chord);
    return std::max({chord.distance(early.point), chord.distance(middle.point),
                     chord.distance(late.point)}) < tolerance::max_precision;
  }
  const bool first_fits = fit(point, start, early, middle, depth + 1, within, into);
  return fit(point, middle, late, end, depth + 1, within, into) && first_fits;
}

}  // namespace

bool fit_arcs(const std::function<glm::dvec3(double)>& point, double from, double to, Curve& into,
              double within) {
  const double middle = (from + to) / 2;
  return fit(point, {from, point(from)}, {middle, point(middle)}, {to, point(to)}, 0, within, into);
}

Curve without_ellipses(const Curve& curve, bool* limit_reached) {
  Curve result;
  for (const Segment& segment : curve) {
    if (segment.is_line() || segment.is_circular()) {
      result.push_back(segment);
      continue;
    }
    for (const Segment& piece : with_short_arcs({segment}, pi / 4)) {
      if (fit_arcs([&](double t) { return piece.point(t); }, 0, 1, result)) continue;
      if (limit_reached == nullptr)
        throw Error{"an ellipse is past the limit of 1024 arcs for an eighth of a turn"};
      *limit_reached = true;
    }
  }
  return result;
}

Curve with_short_arcs(const Curve& curve, double angle) {
  IFCSDF_EXPECT(angle > 0);
  Curve result;
  for (const Segment& segment : curve) {
    const int pieces =
        static_cast<int>(std::ceil(segment.sweep() / angle - tolerance::relative_rounding));
    if (pieces <= 1) result.push_back(segment);
    for (int i = 0; pieces > 1 && i < pieces; ++i) {
      result.push_back(segment.part(static_cast<double>(i) / pieces, (i + 1.0) / pieces));
    }
  }
  return result;
}

}  // namespace ifcsdf
