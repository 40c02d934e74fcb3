#include "ifc/curves/path.h"

#include <algorithm>

namespace ifcsdf::ifc {
namespace {

bool has_length(const Segment& segment) {
  return !segment.is_line() || glm::distance(segment.start(), segment.end()) > 1e-12;
}

}  // namespace

void Path::append(const Segment& segment, double span) {
  segments_.push_back(segment);
  knots_.push_back(last() + span);
}

void Path::append(const Path& path) {
  for (std::size_t i = 0; i < path.segments_.size(); ++i) {
    append(path.segments_[i], path.knots_[i + 1] - path.knots_[i]);
  }
}

double Path::length() const {
  double sum = 0;
  for (const Segment& segment : segments_) sum += segment.length();
  return sum;
}

std::pair<std::size_t, double> Path::locate(double u) const {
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
  return glm::normalize(segments_[i].derivative(t));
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

Path Path::part(double from, double to) const {
  Path result;
  for (std::size_t i = 0; i < segments_.size(); ++i) {
    const double span = knots_[i + 1] - knots_[i];
    const double a = std::max(from, knots_[i]) - knots_[i];
    const double b = std::min(to, knots_[i + 1]) - knots_[i];
    if (b - a <= 1e-10 * span || span <= 0) continue;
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

}  // namespace ifcsdf::ifc
