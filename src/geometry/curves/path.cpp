#include "geometry/curves/path.h"

#include <algorithm>

#include "base/assert.h"
#include "base/tolerances.h"
#include "geometry/roots.h"

namespace ifcsdf {
namespace {

/// A share of a segment. If trimming leaves less of it, the trim was meant to be at its end.
constexpr double path_sliver = 1e-10;

bool has_length(const Segment& segment) {
  return !segment.is_line() ||
         glm::distance(segment.start(), segment.end()) > tolerance::empty_segment;
}

}  // namespace

Path Path::by_length(const Curve& curve) {
  Path path;
  for (const Segment& segment : curve) path.append(segment, segment.length());
  return path;
}

void Path::append(const Path& path) {
  for (std::size_t i = 0; i < path.segments_.size(); ++i) {
    append(path.segments_[i], path.knots_[i + 1] - path.knots_[i]);
  }
}

std::pair<std::size_t, double> Path::locate(double u) const {
  IFCSDF_EXPECT(!empty());
  const std::size_t i =
      std::upper_bound(knots_.begin() + 1, knots_.end() - 1, u) - knots_.begin() - 1;
  const double span = knots_[i + 1] - knots_[i];
  return {i, span > 0 ? (u - knots_[i]) / span : 0};
}

glm::dvec3 Path::point(double u) const {
  const auto [i, t] = locate(u);
  return segments_[i].point(t);
}

glm::dvec3 Path::tangent(double u) const {
  const auto [i, t] = locate(u);
  return ifcsdf::tangent(segments_[i], t);
}

double Path::parameter(glm::dvec3 p) const {
  double least = infinity;
  double u = first();
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    if (!has_length(segments_[i])) continue;
    const double t = segments_[i].parameter(p);
    const double distance = glm::distance(segments_[i].point(t), p);
    if (distance < least) {
      least = distance;
      u = glm::mix(knots_[i], knots_[i + 1], t);
    }
  }
  return u;
}

double Path::parameter_at_length(double distance) const {
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const Segment& segment = segments_[i];
    const double length = segment.length();
    if (distance > length && i + 1 < segments_.size()) {
      distance -= length;
      continue;
    }
    double t = length > 0 ? distance / length : 0;
    if (!segment.is_line() && !segment.is_circular() && t > 0 && t < 1) {
      const auto excess = [&](double u) {
        return (u > 0 ? segment.part(0, u).length() : 0) - distance;
      };
      t = find_root(excess, 0, 1, -distance, length - distance);
    }
    return glm::mix(knots_[i], knots_[i + 1], t);
  }
  return last();
}

std::vector<double> Path::rising_parameters(std::span<const glm::dvec3> points,
                                            double precision) const {
  std::vector<double> parameters;
  for (const glm::dvec3 p : points) {
    // Just past the last one, so that a closed path's end is not taken for its start.
    const double from = parameters.empty() ? first() : parameters.back() + precision;
    const Path rest = part(from, last());
    const bool is_at_start = parameters.empty() && glm::distance(p, start()) < precision;
    parameters.push_back(rest.empty() ? last() : from + (is_at_start ? 0 : rest.parameter(p)));
  }
  return parameters;
}

Path Path::part(double from, double to) const {
  Path result;
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const double span = knots_[i + 1] - knots_[i];
    const double a = std::max(from, knots_[i]) - knots_[i];
    const double b = std::min(to, knots_[i + 1]) - knots_[i];
    if (b - a <= path_sliver * span || span <= 0) continue;
    result.append(b - a == span ? segments_[i] : segments_[i].part(a / span, b / span), b - a);
  }
  return result;
}

Path Path::reversed() const {
  Path result;
  for (std::size_t i = segments_.size(); i-- > 0;) {
    result.append(segments_[i].part(1, 0), knots_[i + 1] - knots_[i]);
  }
  return result;
}

Path Path::transformed(const glm::dmat4& affine) const {
  Path result = *this;
  result.segments_ = ifcsdf::transformed(std::move(result.segments_), affine);
  return result;
}

Path Path::rescaled(double span) const {
  Path result = *this;
  if (last() > first()) {
    for (double& knot : result.knots_) knot = (knot - first()) / (last() - first()) * span;
  }
  return result;
}

Curve Path::curve() const {
  Curve result = segments_;
  std::erase_if(result, [](const Segment& segment) { return !has_length(segment); });
  return result;
}

Path trimmed(const Path& path, TrimPoint from, TrimPoint to, bool forward, double precision) {
  if (!forward) std::swap(from, to);
  double a = from.point ? path.parameter(*from.point) : from.parameter;
  double b = to.point ? path.parameter(*to.point) : to.parameter;
  const bool closed = is_closed(path.segments(), precision);
  if (from.point && glm::distance(*from.point, path.start()) < precision) a = path.first();
  if (to.point && glm::distance(*to.point, path.end()) < precision) b = path.last();
  Path result = path.part(a, b);
  if (a >= b && closed) {
    result = path.part(a, path.last());
    result.append(path.part(path.first(), b));
  } else if (a > b) {
    result = path.part(b, a).reversed();
  }
  return forward ? result : result.reversed();
}

bool orient_to_join(std::vector<Path>& pieces, double precision) {
  const auto joins_better = [&](double if_reversed, double as_given) {
    constexpr double margin = 100;  // Neither rounding nor a short piece may cause a reversal.
    return as_given > margin * precision && if_reversed < as_given / margin;
  };
  const auto gap = [](glm::dvec3 p, const Path& piece) {
    return std::min(glm::distance(p, piece.start()), glm::distance(p, piece.end()));
  };
  bool any_reversed = false;
  for (std::size_t i = 0; i < pieces.size() && pieces.size() > 1; ++i) {
    Path& piece = pieces[i];
    if (i == 0 ? joins_better(gap(piece.start(), pieces[1]), gap(piece.end(), pieces[1]))
               : joins_better(glm::distance(pieces[i - 1].end(), piece.end()),
                              glm::distance(pieces[i - 1].end(), piece.start()))) {
      piece = piece.reversed();
      any_reversed = true;
    }
  }
  return any_reversed;
}

}  // namespace ifcsdf
