#include "scan/station_finder.h"

#include <algorithm>

#include "base/maths.h"
#include "base/parallel.h"
#include "base/tolerances.h"
#include "geometry/least_squares.h"
#include "ifcsdf/placement.h"
#include "scan/range_map.h"

namespace ifcsdf {
namespace {

/// In metres. A scanner stands this near to a floor, a wall or a ceiling.
constexpr double max_standoff = 2.5;

/// The share by which a density may be off and still agree: that of counting some fifty points.
constexpr double density_error = 0.15;

/// The largest flat piece of a block.
struct DensitySample {
  glm::dvec3 centre;
  glm::dvec3 normal;
  double density;  ///< Points in a square metre, less those that are explained.
  double whole;    ///< The same with those.
};

std::optional<DensitySample> sample_block(const Surfels& surfels, const Surfels::Block& block) {
  constexpr double min_points = 40;
  constexpr double min_area = 24 * Voxel::size * Voxel::size;
  const std::span<const Surfel> all = surfels.all().subspan(block.first, block.last - block.first);
  const Surfel& largest = *std::ranges::max_element(
      all, {}, [](const Surfel& surfel) { return surfel.is_flat() ? surfel.points : 0; });
  if (!largest.is_flat()) return {};
  const glm::dvec3 normal{largest.normal};
  double points = 0;
  glm::dvec3 sum{0};
  glm::dmat3 products{0};
  const Box around = block.box.padded(tolerance::same_range);
  const auto add = [&](const Surfel& surfel) {
    const glm::dvec3 offset = surfel.centre - largest.centre;
    if (std::abs(glm::dot(offset, normal)) > tolerance::same_range ||
        !around.contains(surfel.centre))
      return;
    const auto& [xx, xy, xz, yy, yz, zz] = surfel.covariance;
    points += surfel.points;
    sum += double{surfel.points} * offset;
    products += double{surfel.points} * (glm::dmat3{xx, xy, xz, xy, yy, yz, xz, yz, zz} +
                                         glm::outerProduct(offset, offset));
  };
  // Noise shares a surface that lies along a block's side with the next block.
  for (const Surfels::Block& near : surfels.blocks_in(around)) {
    for (std::uint32_t i = near.first; i < near.last; ++i) add(surfels[i]);
  }
  if (points < min_points) return {};
  const glm::dvec3 mean = sum / points;
  const glm::dvec3 variances =
      principal_axes(products / points - glm::outerProduct(mean, mean)).values;
  const double area = 12 * std::sqrt(std::max(variances[1] * variances[2], 0.0));
  if (area < min_area) return {};
  return DensitySample{largest.centre + mean, normal, points / area, points / area};
}

struct Scanner {
  glm::dvec3 place;
  double strength;  ///< Rays in a steradian, at the horizon.
  bool is_polar;    ///< Whether they lie on a grid of angles, and so crowd towards the zenith.
  double support = 0;

  [[nodiscard]] double density_at(const DensitySample& sample) const {
    const glm::dvec3 ray = sample.centre - place;
    const double squared = glm::dot(ray, ray) + square(Voxel::size);
    const double level = is_polar ? std::max(squared - square(ray.z), squared / 100) : squared;
    return strength * std::abs(glm::dot(ray, sample.normal)) / (squared * std::sqrt(level));
  }

  /// From 1 if the density is just as expected, to 0.
  [[nodiscard]] double agreement(const DensitySample& sample) const {
    const double expected = density_at(sample);
    const double misfit = (sample.density - expected) / (density_error * expected + 1);
    return square(std::max(1 - square(misfit / 2), 0.0));
  }

  /// Dense samples weigh more, since other stations add least to them.
  void rate(std::span<const DensitySample> samples) {
    support = 0;
    for (const DensitySample& sample : samples) support += sample.density * agreement(sample);
  }
};

/// A search on a grid on both sides of the seed, and then a compass search from the best few.
Scanner fit_scanner(const DensitySample& seed, std::span<const DensitySample> samples) {
  constexpr double spacing = 0.3;
  constexpr int across = 4;
  constexpr int out = static_cast<int>(max_standoff / spacing);
  constexpr std::size_t starts = 8;
  const Placement frame = Placement::from_axis(seed.centre, seed.normal);
  std::vector<Scanner> tried;
  for (const bool is_polar : {false, true}) {
    for (int x = -across; x <= across; ++x) {
      for (int y = -across; y <= across; ++y) {
        for (int z = -out; z <= out; z += z == -1 ? 2 : 1) {
          Scanner scanner{frame.to_world(spacing * glm::dvec3{x, y, z}), 1, is_polar};
          scanner.strength = seed.density / scanner.density_at(seed);
          tried.push_back(scanner);
        }
      }
    }
  }
  for_each_index(0, tried.size(), [&](std::size_t i) { tried[i].rate(samples); });
  std::ranges::stable_sort(tried, std::greater{}, &Scanner::support);
  tried.resize(starts);
  for_each_index(0, starts, [&](std::size_t i) {
    Scanner& best = tried[i];
    for (double step = spacing / 2; step > Voxel::size / 4;) {
      const double before = best.support;
      for (int k = 0; k < 8; ++k) {
        Scanner next = best;
        const double change = k < 4 ? step : -step;
        k % 4 < 3 ? next.place[k % 4] += change : next.strength *= 1 + change;
        next.rate(samples);
        if (next.support > best.support) best = next;
      }
      if (best.support == before) step /= 2;
    }
  });
  return *std::ranges::max_element(tried, {}, &Scanner::support);
}

/// Whether enough agrees, at ranges and on faces that differ. An even density would fit a distant
/// scanner, and a single plane does not tell its two sides apart.
bool is_convincing(const Scanner& scanner, const DensitySample& seed,
                   std::span<const DensitySample> samples) {
  constexpr double min_agreeing = 40;
  double all = 0;
  double thinner = 0;
  double elsewhere = 0;
  for (const DensitySample& sample : samples) {
    const double agreement = scanner.agreement(sample);
    all += agreement;
    thinner += sample.whole < seed.whole / 2 ? agreement : 0;
    elsewhere += std::abs(glm::dot(sample.centre - seed.centre, seed.normal)) > 0.3 ? agreement : 0;
  }
  return all >= std::max(min_agreeing, 0.2 * static_cast<double>(samples.size())) &&
         std::min(thinner, elsewhere) >= min_agreeing / 4;
}

/// Other stations can only add points, so nearly all that is in view must have as many as this one
/// would give it. That rules out the one strong scanner that several weak ones look like.
bool is_possible(const Scanner& scanner, const Surfels& surfels,
                 std::span<const DensitySample> samples) {
  constexpr double max_sparse_share = 0.05;
  constexpr double least_telling = 1000;  // Points in a square metre: a hundred in a block.
  double points = 0;
  for (const Surfel& surfel : surfels.all()) points += surfel.points;
  const double stations = std::clamp(points / (4 * pi * scanner.strength), 1.0, 1000.0);
  const RangeMap map{surfels, scanner.place, static_cast<std::size_t>(stations)};
  double in_view = 0;
  double sparse = 0;
  for (const DensitySample& sample : samples) {
    const double expected = scanner.density_at(sample);
    if (expected < least_telling || !map.sees(sample.centre, sample.normal)) continue;
    ++in_view;
    sparse += sample.whole < (1 - 2 * density_error) * expected ? 1 : 0;
  }
  return sparse < max_sparse_share * in_view;
}

}  // namespace

std::vector<glm::dvec3> find_stations(const Surfels& surfels) {
  constexpr std::size_t most_samples = 300;  // In one fit.
  constexpr int most_failures = 10;          // In a row.
  const std::span<const Surfels::Block> blocks = surfels.blocks();
  std::vector<std::optional<DensitySample>> found(blocks.size());
  for_each_index(0, blocks.size(),
                 [&](std::size_t i) { found[i] = sample_block(surfels, blocks[i]); });
  std::vector<DensitySample> samples;
  for (const std::optional<DensitySample>& sample : found) {
    if (sample) samples.push_back(*sample);
  }
  const std::vector<DensitySample> all = samples;
  std::vector<DensitySample> seeds = samples;
  std::vector<glm::dvec3> stations;
  double weakest = infinity;
  for (int failures = 0; failures < most_failures && !seeds.empty();) {
    const DensitySample seed = *std::ranges::max_element(seeds, {}, &DensitySample::density);
    if (!stations.empty() && seed.density * square(max_standoff) < weakest / 2) break;
    std::vector<DensitySample> near;
    std::ranges::copy_if(samples, std::back_inserter(near), [&](const DensitySample& sample) {
      return glm::distance(sample.centre, seed.centre) < 2 * max_standoff;
    });
    std::ranges::stable_sort(near, std::greater{}, &DensitySample::density);
    near.resize(std::min(near.size(), most_samples));
    const Scanner scanner = fit_scanner(seed, near);
    const bool is_station =
        is_convincing(scanner, seed, near) && is_possible(scanner, surfels, all);
    failures = is_station ? 0 : failures + 1;
    std::erase_if(seeds, [&](const DensitySample& sample) {
      return glm::distance(sample.centre, seed.centre) < 0.5;
    });
    if (!is_station) continue;
    const auto is_same = [&](glm::dvec3 known) {
      return glm::distance(known, scanner.place) < 0.3;
    };
    if (std::ranges::none_of(stations, is_same)) stations.push_back(scanner.place);
    weakest = std::min(weakest, scanner.strength);
    // A sample with far fewer points than the station would give it was hidden from there.
    for (std::vector<DensitySample>* list : {&samples, &seeds}) {
      for (DensitySample& sample : *list) {
        const double expected = scanner.density_at(sample);
        if (sample.density > expected / 2) sample.density -= expected;
      }
      std::erase_if(*list, [](const DensitySample& sample) {
        return sample.density < 2 * density_error * sample.whole;
      });
    }
  }
  return stations;
}

}  // namespace ifcsdf
