#include "align/surfel_sample.h"

#include <algorithm>
#include <glm/matrix.hpp>
#include <random>

#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

/// A direction that less than this share of the surface faces gains no more weight by being rare.
constexpr double rare_direction_share = 0.03;

/// Systematic sampling. The surfels are in Morton order, so it is even in space too.
std::vector<Surfel> draw_by_leverage(const Surfels& surfels, std::size_t count) {
  glm::dmat3 moments{0};
  double area = 0;
  for (const Surfel& surfel : surfels.all()) {
    if (!surfel.is_flat()) continue;
    moments += glm::dmat3{glm::outerProduct(surfel.normal, surfel.normal * surfel.area)};
    area += surfel.area;
  }
  if (area == 0) return {};
  const glm::dmat3 inverse = glm::inverse(moments / area + glm::dmat3{rare_direction_share});
  const glm::dmat3 total = inverse * moments;
  const double step = (total[0][0] + total[1][1] + total[2][2]) / static_cast<double>(count);
  std::vector<Surfel> sample;
  double due = step / 2;
  for (const Surfel& surfel : surfels.all()) {
    const glm::dvec3 normal{surfel.normal};
    const double leverage = glm::dot(normal, inverse * normal);
    due -= leverage * surfel.area;
    if (due >= 0) continue;
    due += step * std::ceil(-due / step);
    sample.push_back(surfel);
    sample.back().area = std::max(static_cast<float>(step / leverage), surfel.area);
  }
  return sample;
}

}  // namespace

SurfelSample sample_surfels(const Surfels& surfels, std::size_t count) {
  SurfelSample scan{.all = draw_by_leverage(surfels, count), .noise = surfels.noise()};
  if (scan.all.empty()) return scan;
  // Not std::shuffle, whose order differs between libraries.
  std::mt19937_64 random{scan.all.size()};
  for (std::size_t i = 1; i < scan.all.size(); ++i)
    std::swap(scan.all[i], scan.all[random() % (i + 1)]);

  std::vector<glm::dvec3> points;
  points.reserve(scan.all.size());
  for (const Surfel& surfel : scan.all) points.push_back(surfel.centre);
  scan.centre = trimmed_box(std::move(points), 0.2).centre();
  for (Surfel& surfel : scan.all) surfel.centre -= scan.centre;
  return scan;
}

std::vector<glm::dvec3> dominant_normals(SurfelSpan surfels) {
  const double together = std::cos(5 * pi / 180);
  const double apart = std::cos(25 * pi / 180);
  constexpr std::size_t seeds = 200;
  std::vector<glm::dvec3> left;
  for (const Surfel& surfel : surfels) left.emplace_back(surfel.normal);
  // One step of mean shift. The sum's length is the number of normals in it.
  const auto sum_near = [&](glm::dvec3 direction) {
    glm::dvec3 sum{0};
    for (const glm::dvec3& normal : left) {
      const double cosine = glm::dot(normal, direction);
      if (std::abs(cosine) > together) sum += cosine < 0 ? -normal : normal;
    }
    return sum;
  };
  std::vector<glm::dvec3> found;
  while (found.size() < 4 && left.size() > surfels.size() / 50) {
    glm::dvec3 best{0};
    for (std::size_t i = 0; i < std::min(seeds, left.size()); ++i) {
      const glm::dvec3 sum = sum_near(left[i]);
      if (glm::length(sum) > glm::length(best)) best = sum;
    }
    if (!found.empty() && glm::length(best) < static_cast<double>(surfels.size()) / 50) break;
    for (int i = 0; i < 3; ++i) best = sum_near(glm::normalize(best));
    found.push_back(glm::normalize(best));
    std::erase_if(left, [&](glm::dvec3 n) { return std::abs(glm::dot(n, found.back())) > apart; });
  }
  return found;
}

}  // namespace ifcsdf
