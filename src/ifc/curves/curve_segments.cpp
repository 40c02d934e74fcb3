#include "ifc/curves/curve_segments.h"

#include <fmt/format.h>

#include <cmath>

#include "ifc/axes.h"
#include "ifc/limits.h"

namespace ifcsdf::ifc {
namespace {

/// An IfcSpiral lists its terms from the highest power down, after that of its wave if it has one.
Spiral read_spiral(Entity curve, double length) {
  if (curve.is(IfcClothoid)) return {{0, curve[1].length()}};
  const int count = curve.is(IfcCosineSpiral)                   ? 2
                    : curve.is(IfcThirdOrderPolynomialSpiral)   ? 4
                    : curve.is(IfcSeventhOrderPolynomialSpiral) ? 8
                                                                : 3;
  Spiral spiral{.terms = {}, .length = length};
  for (int i = count; i > 0; --i) spiral.terms.push_back(curve[i].length_or(0));
  if (curve.is(IfcCosineSpiral) || curve.is(IfcSineSpiral)) {
    spiral.wave = curve.is(IfcCosineSpiral) ? Spiral::Wave::cosine : Spiral::Wave::sine;
    spiral.wave_term = spiral.terms.back();
    spiral.terms.pop_back();
  }
  return spiral;
}

std::vector<glm::dvec2> read_polynomial(Entity curve) {
  // With its parameter in metres too, a coefficient of power n has the unit of a length to 1 - n.
  const double unit = curve.document().units.length;
  std::vector<glm::dvec2> terms;
  for (const int k : {0, 1}) {
    std::size_t power = 0;
    for (const Attribute coefficient : curve[1 + k]) {
      if (power > limits::spline_degree)
        curve.fail(fmt::format("its degree is past the limit of {}", limits::spline_degree));
      if (power == terms.size()) terms.emplace_back(0);
      terms[power][k] = coefficient.number() * std::pow(unit, 1 - static_cast<double>(power));
      ++power;
    }
  }
  return terms;
}

PlaneCurve read_parent(Entity curve, double start, double length) {
  if (curve.is(IfcLine) || curve.is(IfcPolyline)) return line_by_length();
  if (curve.is(IfcCircle)) return circle_by_length(curve[1].positive_length());
  if (curve.is(IfcPolynomialCurve)) return polynomial_by_length(read_polynomial(curve), start);
  if (!curve.is(IfcSpiral)) curve.fail("this kind of curve is not supported in an alignment");
  return spiral_by_length(read_spiral(curve, length), start);
}

}  // namespace

PlaneSegment read_curve_segment(Entity segment, ItemContext& context) {
  context.spend(segment, 1);
  const Entity curve = segment[4].entity(IfcCurve);
  const auto distance = [&](Attribute measure) {
    const bool is_angle = measure.is("IFCPARAMETERVALUE") && curve.is(IfcCircle);
    return is_angle ? measure.angle() * curve[1].length() : measure.length();
  };
  const double start = distance(segment[2]);
  const double signed_length = distance(segment[3]);
  const PlaneCurve parent = read_parent(curve, start, std::abs(signed_length));
  return placed_segment(parent, start, signed_length, read_axes(segment[1]));
}

}  // namespace ifcsdf::ifc
