#include "inspect/unmodelled.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"

namespace ifcsdf {
namespace {

/// In metres. Surfels in cells of this size that touch are of one thing. It is that of the largest.
constexpr double cluster_cell = 4 * Voxel::size;

/// In square metres. Less is not listed.
constexpr double min_unmodelled_area = 6 * observation_area;

/// A stray return is alone in its voxel, or nearly.
constexpr float min_points_of_rough_surfel = 3;

/// The surfels that are neither an element's, nor the corners between elements, nor stray returns.
std::vector<std::uint32_t> leftovers(const Scene& scene, const ReportOptions& options,
                                     const Analysis& analysis) {
  const Surfels& surfels = analysis.surfels;
  std::vector<std::uint32_t> left;
  std::vector<glm::dvec3> centres;
  for (std::uint32_t i = 0; i < surfels.size(); ++i) {
    if (analysis.owners[i] != no_element ||
        !(surfels[i].is_flat() || surfels[i].points >= min_points_of_rough_surfel))
      continue;
    left.push_back(i);
    centres.push_back(surfels[i].centre);
  }
  const std::vector<double> distances = scene.signed_distance(centres);
  std::vector<std::uint32_t> kept;
  for (std::size_t k = 0; k < left.size(); ++k) {
    const double margin =
        outlier_deviations * surfels.noise() + (surfels[left[k]].is_flat() ? 0 : Voxel::size / 2);
    if (std::abs(distances[k]) > options.tolerance + margin) kept.push_back(left[k]);
  }
  return kept;
}

}  // namespace

std::vector<Unmodelled> find_unmodelled(const Scene& scene, const ReportOptions& options,
                                        const Analysis& analysis) {
  using CellIndex = std::array<std::int64_t, 3>;
  std::vector<std::pair<CellIndex, std::uint32_t>> members;
  for (const std::uint32_t surfel : leftovers(scene, options, analysis)) {
    const glm::i64vec3 cell{glm::floor(analysis.surfels[surfel].centre / cluster_cell)};
    members.emplace_back(CellIndex{cell.x, cell.y, cell.z}, surfel);
  }
  std::ranges::sort(members);
  DisjointSets sets{members.size()};
  // The cells that touch one and come before it lie in five columns, and each cursor follows one.
  constexpr std::array<std::array<int, 2>, 5> columns{
      {{-1, -1}, {-1, 0}, {-1, 1}, {0, -1}, {0, 0}}};
  std::array<std::uint32_t, columns.size()> cursors{};
  for (std::uint32_t i = 0; i < members.size(); ++i) {
    const auto [x, y, z] = members[i].first;
    for (std::size_t c = 0; c < columns.size(); ++c) {
      const CellIndex low{x + columns[c][0], y + columns[c][1], z - 1};
      const CellIndex high{low[0], low[1], z + 1};
      while (members[cursors[c]].first < low) ++cursors[c];
      for (std::uint32_t k = cursors[c]; k < i && members[k].first <= high; ++k) sets.join(i, k);
    }
  }
  struct Cluster {
    Unmodelled thing{};
    double area = 0;
  };
  std::map<std::uint32_t, Cluster> clusters;
  for (std::uint32_t i = 0; i < members.size(); ++i) {
    const Surfel& surfel = analysis.surfels[members[i].second];
    Cluster& cluster = clusters[sets.find(i)];
    cluster.thing.box.add(surfel.box());
    cluster.thing.points += static_cast<std::uint64_t>(surfel.points);
    // The edges of a displaced element are thin lines of surfels with no normal.
    cluster.area += surfel.area * (surfel.is_flat() ? 1 : 0.2);
  }
  std::vector<Unmodelled> things;
  for (const auto& [first, cluster] : clusters) {
    if (cluster.area >= min_unmodelled_area) things.push_back(cluster.thing);
  }
  std::ranges::stable_sort(things, std::greater{}, &Unmodelled::points);
  return things;
}

}  // namespace ifcsdf
