#include "ifc/curves/splines.h"

#include <algorithm>

#include "ifc/axes.h"
#include "ifc/curves/chords.h"

namespace ifcsdf::ifc {

SplineBasis::SplineBasis(Attribute degree, std::size_t count, Attribute multiplicities,
                         Attribute knots)
    : degree_{static_cast<int>(degree.integer(1, limits::spline_degree))} {
  const Entity spline = degree.owner();
  const std::size_t wanted = count + degree_ + 1;
  if (count <= static_cast<std::size_t>(degree_)) spline.fail("it has too few control points");
  if (!knots) {
    for (std::size_t i = 0; i < wanted; ++i) {
      const std::size_t piece = i == 0 ? 0 : (std::min(i, wanted - 2) - 1) / degree_;
      knots_.push_back(static_cast<double>(piece));
    }
  }
  Attribute::Iterator multiplicity = knots ? multiplicities.begin() : knots.begin();
  for (const Attribute knot : knots) {
    if (knots_.size() > wanted) break;
    knots_.insert(knots_.end(), (*multiplicity).integer(1, degree_ + 1), knot.number());
    ++multiplicity;
  }
  if (knots_.size() != wanted) spline.fail("its knots do not match its control points");
  if (!std::ranges::is_sorted(knots_) || !(last() - first() > 1e-100 && last() - first() < 1e100)) {
    spline.fail("its knots do not rise");
  }
}

std::vector<double> SplineBasis::stations(int parts) const {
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
SplineBasis::Blend SplineBasis::blend(double u) const {
  u = u > first() ? std::min(u, last()) : first();
  const auto above =
      u < last() ? std::ranges::upper_bound(knots_, u) : std::ranges::lower_bound(knots_, u);
  const std::size_t span = above - knots_.begin() - 1;
  Blend result{span - degree_, {1}};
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

void append_control_points(std::vector<glm::dvec4>& points, Attribute list, Attribute weights) {
  Attribute::Iterator weight = weights.begin();
  for (const Attribute item : list) {
    const double w = weights ? (*weight).number() : 1;
    if (!(w > 1e-100 && w < 1e100)) weights.fail("has a weight that is not positive");
    points.emplace_back(read_point(item) * w, w);
    ++weight;
  }
}

Path read_spline_path(Entity curve, Context& context) {
  const bool has_knots = curve.is(IfcBSplineCurveWithKnots);
  std::vector<glm::dvec4> points;
  append_control_points(points, curve[1], curve[has_knots ? 8 : 5]);
  const SplineBasis basis{curve[0], points.size(), curve[5], curve[6]};
  const auto point = [&](double u) {
    glm::dvec4 sum{0};
    const SplineBasis::Blend blend = basis.blend(u);
    for (int i = 0; i <= basis.degree(); ++i) sum += blend.weights[i] * points[blend.first + i];
    return glm::dvec3{sum} / sum.w;
  };
  if (basis.degree() > 1) context.faceted(curve);
  return chords(curve, point, basis.stations((basis.degree() + 1) / 2), context);
}

}  // namespace ifcsdf::ifc
