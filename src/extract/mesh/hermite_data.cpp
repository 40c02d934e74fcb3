#include "extract/mesh/hermite_data.h"

#include <algorithm>
#include <glm/matrix.hpp>
#include <numeric>

namespace ifcsdf {
namespace {

/// In cells. A point that is nearer to the level set is on it.
constexpr double converged_value = 1e-5;

/// Bisection alone would by then have placed the crossing to a thousandth of a cell.
constexpr int max_root_steps = 12;

/// One less the cosine between two normals. Those that differ less are the same.
constexpr double same_normal = 1e-12;

/// In cells. A vertex that would lie farther from its points is not that of their feature.
constexpr double max_vertex_travel = 1.5;

}  // namespace

// Newton's method, kept within a bracket. All edges take each step together, as one batch.
std::vector<HermitePoint> hermite_points(const LatticeField& field, std::span<const Ray> edges) {
  struct Search {
    std::size_t edge;
    double t = 0;
    Interval bracket{0, 1};
  };
  std::vector<HermitePoint> found(edges.size());
  std::vector<Search> searches(edges.size());
  for (std::size_t i = 0; i < edges.size(); ++i) searches[i].edge = i;
  for (int step = 0; step < max_root_steps && !searches.empty(); ++step) {
    std::vector<glm::dvec3> points;
    points.reserve(searches.size());
    for (const Search& search : searches) points.push_back(edges[search.edge].at(search.t));
    const std::vector<SurfacePoint> values = field.values_and_gradients(std::move(points));
    std::size_t left = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      Search search = searches[i];
      const Ray& edge = edges[search.edge];
      const double value = values[i].distance;
      const double slope = glm::dot(values[i].normal, edge.direction);
      (value < 0 ? search.bracket.max : search.bracket.min) = search.t;
      const double root = search.t - value / slope;
      const bool is_bracketed =
          slope < 0 && root >= search.bracket.min && root <= search.bracket.max;
      const bool is_near = std::abs(value) <= converged_value;
      if (is_bracketed || !is_near) search.t = is_bracketed ? root : search.bracket.middle();
      found[search.edge] = {edge.at(search.t), slope < 0 ? values[i].normal : -edge.direction};
      // Along the gradient, the distance falls just as fast as the point moves.
      if (!is_near && !(is_bracketed && slope < same_normal - 1)) searches[left++] = search;
    }
    searches.resize(left);
  }
  return found;
}

FittedVertex fit_vertex(std::span<const HermitePoint> planes) {
  glm::dvec3 mean{0};
  for (const HermitePoint& plane : planes) mean += plane.point;
  mean /= static_cast<double>(planes.size());
  const auto is_like_first = [&](const HermitePoint& plane) {
    return glm::dot(plane.normal, planes[0].normal) > 1 - same_normal &&
           std::abs(glm::dot(plane.point - mean, plane.normal)) < converged_value;
  };
  if (std::ranges::all_of(planes, is_like_first)) return {mean, mean};

  // Iterated Tikhonov regularisation. It solves the directions that the planes fix, and leaves
  // alone those along which they are nearly parallel.
  constexpr double damping = 0.02;
  constexpr int iterations = 12;
  glm::dmat3 a{0};
  glm::dvec3 b{0};
  for (const HermitePoint& plane : planes) {
    a += glm::outerProduct(plane.normal, plane.normal);
    b += plane.normal * glm::dot(plane.normal, plane.point - mean);
  }
  const glm::dmat3 inverse = glm::inverse(a + glm::dmat3{damping});
  glm::dvec3 x{0};
  for (int i = 0; i < iterations; ++i) x += inverse * (b - a * x);
  const glm::dvec3 fallback = std::ranges::min(planes, {}, [&](const HermitePoint& plane) {
                                return glm::distance(plane.point, mean);
                              }).point;
  return {glm::length(x) <= max_vertex_travel ? mean + x : fallback, fallback};
}

}  // namespace ifcsdf
