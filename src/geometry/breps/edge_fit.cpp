#include "geometry/breps/edge_fit.h"

#include <algorithm>

#include "base/tolerances.h"
#include "geometry/curves/arc_fit.h"
#include "geometry/curves/curve_fit.h"
#include "ifcsdf/error.h"

namespace ifcsdf {
namespace {

/// A share of an edge's size. So far may it be from where its faces cross: a chord of a quarter
/// circle is just within it.
constexpr double max_edge_sag = 0.25;

/// The sine of an angle. Faces that meet at a smaller one all along an edge are tangent, and their
/// surfaces do not tell where the edge is.
constexpr double tangent_faces_sine = 1e-2;

/// A squared sine. It keeps a step towards the crossing of surfaces short where they are tangent.
constexpr double crossing_damping = 1e-6;

/// A share of the squared gap. A step towards a crossing that gains less has met surfaces that do
/// not quite touch.
constexpr double crossing_progress = 1e-2;

}  // namespace

// Levenberg's method on the distances. With fewer than three surfaces, the damping picks the
// shortest step of those that reach them.
glm::dvec3 onto_surfaces(glm::dvec3 p, SweptSurfaces surfaces) {
  constexpr int max_steps = 40;
  glm::dvec3 best = p;
  double least = infinity;
  for (int step = 0; step < max_steps; ++step) {
    glm::dmat3 normal_matrix{crossing_damping};
    glm::dvec3 gradient{0};
    double squares = 0;
    for (const SweptSurface* surface : surfaces) {
      const auto [distance, normal] = surface->project(p);
      normal_matrix += glm::outerProduct(normal, normal);
      gradient += distance * normal;
      squares += square(distance);
    }
    if (!(squares < least * (1 - crossing_progress))) break;
    std::tie(best, least) = std::pair{p, squares};
    if (squares < square(tolerance::newton_residual)) break;
    // The matrix is nearly singular, so the solution is refined once.
    const glm::dmat3 solver = glm::inverse(normal_matrix);
    const glm::dvec3 move = solver * gradient;
    p -= move + solver * (gradient - normal_matrix * move);
  }
  return best;
}

std::vector<glm::dvec3> samples_of(const Curve& curve) {
  std::vector<glm::dvec3> points;
  for (const Segment& segment : with_short_arcs(curve, pi / 2)) {
    for (const double t : {0.0, 0.27, 0.61}) points.push_back(segment.point(t));
  }
  if (!curve.empty()) points.push_back(curve.back().end());
  return points;
}

double misfit(std::span<const glm::dvec3> points, const SweptSurface& surface) {
  double most = 0;
  for (const glm::dvec3& p : points) most = std::max(most, surface.distance(p));
  return most;
}

Curve fitted_edge(const Curve& curve, const std::array<glm::dvec3, 2>& ends,
                  const SweptSurface& surface, const SweptSurface* across,
                  const Faceting& faceting) {
  IFCSDF_EXPECT(!curve.empty());
  const double within = tolerance::edge_on_surface(faceting.precision());
  const std::vector<glm::dvec3> samples = samples_of(curve);
  std::vector<const SweptSurface*> surfaces{&surface};
  if (across != nullptr && std::ranges::any_of(samples, [&](glm::dvec3 p) {
        return glm::length(glm::cross(surface.project(p).normal, across->project(p).normal)) >
               tangent_faces_sine;
      })) {
    surfaces.push_back(across);
  }
  const std::array shifts{ends[0] - curve.front().start(), ends[1] - curve.back().end()};
  double off = std::max(glm::length(shifts[0]), glm::length(shifts[1])) / 2;
  for (const SweptSurface* each : surfaces) off = std::max(off, misfit(samples, *each));
  if (!(off <= tolerance::vertex_gap + max_edge_sag * glm::length(curve_bounds(curve).size()))) {
    throw Error{"an edge is far from its surface"};
  }
  Curve fitted = curve;
  if (off > within) {
    const Path path = Path::by_length(with_short_arcs(curve, pi / 4));
    fitted = fit_spans(
        [&](double s) {
          return onto_surfaces(path.point(s) + glm::mix(shifts[0], shifts[1], s / path.last()),
                               surfaces);
        },
        path.knots(), faceting);
  }
  const std::vector<glm::dvec3> found = samples_of(fitted);
  if (!(misfit(found, surface) <= tolerance::max_precision) ||
      (across != nullptr && !(misfit(found, *across) <= tolerance::max_precision))) {
    throw Error{"its surface does not meet that of its neighbour along their edge"};
  }
  return fitted;
}

}  // namespace ifcsdf
