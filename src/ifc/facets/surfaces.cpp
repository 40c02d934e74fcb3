#include "ifc/facets/surfaces.h"

#include <algorithm>
#include <cmath>

#include "ifc/axes.h"
#include "ifc/curves/outlines.h"
#include "ifc/curves/profiles.h"
#include "ifc/curves/splines.h"

namespace ifcsdf::ifc {
namespace {

glm::dvec3 radial(double angle) { return {std::cos(angle), std::sin(angle), 0}; }
double azimuth(glm::dvec3 p) { return std::atan2(p.y, p.x); }
double from_axis(glm::dvec3 p) { return std::hypot(p.x, p.y); }
double wrapped(double x, double min, double max) {
  return x >= min && x <= max ? x : x - (max - min) * std::floor((x - min) / (max - min));
}

/// A meridian turned about z. It maps its parameter to (distance from the axis, height) and back.
template <class Meridian, class Inverse>
Surface turned(const Meridian& meridian, const Inverse& inverse, double min, double max,
               bool closed) {
  return {[meridian](glm::dvec2 uv) {
            const glm::dvec2 m = meridian(uv.y);
            return m.x * radial(uv.x) + glm::dvec3{0, 0, m.y};
          },
          [inverse](glm::dvec3 p) {
            return glm::dvec2{azimuth(p), inverse(from_axis(p), p.z)};
          },
          {-full_turn / 2, min},
          {full_turn / 2, max},
          {true, closed}};
}

Surface cylindrical(double radius) {
  return turned(
      [radius](double v) {
        return glm::dvec2{radius, v};
      },
      [](double, double z) { return z; }, -infinity, infinity, false);
}

/// A sphere is a torus with no major radius, and half its meridian.
Surface toroidal(double major, double minor) {
  const double reach = major > 0 ? full_turn / 2 : full_turn / 4;
  return turned(
      [=](double v) {
        return glm::dvec2{major + minor * std::cos(v), minor * std::sin(v)};
      },
      [major](double rho, double z) { return std::atan2(z, rho - major); }, -reach, reach,
      major > 0);
}

Surface placed(Surface surface, const Placement& frame) {
  surface.point = [frame, local = std::move(surface.point)](glm::dvec2 uv) {
    return frame.to_world(local(uv));
  };
  surface.parameters = [frame, local = std::move(surface.parameters)](glm::dvec3 p) {
    return local(frame.to_local(p));
  };
  return surface;
}

/// The curve under `affine`, with its own length as the parameter.
Path by_length(const Curve& curve, const glm::dmat4& affine) {
  Path path;
  for (const Segment& segment : curve) path.append(segment.transformed(affine), segment.length());
  return path;
}

bool is_closed(const Path& path, const Context& context) {
  return glm::distance(path.start(), path.end()) < context.precision();
}

Surface of_extrusion(Entity surface, Context& context) {
  const Curve curve = read_profile_curve(surface[0], context);
  const glm::dvec3 along = read_direction(surface[2]);
  const Path path = by_length(curve, glm::dmat4{1});
  const glm::dmat3 across =
      glm::dmat3{1} - glm::dmat3{along * along.x, along * along.y, along * along.z};
  const bool closed = is_closed(path, context);
  return {[=](glm::dvec2 uv) {
            return path.point(closed ? wrapped(uv.x, 0, path.last()) : uv.x) + uv.y * along;
          },
          [=, shadow = by_length(curve, glm::dmat4{across})](glm::dvec3 p) {
            const double u = shadow.parameter(across * p);
            return glm::dvec2{u, glm::dot(p - path.point(u), along)};
          },
          {0, -infinity},
          {path.last(), infinity},
          {closed, false},
          {8 + std::min<std::size_t>(curve.size(), 56), 1}};
}

Surface of_revolution(Entity surface, Context& context) {
  const Curve curve = read_profile_curve(surface[0], context);
  Placement axis = read_axes(surface[2]);
  glm::dvec3 outward{0};
  for (const Segment& segment : curve) {
    for (const double t : {0.0, 0.3, 0.6, 1.0}) {
      const glm::dvec3 p = axis.to_local(segment.point(t));
      if (from_axis(p) > from_axis(outward)) outward = {p.x, p.y, 0};
    }
  }
  if (from_axis(outward) < context.precision()) surface.fail("its curve lies on its axis");
  axis = axis * Placement::in_plane({0, 0}, outward);
  const Path path = by_length(curve, inverse(axis).matrix());
  for (const Segment& segment : path.segments()) {
    if (std::abs(segment.point(0.3).y) > context.tolerance()) {
      surface.fail("its curve and axis are not in one plane");
    }
  }
  const bool closed = is_closed(path, context);
  Surface result = turned(
      [=](double v) {
        const glm::dvec3 p = path.point(closed ? wrapped(v, 0, path.last()) : v);
        return glm::dvec2{p.x, p.z};
      },
      [=](double rho, double z) {
        return path.parameter({rho, 0, z});
      },
      0, path.last(), closed);
  result.detail.y += static_cast<int>(std::min<std::size_t>(curve.size(), 56));
  return placed(std::move(result), axis);
}

/// Gauss–Newton steps towards the point of the surface that is nearest to `p`.
glm::dvec2 descend(const Surface& surface, glm::dvec3 p, glm::dvec2 uv) {
  glm::dvec3 gap = p - surface.point(uv);
  for (int step = 0; step < 40 && glm::length(gap) > 1e-11; ++step) {
    const auto [a, b] = surface.tangents(uv);
    const glm::dvec2 range = surface.max - surface.min;
    const glm::dvec2 squares{glm::dot(a, a), glm::dot(b, b)};
    // The damping keeps the step finite at a pole.
    const glm::dvec2 diagonal =
        squares + 1e-12 * glm::dot(squares, range * range) / (range * range);
    const double ab = glm::dot(a, b);
    glm::dvec2 move = glm::dvec2{diagonal.y * glm::dot(a, gap) - ab * glm::dot(b, gap),
                                 diagonal.x * glm::dot(b, gap) - ab * glm::dot(a, gap)} /
                      (diagonal.x * diagonal.y - ab * ab);
    bool nearer = false;
    for (int halving = 0; halving < 8 && !nearer; ++halving, move /= 2) {
      const glm::dvec2 free = uv + move;
      const glm::dvec2 to =
          glm::mix(glm::clamp(free, surface.min, surface.max), free, surface.closed);
      const glm::dvec3 new_gap = p - surface.point(to);
      nearer = glm::length(new_gap) < glm::length(gap) * (1 - 1e-9);
      if (nearer) std::tie(uv, gap) = std::pair{to, new_gap};
    }
    if (!nearer) break;
  }
  return uv;
}

/// Gives a bounded surface `parameters` that search from the nearest points of a grid.
void invert_by_search(Surface& surface, double tolerance) {
  std::vector<std::pair<glm::dvec2, glm::dvec3>> samples;
  for (int i = 0; i < surface.detail.x; ++i) {
    for (int j = 0; j < surface.detail.y; ++j) {
      const glm::dvec2 uv =
          glm::mix(surface.min, surface.max, (glm::dvec2{i, j} + 0.5) / glm::dvec2{surface.detail});
      samples.emplace_back(uv, surface.point(uv));
    }
  }
  surface.parameters = [samples, tolerance, copy = surface](glm::dvec3 p) {
    std::array<std::pair<glm::dvec2, glm::dvec3>, 12> seeds;
    const auto distance = [&](const auto& sample) {
      return glm::dot(sample.second - p, sample.second - p);
    };
    std::ranges::partial_sort_copy(samples, seeds, {}, distance, distance);
    glm::dvec2 best = seeds[0].first;
    double least = infinity;
    for (std::size_t i = 0; i < seeds.size() && least > tolerance; ++i) {
      const glm::dvec2 uv = descend(copy, p, seeds[i].first);
      const double gap = glm::distance(copy.point(uv), p);
      if (gap < least) std::tie(best, least) = std::pair{uv, gap};
    }
    return best;
  };
}

Surface spline(Entity entity, Context& context) {
  std::vector<glm::dvec4> points;
  const std::size_t rows = entity[2].size();
  const std::size_t columns = entity[2][0].size();
  Attribute::Iterator weights = entity[12].begin();
  for (const Attribute row : entity[2]) {
    if (row.size() != columns) entity.fail("its rows of control points differ in length");
    append_control_points(points, row, *weights);
    ++weights;
  }
  context.spend(entity, static_cast<double>(points.size()));
  const SplineBasis u{entity[0], rows, entity[7], entity[9]};
  const SplineBasis v{entity[1], columns, entity[8], entity[10]};
  Surface surface{[=](glm::dvec2 uv) {
                    glm::dvec4 sum{0};
                    const SplineBasis::Blend a = u.blend(uv.x);
                    const SplineBasis::Blend b = v.blend(uv.y);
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
  surface.detail = glm::clamp(2 * glm::ivec2{rows, columns}, 8, 128);
  // The flags UClosed and VClosed are often unknown or wrong.
  for (const int k : {0, 1}) {
    surface.closed[k] = std::ranges::all_of(std::array{0.0, 0.37, 0.71, 1.0}, [&](double t) {
      glm::dvec2 a = glm::mix(surface.min, surface.max, t);
      glm::dvec2 b = a;
      a[k] = surface.min[k];
      b[k] = surface.max[k];
      return glm::distance(surface.point(a), surface.point(b)) < context.precision();
    });
  }
  surface.point = [open = surface](glm::dvec2 uv) {
    for (const int k : {0, 1}) {
      if (open.closed[k]) uv[k] = wrapped(uv[k], open.min[k], open.max[k]);
    }
    return open.point(uv);
  };
  invert_by_search(surface, context.tolerance() / 10);
  return surface;
}

Surface in_own_frame(Entity surface, Context& context) {
  if (surface.is(IfcPlane)) {
    return {[](glm::dvec2 uv) {
              return glm::dvec3{uv, 0};
            },
            [](glm::dvec3 p) { return glm::dvec2{p}; }};
  }
  if (surface.is(IfcCylindricalSurface)) return cylindrical(surface[1].positive_length());
  if (surface.is(IfcSphericalSurface)) return toroidal(0, surface[1].positive_length());
  if (surface.is(IfcToroidalSurface)) {
    return toroidal(surface[1].positive_length(), surface[2].positive_length());
  }
  if (surface.is(IfcSurfaceOfLinearExtrusion)) return of_extrusion(surface, context);
  if (surface.is(IfcSurfaceOfRevolution)) return of_revolution(surface, context);
  surface.fail("this kind of surface is not supported");
}

}  // namespace

std::array<glm::dvec3, 2> Surface::tangents(glm::dvec2 uv) const {
  std::array<glm::dvec3, 2> result{};
  for (const int k : {0, 1}) {
    const double step = std::isfinite(max[k]) ? 1e-6 * (max[k] - min[k]) : 1;
    glm::dvec2 low = uv;
    glm::dvec2 high = uv;
    low[k] = closed[k] ? uv[k] - step : std::max(uv[k] - step, min[k]);
    high[k] = closed[k] ? uv[k] + step : std::min(uv[k] + step, max[k]);
    result[k] = (point(high) - point(low)) / (high[k] - low[k]);
  }
  return result;
}

glm::dvec3 Surface::normal(glm::dvec2 uv) const {
  const auto [a, b] = tangents(uv);
  const glm::dvec3 product = glm::cross(a, b);
  const double length = glm::length(product);
  return length > 0 ? product / length : glm::dvec3{0};
}

Entity basis_surface(Entity surface) {
  for (int depth = 0; surface.is(IfcBoundedSurface) && !surface.is(IfcBSplineSurface); ++depth) {
    Context::check_nesting(surface, depth);
    surface = surface[0].entity(IfcSurface);
  }
  return surface;
}

Surface read_surface(Entity surface, Context& context) {
  const Entity basis = basis_surface(surface);
  if (basis.is(IfcBSplineSurface)) return spline(basis, context);
  return placed(in_own_frame(basis, context), read_axes(basis[basis.is(IfcSweptSurface) ? 1 : 0]));
}

}  // namespace ifcsdf::ifc
