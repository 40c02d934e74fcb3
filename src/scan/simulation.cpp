#include "ifcsdf/scan.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/assert.h"
#include "base/interruption.h"
#include "base/maths.h"
#include "ifcsdf/error.h"
#include "points/blocks.h"

namespace ifcsdf {
namespace {

constexpr std::size_t part_size = std::size_t{1} << 18;

/// SplitMix64 (Steele, Lea and Flood): the nth random number, with no need of those before it.
std::uint64_t random_bits(std::uint64_t seed, std::uint64_t n) {
  std::uint64_t z = seed + (n + 1) * 0x9e3779b97f4a7c15;
  z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
  z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
  return z ^ (z >> 31);
}

/// In [0, 1).
double fraction(std::uint64_t bits) { return static_cast<double>(bits >> 11) * 0x1p-53; }

/// The noise of the nth point, by Box and Muller.
double noise_of(const ScanOptions& options, std::uint64_t n) {
  if (options.noise == 0) return 0;
  const std::uint64_t seed = random_bits(options.seed, 0);
  return options.noise * std::sqrt(-2 * std::log(1 - fraction(random_bits(seed, 2 * n)))) *
         std::cos(full_turn * fraction(random_bits(seed, 2 * n + 1)));
}

Label ground_truth(std::int32_t element, double distance) {
  const bool on = std::abs(distance) <= ClassifyOptions{}.tolerance;
  return {distance, element, on ? State::on : distance < 0 ? State::inside : State::outside};
}

/// A scanner's rays: even over all directions in which the scene may lie, however many are taken.
///
/// They go through the cap of the unit sphere that the scene's bounding sphere fills, or through
/// the whole sphere from within that. Equal steps in height cut a sphere into equal areas
/// (Archimedes), so a low-discrepancy sequence in height and angle is even over solid angle.
class Station {
 public:
  Station(glm::dvec3 position, const Box& scene, std::uint64_t seed) : seed_{seed} {
    const double radius = glm::length(scene.size()) / 2;
    const double range = glm::distance(position, scene.centre());
    frame_ = Placement::from_axis(position,
                                  range > radius ? scene.centre() - position : glm::dvec3{0, 0, 1});
    if (range > radius) {
      cap_height_ = std::pow(radius / range, 2) / (1 + std::sqrt(1 - std::pow(radius / range, 2)));
    }
  }

  [[nodiscard]] Ray ray(std::uint64_t n) const {
    // Roberts's R2 sequence, in 64-bit fixed point.
    const double drop = cap_height_ * fraction(random_bits(seed_, 0) + n * 0xc13fa9a902a6328f);
    const double angle = full_turn * fraction(random_bits(seed_, 1) + n * 0x91e10da5c79e7b1d);
    IFCSDF_ASSERT(!(drop < 0 || drop > 2));
    const double across = std::sqrt(drop * (2 - drop));
    return {frame_.origin,
            frame_.axes * glm::dvec3{across * std::cos(angle), across * std::sin(angle), 1 - drop}};
  }

 private:
  Placement frame_;
  double cap_height_ = 2;  ///< Of the unit sphere's cap that the rays go through.
  std::uint64_t seed_;
};

void scan_from_stations(const Scene& scene, const ScanOptions& options,
                        const std::function<void(Scan)>& take) {
  IFCSDF_EXPECT(!options.stations.empty());
  std::vector<Station> stations;
  stations.reserve(options.stations.size());
  for (const glm::dvec3 position : options.stations) {
    stations.emplace_back(position, scene.bounds(), random_bits(options.seed, stations.size() + 1));
  }
  // A station's rays come in runs, which keeps them together in the scene's index.
  const std::uint64_t run =
      std::clamp<std::uint64_t>(options.points / (64 * stations.size()), 1, 4096);
  std::vector<glm::dvec3> origins;
  std::vector<glm::dvec3> directions;
  for (std::uint64_t cast = 0, found = 0; found < options.points; cast += origins.size()) {
    if (cast > 4 * part_size && found < cast / 10'000) {
      throw Error{"stations: fewer than one ray in 10,000 from them hits the model"};
    }
    origins.resize(std::clamp<std::uint64_t>(options.points - found, part_size / 16, part_size));
    directions.resize(origins.size());
    points::for_each_block(origins.size(), [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) {
        const std::uint64_t turn = (cast + i) / run;
        const Ray ray =
            stations[turn % stations.size()].ray(turn / stations.size() * run + (cast + i) % run);
        origins[i] = ray.origin;
        directions[i] = ray.direction;
      }
    });
    const std::vector<Hit> hits =
        scene.raycast(origins, directions, {.texture_coordinates = false});
    Scan part;
    for (std::size_t i = 0; i < hits.size() && found < options.points; ++i) {
      if (hits[i].element == no_element) continue;
      const double noise = noise_of(options, found++);
      part.points.push_back(origins[i] + (hits[i].distance + noise) * directions[i]);
      part.labels.push_back(
          ground_truth(hits[i].element, noise * glm::dot(directions[i], hits[i].normal)));
    }
    if (!part.points.empty()) take(std::move(part));
  }
}

/// Gives each element its share of the points by area. Rounding the running total, and not each
/// share, makes the shares add up.
void scan_surfaces(const Scene& scene, const ScanOptions& options,
                   const std::function<void(Scan)>& take) {
  const auto elements = static_cast<std::int32_t>(scene.elements().size());
  std::vector<double> area_so_far(elements);
  double total = 0;
  for (std::int32_t element = 0; element < elements; ++element) {
    area_so_far[element] = total += scene.area(element);
  }
  if (!(total > 0)) throw Error{"the model has no surface to scan"};

  Scan part;
  std::uint64_t done = 0;
  for (std::int32_t element = 0; element < elements; ++element) {
    const auto due = static_cast<std::uint64_t>(
        std::round(area_so_far[element] / total * static_cast<double>(options.points)));
    while (done < due) {
      const std::vector<SurfacePoint> samples =
          scene.sample(element, std::min<std::uint64_t>(due - done, part_size),
                       random_bits(options.seed, done + 1));
      if (samples.empty()) break;
      for (const SurfacePoint& sample : samples) {
        const double noise = noise_of(options, done++);
        part.points.push_back(sample.point + noise * sample.normal);
        part.labels.push_back(ground_truth(element, noise));
      }
      if (part.points.size() < part_size) continue;
      poll_interrupt();
      take(std::exchange(part, {}));
    }
  }
  if (!part.points.empty()) take(std::move(part));
}

}  // namespace

void scan(const Scene& scene, const ScanOptions& options, const std::function<void(Scan)>& take) {
  if (!(options.noise >= 0 && options.noise < infinity)) {
    throw Error{"noise must be finite and not negative"};
  }
  for (const glm::dvec3 station : options.stations) {
    if (!std::isfinite(glm::length(station))) throw Error{"stations must be finite"};
  }
  if (scene.bounds().empty()) throw Error{"the model has no surface to scan"};
  (options.stations.empty() ? scan_surfaces : scan_from_stations)(scene, options, take);
}

Scan scan(const Scene& scene, const ScanOptions& options) {
  Scan whole;
  scan(scene, options, [&](const Scan& part) {
    whole.points.insert(whole.points.end(), part.points.begin(), part.points.end());
    whole.labels.insert(whole.labels.end(), part.labels.begin(), part.labels.end());
  });
  return whole;
}

}  // namespace ifcsdf
