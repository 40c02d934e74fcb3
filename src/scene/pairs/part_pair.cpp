#include "scene/pairs/part_pair.h"

#include "base/tolerances.h"
#include "scene/pairs/erosion.h"
#include "scene/pairs/gap.h"
#include "scene/pairs/overlap.h"
#include "solid/measure.h"

namespace ifcsdf {
namespace {

/// The margins of `is_shallower_than`. The wide one is quick, and enough for faces that are flush.
constexpr double flush_margin_share = 0.45;
constexpr double press_fit_margin_share = 0.1;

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

/// The thicker host first, since what is found in it mostly rules the other out.
void search_both_ways(const PartPair& pair, SearchResult& result) {
  const bool b_first = pair.b->part->boundary().depth_bound >= pair.a->part->boundary().depth_bound;
  for (const bool in_b : {b_first, !b_first}) {
    if (search_overlap(*(in_b ? pair.a : pair.b), *(in_b ? pair.b : pair.a), result) && !in_b &&
        result.points)
      std::swap(result.points->a, result.points->b);
  }
}

}  // namespace

PartPair::PartPair(const Instance& first, const Instance& second)
    : a{&first}, b{&second}, box_gap{0}, box_overlap{infinity} {
  for (const auto& [fixed, moved] : {std::pair{a, b}, std::pair{b, a}}) {
    const Affine map = Affine::into(fixed->placement()) * Affine::of(moved->placement());
    const Box own = fixed->part->bounds().box;
    const Box other = map(moved->part->bounds().box);
    box_gap = std::max(box_gap, gap_between(own, other));
    box_overlap =
        std::min(box_overlap, min_component(glm::min(own.max - other.min, other.max - own.min)));
  }
}

bool PartPair::operator<(const PartPair& other) const {
  return std::tie(a->element, b->element, box_gap, a, b) <
         std::tie(other.a->element, other.b->element, other.box_gap, other.a, other.b);
}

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

void search_overlaps(const PartPair& pair, FacetTrees& trees, SearchResult& result) {
  const double depth = tolerance::depth_search - result.distance;
  if (pair.box_overlap <= depth) return;
  const Boundary& a = pair.a->part->boundary();
  const Boundary& b = pair.b->part->boundary();
  if (std::max(a.depth_bound, b.depth_bound) <= depth) return;
  const auto is_curved_and_shallow = [&](double limit, double margin) {
    return (!a.curved_faces.empty() || !b.curved_faces.empty()) &&
           is_shallower_than({*pair.a, *pair.b, trees}, limit, margin);
  };
  if (!result.points && is_curved_and_shallow(depth, flush_margin_share)) return;
  if (-result.distance >= result.exact_beyond ||
      !is_curved_and_shallow(result.exact_beyond + tolerance::depth_search, press_fit_margin_share))
    return search_both_ways(pair, result);
  // The deepest point is found early. It is the proof of that which takes long.
  constexpr int cells_for_a_deep_point = 300;
  SearchResult rough = result;
  rough.max_cells = cells_for_a_deep_point;
  search_both_ways(pair, rough);
  result.distance = rough.distance;
  result.points = rough.points;
}

std::optional<Proximity> measure_pair(std::span<const PartPair> pairs, const Wanted& wanted,
                                      FacetTrees& trees) {
  SearchResult result{.distance = -wanted.deeper_than, .exact_beyond = wanted.exact_beyond};
  for (const PartPair& pair : pairs) {
    if (pair.box_gap > 0) break;
    search_overlaps(pair, trees, result);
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
  return Proximity{
      pairs[0].a->element, pairs[0].b->element, distance, is_settled ? distance : result.unresolved,
      result.points->a,    result.points->b};
}

}  // namespace ifcsdf
