#include "geometry/curves/bspline.h"

#include <algorithm>

#include "base/assert.h"
#include "geometry/curves/chords.h"

namespace ifcsdf {

BSplineBasis::BSplineBasis(int spline_degree, std::vector<double> knots)
    : degree_{spline_degree}, knots_{std::move(knots)} {
  IFCSDF_EXPECT(spline_degree >= 1 && spline_degree <= max_degree &&
                std::ssize(knots_) >= 2 * (spline_degree + 1));
  IFCSDF_EXPECT(std::ranges::is_sorted(knots_) && first() < last());
}

std::vector<double> BSplineBasis::breakpoints(int parts) const {
  std::vector<double> result;
  for (std::size_t i = degree_; i < count(); ++i) {
    for (int k = 0; k < parts && knots_[i] < knots_[i + 1]; ++k) {
      result.push_back(glm::mix(knots_[i], knots_[i + 1], static_cast<double>(k) / parts));
    }
  }
  result.push_back(last());
  return result;
}

// The Cox–de Boor recurrence.
BSplineBasis::Values BSplineBasis::values_at(double u) const {
  u = u > first() ? std::min(u, last()) : first();
  const auto above =
      u < last() ? std::ranges::upper_bound(knots_, u) : std::ranges::lower_bound(knots_, u);
  const std::size_t span = above - knots_.begin() - 1;
  IFCSDF_ASSERT(span >= static_cast<std::size_t>(degree_) && span < count());
  Values result{span - degree_, {1}};
  auto& weights = result.weights;
  for (int order = 1; order <= degree_; ++order) {
    double carried = 0;
    for (int i = 0; i < order; ++i) {
      const double low = knots_[span + 1 + i - order];
      const double high = knots_[span + 1 + i];
      const double share = weights[i] * ((u - low) / (high - low));
      weights[i] += carried - share;
      carried = share;
    }
    weights[order] = carried;
  }
  return result;
}

std::vector<double> bezier_knots(int spline_degree, std::size_t count) {
  IFCSDF_EXPECT(spline_degree >= 1);
  std::vector<double> knots(count + spline_degree + 1);
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const std::size_t piece = (std::min(i, knots.size() - 2) - 1) / spline_degree;
    knots[i] = static_cast<double>(piece);
  }
  return knots;
}

glm::dvec3 bspline_point(const BSplineBasis& basis, std::span<const glm::dvec4> points, double u) {
  IFCSDF_EXPECT(points.size() == basis.count());
  glm::dvec4 sum{0};
  const BSplineBasis::Values values = basis.values_at(u);
  for (int i = 0; i <= basis.degree(); ++i) sum += values.weights[i] * points[values.first + i];
  return glm::dvec3{sum} / sum.w;
}

Path bspline_chords(const BSplineBasis& basis, std::span<const glm::dvec4> points,
                    const Faceting& faceting) {
  const auto point = [&](double u) { return bspline_point(basis, points, u); };
  if (basis.degree() > 1) faceting.note_approximation();
  return adaptive_chords(point, basis.breakpoints((basis.degree() + 1) / 2), faceting);
}

}  // namespace ifcsdf
