// Scene's queries for rays. Each traces a batch in packets, and describes the crossings found.
#include <algorithm>
#include <bitset>

#include "base/assert.h"
#include "base/parallel.h"
#include "base/scratch.h"
#include "base/tolerances.h"
#include "ifcsdf/error.h"
#include "scene/index/scene_index.h"
#include "scene/points/point_kernels.h"
#include "scene/rays/ray_kernels.h"
#include "scene/rays/surface_interaction.h"

namespace ifcsdf {
namespace {

constexpr Hit miss{infinity, {0, 0, 0}, {0, 0}, no_element, false};
constexpr Hit no_ray{
    std::numeric_limits<double>::quiet_NaN(), {0, 0, 0}, {0, 0}, no_element, false};

struct Nearest {
  double distance;
  std::int32_t instance;
  std::int32_t patch;
};

/// For a point that is measured from the index's origin.
Nearest nearest_to(const SceneIndex& index, glm::dvec3 p) {
  PointTile tile;
  tile.count = 1;
  tile.points.set(0, p);
  PointKernels::best().measure(index, tile, {DistanceQuery::Kind::nearest});
  return {tile.distance[0], tile.instance[0], tile.patch[0]};
}

void check_rays(Vectors origins, Vectors directions, const RayOptions& options) {
  if (origins.size() != directions.size())
    throw Error{"there must be as many directions as origins"};
  const auto one_or_each = [&](const double& one, std::span<const double> each) {
    if (!each.empty() && each.size() != origins.size())
      throw Error{"there must be as many maximum distances, and as many radii, as rays"};
    return each.empty() ? std::span{&one, 1} : each;
  };
  for (const double most : one_or_each(options.max_distance, options.max_distances)) {
    if (!(options.min_distance >= 0 && options.min_distance <= most))
      throw Error{"the minimum distance must lie between 0 and the maximum distance"};
  }
  for (const double radius : one_or_each(options.radius, options.radii)) {
    if (!(radius >= 0 && radius < max_level))
      throw Error{"the radius must not be negative, and must be less than 1e9 m"};
  }
}

/// A batch of rays with one radius, as the kernels take them.
class RayBatch {
 public:
  RayBatch(const SceneIndex& index, Vectors origins, Vectors directions, const RayOptions& options)
      : index_{index}, origins_{origins}, directions_{directions}, options_{options} {
    check_rays(origins, directions, options);
  }

  /// A ray that starts on a surface hits it, whichever way its origin was rounded.
  [[nodiscard]] Interval range(std::size_t i) const {
    return {options_.min_distance - tolerance::ray_offset,
            options_.max_distances.empty() ? options_.max_distance : options_.max_distances[i]};
  }

  [[nodiscard]] std::optional<Ray> operator[](std::size_t i) const {
    const glm::dvec3 origin = origins_[i];
    glm::dvec3 direction = directions_[i];
    double length2 = glm::dot(direction, direction);
    if (!(length2 > tolerance::tiny_square && length2 < 1 / tolerance::tiny_square)) {
      direction /= max_component(glm::abs(direction));
      length2 = glm::dot(direction, direction);
    }
    if (!is_usable(origin) || !(length2 > 0)) return std::nullopt;
    return Ray{origin - index_.origin, direction / std::sqrt(length2)};
  }

  [[nodiscard]] Hit describe(const Ray& ray, const Crossing& crossing) const {
    if (crossing.instance == no_instance) return miss;
    if (options_.radius > 0) return describe_contact(ray, crossing);
    const SurfaceInteraction hit{index_, index_.instances[crossing.instance], ray, crossing};
    return {std::max(crossing.distance, options_.min_distance), hit.normal(),
            options_.texture_coordinates ? crossing.uv : glm::dvec2{0}, hit.element(),
            glm::dot(hit.normal(), ray.direction) < 0};
  }

  /// Fills `answers` with `answer(ray, crossing)` for each ray, and `invalid` for each that is
  /// none.
  template <class Answer, class Make>
  void trace(bool any_hit, std::span<Answer> answers, const Answer& invalid,
             const Make& answer) const {
    const RayKernels kernels = RayKernels::best();
    const bool is_ball = options_.radius > 0;
    const RayQuery query{
        .method = is_ball ? RayMethod::march : options_.method,
        .any_hit = any_hit,
        .texture_coordinates = options_.texture_coordinates,
        .level = options_.radius,
        .flat = is_ball ? nullptr : index_.prepare_for_rays(origins_.size(), options_.method)};
    if (is_ball) index_.prepare_for(origins_.size());
    // Flattened, or each ray would pass through memory several times.
    const auto trace_group = [&](std::size_t first, std::size_t last) __attribute__((flatten)) {
      RayPacket packet;
      const std::span<Answer> group = answers.subspan(first, last - first);
      read(first, group, packet);
      const std::bitset<lane_capacity> no_rays =
          kernels.normalise(index_, packet) ? 0 : read_one_by_one(first, packet);
      is_ball ? trace_balls(kernels, packet, query) : kernels.trace_packet(index_, packet, query);
      // The next rays are fetched here and the answers in `read`, so that both overlap some work.
      const std::size_t next = std::min(last, answers.size() - group.size());
      const Vectors origins = origins_.slice(next, group.size());
      const Vectors directions = directions_.slice(next, group.size());
      for (int lane = 0; lane < std::ssize(group); ++lane) {
        __builtin_prefetch(origins.address(lane), 0, 2);
        __builtin_prefetch(directions.address(lane), 0, 2);
        group[lane] = answer(packet.ray(lane), packet.crossing(lane));
      }
      for (int lane = 0; no_rays.any() && lane < packet.count; ++lane) {
        if (no_rays[lane]) group[lane] = invalid;
      }
    };
    for_each_run(answers.size(), lane_capacity, trace_group, tbb::auto_partitioner{});
  }

 private:
  /// As `trace_packet`, but a ball that is in contact where it starts stops there.
  [[gnu::noinline]] void trace_balls(const RayKernels& kernels, RayPacket& packet,
                                     const RayQuery& query) const {
    PointTile starts;
    starts.count = packet.count;
    for (int lane = 0; lane < packet.count; ++lane)
      starts.points.set(lane, packet.ray(lane).at(std::min(options_.min_distance, usable_range)));
    PointKernels::best().measure(index_, starts, {.max_distance = options_.radius});
    for (int lane = 0; lane < packet.count; ++lane) {
      if (starts.instance[lane] != no_instance) packet.end(lane);
    }
    kernels.trace_packet(index_, packet, query);
    for (int lane = 0; lane < packet.count; ++lane) {
      if (starts.instance[lane] == no_instance) continue;
      packet.distance[lane] = options_.min_distance;
      packet.instance[lane] = starts.instance[lane];
    }
  }

  [[gnu::noinline]] [[nodiscard]] Hit describe_contact(Ray ray, Crossing crossing) const {
    const glm::dvec3 centre = ray.at(crossing.distance);
    const bool starts_there = crossing.distance <= options_.min_distance;
    const Nearest nearest = starts_there ? nearest_to(index_, centre)
                                         : Nearest{options_.radius, crossing.instance, no_patch};
    const SurfaceInteraction hit{index_, index_.instances[nearest.instance], centre,
                                 nearest.distance, nearest.patch};
    return {std::max(crossing.distance, options_.min_distance), hit.normal(),
            options_.texture_coordinates ? hit.texture_coordinates(centre) : glm::dvec2{0},
            hit.element(), glm::dot(hit.normal(), ray.direction) < 0};
  }

  /// Fills the packet with the rays as they are given, and fetches the room for their answers.
  template <class Answer>
  void read(std::size_t first, std::span<Answer> group, RayPacket& packet) const {
    const Vectors origins = origins_.slice(first, group.size());
    const Vectors directions = directions_.slice(first, group.size());
    const Interval span = range(first);
    packet.count = static_cast<int>(group.size());
    for (int lane = 0; lane < std::ssize(group); ++lane) {
      __builtin_prefetch(&group[lane], 1, 2);
      packet.origins.set(lane, origins[lane]);
      packet.directions.set(lane, directions[lane]);
    }
    packet.near.fill(span.min);
    packet.far.fill(span.max);
    if (!options_.max_distances.empty())
      std::ranges::copy(options_.max_distances.subspan(first, group.size()), packet.far.begin());
  }

  /// Returns the lanes that hold no ray, which it leaves idle.
  [[gnu::noinline]] std::bitset<lane_capacity> read_one_by_one(std::size_t first,
                                                               RayPacket& packet) const {
    std::bitset<lane_capacity> no_rays;
    for (int lane = 0; lane < packet.count; ++lane) {
      const std::optional<Ray> ray = (*this)[first + lane];
      packet.set(lane, ray.value_or(Ray{{0, 0, 0}, {0, 0, 1}}),
                 ray ? range(first + lane) : Interval{});
      no_rays[lane] = !ray;
    }
    return no_rays;
  }

  const SceneIndex& index_;
  Vectors origins_;
  Vectors directions_;
  RayOptions options_;
};

/// Calls `trace(batch, first, count)` for batches that cover the rays, each of one radius.
template <class Trace>
void for_each_batch(const SceneIndex& index, Vectors origins, Vectors directions,
                    const RayOptions& options, const Trace& trace) {
  if (options.radii.empty())
    return trace(RayBatch{index, origins, directions, options}, 0, origins.size());
  check_rays(origins, directions, options);
  index.prepare_for(origins.size());
  const auto trace_runs = [&](std::size_t first, std::size_t end) {
    for (std::size_t last = first; first < end; first = last) {
      while (last < end && options.radii[last] == options.radii[first]) ++last;
      const std::size_t count = last - first;
      RayOptions own = options;
      own.radius = options.radii[first];
      own.radii = {};
      if (!own.max_distances.empty()) own.max_distances = own.max_distances.subspan(first, count);
      trace(RayBatch{index, origins.slice(first, count), directions.slice(first, count), own},
            first, count);
    }
  };
  for_each_run(origins.size(), lane_capacity, trace_runs, tbb::auto_partitioner{});
}

bool is_on_sheet(const SceneIndex& index, const Crossing& crossing) {
  return crossing.patch != no_patch &&
         index.instances[crossing.instance].part->boundary().patches[crossing.patch].has(
             Patch::sheet);
}

/// One ray's crossings of one solid, from the patches that it meets there, nearest first. The solid
/// is an instance, or all the solids or all the sheets of a fused scene.
/// At an edge it meets several patches, and beside one it may meet a single patch's overlap alone.
std::vector<Hit> true_crossings(const SceneIndex& index, const RayBatch& batch, const Ray& ray,
                                Interval range, std::span<const Crossing> raw) {
  IFCSDF_EXPECT(!raw.empty() && std::ranges::is_sorted(raw, {}, &Crossing::distance));
  double seam = 4 * tolerance::rounding_seam;
  for (const Crossing& crossing : raw) {
    if (crossing.patch == no_patch) continue;
    seam = std::max(seam, 4 * index.instances[crossing.instance].part->boundary().seam_width);
  }
  std::vector<Hit> hits;
  for (const Crossing& crossing : raw) {
    const Hit hit = batch.describe(ray, crossing);
    const auto repeats = [&](const Hit& known) {
      return known.entering == hit.entering &&
             std::abs((hit.distance - known.distance) * glm::dot(hit.normal, ray.direction)) <=
                 seam;
    };
    if (std::none_of(hits.end() - std::min<std::ptrdiff_t>(std::ssize(hits), 2), hits.end(),
                     repeats))
      hits.push_back(hit);
  }
  const auto inside_at = [&](double t) {
    const Instance& instance = index.instances[raw.front().instance];
    return index.is_fused() ? nearest_to(index, ray.at(t)).distance < 0
                            : instance.part->contains(instance.local(ray.at(t)));
  };
  const auto doubtful = [&](const Hit& a, const Hit& b) {
    return a.entering == b.entering || b.distance - a.distance <= seam;
  };
  const bool sheets = std::ranges::any_of(
      raw, [&](const Crossing& crossing) { return is_on_sheet(index, crossing); });
  if (sheets || (hits.size() % 2 == 0 && hits[0].entering &&
                 std::ranges::adjacent_find(hits, doubtful) == hits.end()))
    return hits;
  // Otherwise membership between the hits says which of them change anything.
  // A fused scene is asked well clear of them, since the faces that coincide with one are hidden.
  const auto step_within = [&](double room) {
    constexpr double least = 5 * tolerance::tie_distance;
    return index.is_fused() ? std::clamp(room, least, 200 * least) : least;
  };
  std::vector<Hit> kept;
  bool inside = inside_at(hits[0].distance - step_within((hits[0].distance - range.min) / 2));
  for (auto first = hits.begin(), last = first; first != hits.end(); first = last) {
    for (++last; last != hits.end() && last->distance - last[-1].distance <= seam / 4;) ++last;
    const double room = last == hits.end() ? infinity : (last->distance - last[-1].distance) / 2;
    const double step = std::min(room, step_within((range.max - last[-1].distance) / 2));
    if (inside_at(last[-1].distance + step) == inside) continue;
    inside = !inside;
    if (const auto hit = std::ranges::find(first, last, inside, &Hit::entering); hit != last)
      kept.push_back(*hit);
  }
  return kept;
}

}  // namespace

void Scene::raycast(Vectors origins, Vectors directions, std::span<Hit> hits,
                    const RayOptions& options) const {
  if (hits.size() != origins.size()) throw Error{"there must be as many hits as rays"};
  const auto trace = [&](const RayBatch& batch, std::size_t first, std::size_t count) {
    batch.trace(
        false, hits.subspan(first, count), no_ray,
        [&](const Ray& ray, const Crossing& crossing) { return batch.describe(ray, crossing); });
  };
  for_each_batch(*index_, origins, directions, options, trace);
}

std::vector<Hit> Scene::raycast(Vectors origins, Vectors directions,
                                const RayOptions& options) const {
  std::vector<Hit> hits = answers_for<Hit>(origins.size());
  raycast(origins, directions, hits, options);
  return hits;
}

Hit Scene::raycast(const Ray& ray, const RayOptions& options) const {
  Hit hit = miss;
  raycast({&ray.origin.x, 1}, {&ray.direction.x, 1}, {&hit, 1}, options);
  return hit;
}

std::vector<std::uint8_t> Scene::occluded(Vectors origins, Vectors directions,
                                          const RayOptions& options) const {
  std::vector<std::uint8_t> blocked(origins.size());
  const auto trace = [&](const RayBatch& batch, std::size_t first, std::size_t count) {
    batch.trace<std::uint8_t>(true, std::span{blocked}.subspan(first, count), 0,
                              [](const Ray&, const Crossing& crossing) -> std::uint8_t {
                                return crossing.instance != no_instance ? 1 : 0;
                              });
  };
  for_each_batch(*index_, origins, directions, options, trace);
  return blocked;
}

std::vector<std::vector<Hit>> Scene::crossings(Vectors origins, Vectors directions,
                                               const RayOptions& options) const {
  if (options.radius != 0 || !options.radii.empty())
    throw Error{"a ball has no crossings but its first contact: leave the radius out"};
  const RayBatch batch{*index_, origins, directions, options};
  const RayKernels kernels = RayKernels::best();
  std::vector<std::vector<Hit>> result(origins.size());
  index_->prepare_for(origins.size());
  for_each_index(0, origins.size(), [&](std::size_t i) {
    const std::optional<Ray> ray = batch[i];
    if (!ray) return;
    std::vector<Crossing> raw;
    kernels.add_crossings(*index_, *ray, batch.range(i), options.method, raw);
    const auto solid_of = [&](const Crossing& crossing) {
      return index_->is_fused() ? int{is_on_sheet(*index_, crossing)} : crossing.instance;
    };
    std::ranges::sort(raw, {}, [&](const Crossing& crossing) {
      return std::tuple{solid_of(crossing), crossing.distance, crossing.instance, crossing.patch};
    });
    for (std::size_t first = 0, last = 0; first < raw.size(); first = last) {
      while (last < raw.size() && solid_of(raw[last]) == solid_of(raw[first])) ++last;
      std::ranges::copy(true_crossings(*index_, batch, *ray, batch.range(i),
                                       std::span{raw}.subspan(first, last - first)),
                        std::back_inserter(result[i]));
    }
    std::ranges::stable_sort(result[i], {}, &Hit::distance);
  });
  return result;
}

}  // namespace ifcsdf
