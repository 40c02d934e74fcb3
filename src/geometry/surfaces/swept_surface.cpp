#include "geometry/surfaces/swept_surface.h"

#include <algorithm>
#include <utility>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/elementary.h"
#include "geometry/surfaces/parametric_surface.h"
#include "geometry/sweeps/sweeps.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// The parameter of a point on or near a segment in z = 0, which is prolonged as needed.
double prolonged_parameter(const Segment& segment, glm::dvec2 q) {
  if (segment.is_line()) {
    const glm::dvec2 along = segment.derivative(0);
    return glm::dot(q - glm::dvec2{segment.start()}, along) / glm::dot(along, along);
  }
  const glm::dvec2 unit =
      glm::inverse(glm::dmat2{glm::dvec2{segment.x_axis()}, glm::dvec2{segment.y_axis()}}) *
      (q - glm::dvec2{segment.centre()});
  return unwrap(std::atan2(unit.y, unit.x), segment.sweep() / 2) / segment.sweep();
}

double section_distance(const Segment& segment, glm::dvec2 q) {
  return glm::distance(
      glm::dvec2{segment.point(glm::clamp(prolonged_parameter(segment, q), 0.0, 1.0))}, q);
}

/// The pieces of a line or circular arc on either side of x = 0.
Curve split_at_axis(const Segment& segment, double precision) {
  const Box box = segment.bounds();
  if (box.min.x > -precision || box.max.x < precision) return {segment};
  std::vector<double> stops{0, 1};
  if (segment.is_line()) {
    stops.push_back(segment.start().x / (segment.start().x - segment.end().x));
  } else {
    const double peak = std::atan2(segment.y_axis().x, segment.x_axis().x);
    const double half = std::acos(-segment.centre().x / glm::length(segment.x_axis()));
    for (const double angle : {unwrap(peak - half, pi), unwrap(peak + half, pi)}) {
      if (angle < segment.sweep()) stops.push_back(angle / segment.sweep());
    }
  }
  std::ranges::sort(stops);
  Curve pieces;
  for (std::size_t i = 1; i < stops.size(); ++i) {
    if ((stops[i] - stops[i - 1]) * segment.length() > precision) {
      pieces.push_back(segment.part(stops[i - 1], stops[i]));
    }
  }
  return pieces;
}

/// Rounding makes a sphere into a torus, or a plane into a cone, whose two sheets nearly coincide,
/// so that a ray's crossings cannot be told apart. This undoes that.
Segment without_rounding(const Segment& meridian, double precision) {
  const double within = tolerance::edge_on_surface(precision) / 2;
  if (meridian.is_line()) {
    const bool flat = std::abs(meridian.derivative(0).y) < within;
    return flat ? Segment::line(meridian.start(), {meridian.end().x, meridian.start().y, 0})
                : meridian;
  }
  const double off_axis = meridian.centre().x;
  return std::abs(off_axis) < within
             ? meridian.transformed(Affine{.origin = {-off_axis, 0, 0}}.matrix())
             : meridian;
}

/// The connected stretches of a curve in (x, z) that keep to one side of the axis, in (rho, z).
std::vector<Curve> meridians_of(const Curve& curve, double precision) {
  std::vector<Curve> runs;
  std::vector<double> sides;
  bool broken = true;
  for (const Segment& whole : without_ellipses(curve)) {
    for (const Segment& piece : split_at_axis(without_rounding(whole, precision), precision)) {
      const double x = piece.bounds().centre().x;
      const double side = x > 0 ? 1 : -1;
      if (std::abs(x) < precision / 2 || piece.length() < tolerance::profile_sliver) {
        broken = broken || piece.length() > precision;
        continue;
      }
      if (std::exchange(broken, false) || sides.back() != side) {
        runs.emplace_back();
        sides.push_back(side);
      }
      runs.back().push_back(piece.transformed(glm::dmat4{glm::dmat2{side, 0, 0, 1}}));
    }
  }
  if (runs.size() > 1 && sides.front() == sides.back() &&
      glm::distance(runs.back().back().end(), runs[0][0].start()) < precision) {
    runs[0].insert(runs[0].begin(), runs.back().begin(), runs.back().end());
    runs.pop_back();
  }
  return runs;
}

}  // namespace

SweptSurface::SweptSurface(const Placement& frame, const Curve& generatrix, double radius,
                           double precision)
    : frame_{frame}, generatrix_{Path::by_length(generatrix)}, radius_{radius} {
  const double within = 2 * tolerance::edge_on_surface(precision);
  closed_ = is_closed(generatrix, within);
  if (is_revolved() && !closed_) {
    poles_ = {generatrix_.start().x < within, generatrix_.end().x < within};
  }
}

SweptSurface SweptSurface::extrusion(const Curve& curve, glm::dvec3 along, double precision) {
  IFCSDF_EXPECT(!curve.empty() && is_unit(along));
  const Placement frame = Placement::from_axis(curve[0].start(), along);
  Curve section = projected_to_xy(transformed(curve, inverse(frame).matrix()));
  std::erase_if(section, [](const Segment& s) { return s.length() < tolerance::profile_sliver; });
  if (section.empty() || std::ranges::any_of(section, [&](const Segment& s) {
        return !s.is_line() && std::abs(wedge(s.x_axis(), s.y_axis())) < precision * s.length();
      })) {
    throw Error{"its curve is extruded within its own plane"};
  }
  if (section.size() > 1 || !section[0].is_line()) return {frame, section, 0, precision};
  return SweptSurface{
      Placement::from_axis(frame.origin, glm::cross(frame.axes * section[0].derivative(0), along))};
}

std::vector<SweptSurface> SweptSurface::revolutions(const Curve& curve, Placement axis,
                                                    double precision) {
  axis = meridian_frame(curve, axis, precision, tolerance::max_precision);
  const Affine to_section = Affine{{1, 0, 0, 0, 0, 0, 0, 1, 0}} * Affine::into(axis);
  std::vector<SweptSurface> result;
  for (const Curve& meridian : meridians_of(transformed(curve, to_section.matrix()), precision)) {
    const Box box = curve_bounds(meridian);
    if (box.size().y > 0) {
      result.push_back({axis, meridian, box.max.x, precision});
    } else {
      result.emplace_back(Placement::from_axis(axis.to_world({0, 0, box.min.y}),
                                               -meridian[0].derivative(0).x * axis.axes[2]));
    }
  }
  return result;
}

glm::dvec2 SweptSurface::periods() const {
  return {full_turn * radius_, closed_ ? generatrix_.last() : 0};
}

glm::dvec2 SweptSurface::in_section(glm::dvec3 p) const {
  const glm::dvec3 q = frame_.to_local(p);
  return is_revolved() ? to_meridian(q) : glm::dvec2{q};
}

double SweptSurface::sweep_scale(glm::dvec3 p) const {
  return is_revolved() ? in_section(p).x / radius_ : 1;
}

std::size_t SweptSurface::nearest_band(glm::dvec3 p) const {
  IFCSDF_EXPECT(!is_plane());
  const Curve& segments = generatrix_.segments();
  const glm::dvec2 q = in_section(p);
  // No point of a segment is farther from its start than it is long, which rules most of them out.
  double least = infinity;
  for (const Segment& s : segments)
    least = std::min(least, glm::distance(glm::dvec2{s.start()}, q));
  std::size_t nearest = 0;
  double found = infinity;
  for (std::size_t i = 0; i < segments.size() && segments.size() > 1; ++i) {
    if (glm::distance(glm::dvec2{segments[i].start()}, q) > least + knots()[i + 1] - knots()[i]) {
      continue;
    }
    if (const double gap = section_distance(segments[i], q); gap < found) {
      std::tie(nearest, found) = std::pair{i, gap};
    }
  }
  return nearest;
}

glm::dvec2 SweptSurface::parameters(glm::dvec3 p, std::size_t band) const {
  const glm::dvec3 q = frame_.to_local(p);
  const double t = prolonged_parameter(generatrix_.segments()[band], in_section(p));
  return {is_revolved() ? radius_ * std::atan2(q.y, q.x) : -q.z,
          glm::mix(knots()[band], knots()[band + 1], t)};
}

Surface::Projection SweptSurface::project(glm::dvec3 p) const {
  if (is_plane()) return {frame_.to_local(p).z, frame_.axes[2]};
  const Segment& segment = generatrix_.segments()[nearest_band(p)];
  const glm::dvec2 q = in_section(p);
  const double t = prolonged_parameter(segment, q);
  const glm::dvec2 right = -left_of(tangent(segment, t));
  return {glm::dot(q - glm::dvec2{segment.point(t)}, right),
          frame_.axes *
              (is_revolved() ? from_meridian(right, frame_.to_local(p)) : glm::dvec3{right, 0})};
}

double SweptSurface::distance(glm::dvec3 p) const {
  return is_plane() ? std::abs(frame_.to_local(p).z)
                    : section_distance(generatrix_.segments()[nearest_band(p)], in_section(p));
}

Face SweptSurface::face(std::size_t band, Interval a, Interval s) const {
  const auto share = [&](double at) {
    return (at - knots()[band]) / (knots()[band + 1] - knots()[band]);
  };
  const Segment piece = generatrix_.segments()[band].part(share(s.min), share(s.max));
  if (is_revolved()) {
    const double sweep = (a.max - a.min) / radius_;
    return Face::revolved(piece, sweep > full_turn - tolerance::zero_angle ? full_turn : sweep)
        .transformed(Affine::of(frame_ * Placement::in_plane({0, 0}, at_angle(a.min / radius_))));
  }
  const std::vector<Face> sides =
      Extrusion{std::make_shared<Region>(Curve{piece}), {0, 0, a.max - a.min}}.sides();
  return sides.empty() ? Face{}
                       : sides[0].transformed(Affine::of(frame_ * Placement{{0, 0, -a.max}}));
}

}  // namespace ifcsdf
