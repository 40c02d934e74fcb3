#include "ifc/curves/chords.h"

#include <algorithm>

#include "ifc/limits.h"

namespace ifcsdf::ifc {

double chord_distance(glm::dvec3 p, glm::dvec3 a, glm::dvec3 b) {
  const double squared = glm::dot(b - a, b - a);
  const double t = squared > 0 ? std::clamp(glm::dot(p - a, b - a) / squared, 0.0, 1.0) : 0;
  return glm::distance(p, a + t * (b - a));
}

Path chords(Entity curve, const std::function<glm::dvec3(double)>& point,
            std::span<const double> stations, Context& context) {
  // Three probes can miss the worst point of a cubic by a few per cent.
  const double allowed = 0.45 * context.tolerance();
  const double finest = 1e-9 * (stations.back() - stations.front());
  Path path{stations.front()};
  double from = stations.front();
  glm::dvec3 start = point(from);
  std::vector<double> ahead{stations.rbegin(), stations.rend() - 1};
  while (!ahead.empty()) {
    context.spend(curve, 1);
    const double to = ahead.back();
    const glm::dvec3 end = point(to);
    if (!(glm::length(end) < 10 * limits::length)) curve.fail("it runs off to infinity");
    const auto strays = [&](double t) {
      return chord_distance(point(glm::mix(from, to, t)), start, end) > allowed;
    };
    if (to - from > finest && (strays(0.5) || strays(0.25) || strays(0.75))) {
      ahead.push_back((from + to) / 2);
      continue;
    }
    path.append(Segment::line(start, end), to - from);
    from = to;
    start = end;
    ahead.pop_back();
  }
  return path;
}

}  // namespace ifcsdf::ifc
