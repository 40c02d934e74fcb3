#include "geometry/curves/centre_line_path.h"

#include <algorithm>
#include <array>

#include "base/tolerances.h"
#include "geometry/curves/chords.h"

namespace ifcsdf {
namespace {

/// The line or circular arc that a smooth piece of a centre line is, if it is one.
std::optional<Segment> exact_segment(const CentreLine& centre_line, double from, double to) {
  const auto frame = [&](double t) {
    return centre_line.frame_on(glm::mix(from, to, t), (from + to) / 2);
  };
  const glm::dvec3 start = frame(0).origin;
  const glm::dvec3 end = frame(1).origin;
  for (const Segment& guess :
       {Segment::line(start, end), Segment::arc(start, frame(0.5).origin, end)}) {
    const auto fits = [&](double t) {
      const Placement probe = frame(t);
      return glm::distance(probe.origin, guess.point(t)) < tolerance::min_precision &&
             glm::distance(probe.axes[0], tangent(guess, t)) < tolerance::same_direction;
    };
    if (std::ranges::all_of(std::array{0.0, 0.13, 0.41, 0.77, 1.0}, fits)) return guess;
  }
  return {};
}

}  // namespace

std::vector<double> breakpoints_between(const CentreLine& centre_line, double from, double to) {
  std::vector<double> chainages{from};
  for (auto next = std::ranges::upper_bound(centre_line.breakpoints, from);
       next != centre_line.breakpoints.end() && *next < to - tolerance::max_precision; ++next) {
    if (*next > chainages.back() + tolerance::max_precision) chainages.push_back(*next);
  }
  chainages.push_back(to);
  return chainages;
}

std::optional<Path> exact_path(const CentreLine& centre_line, double from, double to,
                               double precision) {
  Path path{from};
  const auto append = [&](double a, double b) {
    const std::optional<Segment> segment = exact_segment(centre_line, a, b);
    if (!segment || (!path.empty() && glm::distance(path.end(), segment->start()) > precision / 2))
      return false;
    path.append(*segment, b - a);
    return true;
  };
  const std::vector<double> chainages = breakpoints_between(centre_line, from, to);
  for (std::size_t i = 1; i < chainages.size(); ++i) {
    const double a = chainages[i - 1];
    const double b = chainages[i];
    // Three points do not fix a whole circle, so halves are tried too.
    if (!append(a, b) && !(append(a, (a + b) / 2) && append((a + b) / 2, b))) return {};
  }
  return path;
}

Path centre_line_path(const CentreLine& centre_line, double unit, const Faceting& faceting) {
  const double first = centre_line.breakpoints.front();
  const double last = centre_line.breakpoints.back();
  Path path{first / unit};
  if (const std::optional<Path> exact =
          exact_path(centre_line, first, last, faceting.precision())) {
    path.append(exact->rescaled((last - first) / unit));
    return path;
  }
  faceting.note_approximation();
  const std::vector<double> chainages = breakpoints_between(centre_line, first, last);
  for (std::size_t i = 1; i < chainages.size(); ++i) {
    const double middle = (chainages[i - 1] + chainages[i]) / 2;
    const auto point = [&](double chainage) {
      return centre_line.frame_on(chainage, middle).origin;
    };
    const Path chords = adaptive_chords(point, std::span{chainages}.subspan(i - 1, 2), faceting);
    for (std::size_t k = 0; k < chords.segments().size(); ++k) {
      const Segment& chord = chords.segments()[k];
      const double span = (chords.knots()[k + 1] - chords.knots()[k]) / unit;
      const glm::dvec3 start = path.empty() ? chord.start() : path.end();
      const double gap = glm::distance(start, chord.start());
      if (gap > tolerance::chainage_gap) {
        path.append(Segment::line(start, chord.start()), 0);
        path.append(chord, span);
      } else {
        // It is pulled shut, since a line across it would make two corners.
        path.append(Segment::line(start, chord.length() > 2 * gap ? chord.end() : start), span);
      }
    }
  }
  return path;
}

}  // namespace ifcsdf
