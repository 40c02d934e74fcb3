// Scene's queries for pairs of solids. Each finds the pairs of parts whose boxes are near enough,
// and searches those first for an overlap and then for a gap.
#include <algorithm>
#include <map>

#include "base/rounds.h"
#include "base/tolerances.h"
#include "ifcsdf/error.h"
#include "scene/index/scene_index.h"
#include "scene/pairs/duplicates.h"
#include "scene/pairs/gap.h"
#include "scene/pairs/overlap.h"
#include "scene/provenance.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

struct PartPair {
  const Instance* a;
  const Instance* b;
  double box_gap;  ///< At most the gap between the parts.

  PartPair(const Instance& first, const Instance& second) : a{&first}, b{&second} {
    const auto gap_in_frame_of = [](const Instance& fixed, const Instance& moved) {
      const Affine map = Affine::into(fixed.placement()) * Affine::of(moved.placement());
      return gap_between(fixed.part->bounds().box, map(moved.part->bounds().box));
    };
    box_gap = std::max(gap_in_frame_of(first, second), gap_in_frame_of(second, first));
  }

  /// By elements, and within those the nearest first.
  bool operator<(const PartPair& other) const {
    return std::tie(a->element, b->element, box_gap, a, b) <
           std::tie(other.a->element, other.b->element, other.box_gap, other.a, other.b);
  }
};

/// The runs of sorted pairs of parts that belong to one pair of elements.
void add_runs(std::span<const PartPair> pairs, std::vector<std::span<const PartPair>>& runs) {
  for (std::size_t first = 0, i = 1; i <= pairs.size(); ++i) {
    if (i < pairs.size() && pairs[i].a->element == pairs[first].a->element &&
        pairs[i].b->element == pairs[first].b->element) {
      continue;
    }
    runs.push_back(pairs.subspan(first, i - first));
    first = i;
  }
}

/// Which distances are of interest.
struct Wanted {
  double deeper_than = 0;         ///< Of an overlap.
  double nearer_than = infinity;  ///< Of a gap. None is looked for unless this is positive.
  double near_enough = 0;         ///< All gaps up to this are alike.
};

/// Any two points of the parts' surfaces, for a search that was stopped before it found some.
std::optional<PointPair> any_points(const PartPair& pair) {
  const auto nearest = [](const Instance& on, glm::dvec3 p) {
    const std::optional<Foot> foot = nearest_point(on.part->boundary(), on.local(p));
    return foot ? std::optional{on.placement().to_world(foot->point)} : std::nullopt;
  };
  const std::optional<glm::dvec3> a = nearest(*pair.a, pair.b->origin);
  const std::optional<glm::dvec3> b = a ? nearest(*pair.b, *a) : std::nullopt;
  return a && b ? std::optional{PointPair{*a, *b}} : std::nullopt;
}

/// None if the distance is not one that is wanted.
std::optional<Proximity> measure_pair(std::span<const PartPair> pairs, const Wanted& wanted,
                                      glm::dvec3 origin) {
  SearchResult result{-wanted.deeper_than};
  for (const PartPair& pair : pairs) {
    if (pair.box_gap > 0) break;
    search_overlap(*pair.a, *pair.b, result);
    if (search_overlap(*pair.b, *pair.a, result) && result.points)
      std::swap(result.points->a, result.points->b);
  }
  if (!result.points) {
    result.distance = result.unresolved < 0 ? infinity : wanted.nearer_than;
    for (const PartPair& pair : pairs) {
      if (pair.box_gap >= result.distance || result.distance <= wanted.near_enough) break;
      search_gap(*pair.a, *pair.b, wanted.near_enough, result);
    }
  }
  for (std::size_t i = 0; i < pairs.size() && !result.points && result.unresolved < infinity; ++i) {
    result.points = any_points(pairs[i]);
    if (result.points) result.distance = result.points->distance();
  }
  if (!result.points) return std::nullopt;
  const double accuracy = result.unresolved < 0 ? tolerance::depth_search : tolerance::gap_search;
  const bool is_settled = result.unresolved >= result.distance - accuracy;
  const double distance = std::abs(result.distance) < tolerance::zero_length ? 0 : result.distance;
  return Proximity{pairs[0].a->element,
                   pairs[0].b->element,
                   distance,
                   is_settled ? distance : result.unresolved,
                   origin + result.points->a,
                   origin + result.points->b};
}

/// Whether the boxes of two parts have so much in common that the parts may be the same. They are
/// not tight, so they need not be equal.
bool may_be_same(const PartPair& pair) {
  const Box a = pair.a->box();
  const Box b = pair.b->box();
  const glm::dvec3 common = intersection(a, b).size() + tolerance::same_solid;
  return min_component(common - glm::max(a.size(), b.size()) / 4.0) >= 0;
}

std::optional<Clash> classify_pair(const SceneIndex& index, std::span<const PartPair> pairs,
                                   const ClashOptions& options) {
  const double touch = options.tolerance;
  Wanted wanted{std::max(touch, -options.clearance), options.clearance, touch};
  if (options.touching) {
    // The search for a gap stops short of its limit, and a touch includes the tolerance itself.
    wanted = {0, std::max(options.clearance, touch + 2 * tolerance::gap_search), 0};
  }
  std::optional<Proximity> found = measure_pair(pairs, wanted, index.origin);
  if (((found && found->distance < 0) || std::ranges::any_of(pairs, may_be_same)) &&
      are_duplicates(index.instances_of(pairs[0].a->element),
                     index.instances_of(pairs[0].b->element))) {
    if (!found || found->distance >= 0) found = measure_pair(pairs, {}, index.origin);
    if (found) return Clash{*found, ClashKind::duplicate};
  }
  if (!found) return std::nullopt;
  const auto kind_at = [&](double distance) {
    if (std::abs(distance) <= touch + tolerance::zero_length) return ClashKind::touch;
    return distance > 0 ? ClashKind::gap : ClashKind::overlap;
  };
  const auto is_listed = [&](double distance) {
    return kind_at(distance) == ClashKind::touch ? options.touching : distance < options.clearance;
  };
  // Of a pair that is not settled, the worst that it may be.
  const bool may_be_gap = found->lower_bound < found->distance && found->distance > touch &&
                          found->lower_bound < options.clearance && options.clearance > touch;
  if (!is_listed(found->lower_bound) && !is_listed(found->distance) && !may_be_gap)
    return std::nullopt;
  return Clash{*found, kind_at(is_listed(found->distance) ? found->distance : found->lower_bound)};
}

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

/// Measures each run, and gives the results that there are, worst first.
template <class Result, class Measure>
std::vector<Result> measure_runs(const std::vector<std::span<const PartPair>>& runs,
                                 const std::function<void(double)>& progress,
                                 const Measure& measure) {
  std::vector<std::optional<Result>> found(runs.size());
  in_rounds(runs.size(), 256, progress, [&](std::size_t i) { found[i] = measure(runs[i]); });
  std::vector<Result> results;
  for (const std::optional<Result>& result : found) {
    if (result) results.push_back(*result);
  }
  std::ranges::stable_sort(results, {}, &Result::distance);
  return results;
}

/// A whole and its parts are one thing said twice. So the clash of a whole is dropped if one of its
/// parts has one as bad in kind with the same element, or with a part of that.
void drop_repeats_of_wholes(std::span<const Element> elements, std::vector<Clash>& clashes) {
  using Product = std::pair<const SourceFile*, std::uint64_t>;
  const auto with_wholes = [&](std::int32_t index) {
    const Element& element = elements[index];
    if (!element.provenance) return std::vector<Product>{{nullptr, index}};
    std::vector<Product> products{{element.provenance->file.get(), element.entity}};
    for (const Provenance::Whole& whole : element.provenance->wholes)
      products.emplace_back(products[0].first, whole.entity);
    return products;
  };
  const auto severity = [](ClashKind kind) {
    return kind == ClashKind::gap ? 0 : 1 + static_cast<int>(kind);
  };
  std::map<std::pair<Product, Product>, int> worst_of_parts;
  for (const Clash& clash : clashes) {
    const std::vector<Product> a = with_wholes(clash.a);
    const std::vector<Product> b = with_wholes(clash.b);
    for (std::size_t i = 1; i < a.size() * b.size(); ++i) {
      int& worst = worst_of_parts[std::minmax(a[i / b.size()], b[i % b.size()])];
      worst = std::max(worst, severity(clash.kind));
    }
  }
  std::erase_if(clashes, [&](const Clash& clash) {
    const auto found =
        worst_of_parts.find(std::minmax(with_wholes(clash.a)[0], with_wholes(clash.b)[0]));
    return found != worst_of_parts.end() && found->second >= severity(clash.kind);
  });
}

}  // namespace

std::string_view to_string(ClashKind kind) {
  return std::array{"touch", "gap", "overlap", "duplicate"}.at(static_cast<std::size_t>(kind));
}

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
  return measure_pair(pairs, {}, index_->origin)
      .value_or(Proximity{a, b, infinity, infinity, nowhere, nowhere});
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
  return measure_runs<Proximity>(runs, {}, [&](std::span<const PartPair> run) {
    const std::optional<Proximity> found = measure_pair(run, {0, reach, 0}, index_->origin);
    return found && found->lower_bound <= distance + tolerance::gap_search ? found : std::nullopt;
  });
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
        if (const PartPair pair{part, index.instances[i]}; pair.box_gap <= reach)
          near[a].push_back(pair);
      });
    }
    std::sort(near[a].begin(), near[a].end());
  });
  std::vector<std::span<const PartPair>> runs;
  for (const std::vector<PartPair>& pairs : near) add_runs(pairs, runs);
  std::vector<Clash> clashes = measure_runs<Clash>(
      runs, options.progress,
      [&](std::span<const PartPair> run) { return classify_pair(index, run, options); });
  drop_repeats_of_wholes(index.elements, clashes);
  return clashes;
}

}  // namespace ifcsdf
