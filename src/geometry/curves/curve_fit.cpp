#include "geometry/curves/curve_fit.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/curves/chords.h"
#include "geometry/curves/operations.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// The samples in each span, counting its start.
constexpr std::size_t span_samples = 3;

/// The line or arc through all the points, if there is one.
std::optional<Segment> segment_through(std::span<const glm::dvec3> points) {
  for (const Segment& guess :
       {Segment::line(points.front(), points.back()),
        Segment::arc(points.front(), points[points.size() / 2], points.back())}) {
    // A longer arc is badly fixed by three points.
    if (guess.sweep() < 1.5 * pi && std::ranges::all_of(points, [&](glm::dvec3 p) {
          return guess.distance(p) < 0.8 * tolerance::arc_fit;
        })) {
      return guess;
    }
  }
  return std::nullopt;
}

}  // namespace

Curve fit_spans(const std::function<glm::dvec3(double)>& point, std::span<const double> breakpoints,
                const Faceting& faceting) {
  IFCSDF_EXPECT(breakpoints.size() >= 2);
  const std::size_t spans = breakpoints.size() - 1;
  faceting.spend(static_cast<double>(spans));
  std::vector<glm::dvec3> samples;
  for (std::size_t i = 0; i < spans; ++i) {
    for (std::size_t k = 0; k < span_samples; ++k) {
      samples.push_back(point(
          glm::mix(breakpoints[i], breakpoints[i + 1], static_cast<double>(k) / span_samples)));
    }
  }
  samples.push_back(point(breakpoints.back()));
  if (!std::ranges::all_of(samples,
                           [](glm::dvec3 p) { return glm::length(p) < max_curve_reach; })) {
    throw Error{"it runs off to infinity"};
  }
  const auto fit = [&](std::size_t first, std::size_t count) {
    return first + count > spans ? std::nullopt
                                 : segment_through(std::span{samples}.subspan(
                                       first * span_samples, count * span_samples + 1));
  };
  Curve result;
  for (std::size_t first = 0; first < spans;) {
    // The longest run of spans that one segment fits, by doubling the step and then halving it.
    std::size_t count = 1;
    std::size_t step = 1;
    for (; fit(first, count + step); step *= 2) count += step;
    while ((step /= 2) > 0) count += fit(first, count + step) ? step : 0;
    const std::size_t before = result.size();
    if (count > 1) {
      result.push_back(*fit(first, count));
    } else if (!fit_arcs(point, breakpoints[first], breakpoints[first + 1], result)) {
      faceting.note_shortfall("a span of a curve is past the limit of 1024 arcs");
    }
    faceting.spend(static_cast<double>(result.size() - before));
    first += count;
  }
  std::erase_if(result, [](const Segment& s) { return s.length() <= tolerance::zero_length; });
  return result;
}

}  // namespace ifcsdf
