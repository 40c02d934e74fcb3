// Scene's queries for pairs of solids. Each finds the pairs of parts whose boxes are near enough,
// and searches those first for an overlap and then for a gap.
#include <algorithm>

#include "base/rounds.h"
#include "base/tolerances.h"
#include "ifcsdf/error.h"
#include "scene/pairs/clash_kind.h"
#include "scene/pairs/congruent_pairs.h"
#include "scene/pairs/gap.h"
#include "scene/pairs/relations.h"
#include "scene/provenance.h"

namespace ifcsdf {
namespace {

std::vector<bool> members(const SceneIndex& index,
                          const std::optional<std::vector<std::int32_t>>& elements) {
  std::vector<bool> chosen(index.elements.size(), !elements);
  if (!elements) return chosen;
  for (const std::int32_t element : *elements) {
    static_cast<void>(index.instances_of(element));  // Which throws if there is none.
    chosen[element] = true;
  }
  return chosen;
}

template <class Result>
Result in_project_frame(Result result, glm::dvec3 origin) {
  result.point_a += origin;
  result.point_b += origin;
  return result;
}

/// The results that there are, in the project frame and worst first.
template <class Result>
std::vector<Result> ranked(const std::vector<std::optional<Result>>& found, glm::dvec3 origin) {
  std::vector<Result> results;
  for (const std::optional<Result>& result : found) {
    if (result) results.push_back(in_project_frame(*result, origin));
  }
  std::ranges::stable_sort(results, {}, &Result::distance);
  return results;
}

std::vector<std::optional<Clash>> classify_runs(const SceneIndex& index,
                                                std::span<const std::span<const PartPair>> runs,
                                                const ClashOptions& options) {
  const std::vector<std::size_t> firsts = first_congruent(index, runs);
  std::vector<std::optional<Clash>> found(runs.size());
  in_rounds(runs.size(), 256, options.progress, [&](std::size_t i) {
    if (firsts[i] == i) found[i] = classify_pair(index, runs[i], options);
  });
  for (std::size_t i = 0; i < runs.size(); ++i) {
    if (const std::optional<Clash>& first = found[firsts[i]])
      found[i] = carried_over(index, *first, runs[i][0]);
  }
  return found;
}

}  // namespace

Proximity Scene::distance(std::int32_t a, std::int32_t b) const {
  const std::span<const Instance> firsts = index_->unfused().instances_of(a);
  const std::span<const Instance> seconds = index_->unfused().instances_of(b);
  // The gap of any two parts bounds that of the elements, so farther pairs need not be kept.
  SearchResult first{infinity};
  if (!firsts.empty() && !seconds.empty()) search_gap(firsts[0], seconds[0], 0, first);
  std::vector<PartPair> pairs;
  for (const Instance& one : firsts) {
    for (const Instance& other : seconds) {
      const PartPair pair{one, other};
      if (pair.box_gap <= first.distance + tolerance::gap_search) pairs.push_back(pair);
    }
  }
  std::sort(pairs.begin(), pairs.end());
  const glm::dvec3 nowhere{std::numeric_limits<double>::quiet_NaN()};
  FacetTrees trees;
  return in_project_frame(measure_pair(pairs, {}, trees)
                              .value_or(Proximity{a, b, infinity, infinity, nowhere, nowhere}),
                          index_->origin);
}

std::vector<Proximity> Scene::within(const Solid& solid, double distance) const {
  if (std::isnan(distance)) throw Error{"the distance must be a number"};
  if (!solid.bounded()) throw Error{"the solid to search around has no bounds"};
  SceneIndex probe{{Element{solid}}, precision()};
  const double reach = std::max(distance, 0.0) + 2 * tolerance::gap_search;
  std::vector<PartPair> pairs;
  for (Instance& part : probe.instances) {
    part.origin += probe.origin - index_->origin;
    part.element = no_element;
    index_->unfused().bvh.for_each_overlap(part.box().padded(reach), [&](std::uint32_t i) {
      pairs.emplace_back(index_->unfused().instances[i], part);
    });
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<std::span<const PartPair>> runs;
  add_runs(pairs, runs);
  std::vector<std::optional<Proximity>> found(runs.size());
  in_rounds(runs.size(), 1, {}, [&](std::size_t i) {
    FacetTrees trees;
    const std::optional<Proximity> near = measure_pair(runs[i], {0, reach, 0}, trees);
    if (near && near->lower_bound <= distance + tolerance::gap_search) found[i] = near;
  });
  return ranked(found, index_->origin);
}

std::vector<Clash> Scene::clashes(const ClashOptions& options) const {
  if (!std::isfinite(options.clearance)) throw Error{"the clearance must be a finite number"};
  if (!(options.tolerance >= 0) || std::isinf(options.tolerance))
    throw Error{"the tolerance must be finite, and not negative"};
  const SceneIndex& index = index_->unfused();
  const std::vector<bool> between = members(index, options.between);
  const std::vector<bool> against = members(index, options.against);
  const double reach =
      std::max({options.clearance, options.touching ? options.tolerance : 0, 0.0}) +
      tolerance::same_solid;
  const Relations relations{index.elements};
  std::vector<std::vector<PartPair>> near(index.elements.size());
  for_each_index(0, near.size(), [&](std::size_t a) {
    if (!between[a]) return;
    for (const Instance& part : index.instances_of(static_cast<std::int32_t>(a))) {
      index.bvh.for_each_overlap(part.box().padded(reach), [&](std::uint32_t i) {
        const auto b = static_cast<std::size_t>(index.instances[i].element);
        if (!against[b] || (b <= a && between[b] && against[a])) return;
        if (is_part_of(index.elements[a], index.elements[b]) ||
            is_part_of(index.elements[b], index.elements[a]))
          return;
        const auto holds = [&](ClashRelation relation) { return relations.holds(relation, a, b); };
        if (std::ranges::any_of(options.ignore, holds)) return;
        if (const PartPair pair{part, index.instances[i]}; pair.box_gap <= reach)
          near[a].push_back(pair);
      });
    }
    std::sort(near[a].begin(), near[a].end());
  });
  std::vector<std::span<const PartPair>> runs;
  for (const std::vector<PartPair>& pairs : near) add_runs(pairs, runs);
  std::vector<Clash> clashes = ranked(classify_runs(index, runs, options), index.origin);
  drop_repeats_of_wholes(index.elements, clashes);
  for (Clash& clash : clashes) clash.relation = relations.of(clash.a, clash.b);
  return clashes;
}

}  // namespace ifcsdf
