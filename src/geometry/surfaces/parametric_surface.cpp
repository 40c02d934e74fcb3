#include "geometry/surfaces/parametric_surface.h"

#include <algorithm>
#include <cmath>

#include "base/assert.h"
#include "geometry/surfaces/point_inversion.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of a parameter's range. The step of central differences, near the cube root of a
/// double's precision, where their error is least.
constexpr double difference_step = 1e-6;

double axis_distance(glm::dvec3 p) { return std::hypot(p.x, p.y); }

/// `x` moved by whole periods into the range. Both ends of the range stay as they are.
double wrapped(double x, double min, double max) {
  return x >= min && x <= max ? x : x - (max - min) * std::floor((x - min) / (max - min));
}

/// A meridian turned about z. It maps its parameter to (distance from the axis, height) and back.
template <class Meridian, class Inverse>
ParametricSurface revolved_meridian(const Meridian& meridian, const Inverse& inverse, double min,
                                    double max, bool closed) {
  return {[meridian](glm::dvec2 uv) {
            const glm::dvec2 m = meridian(uv.y);
            return m.x * glm::dvec3{at_angle(uv.x), 0} + glm::dvec3{0, 0, m.y};
          },
          [inverse](glm::dvec3 p) {
            return glm::dvec2{std::atan2(p.y, p.x), inverse(axis_distance(p), p.z)};
          },
          {-full_turn / 2, min},
          {full_turn / 2, max},
          {true, closed}};
}

}  // namespace

std::array<glm::dvec3, 2> ParametricSurface::tangents(glm::dvec2 uv) const {
  std::array<glm::dvec3, 2> result{};
  for (const int k : {0, 1}) {
    const double step = std::isfinite(max[k]) ? difference_step * (max[k] - min[k]) : 1;
    glm::dvec2 low = uv;
    glm::dvec2 high = uv;
    low[k] = closed[k] ? uv[k] - step : std::max(uv[k] - step, min[k]);
    high[k] = closed[k] ? uv[k] + step : std::min(uv[k] + step, max[k]);
    result[k] = (point(high) - point(low)) / (high[k] - low[k]);
  }
  return result;
}

glm::dvec3 ParametricSurface::normal(glm::dvec2 uv) const {
  const auto [a, b] = tangents(uv);
  const glm::dvec3 product = glm::cross(a, b);
  const double length = glm::length(product);
  return length > 0 ? product / length : glm::dvec3{0};
}

ParametricSurface planar_surface() {
  return {[](glm::dvec2 uv) {
            return glm::dvec3{uv, 0};
          },
          [](glm::dvec3 p) { return glm::dvec2{p}; }};
}

ParametricSurface cylindrical_surface(double radius) {
  return revolved_meridian(
      [radius](double v) {
        return glm::dvec2{radius, v};
      },
      [](double, double z) { return z; }, -infinity, infinity, false);
}

ParametricSurface toroidal_surface(double major, double minor) {
  const double reach = major > 0 ? full_turn / 2 : full_turn / 4;
  return revolved_meridian(
      [=](double v) {
        return glm::dvec2{major + minor * std::cos(v), minor * std::sin(v)};
      },
      [major](double rho, double z) { return std::atan2(z, rho - major); }, -reach, reach,
      major > 0);
}

ParametricSurface extruded_surface(const Curve& curve, glm::dvec3 along, const Faceting& faceting) {
  IFCSDF_EXPECT(!curve.empty() && is_unit(along));
  const Path path = Path::by_length(curve);
  const glm::dmat3 across =
      glm::dmat3{1} - glm::dmat3{along * along.x, along * along.y, along * along.z};
  const bool closed = is_closed(path.segments(), faceting.precision());
  return {[=](glm::dvec2 uv) {
            return path.point(closed ? wrapped(uv.x, 0, path.last()) : uv.x) + uv.y * along;
          },
          [=, projected = path.transformed(glm::dmat4{across})](glm::dvec3 p) {
            const double u = projected.parameter(across * p);
            return glm::dvec2{u, glm::dot(p - path.point(u), along)};
          },
          {0, -infinity},
          {path.last(), infinity},
          {closed, false},
          {8 + std::min<std::size_t>(curve.size(), 56), 1}};
}

Placement meridian_frame(const Curve& curve, const Placement& axis, double precision,
                         double flatness) {
  std::vector<glm::dvec3> points;
  for (const Segment& segment : curve) {
    for (const double t : {0.0, 0.3, 0.6, 1.0}) points.push_back(axis.to_local(segment.point(t)));
  }
  const glm::dvec2 outward = *std::ranges::max_element(points, {}, axis_distance);
  if (glm::length(outward) < precision) throw Error{"its curve lies on its axis"};
  for (const glm::dvec3& p : points) {
    if (std::abs(wedge(glm::normalize(outward), p)) > flatness) {
      throw Error{"its curve and axis are not in one plane"};
    }
  }
  return axis * Placement::in_plane({0, 0}, outward);
}

ParametricSurface revolved_surface(const Curve& curve, Placement axis, const Faceting& faceting) {
  axis = meridian_frame(curve, axis, faceting.precision(), faceting.tolerance());
  const Path path = Path::by_length(curve).transformed(inverse(axis).matrix());
  const bool closed = is_closed(path.segments(), faceting.precision());
  ParametricSurface result = revolved_meridian(
      [=](double v) {
        const glm::dvec3 p = path.point(closed ? wrapped(v, 0, path.last()) : v);
        return glm::dvec2{p.x, p.z};
      },
      [=](double rho, double z) {
        return path.parameter({rho, 0, z});
      },
      0, path.last(), closed);
  result.resolution.y += static_cast<int>(std::min<std::size_t>(curve.size(), 56));
  return placed(std::move(result), axis);
}

ParametricSurface bspline_surface(const BSplineBasis& u, const BSplineBasis& v,
                                  const std::vector<glm::dvec4>& points, const Faceting& faceting) {
  const std::size_t rows = u.count();
  const std::size_t columns = v.count();
  IFCSDF_EXPECT(points.size() == rows * columns);
  ParametricSurface surface{[=](glm::dvec2 uv) {
                              glm::dvec4 sum{0};
                              const BSplineBasis::Values a = u.values_at(uv.x);
                              const BSplineBasis::Values b = v.values_at(uv.y);
                              for (int i = 0; i <= u.degree(); ++i) {
                                for (int j = 0; j <= v.degree(); ++j) {
                                  sum += a.weights[i] * b.weights[j] *
                                         points[(a.first + i) * columns + b.first + j];
                                }
                              }
                              return glm::dvec3{sum} / sum.w;
                            },
                            {},
                            {u.first(), v.first()},
                            {u.last(), v.last()}};
  surface.resolution = glm::clamp(2 * glm::ivec2{rows, columns}, 8, 128);
  // A parameter is closed if the two opposite borders coincide, which a few probes tell.
  for (const int k : {0, 1}) {
    surface.closed[k] = std::ranges::all_of(std::array{0.0, 0.37, 0.71, 1.0}, [&](double t) {
      glm::dvec2 a = glm::mix(surface.min, surface.max, t);
      glm::dvec2 b = a;
      a[k] = surface.min[k];
      b[k] = surface.max[k];
      return glm::distance(surface.point(a), surface.point(b)) < faceting.precision();
    });
  }
  surface.point = [open = surface](glm::dvec2 uv) {
    for (const int k : {0, 1}) {
      if (open.closed[k]) uv[k] = wrapped(uv[k], open.min[k], open.max[k]);
    }
    return open.point(uv);
  };
  invert_by_search(surface, faceting.tolerance() / 10);
  return surface;
}

ParametricSurface placed(ParametricSurface surface, const Placement& frame) {
  surface.point = [frame, local = std::move(surface.point)](glm::dvec2 uv) {
    return frame.to_world(local(uv));
  };
  surface.parameters = [frame, local = std::move(surface.parameters)](glm::dvec3 p) {
    return local(frame.to_local(p));
  };
  return surface;
}

}  // namespace ifcsdf
