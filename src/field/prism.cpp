#include "field/prism.h"

#include <algorithm>

#include "base/maths.h"
#include "base/tolerances.h"

namespace ifcsdf {
namespace {

/// Whether the border is one loop that turns only left, and once round.
bool is_convex(const Curve& border) {
  double turning = 0;
  for (std::size_t i = 0, last = border.size() - 1; i < border.size(); last = i++) {
    const glm::dvec2 in = border[last].derivative(1);
    const glm::dvec2 out = border[i].derivative(0);
    const double corner = std::atan2(wedge(in, out), glm::dot(in, out));
    if (corner < -tolerance::zero_angle || wedge(border[i].x_axis(), border[i].y_axis()) < 0 ||
        glm::distance(border[last].end(), border[i].start()) > tolerance::zero_length) {
      return false;
    }
    turning += corner + border[i].sweep();
  }
  return turning < 1.5 * full_turn;
}

}  // namespace

PrismField::Edge PrismField::Edge::of(const Segment& segment) {
  const glm::dvec2 middle = segment.point(0.5);
  if (segment.is_line()) {
    const glm::dvec2 along = segment.derivative(0);
    return {middle, -left_of(glm::normalize(along)), {glm::length(along) / 2, 0}, 0, 1};
  }
  const glm::dvec2 centre = segment.centre();
  return {centre, glm::normalize(middle - centre), at_angle(segment.sweep() / 2),
          glm::length(segment.x_axis()),
          wedge(segment.x_axis(), segment.y_axis()) > 0 ? 1.0 : -1.0};
}

std::optional<PrismField> PrismField::of(std::shared_ptr<const Region> region, double height) {
  // A line that only bridges the rounding between two arcs has no direction.
  Curve border = region->border();
  std::erase_if(border, [](const Segment& side) {
    return side.is_line() && side.length() <= tolerance::zero_length;
  });
  const auto is_elliptic = [](const Segment& segment) {
    return !segment.is_line() && !segment.is_circular();
  };
  if (border.empty() || border.size() > max_edges || std::ranges::any_of(border, is_elliptic))
    return std::nullopt;
  std::vector<Edge> edges(border.size());
  std::ranges::transform(border, edges.begin(), Edge::of);
  // Lines first, so that the branch on an edge's kind is predicted.
  std::stable_partition(edges.begin(), edges.end(),
                        [](const Edge& edge) { return edge.radius == 0; });
  const bool convex = is_convex(border);
  return PrismField{std::move(region), std::move(edges), height / 2, convex};
}

}  // namespace ifcsdf
