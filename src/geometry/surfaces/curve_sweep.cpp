#include "geometry/surfaces/curve_sweep.h"

#include <algorithm>

#include "geometry/curves/curve_fit.h"
#include "geometry/elementary.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// In metres. A spline surface this near to a revolved or an extruded curve is taken as that. It is
/// well within the widest seam.
constexpr double swept_spline_tolerance = 2e-6;

/// The same for a sweep along parameter `k`.
std::optional<CurveSweep> as_sweep_along(int k, const ParametricSurface& surface,
                                         const std::array<std::vector<double>, 2>& breakpoints,
                                         const Faceting& faceting) {
  const std::vector<double>& along = breakpoints[k];
  const std::vector<double>& across = breakpoints[1 - k];
  const auto point = [&](double a, double s) {
    return surface.point(k == 0 ? glm::dvec2{a, s} : glm::dvec2{s, a});
  };
  const auto path_at = [&](double s) {
    const auto at = [&](double t) { return point(glm::mix(along.front(), along.back(), t), s); };
    const Segment chord = Segment::line(at(0), at(0.7));
    return chord.distance(at(0.35)) < swept_spline_tolerance
               ? chord
               : Segment::arc(at(0), at(0.35), at(0.7));
  };
  // The longest path fixes the axis best.
  const Segment path =
      path_at(*std::ranges::max_element(across, {}, [&](double s) { return path_at(s).length(); }));
  if (!(path.length() > faceting.tolerance())) return std::nullopt;
  const bool revolves = !path.is_line();
  const Placement axis =
      revolves ? Placement::from_axis(path.centre(), glm::cross(path.x_axis(), path.y_axis()))
               : Placement::from_axis(path.start(), path.derivative(0));
  const auto in_section = [&](double a, double s) {
    const glm::dvec3 p = axis.to_local(point(a, s));
    return revolves ? to_meridian(p) : glm::dvec2{p};
  };
  for (const double s : across) {
    const glm::dvec2 first = in_section(along.front(), s);
    for (const double a : along) {
      if (!(glm::distance(in_section(a, s), first) < swept_spline_tolerance)) return std::nullopt;
    }
  }
  const Curve section = fit_spans(
      [&](double s) {
        const glm::dvec2 q = in_section(along.front(), s);
        return revolves ? glm::dvec3{q.x, 0, q.y} : glm::dvec3{q, 0};
      },
      across, faceting);
  if (section.empty()) return std::nullopt;
  // A revolution has the sweep as its first parameter, and an extrusion as its second.
  const Curve curve = transformed(section, axis.matrix());
  return CurveSweep{revolves == (k == 0) ? curve : reversed(curve), axis, revolves};
}

}  // namespace

ParametricSurface CurveSweep::parametric(const Faceting& faceting) const {
  return revolves ? revolved_surface(curve, axis, faceting)
                  : extruded_surface(curve, axis.axes[2], faceting);
}

std::vector<SweptSurface> CurveSweep::exact(double precision) const {
  if (revolves) return SweptSurface::revolutions(curve, axis, precision);
  return {SweptSurface::extrusion(curve, axis.axes[2], precision)};
}

double CurveSweep::misfit(std::span<const glm::dvec3> points, const Faceting& faceting) const {
  try {
    const ParametricSurface surface = parametric(faceting);
    double most = 0;
    for (const glm::dvec3& p : points) {
      most = std::max(most, surface.distance(p));
    }
    return most;
  } catch (const Error&) {
    return infinity;
  }
}

std::optional<CurveSweep> as_sweep(const ParametricSurface& surface,
                                   const std::array<std::vector<double>, 2>& breakpoints,
                                   const Faceting& faceting) {
  std::optional<CurveSweep> sweep = as_sweep_along(0, surface, breakpoints, faceting);
  return sweep ? sweep : as_sweep_along(1, surface, breakpoints, faceting);
}

}  // namespace ifcsdf
