#include "align/surfel_sample.h"

#include <fmt/format.h>

#include <algorithm>
#include <glm/matrix.hpp>
#include <random>

#include "base/maths.h"
#include "base/parallel.h"
#include "scan/range_map.h"
#include "scan/trimmed_box.h"

namespace ifcsdf {
namespace {

/// A direction that less than this share of the surface faces gains no more weight by being rare.
constexpr double rare_direction_share = 0.03;

/// In metres. A scanner sees the ground that it stands on, or the front of a building, from nearer.
constexpr double max_station_gap = 25;

/// Each costs a range map. What only other stations saw keeps a normal of either sign.
constexpr std::size_t max_stations = 24;

/// A cosine. A station that sees a surface more nearly edge-on may be on either side of it.
constexpr double min_facing = 0.05;

/// Systematic sampling. The surfels are in Morton order, so it is even in space too.
std::vector<SampledSurfel> draw_by_leverage(const Surfels& surfels, std::size_t count) {
  glm::dmat3 moments{0};
  double area = 0;
  for (const Surfel& surfel : surfels.all()) {
    if (!surfel.is_flat()) continue;
    moments += glm::dmat3{glm::outerProduct(surfel.normal, surfel.normal * surfel.voxels)};
    area += surfel.voxels;
  }
  if (area == 0) return {};
  const glm::dmat3 inverse = glm::inverse(moments / area + glm::dmat3{rare_direction_share});
  const glm::dmat3 total = inverse * moments;
  const double step = (total[0][0] + total[1][1] + total[2][2]) / static_cast<double>(count);
  std::vector<SampledSurfel> sample;
  double due = step / 2;
  for (const Surfel& surfel : surfels.all()) {
    const glm::dvec3 normal{surfel.normal};
    const double leverage = glm::dot(normal, inverse * normal);
    due -= leverage * surfel.voxels;
    if (due >= 0) continue;
    due += step * std::ceil(-due / step);
    sample.push_back({surfel.centre, normal, std::max<double>(step / leverage, surfel.voxels)});
  }
  return sample;
}

void face_stations(const Surfels& surfels, std::span<const glm::dvec3> stations,
                   std::vector<SampledSurfel>& sample) {
  const std::size_t count = std::min(stations.size(), max_stations);
  std::vector<std::optional<RangeMap>> maps(count);
  for_each_index(0, count, [&](std::size_t i) {
    maps[i].emplace(surfels, stations[i * stations.size() / count], stations.size());
  });
  for_each_index(0, sample.size(), [&](std::size_t i) {
    SampledSurfel& surfel = sample[i];
    double nearest = infinity;
    for (const std::optional<RangeMap>& map : maps) {
      const glm::dvec3 back = map->station() - surfel.point;
      const double range = glm::length(back);
      const double facing = glm::dot(back, surfel.normal) / range;
      if (range >= nearest || !(std::abs(facing) >= min_facing)) continue;
      if (!map->sees(surfel.point, surfel.normal)) continue;
      nearest = range;
      surfel.station = map->station();
      if (facing < 0) surfel.normal = -surfel.normal;
    }
  });
}

}  // namespace

SurfelSample sample_surfels(const Surfels& surfels, std::span<const glm::dvec3> stations,
                            std::size_t count) {
  SurfelSample scan{.all = draw_by_leverage(surfels, count)};
  if (scan.all.empty()) return scan;
  // Not std::shuffle, whose order differs between libraries.
  std::mt19937_64 random{scan.all.size()};
  for (std::size_t i = 1; i < scan.all.size(); ++i)
    std::swap(scan.all[i], scan.all[random() % (i + 1)]);

  std::vector<glm::dvec3> points;
  points.reserve(scan.all.size());
  for (const SampledSurfel& surfel : scan.all) points.push_back(surfel.point);
  std::vector<glm::dvec3> near;
  for (std::size_t i = 0; i < stations.size(); ++i) {
    double gap = infinity;
    for (const glm::dvec3& point : points) gap = std::min(gap, glm::distance(point, stations[i]));
    if (gap <= max_station_gap) {
      near.push_back(stations[i]);
      continue;
    }
    scan.warnings.push_back(
        fmt::format("station {} is {:.0f} m from the scan's surfaces, and is ignored: give it in "
                    "the points' own frame and units",
                    i + 1, gap));
  }
  face_stations(surfels, near, scan.all);

  scan.centre = trimmed_box(std::move(points), 0.2).centre();
  for (SampledSurfel& surfel : scan.all) {
    surfel.point -= scan.centre;
    if (surfel.station) *surfel.station -= scan.centre;
  }
  return scan;
}

std::vector<glm::dvec3> dominant_normals(SurfelSpan surfels) {
  const double together = std::cos(5 * pi / 180);
  const double apart = std::cos(25 * pi / 180);
  constexpr std::size_t seeds = 200;
  std::vector<glm::dvec3> left;
  for (const SampledSurfel& surfel : surfels) left.push_back(surfel.normal);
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
